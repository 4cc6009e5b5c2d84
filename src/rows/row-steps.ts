/** What is asked of rows, as plain data: the flags give it, a thread can be sent it, and `spelling.ts` prints it back. */
import type { Reporter } from '../support/reporter.js'
import type { Value } from '../tree/value.js'

export const TIME_UNITS = ['minute', 'hour', 'day', 'month', 'year'] as const
export type TimeUnit = (typeof TIME_UNITS)[number]

export const FIGURE_NAMES = ['count', 'sum', 'mean', 'min', 'max', 'median', 'distinct'] as const
/** `p95` is the 95th percentile. */
export type FigureName = (typeof FIGURE_NAMES)[number] | `p${number}`

/** As a column, this stands for the row itself. Any other column is a key of the row, or else a path into the row. */
export const WHOLE_ROW = '.'

export interface Join {
  readonly file: string
  readonly column: string
  /** The column of `file` that must match `column`. */
  readonly otherColumn: string
}

export interface GroupKey {
  readonly column: string
  /** Makes the groups spans of time. */
  readonly unit?: TimeUnit
}

export interface Figure {
  readonly name: FigureName
  /** Only `count` may have none, and then counts rows. */
  readonly column?: string
}

export interface SortKey {
  readonly column: string
  readonly isDescending: boolean
}

/** The steps run in this order. An empty list is the same as none. */
export interface RowSteps {
  /** As typed: `2031-03-09` or `15m`. */
  readonly since?: string
  readonly until?: string
  /** The column that `since` and `until` look at. Without this, the usual one. */
  readonly time?: string
  readonly join?: Join
  readonly groupBy?: readonly GroupKey[]
  readonly agg?: readonly Figure[]
  readonly sortBy?: readonly SortKey[]
}

/** The steps, with what they need from outside. */
export interface RowRequest {
  readonly steps: RowSteps
  /** The documents of the file that `steps.join` names. */
  readonly joined?: readonly Value[]
  /** What `15m` counts back from, in milliseconds since 1970. The clock, if missing. */
  readonly now?: number
  readonly reporter?: Reporter
}

export function isGrouping({ groupBy, agg }: RowSteps): boolean {
  return Boolean(groupBy?.length || agg?.length)
}

/** Whether the steps give one list, whatever they are given. A span of time alone leaves a stream a stream. */
export function givesOneList(steps: RowSteps): boolean {
  return isGrouping(steps) || Boolean(steps.join ?? steps.sortBy?.length)
}
