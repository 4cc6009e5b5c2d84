/** The columns of a table, and the cell that a row has in each. */
import type { ColumnHint } from '../../printing/options.js'
import type { MarkedValue } from '../../tree/marks.js'
import { markedAtPath, valueAtPath } from '../../tree/path.js'
import { childAt, Dict, List, type Container, type Value } from '../../tree/value.js'
import { narrowingAt, type ColumnFlags } from './arrangement.js'
import { NO_CRITERIA, type Criteria } from './criteria.js'
import type { Row } from './row.js'

const SAMPLE_ROWS = 200
const MAX_COLUMNS = 500
/** `--flatten` leaves objects that are nested deeper than this in one cell. */
const DEEPEST_FLATTENED = 8

/** At most `most` of the keys of each object. */
export function keysOf(record: Value, flattens: boolean, most = MAX_COLUMNS, depth = 0): string[] {
  if (!(record instanceof Dict)) return []
  return Array.from({ length: Math.min(record.size, most) }, (_, at) => {
    const key = record.keyAt(at)
    const inner = flattens && depth < DEEPEST_FLATTENED ? keysOf(record.valueAt(at), true, most, depth + 1) : []
    return inner.length > 0 ? inner.map((innerKey) => `${key}.${innerKey}`) : key
  }).flat()
}

/** An object is a table if its values are all objects, and most of them have some key in common. */
function areAlike(records: readonly Value[]): boolean {
  if (records.length < 2 || !records.every((record) => record instanceof Dict)) return false
  const counts = new Map<string, number>()
  for (const key of records.flatMap((record) => keysOf(record, false))) counts.set(key, (counts.get(key) ?? 0) + 1)
  return [...counts.values()].some((count) => count > records.length / 2)
}

const samples = {
  nested: new WeakMap<Container, readonly string[]>(),
  flat: new WeakMap<Container, readonly string[]>(),
}

function sampledColumns(container: Container, flattens = false): readonly string[] {
  const known = flattens ? samples.flat : samples.nested
  if (!known.has(container)) {
    const records = Array.from({ length: Math.min(container.size, SAMPLE_ROWS) }, (_, at) => childAt(container, at))
    const hasColumns = container instanceof List || areAlike(records)
    known.set(container, hasColumns ? [...new Set(records.flatMap((record) => keysOf(record, flattens)))] : [])
  }
  return known.get(container)!
}

/** Whether the children that are objects are rows with cells, rather than values beside their keys. */
export function holdsRecords(container: Value): boolean {
  return container instanceof List || (container instanceof Dict && sampledColumns(container).length > 0)
}

/** The keys of the first rows and of the given ones, hidden or not. */
export function allColumns({ value, arrangement }: Row, rows: readonly Row[] = []): string[] {
  if (!holdsRecords(value)) return []
  const { flattens = false } = arrangement.columns
  const shown = rows.flatMap((row) => keysOf(row.value, flattens))
  return [...new Set([...sampledColumns(value as Container, flattens), ...shown])]
}

export function criteriaOf({ arrangement, path }: Row): Criteria {
  return narrowingAt(arrangement, path)?.criteria ?? NO_CRITERIA
}

/** The columns that were chosen, if any were; and those that are left out. */
export interface ColumnChoice {
  readonly chosen?: readonly string[]
  readonly hidden: readonly string[]
}

/** `--columns` holds for the tables that have any of its columns. */
export function columnChoice(table: Row): ColumnChoice {
  const { chosenColumns, hiddenColumns } = criteriaOf(table)
  if (chosenColumns) return { chosen: chosenColumns.length > 0 ? chosenColumns : undefined, hidden: hiddenColumns }
  const { chosen, hints = {} } = table.arrangement.columns
  if (chosen?.some((column) => isColumnOf(table, column))) return { chosen, hidden: hiddenColumns }
  return { hidden: [...hiddenColumns, ...Object.keys(hints).filter((column) => hints[column]!.hidden)] }
}

/** Whether one of the first rows, or of the given ones, has a cell in it. */
export function isColumnOf(table: Row, column: string, rows: readonly Row[] = []): boolean {
  if (allColumns(table, rows).includes(column)) return true
  return holdsRecords(table.value) && sampledColumns(table.value as Container, true).includes(column)
}

/** The keys of the first rows themselves, with no paths into them. */
export function keysOfRows({ value }: Row): readonly string[] {
  return sampledColumns(value as Container)
}

/** The columns in view. Empty for a container that is shown as keys and values. */
export function columnsOf(table: Row, rows: readonly Row[] = []): string[] {
  const all = allColumns(table, rows)
  if (all.length === 0) return all
  const { chosen = all, hidden } = columnChoice(table)
  const shown = chosen.filter((column) => !hidden.includes(column))
  return shown.length > 0 ? shown : all
}

export function hintFor({ hints }: ColumnFlags, column: string): ColumnHint {
  return hints && Object.hasOwn(hints, column) ? hints[column]! : {}
}

/** The keys that lead from a row to its cell: the column's name, or its parts, as in `peer.host`. */
export function cellPath(record: Value, column: string): string[] | undefined {
  if (!(record instanceof Dict)) return undefined
  if (record.has(column)) return [column]
  for (let dot = column.indexOf('.'); dot >= 0; dot = column.indexOf('.', dot + 1)) {
    const inner = cellPath(record.get(column.slice(0, dot)) ?? null, column.slice(dot + 1))
    if (inner) return [column.slice(0, dot), ...inner]
  }
  return undefined
}

/** With no column, the row is its own cell. */
export function cellOf(record: Value, column: string | undefined): Value | undefined {
  if (column === undefined) return record
  if (!column.includes('.')) return record instanceof Dict ? record.get(column) : undefined
  const path = cellPath(record, column)
  return path && valueAtPath(record, path)
}

export function markedCellOf(record: Value, column: string): MarkedValue | undefined {
  if (!column.includes('.')) return record instanceof Dict ? record.getMarked(column) : undefined
  const path = cellPath(record, column)
  return path && markedAtPath(record, path)
}
