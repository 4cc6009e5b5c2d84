/** What edits have changed, as a `Delta`. It is `compareValues` with pauses: that takes over below the outer levels. */
import { compareValues, type ChildDelta, type Delta } from '../../edit/compare/compare.js'
import { areComparableInside } from '../../edit/compare/same-data.js'
import { stayingInOrder } from '../../edit/compare/subsequences.js'
import { isUnchanged } from '../../edit/difference.js'
import { ADDED, isReordered } from '../../tree/changes/parts.js'
import { haveSameMarks, unmarked, type MarkedValue } from '../../tree/marks.js'
import { stepAt } from '../../tree/path.js'
import { Dict, isContainer, type Container } from '../../tree/value.js'
import { type Pausable } from '../../support/pausable.js'
import { pairChildren, sourcesOf, type Run } from './pairing.js'
import { LONG_LIST } from '../../tree/changes/remapped.js'
import { identical } from '../../tree/order.js'

/** A subtree that starts deeper than this, or is an item of a long list, is taken to be small. */
const PAUSED_LEVELS = 16

/** Whether a value that is put in the place of another changes nothing. One without marks would get those of the place. */
export function isAsItWas(before: MarkedValue, after: MarkedValue): boolean {
  return identical(unmarked(before), unmarked(after)) && (after === unmarked(after) || haveSameMarks(before, after))
}

/** Undefined if nothing has changed. A renamed entry is one child, whose two steps differ. */
export function* changesBetween(before: MarkedValue, after: MarkedValue, depth = 0): Pausable<Delta | undefined> {
  if (isContainer(after) ? identical(unmarked(before), after) : isUnchanged(before, after)) return undefined
  if (!areComparableInside(before, after)) return { old: before, new: after, children: undefined }
  if (depth > PAUSED_LEVELS) return compareValues(before, after, { isEdit: true })
  const children = yield* changedChildren(before as Container, after as Container, depth)
  return children.length > 0 ? { old: before, new: after, children } : undefined
}

/** The old positions that no run has, in order. */
function removedPositions(runs: readonly Run[], oldSize: number): number[] {
  const isKept = new Uint8Array(oldSize)
  for (const { from, count } of runs) if (from !== ADDED) isKept.fill(1, from, from + count)
  const removed: number[] = []
  for (let from = isKept.indexOf(0); from >= 0; from = isKept.indexOf(0, from + 1)) removed.push(from)
  return removed
}

/** Which of the runs keep their order. A long one must not count as moved for the sake of a few that passed it. */
function runsThatStay(runs: readonly Run[]): boolean[] {
  const votes = runs.map(({ count }) => Math.min(count, runs.length))
  const stays = stayingInOrder(sourcesOf(runs.map((run, at) => ({ ...run, count: votes[at]! }))))
  let next = 0
  return votes.map((count) => stays[(next += count) - 1]!)
}

function* changedChildren(before: Container, after: Container, depth: number): Pausable<ChildDelta[]> {
  const runs = yield* pairChildren(before, after)
  const stays = isReordered(runs) ? runsThatStay(runs) : undefined
  const removed = removedPositions(runs, before.size)
  const childDepth = after.size >= LONG_LIST ? Infinity : depth + 1

  const deltas: ChildDelta[] = []
  let position = 0
  const report = (
    from: number,
    value: MarkedValue | undefined,
    children?: Delta['children'],
    isMoved = false,
  ): void => {
    const old = from === ADDED ? undefined : before.markedAt(from)
    const oldStep = from === ADDED ? undefined : stepAt(before, from)
    const newStep = value === undefined ? undefined : stepAt(after, position)
    deltas.push({ old, new: value, children, oldStep, newStep, position, isMoved, name: undefined })
  }
  let reported = 0
  /** Reports the removed children that stood before the old position `limit`. */
  function* reportRemoved(limit: number): Pausable<void> {
    for (; reported < removed.length && removed[reported]! < limit; reported++)
      yield void report(removed[reported]!, undefined)
  }

  for (const [index, { from, count, isUntouched }] of runs.entries()) {
    const isMoved = from !== ADDED && stays?.[index] === false
    if (from !== ADDED && !isMoved && reported < removed.length) yield* reportRemoved(from)
    if (isUntouched && !isMoved) {
      position += count
      continue
    }
    for (let offset = 0; offset < count; offset++, position++) {
      const value = after.markedAt(position)
      if (from === ADDED) report(from, value)
      else {
        const inner = isUntouched ? undefined : yield* changesBetween(before.markedAt(from), value, childDepth)
        const isRenamed = after instanceof Dict && after.keyAt(position) !== stepAt(before, from + offset)
        if (inner || isMoved || isRenamed) report(from + offset, value, inner ? inner.children : [], isMoved)
      }
      yield runs.length >= LONG_LIST ? position / after.size : undefined
    }
  }
  yield* reportRemoved(before.size)
  return deltas
}
