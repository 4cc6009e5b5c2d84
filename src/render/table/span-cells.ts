/** A table's cells, measured and written from their bytes. A cell that these cannot be sure of is left to `Fitter`. */
import { JOINS_OR_UNSAFE, widthOfPoint } from '../../printing/cells.js'
import type { Slot } from '../../printing/palette.js'
import { Span, wordOfSpan, type SpanColumn } from '../../rows/columns/span-column.js'

export const UNSURE = -1
const [QUOTE, BACKSLASH] = [0x22, 0x5c]
const ELLIPSIS_BYTES = Buffer.from('…')

/** The letter after the backslash with which a tab or a line break is shown. */
const LETTERS = new Uint8Array(0x20)
for (const pair of ['\nn', '\rr', '\tt']) LETTERS[pair.charCodeAt(0)] = pair.charCodeAt(1)

/** The cells that hold just what is shown, apart from quotes that stand twice and control characters. */
export function isShownAsSpan(kind: number): boolean {
  return kind >= Span.boolean && kind <= Span.doubled
}

export function slotOfSpan(kind: number): Slot {
  return kind === Span.number ? 'number' : kind === Span.boolean ? 'bool' : 'string'
}

/** Whether four bytes are all printable ASCII, and no quote. */
function isPlainWord(word: number): boolean {
  return ((word | (word - 0x20202020) | (word + 0x01010101) | ((word ^ 0x22222222) - 0x01010101)) & 0x80808080) === 0
}

function pointAt(bytes: Buffer, at: number, lead: number): number {
  const second = bytes[at + 1]! & 0x3f
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second
  const rest = (second << 6) | (bytes[at + 2]! & 0x3f)
  return lead < 0xf0 ? ((lead & 0x0f) << 12) | rest : ((lead & 0x07) << 18) | (rest << 6) | (bytes[at + 3]! & 0x3f)
}

/** The width of a cell as it is shown, or `UNSURE`. */
export function spanWidth(column: SpanColumn, row: number): number {
  const { bytes, starts, ends, kinds } = column
  const start = starts[row]!
  const end = ends[row]!
  let at = kinds[row]! < Span.text ? end : start
  while (at < end && isPlainWord(wordOfSpan(column, at, end))) at += 4
  if (at >= end) return end - start
  let width = at - start
  while (at < end) {
    const lead = bytes[at]!
    if (lead >= 0x80) {
      const own = widthOfPoint(pointAt(bytes, at, lead))
      if (own === JOINS_OR_UNSAFE) return UNSURE
      width += own
      at += lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4
    } else if (lead >= 0x20 && lead < 0x7f) {
      width++
      at += lead === QUOTE && kinds[row] === Span.doubled ? 2 : 1
    } else if (lead < 0x20 && LETTERS[lead] !== 0) {
      width += 2
      at++
    } else return UNSURE
  }
  return width
}

/** Puts cells into a buffer, cut to their room as `fitted` cuts them. */
export class SpanFitter {
  /** That of the last cell. */
  width = 0

  constructor(
    private readonly out: Buffer,
    private readonly outView: DataView,
  ) {}

  /** Returns where it stopped, or `UNSURE`. It writes at most twice the cell's bytes, and four more. */
  put(column: SpanColumn, row: number, room: number, to: number): number {
    const start = column.starts[row]!
    const end = column.ends[row]!
    // Of a text that is too long, only those words are copied that leave room for the ellipsis.
    const stop = end - start <= room ? end : start + room - 4
    let at = start
    for (; at < stop; at += 4) {
      const word = wordOfSpan(column, at, end)
      if (!isPlainWord(word)) break
      this.outView.setInt32(to + at - start, word, true)
    }
    if (at < end) return this.putRest(column, row, room, at - start, to + at - start)
    this.width = end - start
    return to + end - start
  }

  /** The first `width` bytes have been put, and are plain ASCII. */
  private putRest(
    { bytes, starts, ends, kinds }: SpanColumn,
    row: number,
    room: number,
    width: number,
    to: number,
  ): number {
    const { out } = this
    const end = ends[row]!
    let at = starts[row]! + width
    // Where the ellipsis goes, if the rest turns out not to fit.
    let cutAt = to
    let cutWidth = width
    while (at < end && width <= room) {
      const lead = bytes[at]!
      if (lead >= 0x80) {
        const own = widthOfPoint(pointAt(bytes, at, lead))
        if (own === JOINS_OR_UNSAFE) return UNSURE
        width += own
        for (const stop = at + (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4); at < stop;) out[to++] = bytes[at++]!
      } else if (lead >= 0x20 && lead < 0x7f) {
        out[to++] = lead
        width++
        at += lead === QUOTE && kinds[row] === Span.doubled ? 2 : 1
      } else if (lead < 0x20 && LETTERS[lead] !== 0) {
        out[to++] = BACKSLASH
        if (++width < room) {
          cutAt = to
          cutWidth = width
        }
        out[to++] = LETTERS[lead]!
        width++
        at++
      } else return UNSURE
      if (width >= room) continue
      cutAt = to
      cutWidth = width
    }
    this.width = width <= room ? width : cutWidth + 1
    if (width <= room) return to
    for (let byte = 0; byte < ELLIPSIS_BYTES.length; byte++) out[cutAt++] = ELLIPSIS_BYTES[byte]!
    return cutAt
  }
}
