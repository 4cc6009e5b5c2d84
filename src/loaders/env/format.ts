import type { Format } from '../format.js'
import { KeyValueComments } from '../key-value/comments.js'
import { keyValueEditing } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
import { loadEnv } from './load.js'
import { ENV_DIALECT, envPrinter } from './write.js'

export const ENV_FORMAT = {
  name: 'env',
  title: '.env',
  extensions: ['env'],
  fileNames: /^\.env[._-]/i,
  isMisnamed: isOtherSettings,
  read: loadEnv,
  write: envPrinter,
  editing: keyValueEditing(ENV_DIALECT),
  comments: () => new KeyValueComments(ENV_DIALECT.commentLine),
} as const satisfies Format
