/** New CSV and TSV. */
import { printableLines } from '../../render/cells.js'
import type { PrinterFactory } from '../../render/printer.js'
import { rowLinePrinter } from '../../render/row-lines.js'
import { bareText } from '../../render/summary.js'
import type { Value } from '../../tree/value.js'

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
    return rowLinePrinter(sink, options, { header: line, line })
  }
}
