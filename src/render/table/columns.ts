/** Measuring the columns of a grid. */
import type { SpanColumn } from '../../rows/columns/span-column.js'
import { isContainer, type Value } from '../../tree/value.js'
import { printable, widthOf } from '../../printing/cells.js'
import { hintFor, type Grid } from '../../printing/grid.js'
import type { PrintOptions } from '../../printing/options.js'
import { slotOf, type Slot } from '../../printing/palette.js'
import { Fitter, summary } from '../../printing/summary.js'
import { isShownAsSpan, slotOfSpan, spanWidth, UNSURE } from './span-cells.js'
import type { ColumnNeed } from './widths.js'

export interface Column extends ColumnNeed {
  readonly title: string
  readonly isRightAligned: boolean
}

/** Text keeps a sixth of the table, within these bounds, before a column is left out. */
const LEAST_TEXT = { narrow: 8, wide: 20 }
/** A few long cells are cut rather than have another column left out. */
const WHOLE_SHARE = 0.95
/** Among other columns, a nested value that is longer than this is summed up. */
const WIDEST_NESTED = 40

export function measureColumns(grid: Grid, options: PrintOptions): Column[] {
  const { width = Infinity } = options
  const isRecords = grid.kind === 'records'
  const stats = grid.columns.map(() => ({
    widest: 0,
    least: 0,
    numbers: 0,
    others: 0,
    texts: new Array<number>(LEAST_TEXT.wide + 1).fill(0),
  }))
  const nestedWidth = isRecords && width < Infinity ? Math.min(width, WIDEST_NESTED) : width
  const leastText = Math.max(LEAST_TEXT.narrow, Math.min(LEAST_TEXT.wide, Math.floor(width / 6)))
  const fitter = new Fitter()
  const count = (stat: (typeof stats)[number], kind: Slot, cells: number): void => {
    if (cells > stat.widest) stat.widest = cells
    if (kind === 'number') {
      // A number that is cut misleads, so it gets all its room or none.
      if (cells > stat.least) stat.least = cells
      stat.numbers++
      return
    }
    if (kind !== 'null') stat.others++
    if (kind !== 'muted') stat.texts[Math.min(cells, leastText)]!++
  }
  const countValue = (stat: (typeof stats)[number], cell: Value | undefined): void => {
    if (cell === undefined) return
    fitter.fit(cell, isContainer(cell) ? nestedWidth : width)
    if (isContainer(cell)) stat.least = Math.max(stat.least, Math.min(fitter.width, summary(cell).length))
    count(stat, slotOf(cell), fitter.width)
  }
  const countSpans = (stat: (typeof stats)[number], column: SpanColumn): void => {
    const { kinds } = column
    for (let row = 0; row < kinds.length; row++) {
      const cells = isShownAsSpan(kinds[row]!) ? spanWidth(column, row) : UNSURE
      if (cells === UNSURE || cells > width) countValue(stat, column.at(row))
      else count(stat, slotOfSpan(kinds[row]!), cells)
    }
  }
  if (grid.batches)
    for (const { columns } of grid.batches()) columns.forEach((column, at) => countSpans(stats[at]!, column))
  else {
    for (let row = 0; row < grid.size; row++) {
      const cells = grid.row(row)
      for (let column = 0; column < stats.length; column++) countValue(stats[column]!, cells[column])
    }
  }
  return grid.columns.map((name, column) => {
    const { widest, least, numbers, others, texts } = stats[column]!
    const hint = isRecords ? hintFor(name, options) : {}
    const title = printable(isRecords ? (hint.title ?? name) : name.toUpperCase())
    const natural = Math.max(1, widthOf(title), Math.min(widest, hint.maxWidth ?? Infinity))
    return {
      title,
      natural,
      least: Math.min(natural, Math.max(1, least, usualWidth(texts), Math.min(widthOf(title), leastText))),
      isRequired: hint.required,
      comesFirst: hint.widensFirst,
      isRightAligned: hint.align ? hint.align === 'right' : isRecords && numbers > 0 && others === 0,
    }
  })
}

/** The width that shows nearly every cell whole. `counts` has the number of cells of each width. */
function usualWidth(counts: readonly number[]): number {
  let wanted = WHOLE_SHARE * counts.reduce((sum, count) => sum + count, 0)
  return counts.findIndex((count) => (wanted -= count) <= 0)
}

/** The later rows of a stream may be longer than the first few. The widest text gets whatever room is left. */
export function withRoomToGrow(columns: readonly Column[], width: number): Column[] {
  const texts = columns.filter((column) => !column.isRightAligned)
  const widest = texts.toSorted((a, b) => a.natural - b.natural).at(-1)
  return columns.map((column) => {
    const spare = column === widest && width < Infinity ? width : column.isRightAligned ? 6 : 16
    return { ...column, natural: column.natural + spare }
  })
}
