/** What the user asks of one container's rows and columns. The status line, `:export` and queries all read this. */
import { counted } from '../../support/words.js'
import type { Expression } from '../../query/query.js'

export interface Criteria {
  /** The text of `f`. In a table it is looked for in the cells; in a tree, in an object's keys or a list's items. */
  readonly filter?: { readonly text: string; readonly isOfCells: boolean }
  /** A row is kept if all of these hold. */
  readonly predicates: readonly Expression[]
  /** With no column, the rows themselves are compared. */
  readonly sort?: { readonly column: string | undefined; readonly isDescending: boolean }
  /** These columns, in this order. Empty for all, whatever the flags say; undefined to go by the flags. */
  readonly chosenColumns?: readonly string[]
  readonly hiddenColumns: readonly string[]
  /** The nested columns that are shown as a column for each of their keys or items. */
  readonly spreadColumns: readonly string[]
}

export const NO_CRITERIA: Criteria = { predicates: [], hiddenColumns: [], spreadColumns: [] }

export function concernsRows({ filter, predicates, sort }: Criteria): boolean {
  return filter !== undefined || predicates.length > 0 || sort !== undefined
}

export function isEmpty(criteria: Criteria): boolean {
  const { chosenColumns, hiddenColumns, spreadColumns } = criteria
  return !concernsRows(criteria) && !chosenColumns && hiddenColumns.length + spreadColumns.length === 0
}

/** What Esc leaves. The filter goes first, then the last predicate, then the sort, and then the choice of columns. */
export function withOneLess(criteria: Criteria): Criteria {
  const { filter, predicates, sort } = criteria
  if (filter) return { ...criteria, filter: undefined }
  if (predicates.length > 0) return { ...criteria, predicates: predicates.slice(0, -1) }
  return sort ? { ...criteria, sort: undefined } : NO_CRITERIA
}

export function withRenamedColumn(criteria: Criteria, from: string, to: string): Criteria {
  const { sort, chosenColumns } = criteria
  return {
    ...criteria,
    sort: sort?.column === from ? { ...sort, column: to } : sort,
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

export function labelsOf({ filter, predicates, sort, chosenColumns, hiddenColumns }: Criteria): string[] {
  const labels = predicates.map(({ text }) => `where ${text}`)
  if (filter) labels.push(`filter: ${filter.text}`)
  if (sort) labels.push(`sorted by ${sort.column ?? 'value'} ${sort.isDescending ? '↓' : '↑'}`)
  if (chosenColumns?.length) labels.push(`columns: ${chosenColumns.join(',')}`)
  if (hiddenColumns.length > 2) labels.push(`${counted(hiddenColumns.length, 'column')} hidden`)
  else if (hiddenColumns.length > 0) labels.push(`hidden: ${hiddenColumns.join(',')}`)
  return labels
}
