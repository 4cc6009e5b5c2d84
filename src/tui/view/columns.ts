/** Which columns of a table fit on the screen, and how wide each is. */
import { printable, widthOf } from '../../printing/cells.js'
import { shareWidth } from '../../render/table/widths.js'
import { type MarkedValue, unmarked } from '../../tree/marks.js'
import { toDouble } from '../../tree/number.js'
import { childAt, isNumber, type Container, type Value } from '../../tree/value.js'
import { epochDate } from '../meaning/epoch.js'
import { criteriaOf, hintFor, markedCellOf, stepColumn } from '../panes/columns.js'
import type { Row } from '../panes/row.js'
import type { Needle } from '../state/search.js'
import { rounded } from '../tables/readable.js'
import { segment, totalWidth, type Segment } from './segments.js'
import { charactersFor, valueSegments } from './values.js'

export const BAR = segment(' │ ', 'border')
const BAR_WIDTH = BAR.text.length
/** A column is cut to this width if all the columns then fit. Spare room goes back to those that were cut. */
const WIDEST_COLUMN = 32
/** Where the columns do not all fit anyway, each may take this share of the room. */
const WIDEST_SHARE = 0.45
/** A column at the right edge is begun if this much of it can be seen. */
const LEAST_COLUMN = 4
/** The first rows are always measured, so that the columns keep still while the table scrolls. */
const MEASURED_ROWS = 30

/** Of a date beside its count, a cell has this much, so that the two fit in `WIDEST_COLUMN`. */
const TO_THE_MINUTE = '2031-03-09 06:15'.length

export interface Column {
  readonly name: string
  /** With the arrow of a sort. */
  readonly title: string
  readonly width: number
  readonly isRightAligned: boolean
}

export interface TableToFit {
  readonly table: Row
  readonly rows: readonly Row[]
  /** In a CSV file, null is an empty cell. */
  readonly isNullEmpty: boolean
  /** The widths that the user has set. */
  readonly widths?: ReadonlyMap<string, number>
}

/** A figure of a group is rounded. */
export function shownCell({ arrangement }: Row, record: Value, name: string): MarkedValue | undefined {
  const cell = markedCellOf(record, name)
  const value = unmarked(cell)
  const isFigure = isNumber(value) && arrangement.columns.rounded?.includes(name) && !Number.isInteger(toDouble(value))
  return isFigure ? rounded(toDouble(value)) : cell
}

/** A count of seconds is followed by its date. */
export function cellSegments(
  cell: MarkedValue | undefined,
  { name, width }: Pick<Column, 'name' | 'width'>,
  isNullEmpty: boolean,
  needle?: Needle,
): Segment[] {
  if (cell === undefined || (cell === null && isNullEmpty)) return []
  const segments = valueSegments(cell, width, needle, false)
  const date = epochDate(name, unmarked(cell))
  const dated = date === undefined ? segments : [...segments, segment(` ${date.slice(0, TO_THE_MINUTE)}Z`, 'muted')]
  return totalWidth(dated) <= width ? dated : segments
}

interface Extent {
  readonly width: number
  readonly numbers: number
  readonly others: number
}

function extentOf(table: Row, records: readonly Value[], name: string, widest: number, isNullEmpty: boolean): Extent {
  let [width, numbers, others] = [0, 0, 0]
  for (const record of records) {
    const cell = shownCell(table, record, name)
    const value = unmarked(cell) ?? null
    if (isNumber(value)) numbers++
    else if (value !== null) others++
    if (width < widest) width = Math.max(width, totalWidth(cellSegments(cell, { name, width: widest }, isNullEmpty)))
  }
  return { width, numbers, others }
}

const firstExtents = new WeakMap<Container, Map<string, Extent>>()

function extentOfFirstRows(table: Row, name: string, widest: number, isNullEmpty: boolean): Extent {
  const container = table.value as Container
  const known = firstExtents.get(container) ?? firstExtents.set(container, new Map()).get(container)!
  const key = `${widest} ${name}`
  if (!known.has(key)) {
    const records = Array.from({ length: Math.min(MEASURED_ROWS, container.size) }, (_, at) => childAt(container, at))
    known.set(key, extentOf(table, records, name, widest, isNullEmpty))
  }
  return known.get(key)!
}

