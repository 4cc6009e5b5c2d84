// Splits delimited text into cells, one chunk in each call. src/loaders/csv/split.ts describes the exports and drives them.
import { isBoolean, isDecimal } from './values'

/** One call takes on the cells that start within this many bytes, which bounds all that it writes. */
export const CHUNK: usize = 64 * 1024
/** SIMD loads may run this far past the end of the input. */
const PADDING: usize = 32

export const REPORT: usize = 512
/** Where each cell of this call ends. */
export const CELL_ENDS: usize = 1024
/** For each record that ended in this call, the number of cells up to its end. */
export const CELL_COUNTS: usize = CELL_ENDS + (CHUNK + 2) * 4
/** The record, the start and the traits of each odd cell of this call. */
export const ODD_CELLS: usize = CELL_COUNTS + (CHUNK + 2) * 4
/** The first columns get a `Summary` each. */
export const SUMMED_COLUMNS: u32 = 256
export const SUMMARIES: usize = ODD_CELLS + (CHUNK + 2) * 12
/** The separator's bytes. The input follows them. */
export const SEPARATOR: usize = SUMMARIES + SUMMED_COLUMNS * offsetof<Summary>()

/** Titles and the header lie within this many records. A column with an unlike cell below them is not tested further. */
const LEADING_RECORDS: u32 = 1024

/** As `Trait` in src/loaders/csv/records.ts. */
const NEVER_CLOSES: u32 = 1
const TEXT_AFTER_QUOTE: u32 = 2
const BARE_QUOTE: u32 = 4
const QUOTED_SEPARATOR: u32 = 8
const QUOTED_BREAK: u32 = 16

const TAB: u8 = 0x09
const LF: u8 = 0x0a
const CR: u8 = 0x0d
const SPACE: u8 = 0x20
const QUOTE: u8 = 0x22

/** How many entries the last call wrote. */
@unmanaged
class Report {
  cells: u32
  records: u32
  oddCells: u32
}

/** For a column, how many records there are up to the last one whose cell may be filled with anything but this. */
@unmanaged
class Summary {
  untilDecimals: u32
  untilBooleans: u32
}

let separatorLength: usize = 0
/** A line feed stands in for a byte that the dialect lacks, since every search stops there anyway. */
let separatorStart: u8 = LF
let quote: u8 = LF
let escape: u8 = QUOTE
let isSpaced = false
let isPadded = false

let cellCount: u32 = 0
let recordCount: u32 = 0
/** That of the next cell. */
let column: u32 = 0
/** Those of the cell that is being read. */
let traits: u32 = 0

/** The separator must be at `SEPARATOR`. With a length of 0, each line is one cell. */
export function begin(length: usize, hasQuotes: bool, escapeByte: u8, spaced: bool, padded: bool): void {
  separatorLength = length
  separatorStart = length > 0 ? load<u8>(SEPARATOR) : LF
  quote = hasQuotes ? QUOTE : LF
  escape = escapeByte
  isSpaced = spaced
  isPadded = padded
  cellCount = recordCount = column = 0
  memory.fill(SUMMARIES, 0, SEPARATOR - SUMMARIES)
}

/** Makes the memory reach past `end`. */
export function reserve(end: usize): void {
  const missing = i32((end + PADDING) >> 16) + 1 - memory.size()
  if (missing > 0 && memory.grow(missing) < 0) unreachable()
}

/**
 * Takes the bytes from `offset` of the whole text on, and returns how many it consumed. A cell that the input cuts
 * short is left for the next call.
 */
