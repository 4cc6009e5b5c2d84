/** The rows of a tree. */
import { cutStart, printable, spaces, widthOf, wrap } from '../../render/cells.js'
import { sizeText } from '../../render/summary.js'
import { isContainer, type List } from '../../tree/value.js'
import { pathText } from '../actions/copying.js'
import type { Box } from '../layout.js'
import type { Model } from '../model.js'
import { isOpen } from '../panes/folds.js'
import { lineNumber } from '../panes/line-numbers.js'
import { visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { gutter, remarkOn, type PaneLine } from './pane-line.js'
import { fit, highlighted, segment, selected, totalWidth, type Segment } from './segments.js'
import { brackets, preview, charactersFor, scalarSegments } from './values.js'

const INDENT = 2

export function treeLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  const rows = visibleRows(pane, box.height)
  const numbers = rows.map((row) => (model.settings.lineNumbers ? String(lineNumber(row) ?? '') : undefined))
  const numberWidth = Math.max(2, ...numbers.map((number) => number?.length ?? 0))
  // Deep in a tree, the indent that would push the cursor's row off the screen is left out.
  const hiddenLevels = Math.max(0, pane.cursor.depth - Math.floor(box.width / 2 / INDENT))
  const blocks = rows.map((row, at): PaneLine[] => {
    const number = numbers[at] === undefined ? '' : `${numbers[at].padStart(numberWidth)} `
    const lead = [
      gutter(model, pane, row),
      segment(number, 'muted'),
      segment(spaces(Math.min(box.width, INDENT * (row.depth - hiddenLevels)))),
    ]
    const from = totalWidth(lead)
    const targets = [{ from: 0 }, { from, isFoldMark: true }, { from: from + 2 }]
    return rowLines(model, pane, row, lead, box).map((segments) => ({
      row,
      targets,
      segments: isActive && row === pane.cursor ? selected(segments) : segments,
    }))
  })
  // Wrapped rows take several lines, so some of those above the cursor may have to go.
  const cursorAt = rows.indexOf(pane.cursor)
  let first = 0
  while (first < cursorAt && blocks.slice(first, cursorAt + 1).flat().length > box.height) first++
  return blocks.slice(first).flat().slice(0, box.height)
}

function rowLines(model: Model, pane: Pane, row: Row, lead: readonly Segment[], { width, height }: Box): Segment[][] {
  const { settings, search } = model
  const { value } = row
  const isFoldable = row.batchSize !== undefined || (isContainer(value) && value.size > 0)
  const isUnfolded = isFoldable && isOpen(pane.folds, row)
  const head = [
    ...lead,
    segment(isUnfolded ? '▼ ' : isFoldable ? '▶ ' : '  ', 'muted'),
    ...label(row, width, search?.text),
  ]
  const room = width - totalWidth(head)
  const remark = remarkOn(model, pane, row)?.slice(0, charactersFor(width))
  const path =
    settings.showPaths && !row.batchSize
      ? [segment(` ${cutStart(printable(pathText(row.path, settings.pathStyle)), Math.floor(width / 3))} `, 'muted')]
      : []
  const finished = (segments: readonly Segment[]): Segment[] => [...fit(segments, width - totalWidth(path)), ...path]
  const beside = remark === undefined ? [] : [segment(`  ${remark}`, 'muted')]
  if (settings.wrap && typeof value === 'string') {
    const indent = Math.min(totalWidth(head), width >> 1)
    const text = printable(`"${value.slice(0, width * height)}"`)
    const [start = ''] = room > 8 ? wrap(text, room - totalWidth(path), 1) : []
    const rest = start === text ? [] : wrap(text.slice(start.length), Math.max(2, width - indent), height)
    const others = rest.map((line) =>
      fit([segment(spaces(indent)), ...highlighted(line, 'string', search?.text)], width),
    )
    return [
      finished([...head, ...highlighted(start, 'string', search?.text), ...(rest.length > 0 ? [] : beside)]),
      ...others,
    ]
  }
  if (row.batchSize) return [fit(head, width)]
  // What a token's claim means matters more than the rest of its signature.
  const isRemarkFirst = remark?.startsWith('(') && typeof value === 'string'
  let body: Segment[]
  if (!isContainer(value)) body = scalarSegments(value, room, search?.text)
  else if (!isUnfolded) body = preview(value, room, search?.text)
  else
    body = [
      segment(
        brackets(value).join((row.order && row.itemCount < value.size ? `${row.itemCount} of ` : '') + sizeText(value)),
        'muted',
      ),
    ]
  if (isRemarkFirst) body = fit(body, Math.min(totalWidth(body), Math.max(8, room - widthOf(remark!) - 3)))
  return [finished([...head, ...body, ...beside])]
}

function label(row: Row, width: number, search: string | undefined): Segment[] {
  if (row.batchSize) return [segment(`[${row.shownIndex}-${row.shownIndex + row.batchSize - 1}]`, 'key')]
  if (row.level === 1) return (row.parent!.value as List).size > 1 ? [segment(`#${row.position + 1} `, 'muted')] : []
  const { step } = row
  if (typeof step === 'number') return [segment(`[${step}]: `, 'muted')]
  return [
    ...highlighted(step === '' ? '""' : step.slice(0, charactersFor(width)), 'key', search),
    segment(': ', 'muted'),
  ]
}
