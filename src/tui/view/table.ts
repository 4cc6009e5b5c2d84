/** The table view: records as columns, anything else as keys and values. */
import { printable, spaces, widthOf } from '../../printing/cells.js'
import { Dict, type Container } from '../../tree/value.js'
import type { RowChange } from '../changes/places.js'
import { activeBox, type Box } from '../layout.js'
import { activePane, currentSource, type Model } from '../model.js'
import { cellPath, columnsOf } from '../panes/columns.js'
import { showsTable, visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { currentColumn, tableInView } from '../panes/table.js'
import { BAR, cellSegments, columnsOnScreen, shownCell, type Column } from './columns.js'
import { changeOf, gutter, GUTTER_WIDTH, noteSegments, type PaneLine, type Target } from './pane-line.js'
import { banded, fit, highlighted, segment, totalWidth, type Segment } from './segments.js'
import { charactersFor, valueSegments } from './values.js'

/** The share of the width that the keys may take: beside their values, and as the labels of records. */
const KEYS_SHARE = 0.4
const LABELS_SHARE = 0.25
/** The mark at the right end of the header, which says that more columns follow. */
const MORE_WIDTH = 1

/** What all the lines of a frame share. */
interface Table {
  readonly model: Model
  readonly pane: Pane
  readonly rows: readonly Row[]
  /** The columns in view, on the screen or beside it. */
  readonly names: readonly string[]
  readonly width: number
  readonly isActive: boolean
}

function tableIn(model: Model, pane: Pane, box: Box, isActive: boolean): Table {
  const rows = showsTable(pane) ? visibleRows(pane, Math.max(1, box.height - 1)) : []
  return { model, pane, rows, names: columnsOf(tableInView(pane)!, rows), width: box.width, isActive }
}

export function tableLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  const table = tableIn(model, pane, box, isActive)
  const lines = table.names.length > 0 ? recordLines(table) : entryLines(table)
  const why = tableInView(pane)!.order ? 'nothing matches' : 'no rows'
  if (table.rows.length === 0) lines.push({ segments: fit([segment(`  ${why}`, 'muted')], box.width), targets: [] })
  return box.height > 1 ? lines : lines.slice(1)
}

/** As it is drawn now. The active pane must show a table with columns. */
export function currentColumnWidth(model: Model): number {
  const { columns, current } = recordLayout(tableIn(model, activePane(model), activeBox(model), true))
  return columns.find(({ name }) => name === current)!.width
}

function labelOf(row: Row, width: number): string {
  const { step } = row
  if (typeof step === 'string') return step.slice(0, charactersFor(width))
  return row.level === 1 ? `#${step + 1}` : `[${step}]`
}

const widestOf = (texts: readonly string[]): number => Math.max(0, ...texts.map((text) => widthOf(printable(text))))

function entryLines({ model, pane, rows, width, isActive }: Table): PaneLine[] {
  const [keyTitle, valueTitle] = model.setup.headers
  const needle = model.search?.needle
  const keys = rows.map((row) => labelOf(row, width))
  const keyWidth = Math.min(Math.floor(width * KEYS_SHARE), widestOf([keyTitle, ...keys]))
  const header = fit(
    [segment(spaces(GUTTER_WIDTH)), ...fit([segment(keyTitle)], keyWidth), BAR, segment(valueTitle)],
    width,
  )
  const body = rows.map((row, at): PaneLine => {
    const [mark, cursor] = gutter(model, pane, row, changeOf(model, pane, row), true)
    const head = [cursor!, ...fit(highlighted(keys[at]!, 'key', needle), keyWidth), BAR]
    const room = width - 1 - totalWidth(head)
    const value = valueSegments(row.marked, room, needle, false)
    const rest = fit([...head, ...value, ...noteSegments(model, pane, row, room - totalWidth(value))], width - 1)
    return {
      row,
      targets: [],
      segments: [mark!, ...(isActive && row === pane.cursor ? banded(rest, 'selected') : rest)],
    }
  })
  return [{ segments: banded(header, 'header'), targets: [] }, ...body]
}

