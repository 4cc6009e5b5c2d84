import { changeAt, type RowChange } from '../changes/places.js'
import { epochDate } from '../meaning/epoch.js'
import { commentLine, commentOn, commentRowsOf, selectedComment } from '../comments/row-comments.js'
import { markedChanges, type Model } from '../model.js'
import type { Pane } from '../panes/pane.js'
import { type Row } from '../panes/row.js'
import { isWithin, isSamePath } from '../state/paths.js'
import { faultMark } from './schema-lines.js'
import { highlighted, segment, totalWidth, type Segment, type Segments } from './segments.js'
import { partInView } from './values.js'

/** What a click at `from` or further right hits. */
export interface Target {
  readonly from: number
  readonly column?: string
  readonly isFoldMark?: boolean
}

export interface PaneLine {
  readonly segments: Segments
  readonly row?: Row
  /** Set if it is one of that row's comment lines: which. */
  readonly comment?: number
  readonly targets: readonly Target[]
}

/** The margin's mark, and then the cursor. */
export const GUTTER_WIDTH = 2

const MARGIN_MARKS = {
  added: segment('+', 'added'),
  changed: segment('~', 'changed'),
  moved: segment('>', 'changed'),
  removed: segment('-', 'removed'),
  inside: segment('·', 'changed'),
}

/** Only the document has changes. */
export function changeOf(model: Model, pane: Pane, row: Row): RowChange {
  return changeAt(pane === model.pane ? markedChanges(model) : undefined, row)
}

/** A row that `isWhole` stands for all that is inside it, as a folded one does, or one of a table. */
function marginMark(model: Model, { kind, removedAbove, removedBelow }: RowChange, isWhole: boolean): Segment {
  if (kind && kind !== 'inside') return MARGIN_MARKS[kind]
  // In a comparison, what was removed has lines of its own.
  if (removedAbove.length + removedBelow.length > 0 && !model.setup.comparison) return MARGIN_MARKS.removed
  return kind ? MARGIN_MARKS[isWhole ? 'changed' : 'inside'] : segment(' ')
}

/** It shows the cursor also without colour, and what `--pick` has marked. */
export function gutter(model: Model, pane: Pane, row: Row, change: RowChange, isWhole: boolean): Segment[] {
  const path = pane === model.pane && model.picked.length > 0 && !row.batchSize ? row.path : undefined
  const isPicked =
    path && model.picked.some((picked) => (pane.table ? isWithin(picked, path) : isSamePath(picked, path)))
  return [
    faultMark(model, pane, row, isWhole) ?? marginMark(model, change, isWhole),
    segment(isPicked ? '*' : row === pane.cursor && !selectedComment(pane) ? '›' : ' ', 'prompt'),
  ]
}

/** What a value means: a token's claim, or the date of a count of seconds. */
export function remarkOn(model: Model, row: Row): string | undefined {
  if (row.level < 2 || row.batchSize) return undefined
  const { overlay, sources, setup } = model
  const remarks =
    overlay?.kind === 'decoded'
      ? overlay.layers.at(-1)!.decoding.remarks
      : sources.find(({ format }) => format.remarks)?.format.remarks
  const { step } = row
  if (typeof step !== 'string') return undefined
  return remarks?.on(step, row.value, row.level - 1, setup.now) ?? epochDate(step, row.value)
}

/** What stands after a node's value, in the room that is left: its remark, and its comment in the file. */
export function noteSegments(model: Model, pane: Pane, row: Row, room: number): Segment[] {
  const remark = remarkOn(model, row)
  const remarked = remark ? [segment(`  (${remark})`, 'muted')] : []
  const all = pane === model.pane ? commentOn(row) : undefined
  const isProseSelected = row === pane.cursor && selectedComment(pane)?.kind === 'prose'
  const hasLinesAbove =
    all && !pane.table && (isProseSelected || commentRowsOf(row).some(({ kind }) => kind === 'above'))
  const comment = hasLinesAbove ? { beside: all.beside } : all
  if (!comment) return remarked
  const needle = model.search?.needle
  const text = partInView(commentLine(comment), room - totalWidth(remarked) - 2, needle)
  return [...remarked, segment('  '), ...highlighted(text, 'comment', needle)]
}
