import { lineComments } from '../../syntax/comment-styles.js'
import { isOtherSettings } from '../detection/misnamed.js'
import type { Format } from '../format.js'
import { KEY_VALUE_EDITING, keyValueText } from '../key-value/editing.js'
import { isIniPath } from './dialects.js' // deferred
import { loadIni } from './load.js' // deferred
import { INI_DIALECT_NAMES } from './names.js'
import { iniPrinter } from './print.js' // deferred
import { recogniseIni } from './recognise.js'

export const INI_FORMAT = {
  name: 'ini',
  title: 'INI',
  extensions: ['ini', 'editorconfig', 'gitconfig'],
  isOwnPath: isIniPath,
  // Avahi's .service files and Eclipse's .target files are XML.
  isMisnamed: (text) => /^\s*<[?!a-z]/i.test(text.toString('latin1', 0, 256)) || isOtherSettings(text),
  recognise: recogniseIni,
  dialects: INI_DIALECT_NAMES,
  takesLists: true,
  read: loadIni,
  write: iniPrinter,
  isAllText: true,
  namesSchemaInComment: true,
  comments: { style: lineComments('#', ';'), standOnlyAbove: true },
  editing: { ...KEY_VALUE_EDITING, documentText: keyValueText },
} as const satisfies Format
