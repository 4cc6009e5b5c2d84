/** What differs between two values, as a tree. Subtrees that are shared, or have the same bytes, are not entered. */
import { pausableTrampoline, toEnd, type Pausable, type PausableRecursion } from '../../support/pausable.js'
import { EMPTY_DICT, EMPTY_LIST } from '../../tree/built.js'
import { ADDED, isReordered, LONG_LIST, removedPositions, sourcesOf, type Part } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { haveSameBytes } from '../../tree/order.js'
import type { Step } from '../../tree/path.js'
import { List, type Container, type Dict } from '../../tree/value.js'
import { alignPausably } from '../align-pausably.js'
import { isAsItWas } from '../difference.js'
import { Children } from './children.js'
import type { ItemKey } from './item-keys.js'
import { movedElementNames } from './moved-elements.js'
import { pairItems, type ChosenKey } from './pair-items.js'
import { pairEntries, type Pairing } from './pairing.js'
import { areComparableInside, isPlainlySame } from './same-data.js'
import { stayingInOrder } from './subsequences.js'

/** A value that was added, removed, replaced, moved, or changed inside. */
export interface Delta {
  /** Undefined if it was added. */
  readonly old: MarkedValue | undefined
  /** Undefined if it was removed. */
  readonly new: MarkedValue | undefined
  /**
   * The children that differ, in the new order, with each removed one where it used to be. Empty for a value that was
   * only moved, renamed or commented. Undefined for one that was added, removed or replaced as a whole.
   */
  readonly children: readonly ChildDelta[] | undefined
}

export interface ChildDelta extends Delta {
  /** Its key or position in the old container. Undefined if it was added. */
  readonly oldStep: Step | undefined
  /** Its key or position in the new container. Undefined if it was removed. */
  readonly newStep: Step | undefined
  /** Its position in the old container, or `ADDED`. */
  readonly from: number
  /** Its position in the new container. A removed child has that of the child that follows it, or else the size. */
  readonly position: number
  /** Whether it left its order among its siblings. One that was only shifted by an insertion has not moved. */
  readonly isMoved: boolean
  /** The key by which an item was paired, such as `name: "web"`. It is text from the data, and not yet printable. */
  readonly name: string | undefined
  /** What the items of its list were paired by, if by a key. */
  readonly key?: ItemKey
}

export interface CompareOptions {
  /** Pair items by this key, in the lists that have it. */
  readonly chosenKey?: ChosenKey
  /** The order of a list's items is no difference, so none counts as moved. */
  readonly isUnordered?: boolean
  /**
   * The new value was made from the old one by updates, and what a save would change is wanted. Children are then paired
   * as a save pairs them, in time that follows the size of the edit. Key order and spelling count, and a renamed entry
   * is one child whose two steps differ.
   */
  readonly isEdit?: boolean
  /** With this, a child whose comments differ is reported too, even if nothing in it does. */
  readonly comments?: CommentComparison
}

export interface CommentComparison {
  /** False if no children of these containers can differ in their comments. */
  mayDiffer(before: Container, after: Container): boolean
  differ(before: Container, from: number, after: Container, position: number): boolean
}

/** Undefined if they are the same. An undefined value stands for a side that has nothing, such as a missing file. */
function* comparing(
  before: MarkedValue | undefined,
  after: MarkedValue | undefined,
  options: CompareOptions,
): Pausable<Delta | undefined> {
  if (before === after) return undefined
  const whole = { old: before, new: after, children: undefined }
  if (before === undefined || after === undefined) return whole
  if (options.isEdit && needsNoEdit(before, after)) return undefined
  if (!areComparableInside(before, after)) return !options.isEdit && isPlainlySame(before, after) ? undefined : whole
  const children = yield* pausableTrampoline(compareChildren(before as Container, after as Container, options))
  return children.length > 0 ? { ...whole, children } : undefined
}

/** The comparison, run with no pause. */
export function compareValues(
  before: MarkedValue | undefined,
  after: MarkedValue | undefined,
  options: CompareOptions = {},
): Delta | undefined {
  return toEnd(comparing(before, after, options))
}

/** The comparison of a value with the one that edits made of it. */
export function changesBetween(
  before: MarkedValue,
  after: MarkedValue,
  comments?: CommentComparison,
): Pausable<Delta | undefined> {
  return comparing(before, after, { isEdit: true, comments })
}

/** For a reader: a whole document that is added or removed, as the addition or removal of each of its children. */
export function childByChild(delta: Delta): Delta {
  if (delta.old !== undefined && delta.new !== undefined) return delta
  const whole = delta.old === undefined ? delta.new : delta.old
  const empty = whole instanceof List ? EMPTY_LIST : EMPTY_DICT
  const opened = delta.old === undefined ? compareValues(empty, whole) : compareValues(whole, empty)
  return opened?.children ? opened : delta
}

function needsNoEdit(before: MarkedValue, after: MarkedValue): boolean {
  return isAsItWas(before, after) || haveSameBytes(unmarked(before), unmarked(after))
}

