/** What edits have changed, as a `Delta`. It is `compareValues` with pauses: that takes over below the outer levels. */
import { compareValues, type ChildDelta, type Delta } from '../../edit/compare/compare.js'
import { areComparableInside } from '../../edit/compare/same-data.js'
import { stayingInOrder } from '../../edit/compare/subsequences.js'
import { isSame } from '../../edit/difference.js'
import { ADDED } from '../../edit/match-items.js'
import { tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { stepAt } from '../../tree/path.js'
import type { Container } from '../../tree/value.js'
import { NUMBERS_PER_PAUSE, type Pausable } from '../pausable.js'
import { pairChildren } from './pairing.js'
import { LONG_LIST } from './remapped-list.js'

/** A subtree that starts deeper than this, or is an item of a long list, is taken to be small. */
const PAUSED_LEVELS = 16

/** Undefined if nothing has changed. A renamed entry is one child, whose two steps differ. */
export function* changesBetween(before: MarkedValue, after: MarkedValue, depth = 0): Pausable<Delta | undefined> {
  if (isSame(unmarked(before), unmarked(after)) && tagOf(before) === tagOf(after)) return undefined
  if (!areComparableInside(before, after)) return { old: before, new: after, children: undefined }
  if (depth > PAUSED_LEVELS) return compareValues(before, after, { isEdit: true })
  const children = yield* changedChildren(before as Container, after as Container, depth)
  return children.length > 0 ? { old: before, new: after, children } : undefined
}

function* changedChildren(before: Container, after: Container, depth: number): Pausable<ChildDelta[]> {
  const { sources, isUntouched } = yield* pairChildren(before, after)
  const isKept = new Uint8Array(before.size)
  let isReordered = false
  for (let position = 0, last = ADDED; position < after.size; position++) {
    const from = sources[position]!
    if (from === ADDED) continue
    isKept[from] = 1
    isReordered ||= from < last
    last = from
  }
  yield
  const stays = isReordered ? stayingInOrder(Array.from(sources)) : undefined
  const childDepth = after.size >= LONG_LIST ? Infinity : depth + 1

  const deltas: ChildDelta[] = []
  const report = (from: number, position: number, rest: Pick<ChildDelta, 'new' | 'children' | 'isMoved'>): void => {
    const [old, oldStep] = from === ADDED ? [] : [before.markedAt(from), stepAt(before, from)]
    const newStep = rest.new === undefined ? undefined : stepAt(after, position)
    deltas.push({ old, oldStep, newStep, position, name: undefined, ...rest })
  }
  let unchecked = 0
  /** Reports the removed children that stood before the old position `limit`. */
  function* reportRemoved(limit: number, position: number): Pausable<void> {
    for (; unchecked < limit; unchecked++) {
      if (isKept[unchecked]) continue
      report(unchecked, position, { new: undefined, children: undefined, isMoved: false })
      yield
    }
  }

  for (let position = 0; position < after.size; position++) {
    const from = sources[position]!
    const isMoved = from !== ADDED && stays?.[position] === false
    if (from !== ADDED && !isMoved) {
      if (unchecked < from) yield* reportRemoved(from, position)
      unchecked = from + 1
    }
    if (position % NUMBERS_PER_PAUSE === 0) yield position / after.size
    if (isUntouched[position] && !isMoved) continue
    const value = after.markedAt(position)
    if (from === ADDED) report(from, position, { new: value, children: undefined, isMoved })
    else {
      const inner = isUntouched[position] ? undefined : yield* changesBetween(before.markedAt(from), value, childDepth)
      const key = stepAt(after, position)
      const isRenamed = typeof key === 'string' && key !== stepAt(before, from)
      if (inner || isMoved || isRenamed)
        report(from, position, { new: value, children: inner ? inner.children : [], isMoved })
    }
    yield
  }
  yield* reportRemoved(before.size, after.size)
  return deltas
}
