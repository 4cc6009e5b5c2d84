import { lineComments } from '../../syntax/comment-styles.js'
import type { Format } from '../format.js'
import { KEY_VALUE_EDITING } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
import { loadEnv } from './load.js' // deferred
import { envPrinter } from './write.js' // deferred

export const ENV_FORMAT = {
  name: 'env',
  title: '.env',
  extensions: ['env'],
  fileNames: /^\.env[._-]/i,
  isMisnamed: isOtherSettings,
  dialects: ['dotenv', 'compose'],
  takesLists: true,
  read: loadEnv,
  write: envPrinter,
  flatName: (path) =>
    path
      .join('_')
      .replace(/[^\p{L}\p{N}]/gu, '_')
      .toUpperCase(),
  isAllText: true,
  namesSchemaInComment: true,
  comments: { style: lineComments('#') },
  editing: KEY_VALUE_EDITING,
} as const satisfies Format
