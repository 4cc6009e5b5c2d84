/** What differs between two values, as a tree. Subtrees that are shared, or have the same bytes, are not entered. */
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { EMPTY_DICT, EMPTY_LIST } from '../../tree/built.js'
import { ADDED, isReordered } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { haveSameBytes } from '../../tree/order.js'
import type { Step } from '../../tree/path.js'
import { List, type Container, type Dict } from '../../tree/value.js'
import { Children } from './children.js'
import { movedElementNames } from './moved-elements.js'
import { pairItems, type ChosenKey } from './pair-items.js'
import { pairAsSaved, pairEntries, type Link, type Pairing } from './pairing.js'
import { areComparableInside, isPlainlySame } from './same-data.js'
import { stayingInOrder } from './subsequences.js'

/** A value that was added, removed, replaced, moved, or changed inside. */
export interface Delta {
  /** Undefined if it was added. */
  readonly old: MarkedValue | undefined
  /** Undefined if it was removed. */
  readonly new: MarkedValue | undefined
  /**
   * The children that differ, in the new order, with each removed one where it used to be. Empty for a value that only
   * moved. Undefined for one that was added, removed or replaced as a whole.
   */
  readonly children: readonly ChildDelta[] | undefined
}

export interface ChildDelta extends Delta {
  /** Its key or position in the old container. Undefined if it was added. */
  readonly oldStep: Step | undefined
  /** Its key or position in the new container. Undefined if it was removed. */
  readonly newStep: Step | undefined
  /** Its position in the new container. A removed child has that of the child that follows it, or else the size. */
  readonly position: number
  /** Whether it left its order among its siblings. One that was only shifted by an insertion has not moved. */
  readonly isMoved: boolean
  /** The key by which an item was paired, such as `name: "web"`. It is text from the data, and not yet printable. */
  readonly name: string | undefined
}

export interface CompareOptions {
  /** Pair items by this key, in the lists that have it. */
  readonly chosenKey?: ChosenKey
  /**
   * The new value was made from the old one by updates, and what a save would change is wanted. Children are then paired
   * by their history, in time that follows the size of the edit; and key order and a number's spelling count.
   */
  readonly isEdit?: boolean
}

/** Undefined if they are the same. An undefined value stands for a side that has nothing, such as a missing file. */
export function compareValues(
  before: MarkedValue | undefined,
  after: MarkedValue | undefined,
  options: CompareOptions = {},
): Delta | undefined {
  if (before === after) return undefined
  const whole = { old: before, new: after, children: undefined }
  if (before === undefined || after === undefined) return whole
  if (!areComparableInside(before, after)) return isPlainlySame(before, after) ? undefined : whole
  const children = trampoline(compareChildren(before as Container, after as Container, options))
  return children.length > 0 ? { ...whole, children } : undefined
}

/** For a reader: a whole document that is added or removed, as the addition or removal of each of its children. */
export function childByChild(delta: Delta): Delta {
  if (delta.old !== undefined && delta.new !== undefined) return delta
  const whole = delta.old === undefined ? delta.new : delta.old
  const empty = whole instanceof List ? EMPTY_LIST : EMPTY_DICT
  const opened = delta.old === undefined ? compareValues(empty, whole) : compareValues(whole, empty)
  return opened?.children ? opened : delta
}

function pairingOf(before: Children, after: Children, { isEdit, chosenKey }: CompareOptions): Pairing {
  if (isEdit) return haveSameBytes(before.container, after.container) ? allKept(before) : pairAsSaved(before, after)
  return before.container instanceof List ? pairItems(before, after, chosenKey) : pairEntries(before, after)
}

function allKept({ size }: Children): Pairing {
  return { links: [{ from: 0, count: size, mayDiffer: false }] }
}

function* compareChildren(
  oldParent: Container,
  newParent: Container,
  options: CompareOptions,
): Recursion<ChildDelta[]> {
  const before = new Children(oldParent)
  const after = new Children(newParent)
  const { links: runs, key } = pairingOf(before, after, options)
  const orderCounts = options.isEdit === true || oldParent instanceof List
  // Moves are counted by the child, so that one item passes a thousand and not the other way round.
  const links = isReordered(runs) ? runs.flatMap(singleLinks) : runs
  const stays = stayingInOrder(links.map(({ from }) => from))
  const removed = removedPositions(links, before.size)

  const deltas: ChildDelta[] = []
  let position = 0
  const report = (from: number, isKept: boolean, children?: ChildDelta[], isMoved = false): void => {
    const old = from === ADDED ? undefined : before.at(from)
    const fresh = isKept ? after.at(position) : undefined
    const oldStep = from === ADDED ? undefined : before.stepAt(from)
    const newStep = isKept ? after.stepAt(position) : undefined
    const name = key?.nameOf(unmarked(isKept ? fresh! : old!))
    deltas.push({ old, new: fresh, children, oldStep, newStep, position, isMoved, name })
  }
  let reportedRemovals = 0
  /** Reports the children that were removed before the next one that stays, looking from this link on. */
  const reportRemovals = (linkIndex: number): void => {
    if (reportedRemovals === removed.length) return
    const limit = links[stays.indexOf(true, linkIndex)]?.from ?? before.size
    while (reportedRemovals < removed.length && removed[reportedRemovals]! < limit) {
      report(removed[reportedRemovals++]!, false)
    }
  }

  reportRemovals(0)
  for (const [index, { from, count, mayDiffer }] of links.entries()) {
    let children: ChildDelta[] | undefined = mayDiffer ? undefined : []
    if (mayDiffer && from !== ADDED) {
      const [old, fresh] = [before.at(from), after.at(position)]
      if (areComparableInside(old, fresh))
        children = yield compareChildren(old as Container, fresh as Container, options)
    }
    const isMoved = orderCounts && from !== ADDED && !stays[index]
    if (isMoved || children === undefined || children.length > 0) report(from, true, children, isMoved)
    position += count
    if (stays[index]) reportRemovals(index + 1)
  }
  return options.isEdit || !oldParent.marks?.order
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
    itemsUnder(name).flatMap((item) => (item.new === undefined ? [item.oldStep as number] : []))
  const added = (name: string): number[] =>
    itemsUnder(name).flatMap((item) => (item.old === undefined ? [item.position] : []))
  const all = [...deltas]
  for (const name of movedElementNames(before, after, removed, added)) {
    const at = all.findIndex(({ newStep }) => newStep === name)
    const unchanged = { old: before.get(name), new: after.get(name), children: [], name: undefined }
    if (at >= 0) all[at] = { ...all[at]!, isMoved: true }
    else all.push({ ...unchanged, oldStep: name, newStep: name, position: after.positionOf(name), isMoved: true })
  }
  return all.sort((a, b) => a.position - b.position)
}

function singleLinks(link: Link): Link | Link[] {
  if (link.count === 1) return link
  return Array.from({ length: link.count }, (_, at) => ({ from: link.from + at, count: 1, mayDiffer: false }))
}

/** The old positions that no link names, in order. */
function removedPositions(links: readonly Link[], oldSize: number): number[] {
  const kept = links.filter(({ from }) => from !== ADDED)
  if (kept.reduce((sum, { count }) => sum + count, 0) === oldSize) return []
  const removed: number[] = []
  let next = 0
  for (const { from, count } of kept.sort((a, b) => a.from - b.from)) {
    while (next < from) removed.push(next++)
    next = from + count
  }
  while (next < oldSize) removed.push(next++)
  return removed
}
