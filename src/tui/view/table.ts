/** The table view: a list of objects as columns, anything else as keys and values. */
import { printable, spaces, widthOf } from '../../render/cells.js'
import { fitted } from '../../render/summary.js'
import { childOf } from '../../tree/path.js'
import { Dict, isContainer, isNumber, type Container, type List, type Value } from '../../tree/value.js'
import type { Box } from '../layout.js'
import type { Model } from '../model.js'
import { visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { columnsOf, currentColumn } from '../panes/table.js'
import { gutter, remarkOn, type PaneLine, type Target } from './pane-line.js'
import { fit, highlighted, segment, selected, totalWidth, type Segment } from './segments.js'
import { preview, charactersFor, scalarSegments } from './values.js'

const WIDEST_COLUMN = 32
/** The first rows are always measured, so that the columns keep still while the table scrolls. */
const MEASURED_ROWS = 30
const BAR = segment(' │ ', 'border')

interface Column {
  readonly name: string
  readonly width: number
  readonly isNumeric: boolean
}

export function tableLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  const rows = visibleRows(pane, Math.max(1, box.height - 1))
  const container = pane.cursor.owner!.value as Container
  const names = columnsOf(container, rows)
  const lines =
    names.length > 0
      ? recordLines(model, pane, rows, names, box.width, isActive)
      : entryLines(model, pane, rows, box.width, isActive)
  return lines.slice(box.height > 1 ? 0 : 1).slice(0, box.height)
}

function cellSegments(value: Value | undefined, width: number, search: string | undefined): Segment[] {
  if (value === undefined) return []
  return isContainer(value) ? preview(value, width, search) : scalarSegments(value, width, search, false)
}

function indexLabel(row: Row): string {
  return row.level === 1 ? `#${row.position + 1}` : `[${row.position}]`
}

function entryLines(model: Model, pane: Pane, rows: readonly Row[], width: number, isActive: boolean): PaneLine[] {
  const [keyTitle, valueTitle] = model.setup.headers
  const search = model.search?.text
  const keys = rows.map((row) =>
    typeof row.step === 'string' ? row.step.slice(0, charactersFor(width)) : indexLabel(row),
  )
  const keyWidth = Math.min(
    Math.floor(width * 0.4),
    Math.max(...[keyTitle, ...keys].map((key) => widthOf(printable(key)))),
  )
  const header = fit(
    [segment(' '), ...fit([segment(keyTitle, 'help')], keyWidth), BAR, segment(valueTitle, 'help')],
    width,
  )
  const body = rows.map((row, at): PaneLine => {
    const remark = remarkOn(model, pane, row)?.slice(0, charactersFor(width))
    const key = fit(highlighted(keys[at]!, 'key', search), keyWidth)
    const segments = fit(
      [
        gutter(model, pane, row),
        ...key,
        BAR,
        ...cellSegments(row.value, width - keyWidth, search),
        segment(remark ? `  ${remark}` : '', 'muted'),
      ],
      width,
    )
    return { row, targets: [], segments: isActive && row === pane.cursor ? selected(segments) : segments }
  })
  return [{ segments: header, targets: [] }, ...body]
}

type Extent = Omit<Column, 'name'>

function extentOf(records: readonly Value[], name: string, widest: number): Extent {
  const cells = records.flatMap((record) => childOf(record, name) ?? [])
  const widths = cells.map((cell) => widthOf(fitted(cell, widest)) + (isContainer(cell) ? 4 : 0))
  return { width: Math.max(0, ...widths), isNumeric: cells.every(isNumber) }
}

const firstExtents = new WeakMap<List, Map<string, Extent>>()

function firstCells(list: List, name: string, widest: number): Extent {
  const known = firstExtents.get(list) ?? firstExtents.set(list, new Map()).get(list)!
  const key = `${widest} ${name}`
  if (!known.has(key)) {
    const records = Array.from({ length: Math.min(MEASURED_ROWS, list.size) }, (_, at) => list.at(at)!)
    known.set(key, extentOf(records, name, widest))
  }
  return known.get(key)!
}

/** The columns that fit, with the current one among them. Only those are measured. */
function shownColumns(
  names: readonly string[],
  current: number,
  list: List,
  rows: readonly Row[],
  room: number,
): Column[] {
  const widest = Math.max(1, Math.min(room, Math.max(WIDEST_COLUMN, Math.floor(room / names.length))))
  const measure = (name: string): Column => {
    const first = firstCells(list, name, widest)
    const own = extentOf(
      rows.map(({ value }) => value),
      name,
      widest,
    )
    const natural = Math.max(1, widthOf(printable(name.slice(0, charactersFor(widest)))), first.width, own.width)
    return {
      name,
      width: Math.min(widest, natural),
      isNumeric: first.isNumeric && own.isNumeric && first.width + own.width > 0,
    }
  }
  const columns = [measure(names[current]!)]
  let left = room - columns[0]!.width
  for (let at = current - 1; at >= 0; at--) {
    const column = measure(names[at]!)
    if (column.width + 3 > left) break
    left -= column.width + 3
    columns.unshift(column)
  }
  for (let at = current + 1; at < names.length && left > 6; at++) {
    const column = measure(names[at]!)
    columns.push({ ...column, width: Math.min(column.width, left - 3) })
    left -= column.width + 3
  }
  const last = columns.pop()!
  return [...columns, last.isNumeric || left <= 0 ? last : { ...last, width: last.width + left }]
}

function recordLines(
  model: Model,
  pane: Pane,
  rows: readonly Row[],
  names: readonly string[],
  width: number,
  isActive: boolean,
): PaneLine[] {
  const list = pane.cursor.owner!.value as List
  const search = model.search?.text
  const current = Math.max(0, names.indexOf(currentColumn(pane)!))
  const labelWidth = String(list.size).length + 2
  const columns = shownColumns(names, current, list, rows, width - labelWidth - 6)
  let from = labelWidth + 1
  const targets = columns.map(({ name, width: own }): Target => ({ column: name, from: (from += own + 3) - own - 1 }))
  const cell = (segments: readonly Segment[], column: Column): Segment[] =>
    fit([segment(column.isNumeric ? spaces(column.width - totalWidth(segments)) : ''), ...segments], column.width)

  const more = (hasMore: boolean, mark: string, room: number): Segment =>
    segment((hasMore ? mark : '').padStart(room), 'muted')
  const titles = columns.flatMap((column) => [
    BAR,
    ...cell(highlighted(column.name.slice(0, charactersFor(column.width)), 'help', search), column),
  ])
  const header = [
    ...fit([more(columns[0]!.name !== names[0], '‹', labelWidth + 1), ...titles], width - 1),
    more(columns.at(-1)!.name !== names.at(-1), '›', 1),
  ]
  const body = rows.map((row): PaneLine => {
    const { value } = row
    const isCursor = isActive && row === pane.cursor
    const mark = (segments: Segment[], isMarked: boolean): Segment[] =>
      isCursor && isMarked ? selected(segments) : segments
    const cells =
      value instanceof Dict
        ? columns.flatMap((column) => [
            BAR,
            ...mark(
              cell(cellSegments(value.get(column.name), column.width, search), column),
              column.name === names[current],
            ),
          ])
        : [BAR, ...mark(cellSegments(value, width, search), true)]
    return {
      row,
      targets,
      segments: fit(
        [
          gutter(model, pane, row),
          segment(indexLabel(row).padStart(labelWidth), isCursor ? 'prompt' : 'muted'),
          ...cells,
        ],
        width,
      ),
    }
  })
  return [{ segments: header, targets: [] }, ...body]
}
