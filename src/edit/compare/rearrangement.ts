/** From a delta, which lists only the children that differ, back to parts, for those who must make the change again. */
import { ADDED, type Part } from '../../tree/changes/parts.js'
import type { ChildDelta } from './compare.js'

/** A place in the new container: a run of old children that stayed, or one listed `child`, whose delta has its value. */
export interface Stretch extends Pick<Part, 'from' | 'count'> {
  readonly child?: ChildDelta
}

/** The whole new container, in order. Old children that are not in `listed` keep their order, and fill the gaps. */
export function* stretchesOf(listed: readonly ChildDelta[], newSize: number): Generator<Stretch> {
  const isListed = new Uint8Array(newSize + listed.length)
  for (const { from } of listed) if (from !== ADDED) isListed[from] = 1
  let from = 0
  let to = 0
  // One turn more than there are children fills the gap after the last.
  for (let index = 0; index <= listed.length; index++) {
    const child = listed[index]
    if (child && child.new === undefined) continue
    for (const end = child?.position ?? newSize; to < end;) {
      while (isListed[from]) from++
      const start = from
      for (; to < end && !isListed[from]; to++) from++
      yield { from: start, count: from - start }
    }
    if (child) yield { from: child.from, count: 1, child }
    to++
  }
}

/** Whether an item came to its place by being added or moved. */
export function hasArrived({ old, isMoved }: ChildDelta): boolean {
  return old === undefined || isMoved
}

export interface Rearrangement {
  /** Only an item that was added or moved is listed. One that just changed inside is in a run. */
  readonly stretches: readonly Stretch[]
  /** Old positions, in order. */
  readonly removed: readonly number[]
}

/** `children` are the deltas of a list that now has `newSize` items. */
export function rearrangementOf(children: readonly ChildDelta[], newSize: number): Rearrangement {
  const listed = children.filter((child) => child.new === undefined || hasArrived(child))
  const removed = listed.filter((child) => child.new === undefined).map(({ from }) => from)
  return { stretches: [...stretchesOf(listed, newSize)], removed }
}