export function split(input: usize, length: usize, offset: usize, isLast: bool): usize {
  const end = input + length
  const stop = input + min(length, CHUNK)
  const origin = input - offset
  /** A cell that ends past here may go on, or be followed by half of a separator or of a line end. */
  const sure = isLast ? end : end - separatorLength - 2
  memory.fill(end, LF, PADDING)
  let cells: u32 = 0
  let records: u32 = 0
  let oddCells: u32 = 0
  let at = input
  while (at < stop || (at == end && isLast && column > 0)) {
    const start = isSpaced && column > 0 && load<u8>(at) == SPACE ? at + 1 : at
    const after = endOfCell(start, end)
    if (after > sure) break
    store<u32>(CELL_ENDS + 4 * cells++, u32(after - origin))
    if (traits != 0 && traits != QUOTED_SEPARATOR && traits != QUOTED_BREAK) {
      const entry = ODD_CELLS + 12 * oddCells++
      store<u32>(entry, recordCount + records)
      store<u32>(entry, u32(start - origin), 4)
      store<u32>(entry, traits, 8)
    }
    if (column < SUMMED_COLUMNS && after > start) {
      const summary = changetype<Summary>(SUMMARIES + column * offsetof<Summary>())
      const through = recordCount + records + 1
      const size = u32(after - start)
      if (summary.untilDecimals > LEADING_RECORDS || !isDecimal(start, size)) summary.untilDecimals = through
      if (summary.untilBooleans > LEADING_RECORDS || !isBoolean(start, size)) summary.untilBooleans = through
    }
    const byte = load<u8>(after)
    if (byte != LF && byte != CR) {
      at = after + separatorLength
      column++
    } else {
      column = 0
      store<u32>(CELL_COUNTS + 4 * records++, cellCount + cells)
      at = min(end, after + (byte == CR && load<u8>(after, 1) == LF ? 2 : 1))
    }
  }
  cellCount += cells
  recordCount += records
  const report = changetype<Report>(REPORT)
  report.cells = cells
  report.records = records
  report.oddCells = oddCells
  return at - input
}

@inline
function endOfCell(at: usize, end: usize): usize {
  traits = 0
  if (isPadded) at = pastPadding(at)
  return load<u8>(at) == QUOTE && quote == QUOTE ? endOfQuotedCell(at + 1, end) : endOfBareText(at)
}

/** The next line break, first byte of a separator, or byte that is `one` or `other`. */
@inline
function nextStop(at: usize, one: u8, other: u8): usize {
  let stops: u32
  do {
    const block = v128.load(at)
    const breaks = v128.or(i8x16.eq(block, i8x16.splat(LF)), i8x16.eq(block, i8x16.splat(CR)))
    const wanted = v128.or(i8x16.eq(block, i8x16.splat(one)), i8x16.eq(block, i8x16.splat(other)))
    stops = i8x16.bitmask(v128.or(v128.or(breaks, wanted), i8x16.eq(block, i8x16.splat(separatorStart))))
    at += 16
  } while (stops == 0)
  return at - 16 + ctz(stops)
}

@inline
function endsCell(at: usize): bool {
  const byte = load<u8>(at)
  if (byte == LF || byte == CR) return true
  return byte == separatorStart && (separatorLength == 1 || memory.compare(at, SEPARATOR, separatorLength) == 0)
}

@inline
function endOfBareText(at: usize): usize {
  while (!endsCell((at = nextStop(at, quote, quote)))) if (load<u8>(at++) == QUOTE) traits |= BARE_QUOTE
  return at
}

/** `at` is just past the opening quote. Text after the closing quote belongs to the cell. */
function endOfQuotedCell(at: usize, end: usize): usize {
  while (true) {
    at = nextStop(at, QUOTE, escape)
    if (at >= end) {
      traits |= NEVER_CLOSES
      return end
    }
    const byte = load<u8>(at)
    const next = load<u8>(at, 1)
    if (byte == QUOTE && next != QUOTE) break
    if (byte == LF || byte == CR) traits |= QUOTED_BREAK
    else if (byte == QUOTE || (byte == escape && (next == QUOTE || next == escape))) at++
    else if (endsCell(at)) traits |= QUOTED_SEPARATOR
    at++
  }
  at = isPadded ? pastPadding(at + 1) : at + 1
  if (endsCell(at)) return at
  traits |= TEXT_AFTER_QUOTE
  return endOfBareText(at)
}

function pastPadding(at: usize): usize {
  while ((load<u8>(at) == SPACE || load<u8>(at) == TAB) && !endsCell(at)) at++
  return at
}
