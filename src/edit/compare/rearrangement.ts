/** How the items of a list were added, removed and moved, for the outputs that must do it again. */
import type { MarkedValue } from '../../tree/marks.js'
import type { ChildDelta } from './compare.js'

/** A stretch of the new list. */
export type Stretch =
  | { readonly kind: 'stayed'; readonly from: number; readonly count: number }
  | { readonly kind: 'moved'; readonly from: number }
  | { readonly kind: 'added'; readonly value: MarkedValue }

export interface Rearrangement {
  /** The whole new list, in order. */
  readonly stretches: readonly Stretch[]
  /** Old positions, in order. */
  readonly removed: readonly number[]
}

/** Whether an item came to its place by being added or moved. */
export function hasArrived({ old, isMoved }: ChildDelta): boolean {
  return old === undefined || isMoved
}

/** `children` are the deltas of a list that now has `newSize` items. */
export function rearrangementOf(children: readonly ChildDelta[], newSize: number): Rearrangement {
  const removed = children.filter((child) => child.new === undefined).map(({ oldStep }) => oldStep as number)
  const departed = new Set([...removed, ...children.filter(({ isMoved }) => isMoved).map(({ oldStep }) => oldStep)])
  const stretches: Stretch[] = []
  let from = 0
  let to = 0
  /** Every new position up to `end` is filled by the next old item that did not depart. */
  const stayUpTo = (end: number): void => {
    while (to < end) {
      while (departed.has(from)) from++
      const start = from
      for (; to < end && !departed.has(from); to++) from++
      stretches.push({ kind: 'stayed', from: start, count: from - start })
    }
  }
  for (const child of children.filter(hasArrived)) {
    stayUpTo(child.position)
    stretches.push(
      child.isMoved ? { kind: 'moved', from: child.oldStep as number } : { kind: 'added', value: child.new! },
    )
    to++
  }
  stayUpTo(newSize)
  return { stretches, removed }
}
