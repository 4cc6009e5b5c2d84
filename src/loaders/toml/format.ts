import type { Format } from '../format.js'
import { TomlComments } from './comments.js'
import { loadToml, type TomlDocument } from './load.js'
import { tomlOwnText } from './own-text.js'
import { tomlPrinter } from './print.js'
import { recogniseToml } from './recognise.js'
import { readsBackPairs } from './splice/changes.js'
import { spliceToml } from './splice/splice.js'
import { tomlInline, tomlRoot } from './write.js'

export const TOML_FORMAT = {
  name: 'toml',
  title: 'TOML',
  extensions: ['toml'],
  fileNames: /^(?:(?:Cargo|uv|poetry|pdm|Gopkg)\.lock|Pipfile)$/,
  mediaTypes: ['application/toml'],
  isReadInFolders: true,
  recognise: recogniseToml,
  read: loadToml,
  isUtf8Only: true,
  write: tomlPrinter,
  hasFunctions: true,
  editing: {
    splice: spliceToml,
    canRewrite: true,
    readsBackPatches: readsBackPairs,
    checkValue: (value, path) => void tomlInline(path.length === 0 ? tomlRoot(value) : value, path),
    ownText: tomlOwnText,
    documentText: (document) => Buffer.from((document as TomlDocument).syntax.text),
  },
  comments: () => new TomlComments(),
} as const satisfies Format
