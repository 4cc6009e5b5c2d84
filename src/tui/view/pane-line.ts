import { commentLine } from '../../loaders/comments.js'
import type { Container } from '../../tree/value.js'
import type { Model } from '../model.js'
import type { Pane } from '../panes/pane.js'
import { isSamePath, type Row } from '../panes/row.js'
import { segment, type Segment, type Segments } from './segments.js'

/** What a click at `from` or further right hits. */
export interface Target {
  readonly from: number
  readonly column?: string
  readonly isFoldMark?: boolean
}

export interface PaneLine {
  readonly segments: Segments
  readonly row?: Row
  readonly targets: readonly Target[]
}

/** The first cell of a row shows the cursor, also without colour, and the marks of `--pick`. */
export function gutter(model: Model, pane: Pane, row: Row): Segment {
  const path = pane === model.pane && model.picked.length > 0 && !row.batchSize ? row.path : undefined
  const isMarked = path && model.picked.some((mark) => isSamePath(pane.table ? mark.slice(0, path.length) : mark, path))
  return segment(isMarked ? '*' : row === pane.cursor ? '›' : ' ', 'prompt')
}

/** What is said beside a node: its comment in the file, or what a token's claim means. */
export function remarkOn(model: Model, pane: Pane, row: Row): string | undefined {
  if (row.level < 2 || row.batchSize) return undefined
  const { overlay, sources, comments, setup } = model
  const remarks =
    overlay?.kind === 'decoded' ? overlay.remarks : sources.find(({ format }) => format.remarks)?.format.remarks
  const { step } = row
  const remark = typeof step === 'string' ? remarks?.on(step, row.value, row.level - 1, setup.now) : undefined
  if (remark) return `(${remark})`
  const comment = pane === model.pane ? comments?.on(row.parent!.value as Container, row.position) : undefined
  return comment && commentLine(comment)
}
