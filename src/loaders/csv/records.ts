/** The records of a table's text. A cell is decoded when it is asked for. */
import { claimMemory, USUAL_CLAIM } from '../../support/memory.js'
import { isBlankCell, SAMPLE_ROWS, type Rows } from '../tables/header.js'
import { unescaped, type Dialect } from './layout/dialect.js'

const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
export const QUOTE = 0x22

/** What the kernel saw in a cell, as bits. */
export const Trait = {
  neverCloses: 1,
  /** As in `"oak" tree`. */
  textAfterQuote: 2,
  /** As in `3" pipe`. */
  bareQuote: 4,
  quotedSeparator: 8,
  quotedBreak: 16,
} as const

/** A cell with a quote out of place, or whose quotes hold both a separator and a line break. */
export interface OddCell {
  readonly record: number
  readonly start: number
  readonly traits: number
}

export const ODD_CELL_WORDS = 3
export const SUMMARY_WORDS = 2

/** What the kernel found. */
export interface CellIndex {
  readonly cellEnds: Uint32Array
  /** The number of each record's first cell, and one more for the end. */
  readonly firstCells: Uint32Array
  /** The fields of each `OddCell`. */
  readonly oddCells: Uint32Array
  /** For each of the first columns, the record from which on its filled cells are plain decimals; then the same for booleans. */
  readonly summaries: Uint32Array
}

/** Cells that are read in order are cut from one string of this many bytes, which spares a call into Node for each. */
const BLOCK_BYTES = 4096

/** A blank line is a record of one empty cell. Offsets are into `bytes`. */
export class Records {
  readonly size: number
  private readonly cellEnds: Uint32Array
  private readonly firstCells: Uint32Array
  private readonly separatorLength: number
  /** The starts of the cells that have text after their closing quote. */
  private readonly runOnCells = new Set<number>()
  private block = ''
  private blockStart = 0

  constructor(
    readonly bytes: Buffer,
    readonly dialect: Dialect,
    private readonly index: CellIndex,
  ) {
    this.cellEnds = index.cellEnds
    this.firstCells = index.firstCells
    this.size = index.firstCells.length - 1
    this.separatorLength = Buffer.byteLength(dialect.separator)
    for (const { start, traits } of this.oddCells()) if (traits & Trait.textAfterQuote) this.runOnCells.add(start)
  }

  *oddCells(): Generator<OddCell, void> {
    const words = this.index.oddCells
    for (let at = 0; at < words.length; at += ODD_CELL_WORDS)
      yield { record: words[at]!, start: words[at + 1]!, traits: words[at + 2]! }
  }

  /** Whether every cell is its own bytes, or those between its quotes with `""` for a quote. */
  get isStandard(): boolean {
    return !this.dialect.isPadded && this.dialect.escape === '"' && this.runOnCells.size === 0
  }

  /** The record from which on every filled cell of a column is known to be of this kind. */
  knownFrom(column: number, kind: 'number' | 'boolean'): number {
    return this.index.summaries[SUMMARY_WORDS * column + (kind === 'number' ? 0 : 1)] ?? this.size
  }

  widthOf(record: number): number {
    return this.firstCells[record + 1]! - this.firstCells[record]!
  }

  startOf(record: number): number {
    return record > 0 ? this.endOf(record - 1) : 0
  }

  /** Just past the record's line end. */
  endOf(record: number): number {
    const { bytes } = this
    const at = this.cellEnds[this.firstCells[record + 1]! - 1]!
    return at >= bytes.length ? bytes.length : at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1)
  }

  /** `column` must be within the record's width. */
  cellStart(record: number, column: number): number {
    if (column === 0) return this.startOf(record)
    const start = this.cellEnd(record, column - 1) + this.separatorLength
    return this.dialect.isSpaced && this.bytes[start] === SPACE ? start + 1 : start
  }

  cellEnd(record: number, column: number): number {
    return this.cellEnds[this.firstCells[record]! + column]!
  }

  /** Fills in where one column's cell starts and ends in each of some records. One past a record's width is left empty. */
  locate(records: Uint32Array, column: number, starts: Uint32Array, ends: Uint32Array): void {
    const { firstCells, cellEnds, separatorLength } = this
    const followsSeparator = column > 0 && !this.dialect.isSpaced
    for (let row = 0; row < records.length; row++) {
      const record = records[row]!
      const cell = firstCells[record]! + column
      if (cell >= firstCells[record + 1]!) continue
      starts[row] = followsSeparator ? cellEnds[cell - 1]! + separatorLength : this.cellStart(record, column)
      ends[row] = cellEnds[cell]!
    }
  }

  /** The cell's text. Empty past the record's width. */
  cell(record: number, column: number): string {
    if (column >= this.widthOf(record)) return ''
    const { hasQuotes, isPadded, escape } = this.dialect
    const start = this.cellStart(record, column)
    const raw = this.decode(start, this.cellEnd(record, column))
    if (!isPadded && raw.charCodeAt(0) !== QUOTE) return raw
    const body = isPadded ? raw.replace(/^[ \t]+/, '').trimEnd() : raw
    const isQuoted = hasQuotes && body.charCodeAt(0) === QUOTE && !this.runOnCells.has(start)
    const text = isQuoted ? unescaped(body.slice(1, -1), escape) : body
    return isPadded ? text.trim() : text
  }

  row(record: number): string[] {
    return Array.from({ length: this.widthOf(record) }, (_, column) => this.cell(record, column))
  }

  /** The cells as they are written, with their quotes and padding. */
  rawRow(record: number): string[] {
    return Array.from({ length: this.widthOf(record) }, (_, column) =>
      this.decode(this.cellStart(record, column), this.cellEnd(record, column)),
    )
  }

  isBlank(record: number): boolean {
    const start = this.startOf(record)
    const first = this.bytes[start]!
    if (first > QUOTE && first < 0x80 && this.cellEnd(record, 0) > start) return false
    for (let column = 0; column < this.widthOf(record); column++) {
      if (!isBlankCell(this.cell(record, column))) return false
    }
    return true
  }

  private decode(start: number, end: number): string {
    claimMemory(USUAL_CLAIM + end - start)
    const { bytes } = this
    let highBits = 0
    for (let at = start; at < end; at++) highBits |= bytes[at]!
    if (highBits >= 0x80 || end - start > BLOCK_BYTES) return bytes.toString(undefined, start, end)
    const blockEnd = this.blockStart + this.block.length
    if (start < this.blockStart || end > blockEnd) {
      const isInOrder = start >= this.blockStart && start < blockEnd + BLOCK_BYTES / 4
      this.block = bytes.toString('latin1', start, isInOrder ? start + BLOCK_BYTES : end)
      this.blockStart = start
    }
    return this.block.slice(start - this.blockStart, end - this.blockStart)
  }
}

/** DOS ended a file with Ctrl+Z, and some exports still do. */
/** The first of these rows, as many as the guesses at a layout look at. */
export function rowsBetween(records: Records, start: number, end: number): Rows {
  return Array.from({ length: Math.min(SAMPLE_ROWS, end - start) }, (_, at) => records.row(start + at))
}
