/** A container's criteria in jq, for where no flag can stand for them. */
import { compileQuery } from '../../../query/compile.js'
import type { Expression, QueryOptions } from '../../../query/query.js'
import { searchPattern } from '../../../query/search.js'
import { WHOLE_ROW, type SortKey } from '../../../rows/row-steps.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { jsonText } from '../../../tree/json/writer.js'
import { compare } from '../../../tree/order.js'
import { formatPath, valueAtPath, type Path } from '../../../tree/path.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../../../tree/value.js'
import { columnPath, holdsRecords } from '../../panes/columns.js'
import type { Criteria } from '../../panes/criteria.js'
import type { Row } from '../../panes/row.js'
import { closed } from './command-line.js'

/** Keeps its input if the predicate holds for it. A row on which the predicate fails is left out, as in the view. */
export function selection({ text, language }: Expression, options: QueryOptions): string {
  const { canGiveMany } = compileQuery(text, { ...options, language })
  return canGiveMany ? `select(any(${closed(text)}; .))?` : `select(${closed(text)})?`
}

/** Whether the text of `f` is in a row of a list, or in an entry of an object, as `to_entries` gives one. */
export function filterAsJq(container: Container, { text, isOfCells }: NonNullable<Criteria['filter']>): string {
  const { source, ignoreCase } = searchPattern(text)
  const holdsText = `tostring | test(${jsonText(source.replaceAll('\\/', '/'))}${ignoreCase ? '; "i"' : ''})`
  const hasCells = isOfCells && holdsRecords(container)
  const cells = 'if type == "object" then .[] | values else . end'
  if (!(container instanceof Dict)) return hasCells ? `any(${cells}; ${holdsText})` : holdsText
  const searched = hasCells ? `.key, (.value | ${cells})` : isOfCells ? '.key, (.value | scalars)' : '.key'
  return `any(${searched}; ${holdsText})`
}

/**
 * jq that sorts a list as the view is sorted. Undefined where jq's order is another, as it is for numbers that are text.
 * `before` leads from an item to its row.
 */
export function* sortAsJq(table: Row, { column, isDescending }: SortKey, before: Path): Pausable<string | undefined> {
  const path = column === WHOLE_ROW ? [] : columnPath(table, column)
  const order = table.order!
  let previous: Value | undefined
  let hasNull = false
  for (const [at, position] of order.entries()) {
    const row = childAt(table.value as Container, position)
    if (!isReachable(row, path)) return undefined
    const cell = valueAtPath(row, path) ?? null
    if (hasNull && cell !== null) return undefined
    const step = previous === undefined || (cell === null && !hasNull) ? -1 : compare(previous, cell)
    const isInOrder =
      step === 0 ? order[at - 1]! < position : previous === undefined || cell === null || step > 0 === isDescending
    if (!isInOrder) return undefined
    hasNull = cell === null
    previous = cell
    if (at % ROWS_PER_PAUSE === 0) yield
  }
  const cell = formatPath([...before, ...path])
  if (isDescending) return `group_by(${cell}) | reverse | map(.[])`
  return `sort_by(${hasNull ? `${cell} == null, ` : ''}${cell})`
}

/** Whether jq follows the path without an error, which it does through null but through no other scalar. */
export function isReachable(row: Value, path: Path): boolean {
  let value: Value | undefined = row
  for (const step of path) {
    if (value === null || value === undefined) return true
    if (!isContainer(value) || value instanceof Dict !== (typeof step === 'string')) return false
    value = valueAtPath(value, [step])
  }
  return true
}

/** The last resort, which is exact for this data and no other. */
export function positionsAsJq({ value, order }: Row): string {
  const picked = order!.length > 0 ? `[.[${order!.join(',')}]]` : '[]'
  return value instanceof Dict ? `to_entries | ${picked} | from_entries` : picked
}
