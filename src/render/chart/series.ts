/** Choosing what a chart draws: a number and a label for each row. */
import { gridOf, type Grid } from '../../printing/grid.js'
import { hasLooseLines, looseLinesWarning, onlyRecords } from '../../printing/loose-lines.js'
import type { PrintOptions } from '../../printing/options.js'
import { bareText } from '../../printing/summary.js'
import { numberIn } from '../../rows/columns/cell-keys.js'
import { isEmptyCell, type Cell } from '../../rows/columns/column.js'
import { OutputError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { toDouble, type Numeric } from '../../tree/number.js'
import { isNumber, type Value } from '../../tree/value.js'

export interface Point {
  readonly label: string
  /** Undefined where the row has none. */
  readonly number: Numeric | undefined
}

export interface Series {
  /** Such as `count by level`. Undefined if the columns have no names. */
  readonly title: string | undefined
  readonly points: readonly Point[]
}

function finiteNumberIn(cell: Cell): Numeric | undefined {
  const number = numberIn(cell)
  return number !== undefined && Number.isFinite(toDouble(number)) ? number : undefined
}

function rowsOf(value: Value, options: PrintOptions): Grid {
  if (!hasLooseLines(value, options)) return gridOf(value, { ...options, headerless: true })
  const records = onlyRecords(value)
  options.reporter?.warn(looseLinesWarning(value.size - records.size))
  return gridOf(records, options)
}

/**
 * The first column of numbers, against the first other column. The keys of groups are labels even if they are numbers, as
 * status codes are, and so is the first column of rows that have nothing but numbers.
 */
export function seriesOf(value: Value, options: PrintOptions): Series {
  const grid = rowsOf(value, options)
  const rows = Array.from({ length: grid.size }, (_, at) => grid.row(at))
  if (rows.length === 0) return { title: undefined, points: [] }
  const all = grid.columns.map((_, column) => column)
  const keys = all.filter((column) => options.keyColumns?.includes(grid.columns[column]!))
  const cellsIn = (column: number): Value[] =>
    rows.map((row) => row[column] ?? null).filter((cell) => !isEmptyCell(cell))
  const columnsMostly = (holds: (cell: Value) => boolean): number[] =>
    all.filter((column) => !keys.includes(column) && cellsIn(column).filter(holds).length > cellsIn(column).length / 2)
  const typed = columnsMostly(isNumber)
  const numeric = typed.length > 0 ? typed : columnsMostly((cell) => numberIn(cell) !== undefined)
  const measured = numeric.length === all.length ? (numeric[1] ?? numeric[0]) : numeric[0]
  if (measured === undefined)
    throw new OutputError('-o chart needs a column of numbers', { hint: '--group-by COL gives a count to draw' })
  const labels = keys.length > 0 ? keys : all.filter((column) => column !== measured).slice(0, 1)
  const skipped = cellsIn(measured).filter((cell) => finiteNumberIn(cell) === undefined).length
  if (skipped > 0) options.reporter?.note(`${counted(skipped, 'cell is', 'cells are')} no number, and got no bar`)
  const labelOf = (row: readonly Cell[]): string =>
    labels.map((column) => (isEmptyCell(row[column]) ? '(empty)' : bareText(row[column]!))).join(' ')
  const by = labels.map((column) => grid.columns[column]).join(', ')
  return {
    title: grid.kind === 'records' && !grid.isMatrix ? grid.columns[measured] + (by && ` by ${by}`) : undefined,
    points: rows.map((row, at) => ({
      label: labels.length > 0 ? labelOf(row) : `[${at}]`,
      number: finiteNumberIn(row[measured]),
    })),
  }
}

/** A figure rounded for reading: `1234.5678` is `1234.57`, and `0.00123456` is `0.00123`. */
export function roundedText(number: Numeric): string {
  const double = toDouble(number)
  if (Number.isInteger(double)) return bareText(number)
  return bareText(Number(Math.abs(double) < 1 ? double.toPrecision(3) : double.toFixed(2)))
}
