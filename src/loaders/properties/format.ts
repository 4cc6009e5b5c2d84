import type { Format } from '../format.js'
import { KeyValueComments } from '../key-value/comments.js'
import { KEY_VALUE_EDITING, keyValueText } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
import { COMMENT_LINE } from './lines.js'
import { loadProperties } from './load.js' // deferred
import { propertiesPrinter } from './write.js' // deferred

export const PROPERTIES_FORMAT = {
  name: 'properties',
  title: 'properties',
  extensions: ['properties'],
  mediaTypes: ['text/x-java-properties'],
  isMisnamed: isOtherSettings,
  takesLists: true,
  read: loadProperties,
  write: propertiesPrinter,
  editing: { ...KEY_VALUE_EDITING, documentText: keyValueText },
  comments: () => new KeyValueComments(COMMENT_LINE),
} as const satisfies Format
