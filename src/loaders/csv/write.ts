/** New CSV and TSV. */
import { printableLines } from '../../render/cells.js'
import type { PrinterFactory } from '../../render/printer.js'
import { rowLinePrinter } from '../../render/row-lines.js'
import { bareText } from '../../render/summary.js'
import { OutputError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import type { Value } from '../../tree/value.js'
import { quoteCell } from './dialect.js'
import { checkDelimiter } from './options.js'

export function cellText(value: Value | undefined): string {
  return value === undefined || value === null ? '' : bareText(value)
}

function csvCell(text: string, separator: string): string {
  return /["\r\n]|^[ \ufeff]| $/.test(text) || text.includes(separator) ? quoteCell(text) : text
}

function unquotedCell(text: string, separator: string): string {
  if (!/[\r\n]/.test(text) && !text.includes(separator)) return text
  throw new OutputError(`with --no-quotes, a cell cannot hold the separator or a line break, as ${quoted(text)} does`, {
    hint: 'choose another separator with --output-delimiter, or leave out --no-quotes',
  })
}

/** A signed number is only a number, even as text. */
const FORMULA = /^(?![+-]\d+(?:\.\d+)?$)(?:\s*[=+@-]|[\t\r])/

export function csvPrinter(usualSeparator: string): PrinterFactory {
  return (sink, options) => {
    const { outputDelimiter: separator = usualSeparator, noQuotes, noHeader } = options
    checkDelimiter('--output-delimiter', separator)
    const written = noQuotes ? unquotedCell : csvCell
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
      const text = cells.map((cell) => written(guarded(cell), separator)).join(separator) || (noQuotes ? '' : '""')
      return options.forTerminal ? printableLines(text) : text
    }
    return rowLinePrinter(sink, options, {
      header: (titles, grid) => (noHeader || grid.isMatrix ? undefined : line(titles)),
      line,
    })
  }
}
