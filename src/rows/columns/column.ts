/** Rows, read a column at a time. A batch of rows is a list; a `ColumnarList` gives its columns without making its rows. */
import { cellReader, columnPath } from '../../printing/flatten.js'
import { claimMemory, GROWING_SLOT } from '../../support/memory.js'
import { listOf } from '../../tree/built.js'
import type { MarkedValue } from '../../tree/marks.js'
import { ExactNumber } from '../../tree/number.js'
import { isContainer, type List, type Value } from '../../tree/value.js'
import { WHOLE_ROW } from '../row-steps.js'
import { ColumnarList, type Cell, type CodedColumn, type Column } from './columnar-list.js'
import { Span, SpanColumn, SURE_DIGITS } from './span-column.js'

export type { Cell, Column }
export { SURE_DIGITS }

export function isEmptyCell(cell: Cell): cell is undefined | null | '' {
  return cell === undefined || cell === null || cell === ''
}

export function doubleOf(cell: Cell): number {
  if (typeof cell === 'number') return cell
  return cell instanceof ExactNumber && cell.text.length <= SURE_DIGITS && !/e/i.test(cell.text) ? cell.value : NaN
}

/** A column whose cells are values already. */
export class ValueColumn implements Column {
  constructor(private readonly cells: readonly Cell[]) {}

  at(row: number): Cell {
    return this.cells[row]
  }

  doubles(): Float64Array {
    const doubles = new Float64Array(this.cells.length)
    for (let row = 0; row < doubles.length; row++) doubles[row] = doubleOf(this.cells[row])
    return doubles
  }

  coded(): CodedColumn {
    const codes = new Uint32Array(this.cells.length)
    const known = new Map<Cell, number>()
    const cells: Cell[] = []
    for (let row = 0; row < codes.length; row++) {
      const cell = this.cells[row]
      let code = known.get(cell)
      if (code === undefined) known.set(cell, (code = cells.push(cell) - 1))
      codes[row] = code
    }
    return { codes, cells }
  }
}

/** Gives a row's cell in a column. In a row that is a list, the column `2` or `[2]` is a position. */
export function rowCellReader(name: string): (row: Value) => Cell {
  if (name === WHOLE_ROW) return (row) => row
  const read = cellReader(name)
  return (row) => (isContainer(row) ? read(row) : undefined)
}

/** The column with this key, or else at this path. Undefined if it must be read from the rows. */
export function fieldColumnOf(rows: ColumnarList, name: string): Column | undefined {
  const [own, path] = [rows.field([name]), columnPath(name)]
  if (!own || !path || rows.keys?.includes(name)) return own
  if (!(own instanceof SpanColumn)) return undefined
  if (!own.kinds.includes(Span.absent)) return own
  return own.kinds.every((kind) => kind === Span.absent) ? rows.field(path.map(String)) : undefined
}

export function columnOf(rows: List, name: string): Column {
  const own = rows instanceof ColumnarList && name !== WHOLE_ROW ? fieldColumnOf(rows, name) : undefined
  if (own) return own
  const read = rowCellReader(name)
  const cells = new Array<Cell>(rows.size)
  for (let row = 0; row < cells.length; row++) cells[row] = read(rows.at(row)!)
  return new ValueColumn(cells)
}

export function pickedRows(rows: List, positions: Uint32Array): List {
  if (rows instanceof ColumnarList) return rows.picked(positions)
  claimMemory(positions.length * GROWING_SLOT)
  const items = new Array<MarkedValue>(positions.length)
  for (let at = 0; at < items.length; at++) items[at] = rows.markedAt(positions[at]!)
  return listOf(items, rows)
}

export function positionsFrom(first: number, count: number): Uint32Array {
  const positions = new Uint32Array(count)
  for (let at = 0; at < count; at++) positions[at] = first + at
  return positions
}

/** Few enough rows to stay in the processor's cache, and to be done between two keys of the TUI. */
export const BATCH_ROWS = 1024
const COLUMNAR_BATCH_CELLS = 16 * BATCH_ROWS

/** `width` is the number of columns that will be read. */
export function batchesOf(rows: ColumnarList, width?: number): Generator<ColumnarList, void>
export function batchesOf(rows: List): Generator<List, void>
export function* batchesOf(rows: List, width = 4): Generator<List, void> {
  const most = rows instanceof ColumnarList ? Math.max(64, Math.ceil(COLUMNAR_BATCH_CELLS / (width || 1))) : BATCH_ROWS
  for (let first = 0; first < rows.size; first += most) {
    yield rows.size <= most ? rows : pickedRows(rows, positionsFrom(first, Math.min(most, rows.size - first)))
  }
}

/** The rows that have columns. */
export function withoutScalars(rows: List): List {
  if (rows instanceof ColumnarList) return rows
  const scalars = new Set<number>()
  for (let row = 0; row < rows.size; row++) if (!isContainer(rows.at(row))) scalars.add(row)
  if (scalars.size === 0) return rows
  const kept = positionsFrom(0, rows.size).filter((row) => !scalars.has(row))
  return pickedRows(rows, kept)
}
