import { lineComments } from '../../syntax/comment-styles.js'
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
  flatName: (path) =>
    path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at > 0 ? `.${step}` : step)).join(''),
  isAllText: true,
  comments: { style: lineComments('#') },
  editing: { ...KEY_VALUE_EDITING, documentText: keyValueText },
} as const satisfies Format
