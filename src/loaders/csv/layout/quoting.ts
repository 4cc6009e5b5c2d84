/** Settling what a table's quotes mean, and finding the rows where that stays in doubt. */
import { InputError } from '../../../support/errors.js'
import { counted } from '../../../support/words.js'
import type { LoadContext } from '../../loader.js'
import { SAMPLE_ROWS, usualWidth } from '../../tables/header.js'
import { Trait, type OddCell, type Records } from '../records.js'
import type { Remarks } from '../remarks.js'
import { splitRecords } from '../split.js'

const BACKSLASH = '\\'
const OUT_OF_PLACE = Trait.neverCloses | Trait.textAfterQuote | Trait.bareQuote
const OVER_LINES = Trait.quotedSeparator | Trait.quotedBreak
/** Whoever doubled these quotes meant the ones around them too. */
const QUOTED_WORDS = /""\p{L}[^"\r\n]*""/u

/** Why a record may have been split wrongly. */
export interface Doubt {
  /** What follows "line N". */
  readonly cause: string
  readonly flag: string
}

/** The records, split again if another quoting explains them better. Throws if a quote never closes. */
export function withSettledQuoting(records: Records, options: LoadContext, remarks: Remarks): Records {
  const { bytes, dialect } = records
  if (!dialect.hasQuotes) return records
  const mayGuess = !options.strict && options.escape === undefined
  const escaped = mayGuess ? withBackslashes(records) : undefined
  if (escaped) {
    remarks.note(
      `a backslash escapes the quotes inside quotes, as on line ${remarks.lineAt(bytes.indexOf('\\"'))}`,
      '--escape',
    )
    records = escaped
  }
  const runaway = firstOdd(records, ({ traits }) => runsAway(traits))
  if (mayGuess && dialect.separator === '\t') {
    const stray = runaway ?? firstJoining(records)
    if (stray) {
      const harm = runaway ? 'never closes' : 'would join several rows'
      remarks.note(
        `the quote on line ${remarks.lineAt(stray.start)} ${harm}, so all quotes were read as text`,
        '--no-quotes',
      )
      return splitRecords(bytes, { ...dialect, hasQuotes: false })
    }
  }
  const fault = options.strict ? firstOdd(records, ({ traits }) => (traits & OUT_OF_PLACE) !== 0) : runaway
  if (!fault) return records
  const problem = runsAway(fault.traits) ? 'a quote opens here and never closes' : 'a quote is out of place'
  throw new InputError(`invalid CSV: ${problem}`, {
    place: remarks.placeAt(bytes.indexOf('"', fault.start)),
    hint: 'a quote inside a quoted cell is written twice (""); for other habits, see --escape and --no-quotes',
  })
}

/** A quote that was left open reaches the end of the text, or the opening quote of a cell in a later row. */
export function runsAway(traits: number): boolean {
  return (traits & Trait.neverCloses) !== 0 || (traits & Trait.textAfterQuote && traits & Trait.quotedBreak) !== 0
}

function firstOdd(records: Records, isWanted: (cell: OddCell) => boolean): OddCell | undefined {
  for (const cell of records.oddCells()) if (isWanted(cell)) return cell
  return undefined
}

/** The records with `\"` for a quote, if that closes every quoted cell and puts quotes in place that were not. */
export function withBackslashes(standard: Records, recordsJudged = Infinity): Records | undefined {
  const count = (records: Records, traits: number): number => {
    let cells = 0
    for (const cell of records.oddCells()) if (cell.record < recordsJudged && cell.traits & traits) cells++
    return cells
  }
  const misplaced = count(standard, OUT_OF_PLACE | OVER_LINES)
  if (misplaced === 0 || !standard.bytes.includes('\\"')) return undefined
  const escaped = splitRecords(standard.bytes, { ...standard.dialect, escape: BACKSLASH })
  if (count(escaped, Trait.neverCloses | Trait.textAfterQuote) > 0) return undefined
  const isBetter = count(escaped, OUT_OF_PLACE) < count(standard, OUT_OF_PLACE)
  return isBetter || count(escaped, OUT_OF_PLACE | OVER_LINES) < misplaced ? escaped : undefined
}

/** A record's lines, split as if quotes were text. */
function linesOf(records: Records, record: number, separator: string): string[][] {
  const text = records.bytes.toString('utf8', records.startOf(record), records.endOf(record))
  return text.split(/[\r\n]+/).flatMap((line) => (line.trim() === '' ? [] : [line.split(separator)]))
}

/** The first cell whose quotes hold whole rows, if all that hold a separator and a line break do. */
function firstJoining(records: Records): OddCell | undefined {
  const first = firstOdd(records, isOverLines)
  if (!first) return undefined
  const sample = Array.from({ length: Math.min(records.size, SAMPLE_ROWS) }, (_, record) => records.row(record))
  const { width } = usualWidth([
    ...sample.filter((_, record) => record !== first.record),
    ...linesOf(records, first.record, '\t'),
  ])
  const isRealText = (cell: OddCell): boolean =>
    isOverLines(cell) && linesOf(records, cell.record, '\t').some((line) => line.length !== width)
  return firstOdd(records, isRealText) ? undefined : first
}

function isOverLines({ traits }: OddCell): boolean {
  return (traits & OVER_LINES) === OVER_LINES
}

/** The records that could not be split with certainty, in a table of `width` columns. */
export function doubtfulRecords(records: Records, width: number, options: LoadContext): Map<number, Doubt> {
  const doubts = new Map<number, Doubt>()
  const areQuotesSettled = options.strict || options.escape !== undefined
  for (const cell of records.oddCells()) {
    if (doubts.has(cell.record)) continue
    const lines = isOverLines(cell) && !areQuotesSettled ? joinedRows(records, cell.record, width) : 0
    if (lines > 0) {
      const cause = `has quotes that join ${counted(lines, 'line')} into one row, though they look like rows of their own`
      doubts.set(cell.record, { cause, flag: '--no-quotes' })
    } else if (movesCells(cell, records.widthOf(cell.record) - width) || wantsEscape(records, cell)) {
      doubts.set(cell.record, {
        cause: 'has a quote out of place, so its cells are in doubt',
        flag: flagFor(records, cell),
      })
    }
  }
  return doubts
}

/** `surplus` is how many more cells the record has than the table has columns. */
function movesCells({ traits }: OddCell, surplus: number): boolean {
  if (traits & Trait.textAfterQuote) return surplus !== 0 || (traits & Trait.quotedSeparator) !== 0
  return (traits & Trait.bareQuote) !== 0 && surplus > 0
}

/** As `"the \"Big\" one"` does, in a file where other cells speak against backslashes. */
function wantsEscape(records: Records, cell: OddCell): boolean {
  return (cell.traits & Trait.textAfterQuote) !== 0 && flagFor(records, cell) === '--escape'
}

function flagFor(records: Records, { record, start }: OddCell): string {
  const rest = records.bytes.toString('latin1', start, records.endOf(record))
  if (rest.includes('\\"') && records.dialect.escape !== BACKSLASH) return '--escape'
  return /^([ \t]+"|"[^"]*"[ \t]+([^\w \t]|$))/.test(rest) ? '--trim' : '--no-quotes'
}

/** The number of a record's lines if most look like rows, and else 0. */
function joinedRows(records: Records, record: number, width: number): number {
  const { separator, isSpaced } = records.dialect
  if (QUOTED_WORDS.test(records.rawRow(record).join())) return 0
  const lines = linesOf(records, record, separator)
  const isNumbered = ([first = '']: readonly string[]): boolean => /^\s*"?\d+\s*$/.test(first)
  // In an address or a sentence, a space follows the comma. Two such lines may have a row's cell count by chance.
  const isProse = ([, ...rest]: readonly string[]): boolean => !isSpaced && rest.every((cell) => cell.startsWith(' '))
  const isRow = (line: readonly string[]): boolean =>
    line.length === width && (isNumbered(lines[0]!) ? isNumbered(line) : lines.length > 2 || !isProse(line))
  const rows = lines.filter(isRow).length
  return rows >= 2 && 2 * rows > lines.length ? lines.length : 0
}
