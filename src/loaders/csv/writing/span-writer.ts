/** Writing a batch of columns as CSV, from bytes to bytes. Any cell that takes more than quotes is left to the cell writer. */
import { Span, type SpanColumn } from '../../../rows/columns/span-column.js'
import { copyWords, viewOf } from '../../../support/byte-ranges.js'
import type { Sink } from '../../../support/sink.js'
import { ESCAPED_BY_LETTER } from '../../../tree/json/short-string.js'
import type { Value } from '../../../tree/value.js'
import { MAY_START_FORMULA } from './formula-starts.js'

const [LF, CR, SPACE, QUOTE, BACKSLASH] = [0x0a, 0x0d, 0x20, 0x22, 0x5c]
const BUFFER_BYTES = 64 * 1024
/** Two quotes, and the separator or the line's end. */
const CELL_OVERHEAD = 3
const NOT_COPIED = -1
const EACH_BYTE = 0x01010101

export interface CellWriter {
  writeCell(value: Value | undefined): void
  endRow(): void
}

export function spanWriter(sink: Sink, separator: number, cells: CellWriter): SpanWriter {
  return new SpanWriter(sink, separator, cells)
}

export class SpanWriter {
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES)
  private readonly view = viewOf(this.buffer)
  private readonly needsQuotes = new Uint8Array(256)

  /** `separator` is one ASCII character, which no number or boolean has in it. A row must have two cells or more. */
  constructor(
    private readonly sink: Sink,
    private readonly separator: number,
    private readonly cells: CellWriter,
  ) {
    for (const byte of [QUOTE, LF, CR, separator]) this.needsQuotes[byte] = 1
  }

  write(columns: readonly SpanColumn[], size: number): void {
    const { buffer, view, separator } = this
    let at = 0
    for (let row = 0; row < size; row++) {
      let hasValues = false
      for (let position = 0; position < columns.length; position++) {
        const column = columns[position]!
        const kind = column.kinds[row]!
        const start = column.starts[row]!
        const end = column.ends[row]!
        const most = kind === Span.other ? CELL_OVERHEAD : 2 * (end - start) + CELL_OVERHEAD + 1
        if (at + most > BUFFER_BYTES) at = this.flush(at)
        if (position > 0) buffer[at++] = separator
        let after: number
        if (kind === Span.absent || kind === Span.null) continue
        if (kind === Span.other || most > BUFFER_BYTES) after = NOT_COPIED
        else if (kind < Span.text) after = copyWords(column.view, start, end, view, at)
        else after = this.copyText(column, kind, start, end, at)
        if (after !== NOT_COPIED) at = after
        else {
          at = this.flush(at)
          this.cells.writeCell(column.at(row))
          hasValues = true
        }
      }
      if (hasValues) {
        at = this.flush(at)
        this.cells.endRow()
      } else buffer[at++] = LF
    }
    this.flush(at)
  }

  private flush(length: number): 0 {
    this.sink.writeRange(this.buffer, 0, length)
    return 0
  }

  /** Returns where it stopped. Text that may need a guard, or quotes for its spaces, is not copied. */
  private copyText(column: SpanColumn, kind: number, start: number, end: number, first: number): number {
    const { buffer, view, needsQuotes } = this
    const { bytes, view: source } = column
    if (start === end) return first
    const separators = this.separator * EACH_BYTE
    const escape = kind === Span.escaped ? BACKSLASH : -1
    const skipsQuote = kind === Span.doubled
    let isQuoted = false
    let at = first
    while (start < end) {
      if (start + 4 <= end) {
        const word = source.getInt32(start, true)
        if (!mayNeedCare(word, separators)) {
          view.setInt32(at, word, true)
          at += 4
          start += 4
          continue
        }
      }
      for (const stop = Math.min(end, start + 4); start < stop;) {
        let byte = bytes[start++]!
        if (byte === escape && (byte = ESCAPED_BY_LETTER[bytes[start++]!]!) === 0) return NOT_COPIED
        if (needsQuotes[byte] === 1 && !isQuoted) {
          isQuoted = true
          for (let to = at++; to > first; to--) buffer[to] = buffer[to - 1]!
          buffer[first] = QUOTE
        }
        buffer[at++] = byte
        if (byte !== QUOTE) continue
        buffer[at++] = QUOTE
        if (skipsQuote) start++
      }
    }
    if (MAY_START_FORMULA[buffer[isQuoted ? first + 1 : first]!] === 1 || buffer[at - 1] === SPACE) return NOT_COPIED
    if (isQuoted) buffer[at++] = QUOTE
    return at
  }
}

/** Whether one of four bytes may be a control character, a quote, a backslash or the separator. */
function mayNeedCare(word: number, separators: number): boolean {
  const isLow = word - 0x0e0e0e0e
  const isMark =
    ((word ^ 0x22222222) - EACH_BYTE) | ((word ^ 0x5c5c5c5c) - EACH_BYTE) | ((word ^ separators) - EACH_BYTE)
  return ((isLow | isMark) & ~word & 0x80808080) !== 0
}
