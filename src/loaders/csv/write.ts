/** New CSV and TSV. */
import { unitAt } from '../../support/code-units.js'
import { CellBytes, type ByteRow } from '../../render/byte-row.js'
import { printableLines } from '../../render/cells.js'
import type { PrintOptions } from '../../render/options.js'
import type { PrinterFactory } from '../../render/printer.js'
import { rowLinePrinter } from '../../render/row-lines.js'
import { bareText } from '../../render/summary.js'
import { OutputError } from '../../support/errors.js'
import type { Sink } from '../../support/sink.js'
import { quoted } from '../../support/words.js'
import { isContainer, type Value } from '../../tree/value.js'
import { checkDelimiter } from './options.js'

export function cellText(value: Value | undefined): string {
  return value === undefined || value === null ? '' : bareText(value)
}

const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
const QUOTE = 0x22
const BYTE_ORDER_MARK = 0xfeff

/** A signed number is only a number, even as text. */
const FORMULA = /^(?![+-]\d+(?:\.\d+)?$)(?:\s*[=+@-]|[\t\r])/

export function csvPrinter(usualSeparator: string): PrinterFactory {
  return (sink, options) => {
    const writer = new RowWriter(sink, options.outputDelimiter ?? usualSeparator, options)
    return rowLinePrinter(options, {
      writeHeader: (titles, grid) => options.noHeader || grid.isMatrix || writer.write(titles),
      writeLine: (cells) => writer.write(cells),
      writeByteRow: (row) => writer.writeByteRow(row),
    })
  }
}

class RowWriter {
  /** Whether the text of a number or a boolean can hold the separator. */
  private readonly splitsWords: boolean
  private readonly separatorStart: number
  private readonly cell = new CellBytes()
  private hasNotedFormula = false

  constructor(
    private readonly sink: Sink,
    private readonly separator: string,
    private readonly options: PrintOptions,
  ) {
    checkDelimiter('--output-delimiter', separator)
    this.separatorStart = Buffer.from(separator)[0]!
    this.splitsWords = /^[\w.+-]+$/.test(separator)
  }

  write(cells: readonly (Value | undefined)[]): void {
    const { sink } = this
    for (let column = 0; column < cells.length; column++) {
      if (column > 0) sink.write(this.separator)
      this.writeCell(cells[column])
    }
    // An empty line would be no row.
    if (cells.length <= 1 && (cells[0] ?? '') === '' && !this.options.noQuotes) sink.write('""')
    sink.writeCharacter(LF)
  }

  writeByteRow(row: ByteRow): void {
    const { sink, cell } = this
    if (row.size === 1 || this.splitsWords || this.options.forTerminal) return this.write(row.values())
    for (let column = 0; column < row.size; column++) {
      if (column > 0) sink.write(this.separator)
      if (row.locate(column, cell) && this.standsAsItIs(cell)) sink.writeRange(cell.bytes, cell.start, cell.end)
      else this.writeCell(row.valueAt(column))
    }
    sink.writeCharacter(LF)
  }

  /** True only for a cell that needs neither quotes nor a guard. */
  private standsAsItIs({ bytes, start, end, kind }: CellBytes): boolean {
    if (kind !== 'string' || start === end) return true
    if (!isLetterOrDigit(bytes[start]!) || bytes[end - 1] === SPACE) return false
    const { separatorStart } = this
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!
      if (byte === QUOTE || byte === LF || byte === CR || byte === separatorStart) return false
    }
    return true
  }

  private writeCell(value: Value | undefined): void {
    const { sink, separator, options } = this
    const text = typeof value === 'string' ? this.guarded(value) : cellText(value)
    const isFreeText = typeof value === 'string' || this.splitsWords || isContainer(value)
    if (isFreeText && options.noQuotes) checkNeedsNoQuotes(text, separator)
    const shown = options.forTerminal ? printableLines(text) : text
    if (!isFreeText || options.noQuotes || !needsQuotes(text, separator)) return sink.write(shown)
    sink.writeCharacter(QUOTE)
    sink.writeDoubling(shown, QUOTE)
    sink.writeCharacter(QUOTE)
  }

  private guarded(text: string): string {
    if (this.options.formulaGuard === false || isLetterOrDigit(text.charCodeAt(0)) || !FORMULA.test(text)) return text
    if (!this.hasNotedFormula) {
      const note = "text that a spreadsheet would run as a formula got a leading ' (see --no-formula-guard)"
      this.options.reporter?.note(note)
    }
    this.hasNotedFormula = true
    return `'${text}`
  }
}

function checkNeedsNoQuotes(text: string, separator: string): void {
  if (!/[\r\n]/.test(text) && !text.includes(separator)) return
  const message = `with --no-quotes, a cell cannot hold the separator or a line break, as ${quoted(text)} does`
  throw new OutputError(message, { hint: 'choose another separator with --output-delimiter, or leave out --no-quotes' })
}

/** In ASCII. No formula starts with one. */
function isLetterOrDigit(code: number): boolean {
  return (code >= 0x30 && code <= 0x39) || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a)
}

function needsQuotes(text: string, separator: string): boolean {
  if (text === '') return false
  const separatorStart = separator.charCodeAt(0)
  const { length } = text
  for (let at = 0; at < length; at++) {
    const unit = unitAt(text, at)
    if (unit === QUOTE || unit === LF || unit === CR || (unit === separatorStart && text.startsWith(separator, at)))
      return true
  }
  const first = text.charCodeAt(0)
  return first === SPACE || first === BYTE_ORDER_MARK || text.charCodeAt(text.length - 1) === SPACE
}
