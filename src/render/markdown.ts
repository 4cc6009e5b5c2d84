/** A GitHub table. */
import { isNumber, type Value } from '../tree/value.js'
import { printable } from '../printing/cells.js'
import type { Grid } from '../printing/grid.js'
import type { PrinterFactory } from '../printing/printer.js'
import { rowLinePrinter } from '../printing/row-lines.js'
import { bareText } from '../printing/summary.js'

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
  return rowLinePrinter(options, {
    writeHeader: (titles, grid) => sink.write(`${line(titles)}\n${rule(grid)}\n`),
    writeLine: (cells) => sink.write(`${line(cells)}\n`),
  })
}