function aligned(segments: readonly Segment[], { width, isRightAligned }: Column): Segment[] {
  return fit([segment(isRightAligned ? spaces(width - totalWidth(segments)) : ''), ...segments], width)
}

function isCellChanged({ delta }: RowChange, row: Row, name: string): boolean {
  const key = delta?.children && cellPath(row.value, name)?.[0]
  return key !== undefined && delta!.children!.some(({ newStep }) => newStep === key)
}

interface RecordLayout {
  readonly columns: readonly Column[]
  readonly current: string
  readonly labels: readonly string[]
  readonly labelWidth: number
  /** What the labels leave for the cells. */
  readonly room: number
  readonly isNullEmpty: boolean
}

function recordLayout({ model, pane, rows, names, width }: Table): RecordLayout {
  const table = tableInView(pane)!
  const container = table.value as Container
  const isNullEmpty = pane === model.pane && currentSource(model)?.format.isTable === true
  const labels = rows.map((row) => labelOf(row, width))
  const labelWidth =
    container instanceof Dict
      ? Math.min(Math.floor(width * LABELS_SHARE), widestOf(labels))
      : `[${container.size}]`.length
  const current = Math.max(0, names.indexOf(currentColumn(pane)!))
  const room = width - GUTTER_WIDTH - labelWidth - BAR.text.length - MORE_WIDTH
  const columns = columnsOnScreen({ table, rows, isNullEmpty, widths: pane.widths }, names, current, room)
  return { columns, current: names[current]!, labels, labelWidth, room, isNullEmpty }
}

function recordLines(table: Table): PaneLine[] {
  const { model, pane, rows, names, width, isActive } = table
  const { columns, current, labels, labelWidth, room, isNullEmpty } = recordLayout(table)
  const needle = model.search?.needle
  const hasKeys = tableInView(pane)!.value instanceof Dict

  let end = GUTTER_WIDTH + labelWidth
  const targets = columns.map(({ name, width: own }): Target => {
    const from = end + BAR.text.length - 1
    end += BAR.text.length + own
    return { column: name, from }
  })
  const titles = columns.flatMap((column, at) => {
    const followsGap = column.name !== names[at === 0 ? 0 : names.indexOf(columns[at - 1]!.name) + 1]
    return [followsGap ? segment(' ‹ ') : BAR, ...aligned(highlighted(column.title, 'key', needle), column)]
  })
  const more = segment(columns.at(-1)!.name === names.at(-1) ? ' ' : '›')
  const header = [...fit([segment(spaces(GUTTER_WIDTH + labelWidth)), ...titles], width - MORE_WIDTH), more]

  const body = rows.map((row, at): PaneLine => {
    const change = changeOf(model, pane, row)
    const isCursor = isActive && row === pane.cursor
    const inBand = (segments: Segment[]): Segment[] => (isCursor ? banded(segments, 'selected') : segments)
    const cellIn = (column: Column): Segment[] => {
      const cell = aligned(
        cellSegments(shownCell(row.owner!, row.value, column.name), column, isNullEmpty, needle),
        column,
      )
      if (isCursor) return banded(cell, column.name === current ? 'cell' : 'selected')
      return isCellChanged(change, row, column.name) ? banded(cell, 'changed') : cell
    }
    const cells =
      row.value instanceof Dict
        ? columns.flatMap((column) => [...inBand([BAR]), ...cellIn(column)])
        : inBand([BAR, ...valueSegments(row.marked, room, needle, false)])
    const label = hasKeys
      ? fit(highlighted(labels[at]!, 'key', needle), labelWidth)
      : [segment(labels[at]!.padStart(labelWidth), 'muted')]
    const [mark, cursor] = gutter(model, pane, row, change, true)
    return {
      row,
      targets,
      segments: fit([mark!, ...inBand([cursor!, ...label]), ...cells], width, isCursor ? 'selected' : undefined),
    }
  })
  return [{ segments: banded(header, 'header'), targets: [] }, ...body]
}
