import type { Format } from '../format.js'
import { loadLog } from './load.js' // deferred
import { recogniseLog } from './recognise.js'

export const LOG_FORMAT = {
  name: 'log',
  title: 'a log',
  // A `.log` file may as well be NDJSON, so its content decides.
  extensions: [],
  mediaTypes: ['text/event-stream'],
  recognise: recogniseLog,
  read: loadLog,
  isStream: true,
  isCutAtLines: true,
  editing: { refusal: 'its lines are not written back' },
} as const satisfies Format
