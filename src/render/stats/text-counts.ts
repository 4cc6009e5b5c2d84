/** How often each text occurs. The texts are kept as UTF-8 outside the heap, so a table's cells are counted without decoding. */
import { copySpan, hashOfSpan, isSameSpan, Span, type SpanColumn } from '../../rows/columns/span-column.js'
import { copyWords, viewOf, WORD } from '../../support/byte-ranges.js'
import { putText } from '../../support/sink.js'
import { compareStrings } from '../../tree/compare-strings.js'

/** Bounds the memory that a column of mostly different texts takes. */
export const MAX_DISTINCT = 4_000_000
const MOST_BYTES = 2 ** 30

const SLOT_WORDS = 2
const QUOTE = 0x22
/** No UTF-8 has this byte. It leads a text with half of a surrogate pair, which is kept as UTF-16. */
const NOT_UTF8 = 0xff

function grown(words: Uint32Array): Uint32Array {
  const larger = new Uint32Array(2 * words.length)
  larger.set(words)
  return larger
}

/** A hash table with open addressing. Texts are numbered in the order in which they first came. */
export class TextCounts {
  size = 0
  counts: Uint32Array = new Uint32Array(8)
  /** Whether a text was passed over, for want of room. */
  isCapped = false
  /** The texts, one after another. Each new one is put after them, and stays only if it is not known. */
  private bytes = Buffer.allocUnsafe(256)
  private view = viewOf(this.bytes)
  /** Where each text starts, and where the next will. */
  private starts: Uint32Array = new Uint32Array(8)
  /** For each slot a text's hash and its number plus one, or zeros. At most half are taken. */
  private slots = new Int32Array(8 * SLOT_WORDS)
  /** Keeps the compiler from dropping reads whose only use is to fill the cache. */
  private prefetched = 0

  /** Returns whether the text is a new one. */
  add(text: string): boolean {
    const start = this.makeRoom(3 * text.length + 1)
    const isUtf8 = text.isWellFormed()
    if (!isUtf8) this.bytes[start] = NOT_UTF8
    const end = isUtf8 ? putText(text, this.bytes, start) : start + 1 + this.bytes.write(text, start + 1, 'utf16le')
    return this.count(start, end, hashOfSpan(this.view, start, end))
  }

  /** As `add`, for some cells whose spans have no escapes of JSON. `onNew` is told the row of each new text. */
  addSpans(column: SpanColumn, rows: Uint32Array, onNew?: (row: number) => void): void {
    const { starts, ends, kinds } = column
    let length = WORD
    for (let at = 0; at < rows.length; at++) length += ends[rows[at]!]! - starts[rows[at]!]!
    const bounds = new Uint32Array(rows.length + 1)
    const hashes = new Int32Array(rows.length)
    bounds[0] = this.makeRoom(length)
    const { bytes, view, slots } = this
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at]!
      const end = ends[row]!
      let to = bounds[at]!
      if (kinds[row] !== Span.doubled) to = copySpan(column, starts[row]!, end, view, to)
      else for (let from = starts[row]!; from < end; from++) if ((bytes[to++] = column.bytes[from]!) === QUOTE) from++
      hashes[at] = hashOfSpan(view, bounds[at]!, (bounds[at + 1] = to))
    }
    // These reads do not wait for one another, so they bring the slots into the cache far sooner than counting would.
    const mask = slots.length - SLOT_WORDS
    for (let at = 0; at < rows.length; at++) this.prefetched ^= slots[(hashes[at]! << 1) & mask]!
    for (let at = 0; at < rows.length; at++)
      if (this.count(bounds[at]!, bounds[at + 1]!, hashes[at]!)) onNew?.(rows[at]!)
  }

  textAt(number: number): string {
    const [start, end] = [this.starts[number]!, this.starts[number + 1]!]
    return this.isUtf8(number)
      ? this.bytes.toString('utf8', start, end)
      : this.bytes.toString('utf16le', start + 1, end)
  }

  /** By code point, which is the order of UTF-8's bytes too. */
  compare(a: number, b: number): number {
    if (!this.isUtf8(a) || !this.isUtf8(b)) return compareStrings(this.textAt(a), this.textAt(b))
    const { bytes, starts } = this
    const aLength = starts[a + 1]! - starts[a]!
    const bLength = starts[b + 1]! - starts[b]!
    for (let at = 0; at < aLength && at < bLength; at++) {
      const difference = bytes[starts[a]! + at]! - bytes[starts[b]! + at]!
      if (difference !== 0) return difference
    }
    return aLength - bLength
  }

  private isUtf8(number: number): boolean {
    return this.bytes[this.starts[number]!] !== NOT_UTF8
  }

  /** Gives the start of the room. */
  private makeRoom(length: number): number {
    const start = this.starts[this.size]!
    if (start + length <= this.bytes.length) return start
    const bytes = Buffer.allocUnsafe(Math.max(start + length, Math.min(4 * start, MOST_BYTES + 2 * length)))
    this.bytes.copy(bytes, 0, 0, start)
    this.bytes = bytes
    this.view = viewOf(bytes)
    return start
  }

  /** The text lies at or after the end of the known ones. If it is new, it is moved up to them. */
  private count(start: number, end: number, hash: number): boolean {
    const { slots, starts, view } = this
    const mask = slots.length - SLOT_WORDS
    let slot = (hash << 1) & mask
    for (let entry; (entry = slots[slot + 1]!) !== 0; slot = (slot + SLOT_WORDS) & mask) {
      if (slots[slot] !== hash || starts[entry]! - starts[entry - 1]! !== end - start) continue
      if (!isSameSpan(view, start, end, starts[entry - 1]!)) continue
      this.counts[entry - 1]!++
      return false
    }
    this.isCapped ||= this.size === MAX_DISTINCT || end > MOST_BYTES
    if (this.isCapped) return false
    if (this.size + 1 === starts.length) [this.starts, this.counts] = [grown(starts), grown(this.counts)]
    this.counts[this.size] = 1
    const to = starts[this.size]!
    this.starts[++this.size] = to === start ? end : copyWords(view, start, end, view, to)
    slots[slot] = hash
    slots[slot + 1] = this.size
    if (2 * SLOT_WORDS * this.size > slots.length) this.growSlots()
    return true
  }

  private growSlots(): void {
    const old = this.slots
    const slots = (this.slots = new Int32Array(4 * old.length))
    const mask = slots.length - SLOT_WORDS
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 1] === 0) continue
      let slot = (old[from]! << 1) & mask
      while (slots[slot + 1] !== 0) slot = (slot + SLOT_WORDS) & mask
      slots[slot] = old[from]!
      slots[slot + 1] = old[from + 1]!
    }
  }
}