function* compareChildren(
  oldParent: Container,
  newParent: Container,
  options: CompareOptions,
): PausableRecursion<ChildDelta[]> {
  const { isEdit = false, chosenKey, isUnordered = false } = options
  const before = new Children(oldParent, !isEdit)
  const after = new Children(newParent, !isEdit)
  let pairing: Pairing
  if (isEdit) pairing = { parts: yield* alignPausably(oldParent, newParent) }
  else
    pairing = oldParent instanceof List ? pairItems(before, after, chosenKey, isUnordered) : pairEntries(before, after)
  const { parts, key } = pairing
  const orderCounts = isEdit || (oldParent instanceof List && !isUnordered)
  const comments = options.comments?.mayDiffer(oldParent, newParent) ? options.comments : undefined
  const stays = partsThatStay(parts, isEdit ? parts.length : Infinity)
  const removed = removedPositions(parts, before.size)

  const deltas: ChildDelta[] = []
  let position = 0
  const report = (from: number, delta: Delta, isMoved: boolean): void => {
    const { old, new: fresh, children } = delta
    const oldStep = old === undefined ? undefined : before.stepAt(from)
    const newStep = fresh === undefined ? undefined : after.stepAt(position)
    const name = key?.nameOf(unmarked(fresh === undefined ? old! : fresh))
    deltas.push({ old, new: fresh, children, oldStep, newStep, from, position, isMoved, name, key })
  }
  let reportedRemovals = 0
  /** Reports the removed children that stood before the first part that stays, looking from `parts[start]` on. */
  function* reportRemovals(start: number): Pausable<void> {
    const limit = parts[stays.indexOf(true, start)]?.from ?? before.size
    while (reportedRemovals < removed.length && removed[reportedRemovals]! < limit) {
      const from = removed[reportedRemovals++]!
      report(from, { old: before.at(from), new: undefined, children: undefined }, false)
      yield
    }
  }

  if (removed.length > 0) yield* reportRemovals(0)
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index]!
    const isMoved = orderCounts && part.from !== ADDED && !stays[index]
    const isReported = isMoved || part.key !== undefined
    const end = position + part.count
    // An untouched run is entered only if it moved, or for its comments. Any other part is a single child.
    for (
      let from = part.from;
      position < end && (isReported || comments || part.value !== undefined);
      from++, position++
    ) {
      const old = from === ADDED ? undefined : before.at(from)
      const fresh = after.at(position)
      let children: ChildDelta[] | undefined
      if (old === undefined) children = undefined
      else if (part.value === undefined || (isEdit && needsNoEdit(old, fresh))) children = []
      else if (areComparableInside(old, fresh))
        children = yield compareChildren(old as Container, fresh as Container, options)
      const isCommented = old !== undefined && comments?.differ(oldParent, from, newParent, position)
      if (isReported || isCommented || children?.length !== 0) report(from, { old, new: fresh, children }, isMoved)
      yield parts.length >= LONG_LIST ? position / after.size : undefined
    }
    position = end
    if (stays[index] && reportedRemovals < removed.length) yield* reportRemovals(index + 1)
  }
  return isEdit || isUnordered || !oldParent.marks?.order
    ? deltas
    : withMovedElements(oldParent as Dict, newParent as Dict, deltas)
}

/** In XML whose order is data, a key counts as moved if one of its elements stands elsewhere among the siblings. */
function withMovedElements(before: Dict, after: Dict, deltas: ChildDelta[]): ChildDelta[] {
  const itemsUnder = (name: string): readonly ChildDelta[] => {
    const delta = deltas.find(({ newStep }) => newStep === name)
    return (delta?.new instanceof List && delta.children) || []
  }
  const removed = (name: string): number[] =>
    itemsUnder(name).flatMap((item) => (item.new === undefined ? [item.from] : []))
  const added = (name: string): number[] =>
    itemsUnder(name).flatMap((item) => (item.old === undefined ? [item.position] : []))
  const all = [...deltas]
  for (const name of movedElementNames(before, after, removed, added)) {
    const at = all.findIndex(({ newStep }) => newStep === name)
    const unchanged = { old: before.get(name), new: after.get(name), children: [], name: undefined }
    const place = { oldStep: name, newStep: name, from: before.positionOf(name), position: after.positionOf(name) }
    if (at >= 0) all[at] = { ...all[at]!, isMoved: true }
    else all.push({ ...unchanged, ...place, isMoved: true })
  }
  return all.sort((a, b) => a.position - b.position)
}

/**
 * For each part, whether it keeps its order; the other old children have moved. Children are counted, not parts: when one
 * item passes a run of a thousand, it is the one item that moved. A run counts as no more than `mostPerRun` children,
 * which bounds the work in a very long list.
 */
function partsThatStay(parts: readonly Part[], mostPerRun: number): boolean[] {
  if (!isReordered(parts)) return parts.map(({ from }) => from !== ADDED)
  const shortened = parts.map(({ from, count }) => ({ from, count: Math.min(count, mostPerRun) }))
  const childStays = stayingInOrder(sourcesOf(shortened))
  // A run stays or moves as a whole, so its last child speaks for it.
  let end = 0
  return shortened.map(({ count }) => {
    end += count
    return childStays[end - 1]!
  })
}
