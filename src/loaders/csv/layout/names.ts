/** The names of a table's columns. */
import { InputError } from '../../../support/errors.js'
import { counted, quoted } from '../../../support/words.js'
import { distinctNames } from '../../tables/names.js'
import type { Records } from '../records.js'
import type { Remarks } from '../remarks.js'

const MAX_NAMED = 5

/** For a table with no header: the positions, from 1. */
export function positionNames(records: Records, items: Uint32Array): string[] {
  const length = items.reduce((widest, record) => Math.max(widest, records.widthOf(record)), 0)
  return Array.from({ length }, (_, at) => String(at + 1))
}

/** A name for each column that any row fills. With `strict`, every row must have the header's cell count. */
export function headerNames(
  records: Records,
  items: Uint32Array,
  header: readonly string[],
  strict: boolean,
  remarks: Remarks,
): string[] {
  const lineOf = (record: number): number => remarks.lineAt(records.startOf(record))
  const named = filledWidth(header)
  let width = named
  let firstLong: number | undefined
  let firstShort: number | undefined
  for (let row = 0; row < items.length; row++) {
    const record = items[row]!
    const cells = records.widthOf(record)
    if (strict && cells !== header.length) {
      const { source, line } = remarks.placeAt(records.startOf(record))
      const problem = `this row has ${counted(cells, 'cell')}, and the header has ${header.length}`
      throw new InputError(`invalid CSV: ${problem}`, { place: { source, line } })
    }
    if (cells < named) firstShort ??= record
    if (cells > width) width = Math.max(width, filledWidth(records.row(record)))
    if (width > header.length) firstLong ??= record
  }
  if (firstLong !== undefined) {
    const kept = `kept as column_${header.length + 1} and on`
    remarks.note(`line ${lineOf(firstLong)} has cells past the header, ${kept}`, '--headerless')
  }
  if (firstShort !== undefined) {
    const flag = firstShort === items.at(-1) ? '--skip-footer' : '--strict'
    remarks.note(`line ${lineOf(firstShort)} has fewer cells than the header; the rest are empty`, flag)
  }
  const names = distinctNames(Array.from({ length: width }, (_, column) => header[column] ?? ''))
  const padded = header.find((name) => name.trim() !== '' && name.trim() !== name)
  if (padded && !strict) remarks.note(`the name ${quoted(padded)} keeps the space around it`, '--trim')
  const renamed = names.filter((name, column) => column < header.length && name !== header[column])
  if (renamed.length > 0)
    remarks.note(`repeated or empty names became ${renamed.slice(0, MAX_NAMED).join(', ')}`, '--headerless')
  return names
}

function filledWidth(row: readonly string[]): number {
  return row.findLastIndex((cell) => cell !== '') + 1
}
