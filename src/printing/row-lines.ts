/** What CSV and Markdown have in common: a header, then a line for each row. */
import type { Dict, List, Value } from '../tree/value.js'
import { gridOf, hintFor, laterRows, type Grid } from './grid.js'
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
  const writeRows = (grid: Grid): void => {
    for (let row = 0; row < grid.size; row++) {
      const record = grid.record?.(row)
      if (record && format.writeRecord) format.writeRecord(record)
      else format.writeLine(record?.values() ?? grid.row(row))
    }
  }
  const whole = (value: Value): void => {
    const grid = gridOf(value, options)
    later = laterRows(grid, options)
    if (grid.kind === 'values' && grid.size === 0) return
    const titles = grid.columns.map((column) => (grid.kind === 'records' && hintFor(column, options).title) || column)
    format.writeHeader(titles, grid)
    writeRows(grid)
  }
  return gathering({ whole, rows: (rows, first) => (first === 0 ? whole(rows) : writeRows(later(rows))) }, options)
}
