/** A column's figures, and its bars. */
import { padEnd, printable, widthOf } from '../../printing/cells.js'
import type { ColumnSummary } from '../effects.js'
import { fit, segment, totalWidth, type Segment, type Segments } from './segments.js'

/** A bar's last cell, by its eighths. */
const BAR_ENDS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉']
const LABELS_SHARE = 0.4
const WIDEST_BAR = 60
const PERCENT_WIDTH = ' 100.0%'.length

/** As many to a line as fit, and then an empty line. */
export function figureLines({ figures }: ColumnSummary, width: number): Segments[] {
  const lines: Segment[][] = [[]]
  for (const [name, text] of figures) {
    const figure = [segment(`  ${name} `, 'muted'), segment(text, name === 'type' ? 'key' : 'number')]
    const startsLine = name === 'min' || totalWidth([...lines.at(-1)!, ...figure]) > width
    if (startsLine && lines.at(-1)!.length > 0) lines.push([])
    lines.at(-1)!.push(...figure)
  }
  return [...lines, []]
}

/** Gives the line of each bar. */
export function barDrawer({ bars, rows }: ColumnSummary, width: number): (index: number) => Segments {
  const labelWidth = Math.min(
    Math.floor(width * LABELS_SHARE),
    Math.max(...bars.map(({ label }) => widthOf(printable(label)))),
  )
  const most = Math.max(1, ...bars.map(({ count }) => count))
  const countWidth = String(most).length + 2
  const room = Math.max(1, Math.min(WIDEST_BAR, width - labelWidth - countWidth - PERCENT_WIDTH - '    '.length))
  return (index) => {
    const { label, count } = bars[index]!
    const eighths = Math.max(Math.sign(count), Math.round((count / most) * room * BAR_ENDS.length))
    const bar = '█'.repeat(Math.floor(eighths / BAR_ENDS.length)) + BAR_ENDS[eighths % BAR_ENDS.length]!
    return [
      ...fit([segment(label, 'string')], labelWidth),
      segment(String(count).padStart(countWidth), 'number'),
      segment(`${((100 * count) / rows).toFixed(1)}%`.padStart(PERCENT_WIDTH), 'muted'),
      segment(` ${padEnd(bar, room)}`, 'key'),
    ]
  }
}
