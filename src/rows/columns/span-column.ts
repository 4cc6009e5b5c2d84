/** A column whose cells are still spans of their file's bytes. Steps and printers loop over these arrays, and make no values. */
import { copyWords, viewOf, WORD } from '../../support/byte-ranges.js'
import type { Cell, CodedColumn, Column } from './columnar-list.js'

/** What a cell's span holds. kernel/fields.ts has the same numbers. */
export const Span = {
  /** The row lacks the column. */
  absent: 0,
  /** Nothing of use: only `at` knows the cell. */
  other: 1,
  null: 2,
  /** The cell as JSON prints it. */
  boolean: 3,
  number: 4,
  /** The text itself, as UTF-8. This and the kinds after it are strings. */
  text: 5,
  /** Text in which a quote stands twice, as between a table's quotes. */
  doubled: 6,
  /** Text with JSON's escapes. */
  escaped: 7,
} as const

export interface Spans {
  readonly starts: Uint32Array
  readonly ends: Uint32Array
  readonly kinds: Uint8Array
}

export function emptySpans(size: number): Spans {
  const buffer = new ArrayBuffer(9 * size)
  return {
    starts: new Uint32Array(buffer, 0, size),
    ends: new Uint32Array(buffer, 4 * size, size),
    kinds: new Uint8Array(buffer, 8 * size, size),
  }
}

/** A double tells all decimal numbers of this many digits apart. */
export const SURE_DIGITS = 15
const POWERS_OF_TEN = Float64Array.from({ length: SURE_DIGITS + 1 }, (_, power) => Number(`1e${power}`))
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30]

/** A start that the data cannot know, so that no file can be made to collide. */
const HASH_SEED = (Math.random() * 2 ** 32) | 0

export function hashOfSpan(view: DataView, start: number, end: number): number {
  let hash = HASH_SEED
  for (; start + 4 <= end; start += 4) {
    hash = Math.imul(hash ^ view.getInt32(start, true), 0x9e3779b1)
    hash ^= hash >>> 15
  }
  for (; start < end; start++) hash = Math.imul(hash ^ view.getUint8(start), 0x01000193)
  return hash ^ (hash >>> 13)
}

export function isSameSpan(view: DataView, start: number, end: number, otherStart: number): boolean {
  for (; start + 4 <= end; start += 4, otherStart += 4)
    if (view.getInt32(start, true) !== view.getInt32(otherStart, true)) return false
  while (start < end) if (view.getUint8(start++) !== view.getUint8(otherStart++)) return false
  return true
}

/**
 * Copies a span a word at a time, and returns where it stopped. The target needs room for three more bytes, which may be
 * overwritten. That spares the loop over a span's last bytes, whose length a processor cannot foresee.
 */
export function copySpan(
  { view, bytes }: SpanColumn,
  start: number,
  end: number,
  target: DataView,
  to: number,
): number {
  if (end + WORD > bytes.length) return copyWords(view, start, end, target, to)
  for (let at = start; at < end; at += WORD) target.setInt32(to + at - start, view.getInt32(at, true), true)
  return to + end - start
}

/** The next four bytes of a span, with the letter A in the place of any past its end. */
export function wordOfSpan({ view, bytes }: SpanColumn, at: number, end: number): number {
  if (at + WORD <= end) return view.getInt32(at, true)
  const past = -1 << (8 * (end - at))
  const word = at + WORD <= bytes.length ? view.getInt32(at, true) : bytes.readUIntLE(at, end - at)
  return (word & ~past) | (0x41414141 & past)
}

export class SpanColumn implements Column, Spans {
  readonly view: DataView
  readonly starts: Uint32Array
  readonly ends: Uint32Array
  readonly kinds: Uint8Array

  constructor(
    readonly bytes: Buffer,
    { starts, ends, kinds }: Spans,
    readonly at: (row: number) => Cell,
  ) {
    this.view = viewOf(bytes)
    this.starts = starts
    this.ends = ends
    this.kinds = kinds
  }

  /** Any column as one of these, so that a printer needs only one loop. */
  static of(column: Column, size: number): SpanColumn {
    if (column instanceof SpanColumn) return column
    const spans = emptySpans(size)
    spans.kinds.fill(Span.other)
    return new SpanColumn(Buffer.alloc(0), spans, (row) => column.at(row))
  }

  picked(positions: Uint32Array): SpanColumn {
    const spans = emptySpans(positions.length)
    for (let row = 0; row < positions.length; row++) {
      const from = positions[row]!
      spans.starts[row] = this.starts[from]!
      spans.ends[row] = this.ends[from]!
      spans.kinds[row] = this.kinds[from]!
    }
    return new SpanColumn(this.bytes, spans, (row) => this.at(positions[row]!))
  }

  doubles(): Float64Array {
    const { bytes, starts, ends, kinds } = this
    const doubles = new Float64Array(kinds.length)
    for (let row = 0; row < doubles.length; row++) {
      const kind = kinds[row]
      const double = kind === Span.number ? shortDecimal(bytes, starts[row]!, ends[row]!) : NaN
      const cell = double !== double && (kind === Span.number || kind === Span.other) ? this.at(row) : undefined
      doubles[row] = typeof cell === 'number' ? cell : double
    }
    return doubles
  }

  /** Cells with the same bytes get one code, and only the first of them is decoded. */
  coded(): CodedColumn {
    const { view, starts, ends, kinds } = this
    const codes = new Uint32Array(kinds.length)
    const cells: Cell[] = []
    /** An open-addressed table, at most half full, of the first row with each code, plus one. */
    const firstRows = new Uint32Array(2 ** (33 - Math.clz32(kinds.length)))
    const mask = firstRows.length - 1
    for (let row = 0; row < codes.length; row++) {
      const kind = kinds[row]!
      let first = -1
      if (kind !== Span.other) {
        const start = starts[row]!
        const end = ends[row]!
        let slot = hashOfSpan(view, start, end) & mask
        for (; (first = firstRows[slot]! - 1) >= 0; slot = (slot + 1) & mask) {
          const isAlike = kinds[first] === kind && ends[first]! - starts[first]! === end - start
          if (isAlike && isSameSpan(view, start, end, starts[first]!)) break
        }
        if (first < 0) firstRows[slot] = row + 1
      }
      codes[row] = first < 0 ? cells.push(this.at(row)) - 1 : codes[first]!
    }
    return { codes, cells }
  }
}

/** The value of a JSON number that is short and has no exponent, so that one division gives the nearest double. Else NaN. */
function shortDecimal(bytes: Buffer, start: number, end: number): number {
  if (end - start > SURE_DIGITS) return NaN
  const isNegative = bytes[start] === MINUS
  let digits = 0
  let decimals = 0
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at]! - ZERO
    if (digit > 9) return NaN
    if (digit === POINT - ZERO) decimals = end - at - 1
    else digits = 10 * digits + digit
  }
  return (isNegative ? -digits : digits) / POWERS_OF_TEN[decimals]!
}
