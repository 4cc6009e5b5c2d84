import type { Format } from '../format.js'
import { KeyValueComments } from '../key-value/comments.js'
import { keyValueEditing, keyValueText } from '../key-value/editing.js'
import { isJsonText } from '../misnamed.js'
import { loadIni } from './load.js'
import { recogniseIni } from './recognise.js'
import { INI_DIALECT, iniPrinter } from './write.js'

export const INI_FORMAT = {
  name: 'ini',
  title: 'INI',
  extensions: ['ini', 'editorconfig', 'gitconfig'],
  fileNames: /^(?:\.(?:gitmodules|npmrc)|gitconfig)$/,
  isMisnamed: isJsonText,
  recognise: recogniseIni,
  read: loadIni,
  write: iniPrinter,
  editing: { ...keyValueEditing(INI_DIALECT), documentText: keyValueText },
  comments: () => new KeyValueComments(INI_DIALECT.commentLine),
} as const satisfies Format
