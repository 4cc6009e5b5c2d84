import { HIDING_BACKSLASH } from '../backslashes.js'
import { lineComments } from '../../syntax/comment-styles.js'
import type { Format } from '../format.js'
import { loadYaml, type YamlDocument } from './load.js' // deferred
import { isTag, isYamlMarks, withTag } from './marks.js'
import { recogniseYaml } from './recognise.js'
import { reindentYaml } from './reindent.js' // deferred
import { spliceYaml } from './splice/splice.js' // deferred
import { yamlPrinter } from './print.js' // deferred
import { readsBackChanges, yamlOutsideFault } from './read-back.js' // deferred

/** A line that has more than a comment, a directive or a document's marker. */
const LINE_WITH_DATA = /^(?!%|(?:---|\.\.\.)?[ \t]*(?:(?<!\S)#|$))/m

export const YAML_FORMAT = {
  name: 'yaml',
  aliases: ['yml'],
  title: 'YAML',
  extensions: ['yaml', 'yml'],
  hidesText: HIDING_BACKSLASH,
  fileNames: /^(?:Podfile|pubspec|Chart|pixi)\.lock$/,
  mediaTypes: ['application/yaml', 'application/x-yaml', 'text/yaml', 'text/x-yaml', '+yaml'],
  isReadInFolders: true,
  recognise: recogniseYaml,
  read: loadYaml,
  hasNoData: (text) => !LINE_WITH_DATA.test(text.toString()),
  write: yamlPrinter,
  comments: { style: lineComments('#') },
  hasFunctions: true,
  holdsMarks: isYamlMarks,
  withTag: (value, tag) => (tag === null || isTag(tag) ? withTag(value, tag) : undefined),
  holdsNonFinite: true,
  namesSchemaInComment: true,
  editing: {
    splice: spliceYaml,
    canRewrite: true,
    readsBackPatches: readsBackChanges,
    outsideFault: yamlOutsideFault,
    hasAliases: ({ documents }) => (documents as readonly YamlDocument[]).some(({ tree }) => tree.hasAliases),
    reindent: reindentYaml,
    documentText: (document) => (document as YamlDocument).bytes,
  },
} as const satisfies Format