function measured({ table, rows, isNullEmpty, widths }: TableToFit, name: string, widest: number): Column {
  const first = extentOfFirstRows(table, name, widest, isNullEmpty)
  const shown = extentOf(
    table,
    rows.map(({ value }) => value),
    name,
    widest,
    isNullEmpty,
  )
  const hint = hintFor(table.arrangement.columns, name)
  const sort = criteriaOf(table).sortBy?.find(
    ({ column }) => column === name || (column.startsWith('.') && column === stepColumn(table, name)),
  )
  const arrow = !sort ? '' : sort.isDescending ? ' ↓' : ' ↑'
  const title = (hint.title ?? name).slice(0, charactersFor(widest)) + arrow
  const cells = Math.min(Math.max(first.width, shown.width), hint.maxWidth ?? Infinity)
  const isNumeric = first.numbers + shown.numbers > 0 && first.others + shown.others === 0
  const width = widths?.get(name) ?? Math.min(widest, Math.max(1, widthOf(printable(title)), cells))
  return { name, title, width, isRightAligned: hint.align ? hint.align === 'right' : isNumeric }
}

/** The first column, the current one, and as many around that as fit. Only those are measured. */
export function columnsOnScreen(toFit: TableToFit, names: readonly string[], current: number, room: number): Column[] {
  const within = (cells: number): number => Math.max(1, Math.min(room, Math.max(WIDEST_COLUMN, Math.floor(cells))))
  const evenly = columnsWithin(toFit, names, current, room, within(room / names.length))
  if (evenly.length === names.length || within(room * WIDEST_SHARE) <= WIDEST_COLUMN) return evenly
  return columnsWithin(toFit, names, current, room, within(room * WIDEST_SHARE))
}

/** No column is wider than `widest`, until all that fit have their place. */
function columnsWithin(
  toFit: TableToFit,
  names: readonly string[],
  current: number,
  room: number,
  widest: number,
): Column[] {
  const measure = (at: number): Column => {
    const column = measured(toFit, names[at]!, widest)
    return { ...column, width: Math.max(1, Math.min(room, column.width)) }
  }
  const columns = [measure(current)]
  let free = room - columns[0]!.width
  const leading: Column[] = []
  if (current > 0 && room >= 2 * LEAST_COLUMN + BAR_WIDTH) {
    // Where the two do not both fit, the first gives way down to a third of the room, and then the current one does.
    const first = measure(0)
    const width = Math.min(first.width, Math.max(free - BAR_WIDTH, Math.floor(room / 3)))
    leading.push({ ...first, width })
    free -= width + BAR_WIDTH
    columns[0] = { ...columns[0]!, width: columns[0]!.width + Math.min(0, free) }
  }
  for (let at = current - 1; at > 0; at--) {
    const column = measure(at)
    if (column.width + BAR_WIDTH > free) break
    free -= column.width + BAR_WIDTH
    columns.unshift(column)
  }
  for (let at = current + 1; at < names.length && free > BAR_WIDTH; at++) {
    const column = measure(at)
    // A number that is cut misleads.
    const least = column.isRightAligned ? column.width : Math.min(column.width, LEAST_COLUMN)
    if (least + BAR_WIDTH > free) break
    columns.push({ ...column, width: Math.min(column.width, free - BAR_WIDTH) })
    free -= column.width + BAR_WIDTH
  }
  return widened(toFit, [...leading, ...columns], widest, free)
}

/** Spare room goes to the columns that were cut at `widest`, and what they do not need to the last one. */
function widened(toFit: TableToFit, columns: readonly Column[], widest: number, free: number): Column[] {
  if (free <= 0) return [...columns]
  const room = columns.reduce((sum, { width }) => sum + width, free)
  const wholes = columns.map((column) => (column.width === widest ? measured(toFit, column.name, room) : column))
  const needs = columns.map(({ width }, at) => ({ least: width, natural: wholes[at]!.width }))
  const widths = shareWidth(needs, room, 0)
  const last = columns.at(-1)!
  const isLimited =
    toFit.widths?.has(last.name) || hintFor(toFit.table.arrangement.columns, last.name).maxWidth !== undefined
  if (!last.isRightAligned && !isLimited)
    widths[widths.length - 1]! += room - widths.reduce((sum, width) => sum + width)
  return wholes.map((column, at) => ({ ...column, width: widths[at]! }))
}
