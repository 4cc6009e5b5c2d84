import { HIDING_BACKSLASH } from '../backslashes.js'
import { lineComments } from '../../syntax/comment-styles.js'
import type { Format } from '../format.js'
import { loadToml, type TomlDocument } from './load.js' // deferred
import { tomlOutsideFault } from './outside-reader.js' // deferred
import { tomlPrinter } from './print.js' // deferred
import { recogniseToml } from './recognise.js'
import { readsBackPairs } from './splice/changes.js' // deferred
import { spliceToml } from './splice/splice.js' // deferred
import { tomlInline, tomlRoot } from './write.js' // deferred

export const TOML_FORMAT = {
  name: 'toml',
  title: 'TOML',
  extensions: ['toml'],
  hidesText: HIDING_BACKSLASH,
  fileNames: /^(?:(?:Cargo|uv|poetry|pdm|Gopkg)\.lock|Pipfile)$/,
  mediaTypes: ['application/toml'],
  isReadInFolders: true,
  recognise: recogniseToml,
  read: loadToml,
  isUtf8Only: true,
  write: tomlPrinter,
  comments: { style: lineComments('#') },
  hasFunctions: true,
  holdsNonFinite: true,
  namesSchemaInComment: true,
  editing: {
    splice: spliceToml,
    canRewrite: true,
    readsBackPatches: readsBackPairs,
    outsideFault: tomlOutsideFault,
    checkValue: (value, path) => void tomlInline(path.length === 0 ? tomlRoot(value) : value, path),
    documentText: (document) => Buffer.from((document as TomlDocument).syntax.text),
  },
} as const satisfies Format
