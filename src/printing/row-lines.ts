/** What CSV and Markdown have in common: a header, then a line for each row. */
import type { Dict, List, Value } from '../tree/value.js'
import { gridOf, hintFor, laterRows, type Grid } from './grid.js'
import { hasLooseLines, looseLinesWarning, onlyRecords } from './loose-lines.js'
import type { PrintOptions } from './options.js'
import { gathering, type Printer } from './printer.js'

interface LineFormat {
  writeHeader(titles: readonly string[], grid: Grid): void
  writeLine(cells: readonly (Value | undefined)[]): void
  /** Writes what `writeLine` would for the record's values, but sooner. */
  writeRecord?(record: Dict): void
}

export function rowLinePrinter(options: PrintOptions, format: LineFormat): Printer {
  let later: (rows: List) => Grid
  let hasRecords = false
  let leftOut = 0
  const recordsOf = (rows: List): List => {
    const records = onlyRecords(rows)
    leftOut += rows.size - records.size
    return records
  }
  const writeRows = (grid: Grid): void => {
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
      rows: (rows, first) => (first === 0 ? start(rows) : writeRows(later(hasRecords ? recordsOf(rows) : rows))),
      finish,
    },
    options,
  )
}
