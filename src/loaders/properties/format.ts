import type { Format } from '../format.js'
import { KEY_VALUE_EDITING, keyValueText } from '../key-value/editing.js'
import { isOtherSettings } from '../detection/misnamed.js'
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
  isAllText: true,
  editing: { ...KEY_VALUE_EDITING, documentText: keyValueText },
} as const satisfies Format
