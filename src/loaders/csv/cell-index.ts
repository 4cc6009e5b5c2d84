/** A large table is indexed, not parsed: one pass notes where each cell ends, and a cell is decoded when asked for. */
import type { Dialect, Records } from './records.js'

const QUOTE = 0x22
const LF = 0x0a
const CR = 0x0d
/** Up to this length, building a string by hand is quicker than a call into Node. */
const SHORT_CELL = 10

/** Offsets outside the heap, so that a table's size is not bound by Node's heap limit. */
class Offsets {
  array = new Uint32Array(1024)
  length = 0

  push(offset: number): void {
    if (this.length === this.array.length) {
      const grown = new Uint32Array(2 * this.length)
      grown.set(this.array)
      this.array = grown
    }
    this.array[this.length++] = offset
  }
}

/** The records that csv-parse would give. Undefined for what only it can judge, such as a quote out of place. */
export function indexRecords(bytes: Buffer, dialect: Dialect, strict = false): Records | undefined {
  const separator = dialect.separator.charCodeAt(0)
  if (dialect.separator.length > 1 || separator >= 0x80 || dialect.isSpaced || !dialect.hasQuotes) return undefined
  const { length } = bytes
  const cellEnds = new Offsets()
  const firstCells = new Offsets()
  const endsCell = new Uint8Array(256)
  for (const byte of [separator, LF, CR, ...(strict ? [QUOTE] : [])]) endsCell[byte] = 1
  for (let at = 0; at < length;) {
    firstCells.push(cellEnds.length)
    do {
      if (at < length && bytes[at] === QUOTE) at = endOfQuoted(bytes, at)
      else while (at < length && endsCell[bytes[at]!] === 0) at++
      if (at > length) return undefined
      cellEnds.push(at)
    } while (at++ < length && bytes[at - 1] === separator)
    if (at <= length && bytes[at - 1] !== LF && bytes[at - 1] !== CR) return undefined
    at = pastLineEnd(bytes, at - 1)
  }
  firstCells.push(cellEnds.length)
  return new CellIndex(bytes, cellEnds.array, firstCells.array, firstCells.length - 1)
}

/** Just past the closing quote; beyond the end of the bytes if there is none. */
function endOfQuoted(bytes: Buffer, opening: number): number {
  let at = opening + 1
  for (; at < bytes.length; at++) if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at
  return bytes.length + 1
}

function pastLineEnd(bytes: Buffer, at: number): number {
  return at >= bytes.length ? bytes.length : at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1)
}

class CellIndex implements Records {
  constructor(
    private readonly bytes: Buffer,
    private readonly cellEnds: Uint32Array,
    /** The number of each record's first cell, and one more for the end. */
    private readonly firstCells: Uint32Array,
    readonly size: number,
  ) {}

  widthOf(record: number): number {
    return this.firstCells[record + 1]! - this.firstCells[record]!
  }

  cell(record: number, column: number): string {
    if (column >= this.widthOf(record)) return ''
    const { bytes, cellEnds } = this
    const cell = this.firstCells[record]! + column
    const start = column > 0 ? cellEnds[cell - 1]! + 1 : record > 0 ? this.endOf(record - 1) : 0
    const end = cellEnds[cell]!
    if (start === end) return ''
    if (bytes[start] !== QUOTE) return decode(bytes, start, end)
    const text = decode(bytes, start + 1, end - 1)
    return text.includes('"') ? text.replaceAll('""', '"') : text
  }

  endOf(record: number): number {
    return pastLineEnd(this.bytes, this.cellEnds[this.firstCells[record + 1]! - 1]!)
  }
}

function decode(bytes: Buffer, start: number, end: number): string {
  if (end - start <= SHORT_CELL) {
    let text = ''
    let at = start
    for (; at < end && bytes[at]! < 0x80; at++) text += String.fromCharCode(bytes[at]!)
    if (at === end) return text
  }
  return bytes.toString(undefined, start, end)
}
