import type { Format } from '../format.js'
import { KeyValueComments } from '../key-value/comments.js'
import { keyValueEditing, keyValueText } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
import { loadProperties } from './load.js'
import { PROPERTIES_DIALECT, propertiesPrinter } from './write.js'

export const PROPERTIES_FORMAT = {
  name: 'properties',
  title: 'properties',
  extensions: ['properties'],
  mediaTypes: ['text/x-java-properties'],
  isMisnamed: isOtherSettings,
  read: loadProperties,
  write: propertiesPrinter,
  editing: { ...keyValueEditing(PROPERTIES_DIALECT), documentText: keyValueText },
  comments: () => new KeyValueComments(PROPERTIES_DIALECT.commentLine),
} as const satisfies Format
