/** What CSV and Markdown have in common: a header, then a line for each row. */
import type { Sink } from '../support/sink.js'
import type { List, Value } from '../tree/value.js'
import { gridOf, hintFor, laterRows, type Grid } from './grid.js'
import type { PrintOptions } from './options.js'
import { gathering, type Printer } from './printer.js'

interface LineFormat {
  /** Undefined leaves it out. */
  header(titles: readonly string[], grid: Grid): string | undefined
  line(cells: readonly (Value | undefined)[]): string
}

export function rowLinePrinter(sink: Sink, options: PrintOptions, format: LineFormat): Printer {
  let later: (rows: List) => Grid
  const writeRows = (grid: Grid): void => {
    for (let row = 0; row < grid.size; row++) sink.write(`${format.line(grid.row(row))}\n`)
  }
  const whole = (value: Value): void => {
    const grid = gridOf(value, options)
    later = laterRows(grid, options)
    if (grid.kind === 'values' && grid.size === 0) return
    const titles = grid.columns.map((column) => (grid.kind === 'records' && hintFor(column, options).title) || column)
    const header = format.header(titles, grid)
    if (header !== undefined) sink.write(`${header}\n`)
    writeRows(grid)
  }
  return gathering({ whole, rows: (rows, first) => (first === 0 ? whole(rows) : writeRows(later(rows))) }, options)
}
