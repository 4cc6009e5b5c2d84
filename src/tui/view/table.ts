/** The table view: records as columns, anything else as keys and values. */
import { printable, spaces, widthOf } from '../../printing/cells.js'
import { Dict, type Container } from '../../tree/value.js'
import type { RowChange } from '../changes/places.js'
import type { Box } from '../layout.js'
import { currentSource, type Model } from '../model.js'
import { cellPath, columnsOf, markedCellOf } from '../panes/columns.js'
import { visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { currentColumn } from '../panes/table.js'
import { BAR, cellSegments, columnsOnScreen, type Column } from './columns.js'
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
  readonly width: number
  readonly isActive: boolean
}

export function tableLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  const rows = visibleRows(pane, Math.max(1, box.height - 1))
  const names = columnsOf(pane.cursor.owner!, rows)
  const table = { model, pane, rows, width: box.width, isActive }
  const lines = names.length > 0 ? recordLines(table, names) : entryLines(table)
  return box.height > 1 ? lines : lines.slice(1)
}

function labelOf(row: Row, width: number): string {
  const { step } = row
  if (typeof step === 'string') return step.slice(0, charactersFor(width))
  return row.level === 1 ? `#${step + 1}` : `[${step}]`
}

const widestOf = (texts: readonly string[]): number => Math.max(...texts.map((text) => widthOf(printable(text))))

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

function recordLines({ model, pane, rows, width, isActive }: Table, names: readonly string[]): PaneLine[] {
  const table = pane.cursor.owner!
  const container = table.value as Container
  const needle = model.search?.needle
  const isNullEmpty = pane === model.pane && currentSource(model)?.format.isTable === true
  const labels = rows.map((row) => labelOf(row, width))
  const hasKeys = container instanceof Dict
  const labelWidth = hasKeys
    ? Math.min(Math.floor(width * LABELS_SHARE), widestOf(labels))
    : `[${container.size}]`.length
  const current = Math.max(0, names.indexOf(currentColumn(pane)!))
  const room = width - GUTTER_WIDTH - labelWidth - BAR.text.length - MORE_WIDTH
  const columns = columnsOnScreen({ table, rows, isNullEmpty }, names, current, room)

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
        cellSegments(markedCellOf(row.value, column.name), column.width, isNullEmpty, needle),
        column,
      )
      if (isCursor) return banded(cell, column.name === names[current] ? 'cell' : 'selected')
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
