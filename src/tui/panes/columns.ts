/** The columns of a table, and the cell that a row has in each. */
import { columnPath as pathOfColumn } from '../../printing/flatten.js'
import type { ColumnHint } from '../../printing/options.js'
import { WHOLE_ROW } from '../../rows/row-steps.js'
import type { MarkedValue } from '../../tree/marks.js'
import { formatPath, formatStep, markedAtPath, valueAtPath, type Path } from '../../tree/path.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'
import { narrowingAt, type ColumnFlags } from './arrangement.js'
import { NO_CRITERIA, type Criteria } from './criteria.js'
import type { Row } from './row.js'

const SAMPLE_ROWS = 200
const MAX_COLUMNS = 500
/** `--flatten` leaves objects that are nested deeper than this in one cell. */
const DEEPEST_FLATTENED = 8

/** Rows whose columns count beside those of the first rows, such as the rows on the screen. */
type Shown = readonly Pick<Row, 'value'>[]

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
export function areAlike(records: readonly Value[]): boolean {
  if (records.length < 2 || !records.every((record) => record instanceof Dict)) return false
  const counts = new Map<string, number>()
  for (const key of records.flatMap((record) => keysOf(record, false))) counts.set(key, (counts.get(key) ?? 0) + 1)
  return [...counts.values()].some((count) => count > records.length / 2)
}

const samples = {
  nested: new WeakMap<Container, readonly string[]>(),
  flat: new WeakMap<Container, readonly string[]>(),
}

/** A list whose rows were all deleted keeps the columns that it was loaded with. */
export function firstRows(container: Container): Value[] {
  const sampled = container.size === 0 ? container.origin : container
  return Array.from({ length: Math.min(sampled.size, SAMPLE_ROWS) }, (_, at) => childAt(sampled, at))
}

