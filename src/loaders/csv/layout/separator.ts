/** Guessing what separates a table's cells. */
import { headerPosition, isBlankRow, namesNumbers, SAMPLE_ROWS, usualWidth, type Rows } from '../../tables/header.js'
import { rowsBetween } from '../records.js'
import { standardDialect, type Dialect } from './dialect.js'
import { runsAway, withBackslashes } from './quoting.js'
import { splitRecords } from '../split.js'

/** Of two that fit equally well, the earlier wins: a comma is the likelier one to be part of a cell. */
const SEPARATORS = ['\t', ';', ',', '|']
export const SAMPLE_BYTES = 64 * 1024

/** The first records of a text that may break off anywhere. */
export function sampleRows(bytes: Buffer, dialect: Dialect): Rows {
  const standard = splitRecords(bytes, dialect)
  const records = withBackslashes(standard, SAMPLE_ROWS) ?? standard
  const isOpen = [...records.oddCells()].some(({ record, traits }) => record < SAMPLE_ROWS && runsAway(traits))
  if (isOpen) return sampleRows(bytes, { ...dialect, hasQuotes: false })
  return rowsBetween(records, 0, records.size)
}

/** The first records of a text, for want of its dialect. */
export function rowsSplitBy(text: string, separator: string): Rows {
  return sampleRows(Buffer.from(text), { ...standardDialect(separator), isSpaced: text.includes(`${separator} "`) })
}

/** Undefined if no separator splits the text into a table. */
export function likeliestSeparator(text: string): string | undefined {
  const fits = SEPARATORS.filter((separator) => text.includes(separator)).flatMap((separator) => {
    const rows = rowsSplitBy(text, separator)
    const { width, share } = usualWidth(rows)
    const splitShare = rows.filter((row) => row.length > 1).length / rows.filter((row) => !isBlankRow(row)).length
    const header = rows[headerPosition(rows)] ?? []
    if (header.length < 2 || splitShare < 0.5 || isOneColumn(rows)) return []
    const hasBareQuotes = header.some((cell) => cell.includes('"'))
    return [{ separator, width, score: share + splitShare - (hasBareQuotes ? 1 : 0) }]
  })
  return fits.sort((a, b) => b.score - a.score || b.width - a.width)[0]?.separator
}

/** Whether the first row is the one name of a column of text such as `Lee, Ann`, and no title above a wider table. */
export function isOneColumn(rows: Rows): boolean {
  const header = headerPosition(rows)
  if (rows[header]?.length === 1) return true
  const filled = rows.filter((row) => !isBlankRow(row))
  const isNameAbove = filled[0]?.length === 1 && !filled[0][0]!.startsWith('#')
  const below = rows.slice(header + 1).filter((row) => !isBlankRow(row))
  const wide = below.filter((row) => row.length > 1)
  if (!isNameAbove || namesNumbers([rows[header]!, ...wide], 0)) return false
  if (isBlankRow(rows[header - 1] ?? [])) return 2 * wide.length < below.length
  return wide.length < below.length || rows[header]!.slice(1).every((cell) => cell.startsWith(' '))
}

/** Whether a space follows every separator. */
export function isSpacedAfter(separator: string, text: string): boolean {
  if (separator === '\t' || !text.includes(`${separator} `)) return false
  const unquoted = text.replace(/("[^"]*")+/g, '"').split(/[\r\n]/)
  const cells = unquoted.slice(0, SAMPLE_ROWS).flatMap((line) => line.split(separator).slice(1))
  // Under a spaced header, a quoted cell may do without its space.
  return (
    cells.some((cell) => cell.startsWith(' ')) &&
    cells.every((cell) => /^( |"?$)/.test(cell)) &&
    (unquoted[0]!.includes(`${separator} `) || !cells.includes('"'))
  )
}
