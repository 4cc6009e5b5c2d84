/** A sheet's cells as a table, by CSV's rules for titles, headers and names. */
import { bareText } from '../../printing/summary.js'
import { claimMemory, GROWING_SLOT } from '../../support/memory.js'
import { counted, quoted } from '../../support/words.js'
import { withCellPlaces } from '../../syntax/cell-places.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import type { List, Scalar, Value } from '../../tree/value.js'
import type { LoadContext } from '../loader.js'
import { headerPosition, isBlankCell, isTotalRow, looksLikeRecord, SAMPLE_ROWS, type Rows } from '../tables/header.js'
import { distinctNames } from '../tables/names.js'
import type { SheetRow } from './cells.js'

const MOST_NAMED = 5

const textOf = (cell: Scalar | undefined): string => (cell === undefined || cell === null ? '' : bareText(cell))
const isFilled = (cell: Scalar | undefined): boolean =>
  typeof cell === 'string' ? !isBlankCell(cell) : cell !== undefined

/** A list of objects; with `headerless`, of lists. An empty cell is null. */
export function tableOf(allRows: readonly SheetRow[], context: LoadContext): List {
  const note = (message: string, flag: string): void =>
    context.reporter.note(`${context.name}: ${message} (see ${flag})`)
  const filled = allRows.filter(({ cells }) => cells.some(isFilled))
  if (filled.length === 0) return listOf([])
  const least = context.headerless ? 0 : 1
  const kept = filled.slice(0, Math.max(least, filled.length - (context.skipFooter ?? 0)))
  const rows = context.headerless || context.strict ? kept : fromHeader(kept, note)
  const columns = usedColumns(rows)
  const valueOf = cellReader(context)
  const valuesOf = ({ cells }: SheetRow): Scalar[] => {
    claimMemory(columns.length * GROWING_SLOT)
    return columns.map((column) => valueOf(cells[column]))
  }
  const isTotal = (row: SheetRow): boolean => isTotalRow(columns.map((column) => textOf(row.cells[column])))
  if (rows.length > least + 1 && !context.strict && isTotal(rows.at(-1)!) && !isTotal(rows.at(-2)!))
    note(`row ${rows.at(-1)!.number} looks like a total, but was read as a row`, '--skip-footer')
  const table = (items: readonly SheetRow[], itemOf: (row: SheetRow) => Value): List =>
    withCellPlaces(listOf(items.map(itemOf)), {
      rows: items.map(({ number }) => number),
      columns: columns.map((column) => column + 1),
    })
  if (context.headerless) return table(rows, (row) => listOf(valuesOf(row)))

  const written = columns.map((column) => textOf(rows[0]!.cells[column]))
  const header = context.trim ? written.map((name) => name.trim()) : written
  const names = distinctNames(header)
  const padded = header.find((name) => name.trim() !== '' && name.trim() !== name)
  if (padded) note(`the name ${quoted(padded)} keeps the space around it`, '--trim')
  const renamed = names.filter((name, column) => name !== header[column])
  if (renamed.length > 0)
    note(`repeated or empty names became ${renamed.slice(0, MOST_NAMED).join(', ')}`, '--headerless')
  const keys = new KeyList(names)
  return table(rows.slice(1), (row) => dictOf(keys, valuesOf(row)))
}

function cellReader({ strings, trim, nulls = [] }: LoadContext): (cell: Scalar | undefined) => Scalar {
  if (!strings && !trim && nulls.length === 0) return (cell) => cell ?? null
  return (cell) => {
    const text = trim ? textOf(cell).trim() : textOf(cell)
    if (nulls.includes(text)) return null
    return strings || typeof cell === 'string' ? text : (cell ?? null)
  }
}

/** A wider run of empty columns parts the table from a stray cell, and is left out. */
const WIDEST_GAP = 64

/** From the first column that has a value to the last. */
function usedColumns(rows: readonly SheetRow[]): number[] {
  const isUsed: boolean[] = []
  for (const { cells } of rows) cells.forEach((cell, column) => void (isUsed[column] ||= cell !== ''))
  const columns: number[] = []
  isUsed.forEach((used, column) => {
    if (!used) return
    const last = columns.at(-1) ?? -Infinity
    for (let next = column - last > WIDEST_GAP ? column : last + 1; next <= column; next++) columns.push(next)
  })
  return columns
}

/** The header, and the rows below it. */
function fromHeader(rows: readonly SheetRow[], note: (message: string, flag: string) => void): readonly SheetRow[] {
  const first = rows.slice(0, SAMPLE_ROWS)
  const { lines, sources } = asLines(first)
  const position = headerPosition(lines)
  const header = Math.max(0, sources[position] ?? 0)
  const { number } = rows[header]!
  if (header > 0) {
    const start = quoted(textOf(rows[0]!.cells.find(isFilled)))
    note(`skipped ${counted(header, 'title row')} above the header in row ${number}, from ${start}`, '--headerless')
  }
  if (looksLikeRecord(lines.slice(position)))
    note(`row ${number} looks like a record, but was taken as the header`, '--headerless')
  return rows.slice(header)
}

/**
 * The rows as a CSV file would have them: a blank line where rows are missing, and a lone cell above the table as a line
 * of one cell. A column with one value, such as a note in the margin, is left out, since it would hide the table's width.
 * `sources` has the position in `rows` of each line, or -1.
 */
function asLines(rows: readonly SheetRow[]): { lines: Rows; sources: number[] } {
  const all = usedColumns(rows)
  const shared = all.filter((column) => rows.filter(({ cells }) => isFilled(cells[column])).length > 1)
  const isLone = ({ cells }: SheetRow): boolean => cells.filter(isFilled).length === 1
  const tableStart = rows.findIndex((row) => !isLone(row))
  const columns = shared.filter((column) => rows.slice(tableStart).some(({ cells }) => isFilled(cells[column])))
  const [lines, sources]: [string[][], number[]] = [[], []]
  rows.forEach((row, position) => {
    if (position > 0 && row.number > rows[position - 1]!.number + 1) {
      lines.push([''])
      sources.push(-1)
    }
    const cells = position < tableStart || tableStart < 0 ? row.cells.filter(isFilled) : undefined
    lines.push((cells ?? (columns.length > 1 ? columns : all).map((column) => row.cells[column])).map(textOf))
    sources.push(position)
  })
  return { lines, sources }
}