function sampledColumns(container: Container, flattens = false): readonly string[] {
  const known = flattens ? samples.flat : samples.nested
  if (!known.has(container)) {
    const records = firstRows(container)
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
export function allColumns({ value, arrangement }: Row, rows: Shown = []): string[] {
  if (!holdsRecords(value)) return []
  const { flattens = false } = arrangement.columns
  const shown = rows.flatMap((row) => keysOf(row.value, flattens))
  return [...new Set([...sampledColumns(value as Container, flattens), ...shown])]
}

export function criteriaOf({ arrangement, path }: Row): Criteria {
  return narrowingAt(arrangement, path)?.criteria ?? NO_CRITERIA
}

/** The columns that were chosen, if any were; those that are left out; and those that are spread. */
export interface ColumnChoice {
  readonly chosen?: readonly string[]
  readonly hidden: readonly string[]
  readonly spread: readonly string[]
}

/** `--columns` holds for the tables that have any of its columns. */
export function columnChoice(table: Row): ColumnChoice {
  const { chosenColumns, hiddenColumns: hidden, spreadColumns: spread } = criteriaOf(table)
  if (chosenColumns) return { chosen: chosenColumns.length > 0 ? chosenColumns : undefined, hidden, spread }
  const { chosen, hints = {} } = table.arrangement.columns
  if (chosen?.some((column) => isColumnOf(table, column))) return { chosen, hidden, spread }
  return { hidden: [...hidden, ...Object.keys(hints).filter((column) => hints[column]!.hidden)], spread }
}

/** Whether the table's columns are anything but the keys of its rows. */
export function narrowsColumns(table: Row): boolean {
  const { chosen, hidden, spread } = columnChoice(table)
  const isChanged = chosen !== undefined || hidden.length + spread.length > 0 || table.arrangement.columns.flattens
  return isChanged === true && allColumns(table).length > 0
}

function pathInSomeRow({ value }: Row, column: string, rows: Shown): Path | undefined {
  for (const record of [...rows.map((row) => row.value), ...firstRows(value as Container)]) {
    const path = cellPath(record, column)
    if (path) return path
  }
  return undefined
}

/** Whether one of the first rows, or of the given ones, has a cell in it. */
export function isColumnOf(table: Row, column: string, rows: Shown = []): boolean {
  if (allColumns(table, rows).includes(column)) return true
  return holdsRecords(table.value) && pathInSomeRow(table, column, rows) !== undefined
}

/** The path from a row to its cell in a column, as the first row that has the cell tells. */
export function columnPath(table: Row, column: string, rows: Shown = []): Path {
  const inView = Array.from({ length: Math.min(table.order?.length ?? 0, SAMPLE_ROWS) }, (_, at) => table.item(at))
  return pathInSomeRow(table, column, [...rows, ...inView]) ?? [column]
}

/** A column as the row steps name it. They would not find `peer.my key`, which is therefore `.peer."my key"`. */
export function stepColumn(table: Row, column: string | undefined, rows: Shown = []): string {
  if (column === undefined || !mayBePath(column)) return column ?? WHOLE_ROW
  const path = columnPath(table, column, rows)
  return path.length === 1 || path.map((step) => formatStep(step)).join('') === `.${column}` ? column : formatPath(path)
}

/** Every name that a column can have: the keys of the rows, and then the paths into them. */
export function columnPaths(table: Row, rows: Shown = []): string[] {
  const nested = holdsRecords(table.value) ? sampledColumns(table.value as Container, true) : []
  return [...new Set([...allColumns(table, rows), ...nested])]
}

/** The name of the column at a path into a row: `peer.ports[0]`. */
export function nameOfPath(path: Path): string {
  return path.map((step, at) => (typeof step === 'number' ? `[${step}]` : at > 0 ? `.${step}` : step)).join('')
}

export function isBelow(column: string, parent: string): boolean {
  return column.startsWith(`${parent}.`) || column.startsWith(`${parent}[`)
}

function namesBelow(record: Value, column: string): string[] {
  const cell = cellOf(record, column) ?? null
  if (!isContainer(cell)) return cell === null ? [] : [column]
  const length = Math.min(cell.size, MAX_COLUMNS)
  return Array.from({ length }, (_, at) => nameOfPath([column, cell instanceof Dict ? cell.keyAt(at) : at]))
}

const sampledBelow = new WeakMap<Container, Map<string, readonly string[]>>()

/** What a column spreads into. The column itself is among those if some row has a plain value there. */
export function columnsBelow({ value }: Row, column: string, rows: Shown = []): string[] {
  const container = value as Container
  const known = sampledBelow.get(container) ?? sampledBelow.set(container, new Map()).get(container)!
  if (!known.has(column))
    known.set(column, [...new Set(firstRows(container).flatMap((record) => namesBelow(record, column)))])
  return [...new Set([...known.get(column)!, ...rows.flatMap((row) => namesBelow(row.value, column))])]
}

/** The columns, with what each spread one gives in its place. */
export function spreadOut(table: Row, columns: readonly string[], rows: Shown = []): string[] {
  const { spreadColumns } = criteriaOf(table)
  const spread = (column: string): string[] => {
    const below = spreadColumns.includes(column) ? columnsBelow(table, column, rows) : []
    return below.length > 0 ? below.flatMap((name) => (name === column ? name : spread(name))) : [column]
  }
  return [...new Set(columns.flatMap(spread))]
}

/** The keys of the first rows themselves, with no paths into them. */
export function keysOfRows({ value }: Row): readonly string[] {
  return sampledColumns(value as Container)
}

/** The columns in view. Empty for a container that is shown as keys and values. */
export function columnsOf(table: Row, rows: Shown = []): string[] {
  const all = allColumns(table, rows)
  if (all.length === 0) return all
  const { chosen = all, hidden } = columnChoice(table)
  const shown = spreadOut(table, chosen, rows).filter((column) => !hidden.includes(column))
  return shown.length > 0 ? shown : all
}

export function hintFor({ hints }: ColumnFlags, column: string): ColumnHint {
  return hints && Object.hasOwn(hints, column) ? hints[column]! : {}
}

/** `steps` is what is left of a column's name, as in `.host` or `[0].port`. A key may itself hold dots. */
function pathBelow(value: Value | undefined, steps: string): Path | undefined {
  if (steps === '') return []
  if (value instanceof List) {
    const [step, digits] = /^\[(\d+)\]/.exec(steps) ?? []
    const inner = step && Number(digits) < value.size && pathBelow(value.at(Number(digits)), steps.slice(step.length))
    return inner ? [Number(digits), ...inner] : undefined
  }
  if (!(value instanceof Dict) || !steps.startsWith('.')) return undefined
  const name = steps.slice(1)
  if (value.has(name)) return [name]
  for (const { index } of name.matchAll(/[.[]/g)) {
    const inner = pathBelow(value.get(name.slice(0, index)), name.slice(index))
    if (inner) return [name.slice(0, index), ...inner]
  }
  return undefined
}

/** The steps that lead from a row to its cell: the column's name, or its parts, as in `peer.host`, `tags[0]` and `.a."b c"`. */
export function cellPath(record: Value, column: string): Path | undefined {
  const named = pathBelow(record, `.${column}`)
  const spelled = named || !/^[.#]|"/.test(column) ? undefined : pathOfColumn(column)
  return spelled && valueAtPath(record, spelled) !== undefined ? spelled : named
}

const mayBePath = (column: string): boolean => column.includes('.') || column.includes('[')

/** With no column, the row is its own cell. */
export function cellOf(record: Value, column: string | undefined): Value | undefined {
  if (column === undefined) return record
  if (!mayBePath(column)) return record instanceof Dict ? record.get(column) : undefined
  const path = cellPath(record, column)
  return path && valueAtPath(record, path)
}

export function markedCellOf(record: Value, column: string): MarkedValue | undefined {
  if (!mayBePath(column)) return record instanceof Dict ? record.getMarked(column) : undefined
  const path = cellPath(record, column)
  return path && markedAtPath(record, path)
}
