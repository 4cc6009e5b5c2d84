import type { Format } from '../format.js'
import { KeyValueComments } from '../key-value/comments.js'
import { keyValueEditing, keyValueText } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
import { GIT_DIALECT, isGitConfig } from './git.js'
import { loadIni } from './load.js'
import { recogniseIni } from './recognise.js'
import { INI_DIALECT, iniPrinter } from './write.js'

const INI_EDITING = keyValueEditing(INI_DIALECT)
const GIT_EDITING = keyValueEditing(GIT_DIALECT)

export const INI_FORMAT = {
  name: 'ini',
  title: 'INI',
  extensions: ['ini', 'editorconfig', 'gitconfig'],
  fileNames: /^(?:\.(?:gitmodules|npmrc)|gitconfig)$/,
  isMisnamed: isOtherSettings,
  recognise: recogniseIni,
  read: loadIni,
  write: iniPrinter,
  editing: {
    ...INI_EDITING,
    splice: (file, ...change) => (isGitConfig(file.context.name) ? GIT_EDITING : INI_EDITING).splice(file, ...change),
    documentText: keyValueText,
  },
  comments: () => new KeyValueComments(INI_DIALECT.commentLine),
} as const satisfies Format
