import { applyRowSteps } from '../rows/pipeline.js'
import { rowStepsOf } from '../rows/spelling.js'
import { UsageError } from '../support/errors.js'
import { toEnd } from '../support/pausable.js'
import { silentReporter } from '../support/reporter.js'
import { listOf } from '../tree/built.js'
import { fromJS } from '../tree/convert.js'
import { List } from '../tree/value.js'

/** Each is spelled as its flag's value is. A list stands for its items with commas between them. */
export interface RowOptions {
  readonly since?: string | Date
  readonly until?: string | Date
  readonly time?: string
  /** The rows to join, as a value or plain data. */
  readonly join?: unknown
  readonly on?: string
  readonly groupBy?: string | readonly string[]
  readonly agg?: string | readonly string[]
  readonly sortBy?: string | readonly string[]
  /** Is told what the command would note, such as how many rows had no match. */
  readonly onNote?: (message: string) => void
}

/** The rows that `--since`, `--until`, `--join`, `--group-by`, `--agg` and `--sort-by` give. A value that is no list is one row. */
export function queryRows(value: unknown, options: RowOptions = {}): List {
  const { since, until, time, join, on, groupBy, agg, sortBy, onNote } = options
  if (typeof join === 'string') throw new UsageError("join takes rows, not a file's name", { hint: 'use loadFile' })
  const timeText = (bound?: string | Date): string | undefined => (bound instanceof Date ? bound.toISOString() : bound)
  const listText = (items?: string | readonly string[]): string | undefined =>
    typeof items === 'string' ? items : items?.join(',') || undefined
  const steps = rowStepsOf({
    since: timeText(since),
    until: timeText(until),
    time,
    join: join === undefined ? undefined : 'the joined rows',
    on,
    'group-by': listText(groupBy),
    agg: listText(agg),
    'sort-by': listText(sortBy),
  })
  const rows = fromJS(value)
  const reporter = onNote && { ...silentReporter, note: onNote, warn: onNote }
  const request = { steps, joined: join === undefined ? [] : [fromJS(join)], reporter }
  return toEnd(applyRowSteps(rows instanceof List ? rows : listOf([rows]), request))
}
