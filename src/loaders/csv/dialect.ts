/** Guessing how a CSV file is laid out: its separator, and where its header is. */
import { isBlankRow, readRecords, type Dialect } from './records.js'

/** Of two that fit equally well, the earlier wins: a comma is the likelier one to be part of a cell. */
const SEPARATORS = ['\t', ';', ',', '|']
export const SAMPLE_ROWS = 100

/** The first records of a text that may break off anywhere. */
function sampleRows(text: string, separator: string, isSpaced = false): readonly string[][] {
  for (const hasQuotes of [true, false]) {
    try {
      return readRecords(Buffer.from(text), { separator, isSpaced, hasQuotes }, { count: SAMPLE_ROWS }).rows
    } catch {
      // A quote is still open, so try without them.
    }
  }
  return []
}

/** The commonest number of cells in a row, and the share of the rows that have it. */
function usualWidth(rows: readonly (readonly string[])[]): { width: number; share: number } {
  const counts = new Map<number, number>()
  const filled = rows.filter((row) => !isBlankRow(row))
  for (const { length } of filled) counts.set(length, (counts.get(length) ?? 0) + 1)
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? []
  return { width, share: count / filled.length }
}

/** Undefined if no separator splits the text into a table. */
export function likeliestSeparator(text: string): string | undefined {
  const fits = SEPARATORS.filter((separator) => text.includes(separator)).flatMap((separator) => {
    const rows = sampleRows(text, separator, text.includes(`${separator} "`))
    const { width, share } = usualWidth(rows)
    const splitShare = rows.filter((row) => row.length > 1).length / rows.filter((row) => !isBlankRow(row)).length
    const position = headerPosition(rows)
    const header = rows[position] ?? []
    if (header.length < 2 || splitShare < 0.5 || isPunctuation(rows, position)) return []
    const hasBareQuotes = header.some((cell) => cell.includes('"'))
    return [{ separator, width, score: share + splitShare - (hasBareQuotes ? 1 : 0) }]
  })
  return fits.sort((a, b) => b.score - a.score || b.width - a.width)[0]?.separator
}

/** One name right above lines such as `late; call back` heads a column of text, and is no title. */
function isPunctuation(rows: readonly (readonly string[])[], header: number): boolean {
  const isSpaced = rows[header]!.slice(1).every((cell) => cell.startsWith(' '))
  return header === 1 && rows[0]!.length === 1 && !isBlankRow(rows[0]!) && isSpaced && !namesNumbers(rows, header)
}

export function dialectOf(text: string, separator: string, strict: boolean): Dialect {
  const mayBeSpaced = !strict && separator !== '\t' && text.includes(`${separator} `)
  const unquoted = mayBeSpaced ? text.replace(/("[^"]*")+/g, '"').split(/[\r\n]/) : []
  const cells = unquoted.slice(0, SAMPLE_ROWS).flatMap((line) => line.split(separator).slice(1))
  // Under a spaced header, a quoted cell may do without its space.
  const isSpaced =
    cells.some((cell) => cell.startsWith(' ')) &&
    cells.every((cell) => /^( |"?$)/.test(cell)) &&
    (unquoted[0]!.includes(`${separator} `) || !cells.includes('"'))
  return { separator, isSpaced, hasQuotes: true }
}

const MAX_TITLE_ROWS = 20
const NUMBER = /^\s*-?[\d.,]+$/
const YEAR = /^\s*(19|20)\d\d$/

/** The position of the header among the rows: past blank rows, and past titles that are clearly no header. */
export function headerPosition(rows: readonly (readonly string[])[]): number {
  const sample = rows.slice(0, SAMPLE_ROWS)
  const first = Math.max(
    0,
    rows.findIndex((row) => !isBlankRow(row)),
  )
  const { width } = usualWidth(sample.slice(first + 1))
  const filled = (row: readonly string[]): number => row.filter((cell) => cell.trim() !== '').length
  const isHeader = (row: readonly string[]): boolean =>
    row.length === width &&
    filled(row) >= Math.max(2, width - 1) &&
    row.some((cell) => /\p{L}/u.test(cell)) &&
    !isLabelled(row)
  const uncommented = sample.findIndex((row) => !isBlankRow(row) && !row[0]!.startsWith('#'))
  if (uncommented > first && isHeader(sample[uncommented]!) && namesNumbers(sample, uncommented)) return uncommented
  const found = sample.slice(0, MAX_TITLE_ROWS).findIndex(isHeader)
  if (found <= first || sample.slice(found + 1).every(isBlankRow)) return first
  if (isBlankRow(sample[found - 1]!))
    return sample.slice(first, found).every((row) => filled(row) < width || isLabelled(row)) ? found : first
  // With no blank row between, a lone first cell is a title, but only above names rather than numbers.
  const isTitle = (row: readonly string[]): boolean => isBlankRow(row.slice(1)) && (row.length === 1 || width > 2)
  if (sample[found]!.some((cell) => NUMBER.test(cell) && !YEAR.test(cell))) return first
  const above = sample.slice(first, found)
  if (above.every(isTitle)) return found
  // Any shorter row is a title too, if the row below it is clearly a header.
  return namesNumbers(sample, found) && above.every((row) => row.length < width) ? found : first
}

/** Whether a name in this row stands over a column of numbers. */
function namesNumbers(rows: readonly (readonly string[])[], position: number): boolean {
  const below = rows.slice(position + 1).filter((row) => !isBlankRow(row))
  const holdsNumbers = (column: number): boolean =>
    below.length > 0 && below.every((row) => NUMBER.test(row[column] ?? ''))
  return rows[position]!.some((cell, column) => /\p{L}/u.test(cell) && holdsNumbers(column))
}

/** Such as `Account:,1234`, above a bank's table. */
function isLabelled([label = '', value = '']: readonly string[]): boolean {
  return label.endsWith(':') && !value.endsWith(':')
}
