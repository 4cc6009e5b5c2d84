/** The comments that have lines of their own in the tree: examples, headings and commented-out entries. */
import { spaces } from '../../printing/cells.js'
import { counted } from '../../support/words.js'
import { commentRowsOf, isBelowRow, selectedComment, type CommentRow } from '../comments/row-comments.js'
import type { Box } from '../layout.js'
import type { Model } from '../model.js'
import type { Row } from '../panes/row.js'
import type { PaneLine } from './pane-line.js'
import { banded, fit, highlighted, segment } from './segments.js'
import { partInView } from './values.js'

/** The lines on one side of a row take at most this share of the pane, so that the row and its parents stay in sight. */
const SHARE = 0.45

/** `indent` is the number of cells before the row's label. */
export function commentLinesAround(
  model: Model,
  row: Row,
  box: Box,
  indent: number,
): Record<'above' | 'below', PaneLine[]> {
  const all = commentRowsOf(row)
  const most = Math.floor(box.height * SHARE)
  if (all.length === 0 || most < 1) return { above: [], below: [] }
  const selected = row === model.pane.cursor ? selectedComment(model.pane) : undefined
  const needle = model.search?.needle
  const side = (lines: readonly CommentRow[]): PaneLine[] => {
    const columnOf = ({ source, comment }: CommentRow): number => comment.start - source.lineStart(comment.start)
    const room = lines.length > most ? Math.max(1, most - 1) : most
    const first = Math.max(0, Math.min(lines.length - room, lines.indexOf(selected!) - (room >> 1)))
    const shown = lines.slice(first, first + room)
    const leftmost = Math.min(...shown.map(columnOf))
    const drawn = shown.map((line): PaneLine => {
      const lead = Math.min(box.width >> 1, indent + (line.kind === 'example' ? 2 : 0) + columnOf(line) - leftmost)
      const text = highlighted(partInView(line.text, box.width - lead, needle), 'comment', needle)
      const body = fit(
        [segment(line === selected ? '›' : ' ', 'prompt'), segment(spaces(lead - 2)), ...text],
        box.width - 1,
      )
      const segments = [segment(' '), ...(line === selected ? banded(body, 'selected') : body)]
      return { segments, row, comment: all.indexOf(line), targets: [{ from: 0 }] }
    })
    if (shown.length === lines.length || most === 1) return drawn
    const rest = segment(`${spaces(indent)}… ${counted(lines.length - shown.length, 'more line')}`, 'muted')
    const next = all.indexOf(lines[first + room] ?? lines[0]!)
    return [...drawn, { segments: fit([rest], box.width), row, comment: next, targets: [{ from: 0 }] }]
  }
  const above = all.filter((line) => !isBelowRow(line) && (line.kind !== 'prose' || selected?.kind === 'prose'))
  return {
    above: selected && isBelowRow(selected) && all.length > most ? [] : side(above),
    below: side(all.filter(isBelowRow)),
  }
}
