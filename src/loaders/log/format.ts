/** A log: a record for each line. */
import type { Format } from '../format.js'
import { wholeInput } from '../loader.js'

export const LOG_FORMAT = {
  name: 'log',
  title: 'a log',
  extensions: [],
  isStream: true,
  *read(window) {
    const lines = (yield* wholeInput(window)).toString().split(/\r?\n/)
    yield lines.map((value, at) => ({ value, line: at + 1 })).filter(({ value }) => value !== '')
  },
  editing: { refusal: 'its lines are not written back' },
} as const satisfies Format
