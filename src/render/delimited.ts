/** CSV, TSV and Markdown: a header, then a line for each row. */
import type { Sink } from '../support/sink.js'
import { isNumber, type List, type Value } from '../tree/value.js'
import { printable, printableLines } from './cells.js'
import { gridOf, hintFor, laterRows, type Grid } from './grid.js'
import type { PrintOptions } from './options.js'
import { gathering, type Printer, type PrinterFactory } from './printer.js'
import { bareText } from './summary.js'

interface LineFormat {
  header(titles: readonly string[], grid: Grid): string
  line(cells: readonly (Value | undefined)[]): string
}

function linePrinter(sink: Sink, options: PrintOptions, format: LineFormat): Printer {
  let later: (rows: List) => Grid
  const writeRows = (grid: Grid): void => {
    for (let row = 0; row < grid.size; row++) sink.write(`${format.line(grid.row(row))}\n`)
  }
  const whole = (value: Value): void => {
    const grid = gridOf(value, options)
    later = laterRows(grid, options)
    if (grid.kind === 'values' && grid.size === 0) return
    const titles = grid.columns.map((column) => (grid.kind === 'records' && hintFor(column, options).title) || column)
    sink.write(`${format.header(titles, grid)}\n`)
    writeRows(grid)
  }
  return gathering({ whole, rows: (rows, first) => (first === 0 ? whole(rows) : writeRows(later(rows))) })
}

export function cellText(value: Value | undefined): string {
  return value === undefined || value === null ? '' : bareText(value)
}

export function quoteCell(text: string): string {
  return `"${text.replaceAll('"', '""')}"`
}

export function csvCell(text: string, separator: string): string {
  return /["\r\n]|^[ \ufeff]| $/.test(text) || text.includes(separator) ? quoteCell(text) : text
}

/** A signed number is only a number, even as text. */
const FORMULA = /^(?![+-]\d+(?:\.\d+)?$)(?:\s*[=+@-]|[\t\r])/

export function csvPrinter(separator: string): PrinterFactory {
  return (sink, options) => {
    let hasNoted = false
    const guarded = (value: Value | undefined): string => {
      if (typeof value !== 'string' || options.formulaGuard === false || !FORMULA.test(value)) return cellText(value)
      if (!hasNoted)
        options.reporter?.note(
          "text that a spreadsheet would run as a formula got a leading ' (see --no-formula-guard)",
        )
      hasNoted = true
      return `'${value}`
    }
    const line = (cells: readonly (Value | undefined)[]): string => {
      const text = cells.map((cell) => csvCell(guarded(cell), separator)).join(separator) || '""'
      return options.forTerminal ? printableLines(text) : text
    }
    return linePrinter(sink, options, { header: line, line })
  }
}

const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' }

function markdownCell(value: Value | undefined): string {
  return (value === undefined ? '' : bareText(value))
    .split(/\r?\n/)
    .map((line) =>
      printable(line).replace(
        /[<>&\\|`*[\]~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu,
        (mark) => ENTITIES[mark] ?? `\\${mark}`,
      ),
    )
    .join('<br>')
}

const ALIGNMENT_SAMPLE = 1000

/** For each column, whether it holds numbers, and otherwise only gaps. */
function numericColumns(grid: Grid): boolean[] {
  const verdicts: (boolean | undefined)[] = []
  for (let row = 0; row < Math.min(grid.size, ALIGNMENT_SAMPLE); row++) {
    grid.row(row).forEach((cell = null, column) => {
      if (cell !== null) verdicts[column] = verdicts[column] !== false && isNumber(cell)
    })
  }
  return grid.columns.map((_, column) => verdicts[column] ?? false)
}

export const markdownPrinter: PrinterFactory = (sink, options) => {
  const line = (cells: readonly (Value | undefined)[]): string => `| ${cells.map(markdownCell).join(' | ')} |`
  const rule = (grid: Grid): string =>
    `| ${numericColumns(grid)
      .map((isNumeric) => (isNumeric ? '---:' : '---'))
      .join(' | ')} |`
  return linePrinter(sink, options, { header: (titles, grid) => `${line(titles)}\n${rule(grid)}`, line })
}
