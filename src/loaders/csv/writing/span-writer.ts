/** Writing a batch of columns as CSV, from bytes to bytes. Any cell that takes more than quotes is left to the cell writer. */
import { copySpan, Span, wordOfSpan, type SpanColumn } from '../../../rows/columns/span-column.js'
import { viewOf, WORD } from '../../../support/byte-ranges.js'
import type { Sink } from '../../../support/sink.js'
import { ESCAPED_BY_LETTER } from '../../../tree/json/short-string.js'
import type { Value } from '../../../tree/value.js'
import { MAY_START_FORMULA } from './formula-starts.js'

const [LF, CR, SPACE, QUOTE, BACKSLASH] = [0x0a, 0x0d, 0x20, 0x22, 0x5c]
const BUFFER_BYTES = 64 * 1024
/** The separator, two quotes, the line's end, and what writing a word at a time puts past the cell. */
const CELL_OVERHEAD = 8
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
  /** Keeps the compiler from dropping the reads of `prefetch`. */
  private prefetched = 0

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
    this.prefetch(columns[0]!)
    let at = 0
    for (let row = 0; row < size; row++) {
      let hasValues = false
      for (let position = 0; position < columns.length; position++) {
        const column = columns[position]!
        const kind = column.kinds[row]!
        const start = column.starts[row]!
        const end = column.ends[row]!
        const most = kind === Span.other ? CELL_OVERHEAD : 2 * (end - start) + CELL_OVERHEAD
        if (at + most > BUFFER_BYTES) at = this.flush(at)
        if (position > 0) buffer[at++] = separator
        let after: number
        if (kind === Span.absent || kind === Span.null) continue
        if (kind === Span.other || most > BUFFER_BYTES) after = NOT_COPIED
        else if (kind < Span.text) after = copySpan(column, start, end, view, at)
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

  /** Sorted rows lie all over the file. These reads do not wait for one another, so they fill the cache sooner than copying would. */
  private prefetch({ bytes, starts }: SpanColumn): void {
    for (let row = 0; row < starts.length && bytes.length > 0; row++) this.prefetched ^= bytes[starts[row]!] ?? 0
  }

  private flush(length: number): 0 {
    this.sink.writeRange(this.buffer, 0, length)
    return 0
  }

  /** Returns where it stopped. Text that may need a guard, or quotes for its spaces, is not copied. */
  private copyText(column: SpanColumn, kind: number, start: number, end: number, first: number): number {
    const { buffer, view } = this
    if (start === end) return first
    const separators = this.separator * EACH_BYTE
    const escapes = (kind === Span.escaped ? BACKSLASH : QUOTE) * EACH_BYTE
    let from = start
    for (; from < end; from += WORD) {
      const word = wordOfSpan(column, from, end)
      if (mayNeedCare(word, separators, escapes)) break
      view.setInt32(first + from - start, word, true)
    }
    const at = from >= end ? first + end - start : this.copyRest(column, kind, start, from, end, first)
    if (at === NOT_COPIED) return at
    const quotes = buffer[first] === QUOTE ? 1 : 0
    return MAY_START_FORMULA[buffer[first + quotes]!] === 1 || buffer[at - 1] === SPACE ? NOT_COPIED : at
  }

  /** The text up to `from` has been copied, with no quote before it. */
  private copyRest(column: SpanColumn, kind: number, start: number, from: number, end: number, first: number): number {
    const { buffer, needsQuotes } = this
    const { bytes } = column
    const escape = kind === Span.escaped ? BACKSLASH : -1
    let isQuoted = false
    let at = first + from - start
    while (from < end) {
      let byte = bytes[from++]!
      if (byte === escape && (byte = ESCAPED_BY_LETTER[bytes[from++]!]!) === 0) return NOT_COPIED
      if (needsQuotes[byte] === 1 && !isQuoted) {
        // A table's quoted cell is written already as it must be.
        if (kind === Span.doubled) return copySpan(column, start - 1, end + 1, this.view, first)
        isQuoted = true
        for (let to = at++; to > first; to--) buffer[to] = buffer[to - 1]!
        buffer[first] = QUOTE
      }
      buffer[at++] = byte
      if (byte === QUOTE) buffer[at++] = QUOTE
    }
    if (isQuoted) buffer[at++] = QUOTE
    return at
  }
}

/** Whether one of four bytes may be a control character, a quote, or the byte of which the other two words have four. */
function mayNeedCare(word: number, separators: number, escapes: number): boolean {
  const isLow = word - 0x0e0e0e0e
  const isMark = ((word ^ 0x22222222) - EACH_BYTE) | ((word ^ escapes) - EACH_BYTE) | ((word ^ separators) - EACH_BYTE)
  return ((isLow | isMark) & ~word & 0x80808080) !== 0
}
