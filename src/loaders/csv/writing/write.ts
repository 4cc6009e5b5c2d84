/** New CSV and TSV. */
import { unitAt } from '../../../support/code-units.js'
import { printableLines } from '../../../printing/cells.js'
import type { PrintOptions } from '../../../printing/options.js'
import type { PrinterFactory } from '../../../printing/printer.js'
import { rowLinePrinter } from '../../../printing/row-lines.js'
import { bareText } from '../../../printing/summary.js'
import { OutputError } from '../../../support/errors.js'
import type { Sink } from '../../../support/sink.js'
import { quoted } from '../../../support/words.js'
import { RecordView } from '../../../tree/json/record-view.js'
import { BACKSLASH, isOpening } from '../../../tree/json/tokens.js'
import { isContainer, List, type Dict, type Value } from '../../../tree/value.js'
import { checkDelimiter } from '../../table-options.js'
import { MAY_START_FORMULA } from './formula-starts.js'
import type { SpanWriter } from './span-writer.js'
import { spanWriter } from './span-writer.js' // deferred

export function cellText(value: Value | undefined): string {
  return value === undefined || value === null ? '' : bareText(value)
}

const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
const QUOTE = 0x22
const START_OF_NULL = 0x6e
const BYTE_ORDER_MARK = 0xfeff

/** A signed number is only a number, even as text. */
const FORMULA = /^(?![+-]\d+(?:\.\d+)?$)(?:\s*[=+@-]|[\t\r])/

export function csvPrinter(usualSeparator: string): PrinterFactory {
  return (sink, options) => {
    const separator = options.outputDelimiter ?? usualSeparator
    const writer = new RowWriter(sink, separator, options)
    const copiesSpans = /^[,;|\t]$/.test(separator) && !options.forTerminal && !options.noQuotes
    let spans: SpanWriter | undefined
    return rowLinePrinter(options, {
      writeHeader(titles, grid) {
        if (options.noHeader || grid.isMatrix) return
        if (grid.kind === 'values' && grid.row(0)[0] instanceof List)
          options.reporter?.note('each list is printed as one cell; with --no-header, its items are the cells of a row')
        writer.write(titles)
      },
      writeLine: (cells) => writer.write(cells),
      writeRecord: (record) => writer.writeRecord(record),
      writeBatch: copiesSpans
        ? ({ columns, size }) => (spans ??= spanWriter(sink, separator.charCodeAt(0), writer)).write(columns, size)
        : undefined,
    })
  }
}

class RowWriter {
  /** Whether the text of a number or a boolean can hold the separator. */
  private readonly splitsWords: boolean
  /** The bytes that keep a text from being copied: those that need quotes, and the start of a JSON escape. */
  private readonly stops = new Uint8Array(256)
  private formulaNote: 'due' | 'given' | undefined

  constructor(
    private readonly sink: Sink,
    private readonly separator: string,
    private readonly options: PrintOptions,
  ) {
    checkDelimiter('--output-delimiter', separator)
    for (const byte of [QUOTE, LF, CR, BACKSLASH, Buffer.from(separator)[0]!]) this.stops[byte] = 1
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
    this.endRow()
  }

  /** The cells of a JSON record are copied from their bytes where they can be. */
  writeRecord(record: Dict): void {
    const { sink } = this
    const hasBytes = record instanceof RecordView && record.text.isRegular(record.node)
    if (!hasBytes || record.size === 1 || this.splitsWords || this.options.forTerminal)
      return this.write(record.values())
    for (let column = 0; column < record.size; column++) {
      if (column > 0) sink.write(this.separator)
      if (!this.tryCopyEntry(record, column)) this.writeCell(record.valueAt(column))
    }
    this.endRow()
  }

  /** A note waits for the end of the row, since stdout and stderr may share a screen. */
  endRow(): void {
    this.sink.writeCharacter(LF)
    if (this.formulaNote !== 'due') return
    this.formulaNote = 'given'
    this.options.reporter?.note(
      "text that a spreadsheet would run as a formula got a leading ' (see --no-formula-guard)",
    )
  }

  private tryCopyEntry({ outline, text }: RecordView, position: number): boolean {
    const { bytes } = text
    const start = outline.valueStart(text, position)
    const first = bytes[start]!
    if (isOpening(first) || first === START_OF_NULL) return false
    const end = outline.valueEnd(text, position)
    if (first === QUOTE) return this.tryCopyText(bytes, start + 1, end - 1)
    this.sink.writeRange(bytes, start, end)
    return true
  }

  /** Copies only text that needs neither quotes nor a guard. */
  private tryCopyText(bytes: Buffer, start: number, end: number): boolean {
    if (start === end) return true
    if (MAY_START_FORMULA[bytes[start]!] === 1 || bytes[end - 1] === SPACE) return false
    return this.sink.tryWriteRange(bytes, start, end, this.stops)
  }

  writeCell(value: Value | undefined): void {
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
    this.formulaNote ??= 'due'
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
