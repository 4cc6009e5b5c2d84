/** What CSV and Markdown have in common: a header, then a line for each row. */
import type { ColumnarList } from '../rows/columns/columnar-list.js'
import type { SpanBatch } from '../rows/columns/span-batches.js'
import type { Dict, List, Value } from '../tree/value.js'
import { cellReader } from './flatten.js'
import { gridOf, hintFor, isColumnarRecords, laterRows, type Grid } from './grid.js'
import { hasLooseLines, looseLinesWarning, onlyRecords } from './loose-lines.js'
import type { PrintOptions } from './options.js'
import { gathering, type Printer } from './printer.js'

interface LineFormat {
  writeHeader(titles: readonly string[], grid: Grid): void
  writeLine(cells: readonly (Value | undefined)[]): void
  /** Writes what `writeLine` would for the record's values, but sooner. */
  writeRecord?(record: Dict): void
  /** The same for many rows of two or more columns. A format that has this must need only the names for its header. */
  writeBatch?(batch: SpanBatch): void
}

export function rowLinePrinter(options: PrintOptions, format: LineFormat): Printer {
  let later: (rows: List) => Grid
  let hasRecords = false
  let leftOut = 0
  const recordsOf = (rows: List): List => {
    if (isColumnarRecords(rows)) return rows
    const records = onlyRecords(rows)
    leftOut += rows.size - records.size
    return records
  }
  const writeRows = (grid: Grid): void => {
    if (grid.batches && format.writeBatch && grid.columns.length > 1) {
      for (const batch of grid.batches()) format.writeBatch(batch)
      return
    }
    for (let row = 0; row < grid.size; row++) {
      const record = grid.record?.(row)
      if (record && format.writeRecord) format.writeRecord(record)
      else format.writeLine(record?.values() ?? grid.row(row))
    }
  }
  const start = (value: Value): void => {
    let grid = gridOf(value, options)
    if (grid.kind === 'values' && hasLooseLines(value, options)) grid = gridOf(recordsOf(value), options)
    hasRecords = grid.kind === 'records' && !grid.isMatrix
    later = laterRows(grid, options)
    if (grid.kind === 'values' && grid.size === 0) return
    const titles = grid.columns.map((column) => (grid.kind === 'records' && hintFor(column, options).title) || column)
    format.writeHeader(titles, grid)
    writeRows(grid)
  }
  const finish = (): void => {
    if (leftOut > 0) options.reporter?.warn(looseLinesWarning(leftOut))
  }
  return gathering(
    {
      whole(value) {
        start(value)
        finish()
      },
      // A log may open with a banner, which must not settle that there is one column.
      mayStartWith: (rows) => !options.awaitsRecords || !rows.items().every((row) => typeof row === 'string'),
      isSettledBy: (rows) => format.writeBatch !== undefined && settlesColumns(rows, options),
      rows: (rows, first) => (first === 0 ? start(rows) : writeRows(later(hasRecords ? recordsOf(rows) : rows))),
      finish,
    },
    options,
  )
}

/** The columns are settled if an expression has named them, or if `--columns` has and each has been seen. */
function settlesColumns(rows: ColumnarList, { columns, flatten }: PrintOptions): boolean {
  if (flatten) return false
  if (!columns) return rows.areKeysFinal
  const records = rows.items() as readonly Dict[]
  return columns.map(cellReader).every((read) => records.some((record) => read(record) !== undefined))
}
