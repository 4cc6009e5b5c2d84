import type { Format } from '../format.js'
import { loadAccess } from './load.js' // deferred
import { recogniseAccess } from './recognise.js'

export const ACCESS_FORMAT = {
  name: 'access',
  title: 'an access log',
  extensions: [],
  recognise: recogniseAccess,
  read: loadAccess,
  isStream: true,
  isCutAtLines: true,
  editing: { refusal: 'its lines are not written back' },
} as const satisfies Format
