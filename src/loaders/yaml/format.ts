import type { Format } from '../format.js'
import { YamlComments } from './comments.js'
import { loadYaml, type YamlDocument } from './load.js'
import { isYamlMarks } from './marks.js'
import { recogniseYaml } from './recognise.js'
import { reindentYaml } from './reindent.js'
import { spliceYaml } from './splice/splice.js'
import { yamlPrinter } from './write.js'

export const YAML_FORMAT = {
  name: 'yaml',
  aliases: ['yml'],
  title: 'YAML',
  extensions: ['yaml', 'yml'],
  fileNames: /^(?:Podfile|pubspec|Chart|pixi)\.lock$/,
  mediaTypes: ['application/yaml', 'application/x-yaml', 'text/yaml', 'text/x-yaml', '+yaml'],
  isReadInFolders: true,
  recognise: recogniseYaml,
  read: loadYaml,
  write: yamlPrinter,
  hasFunctions: true,
  holdsMarks: isYamlMarks,
  editing: {
    splice: spliceYaml,
    canRewrite: true,
    // The new text must satisfy the parser that the next edit will use, which is the stricter one.
    readBackOptions: () => ({ keepsSyntax: true }),
    reindent: reindentYaml,
    documentText({ syntax }: YamlDocument) {
      return syntax && Buffer.from(syntax.text.slice(syntax.start, syntax.end))
    },
  },
  comments: () => new YamlComments(),
} as const satisfies Format
