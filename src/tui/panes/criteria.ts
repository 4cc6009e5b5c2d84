/** What the user asks of one container's rows and columns. The status line, `:export` and queries all read this. */
import { WHOLE_ROW, type RowSteps } from '../../rows/row-steps.js'
import { counted } from '../../support/words.js'
import type { Expression } from '../../query/query.js'

/** A predicate that a key wrote says what was meant, so it gets no warnings. */
export type RowTest = Expression & { readonly isByKey?: true }

type SpanSteps = Pick<RowSteps, 'since' | 'until' | 'time'>

/** The span of time and the sort are row steps, as the flags give them. */
export interface Criteria extends SpanSteps, Pick<RowSteps, 'sortBy'> {
  /** The text of `f`. In a table it is looked for in the cells; in a tree, in an object's keys or a list's items. */
  readonly filter?: { readonly text: string; readonly isOfCells: boolean }
  /** A row is kept if all of these hold. */
  readonly predicates: readonly RowTest[]
  /** These columns, in this order. Empty for all, whatever the flags say; undefined to go by the flags. */
  readonly chosenColumns?: readonly string[]
  readonly hiddenColumns: readonly string[]
  /** The nested columns that are shown as a column for each of their keys or items. */
  readonly spreadColumns: readonly string[]
}

export const NO_CRITERIA: Criteria = { predicates: [], hiddenColumns: [], spreadColumns: [] }

export function hasSpan({ since, until }: SpanSteps): boolean {
  return (since ?? until) !== undefined
}

export function spanIn({ since, until, time }: SpanSteps): SpanSteps {
  return { since, until, time }
}

export function rowStepsIn(criteria: Criteria): RowSteps {
  return { ...spanIn(criteria), sortBy: criteria.sortBy }
}

/** Whether the two keep the same rows, but for their filters. */
export function haveSameTests(a: Criteria, b: Criteria): boolean {
  return (['predicates', 'since', 'until', 'time'] as const).every((name) => a[name] === b[name])
}

export function concernsRows(criteria: Criteria): boolean {
  const { filter, predicates, sortBy } = criteria
  return filter !== undefined || predicates.length > 0 || hasSpan(criteria) || sortBy !== undefined
}

export function isEmpty(criteria: Criteria): boolean {
  const { chosenColumns, hiddenColumns, spreadColumns } = criteria
  return !concernsRows(criteria) && !chosenColumns && hiddenColumns.length + spreadColumns.length === 0
}

/** What Esc leaves. The filter goes first, then the last predicate, the span, the sort, and the choice of columns. */
export function withOneLess(criteria: Criteria): Criteria {
  const { filter, predicates, sortBy } = criteria
  if (filter) return { ...criteria, filter: undefined }
  if (predicates.length > 0) return { ...criteria, predicates: predicates.slice(0, -1) }
  if (hasSpan(criteria)) return { ...criteria, ...spanIn({}) }
  return sortBy ? { ...criteria, sortBy: undefined } : NO_CRITERIA
}

export function withRenamedColumn(criteria: Criteria, from: string, to: string): Criteria {
  const { sortBy, time, chosenColumns } = criteria
  return {
    ...criteria,
    time: time === from ? to : time,
    sortBy: sortBy?.map((key) => (key.column === from ? { ...key, column: to } : key)),
    chosenColumns: chosenColumns?.map((column) => (column === from ? to : column)),
  }
}

/** One predicate that means them all. Undefined if there are none, or they are in both languages. */
export function joined(predicates: readonly Expression[]): Expression | undefined {
  const [first] = predicates
  if (predicates.length < 2) return first
  if (predicates.some(({ language }) => language !== first!.language)) return undefined
  const text = predicates.map((predicate) => `(${predicate.text})`).join(first!.language === 'jq' ? ' and ' : ' && ')
  return { text, language: first!.language }
}

export function labelsOf(criteria: Criteria): string[] {
  const { filter, predicates, since, until, time = 'time', sortBy, chosenColumns, hiddenColumns } = criteria
  const labels = predicates.map(({ text }) => `where ${text}`)
  if (hasSpan(criteria))
    labels.push([time, since && `from ${since}`, until && `before ${until}`].filter(Boolean).join(' '))
  if (filter) labels.push(`filter: ${filter.text}`)
  const keys = sortBy?.map(
    ({ column, isDescending }) => `${column === WHOLE_ROW ? 'value' : column} ${isDescending ? '↓' : '↑'}`,
  )
  if (keys) labels.push(`sorted by ${keys.join(', ')}`)
  if (chosenColumns?.length) labels.push(`columns: ${chosenColumns.join(',')}`)
  if (hiddenColumns.length > 2) labels.push(`${counted(hiddenColumns.length, 'column')} hidden`)
  else if (hiddenColumns.length > 0) labels.push(`hidden: ${hiddenColumns.join(',')}`)
  return labels
}
