/**
 * Where the children of a changed element go. The tree groups children by name, so it cannot say how unlike ones were
 * interleaved. Each old child therefore leaves a slot, and the children of a name move only among that name's slots.
 */
import { align } from '../../../edit/align.js'
import { ADDED, isReordered, singly } from '../../../tree/changes/parts.js'
import { OutputError } from '../../../support/errors.js'
import type { Dict, Value } from '../../../tree/value.js'
import { itemsOf } from '../shape.js'

export interface Child {
  /** Its position among all the old children, or `ADDED`. */
  readonly from: number
  readonly name: string
  readonly value: Value
}

/** An element in which the order of the children is data. */
export interface FixedOrder {
  readonly name: string
  /** The gaps that hold text. Gap n is the one before child n. */
  readonly gapsWithText: ReadonlySet<number>
  /** Put a child whose place is in doubt after the one before it in the tree, rather than refuse it. */
  readonly force?: boolean
}

export function unknownPlace(parent: string, what: string): OutputError {
  return new OutputError(`the order inside <${parent}> is data, and the edit does not tell where ${what} belongs`, {
    hint: 'edit the element as text, as E does in the TUI; --in-place --force puts a child after the one before it in the tree',
  })
}

/**
 * For each old child, the children that stand in its place now: none if it is deleted, and more if some are added.
 * `oldNames` are the names of the old children in the order of the text.
 */
export function placeChildren(oldNames: readonly string[], before: Dict, after: Dict, fixed?: FixedOrder): Child[][] {
  const positions = new Map<string, number[]>()
  oldNames.forEach((name, at) => positions.get(name)?.push(at) ?? positions.set(name, [at]))
  const keyParts = singly(align(before, after))
  const groups = keyParts.map(({ from }, at) => {
    const [name, items] = [after.keyAt(at), itemsOf(after.valueAt(at))]
    const own = from === ADDED ? [] : positions.get(before.keyAt(from))!
    const parts = from === ADDED ? [] : singly(align(itemsOf(before.valueAt(from)), items))
    const children = items.items().map((value, to) => ({ from: own[parts[to]?.from ?? ADDED] ?? ADDED, name, value }))
    if (!fixed) return { children, firstSlot: own[0] }
    const placed = inPlacesOfDeleted(children, own)
    if (!fixed.force) checkPlacesKnown(placed, oldNames, from === ADDED ? undefined : before.keyAt(from), fixed)
    return { children: placed, firstSlot: own[0] }
  })
  const slots = oldNames.map((): Child[] => [])
  if (!fixed && isReordered(keyParts)) {
    const all = groups.flatMap(({ children }) => children)
    fill(slots, all, 0)
    return slots
  }
  const lastSlots = groups.map(({ children, firstSlot }) =>
    firstSlot === undefined ? undefined : fill(slots, children, firstSlot),
  )
  // A new name goes after the name before it, and after all old children if no old name follows.
  const lastOldName = lastSlots.findLastIndex((slot) => slot !== undefined)
  const leading: Child[] = []
  let slot: number | undefined
  groups.forEach(({ children }, at) => {
    slot = lastSlots[at] ?? (at > lastOldName ? slots.findLastIndex(isFilled) : slot)
    if (lastSlots[at] === undefined) for (const child of children) (slots[slot ?? -1] ?? leading).push(child)
  })
  const first = Math.max(0, slots.findIndex(isFilled))
  slots[first] = [...leading, ...slots[first]!]
  return slots
}

/** A run of added children of one name, between the slots of the kept ones around it. */
interface AddedRun {
  readonly first: number
  readonly count: number
  /** Undefined at the start, or the end, of the children. */
  readonly slotBefore: number | undefined
  readonly slotAfter: number | undefined
}

function keptSlots(children: readonly Child[]): number[] {
  return children.flatMap(({ from }) => (from === ADDED ? [] : [from])).sort((a, b) => a - b)
}

function* addedRuns(children: readonly Child[]): Generator<AddedRun> {
  const slots = keptSlots(children)
  let keptCount = 0
  for (let at = 0; at < children.length; at++, keptCount++) {
    const first = at
    while (children[at]?.from === ADDED) at++
    if (at > first) yield { first, count: at - first, slotBefore: slots[keptCount - 1], slotAfter: slots[keptCount] }
  }
}

/** Where as many children were added as were deleted, the new ones replace the old. `own` are the old slots of their name. */
function inPlacesOfDeleted(children: readonly Child[], own: readonly number[]): Child[] {
  const placed = [...children]
  const ranks = new Map<number | undefined, number>(own.map((slot, rank) => [slot, rank]))
  for (const { first, count, slotBefore, slotAfter } of addedRuns(children)) {
    const freed = own.slice((ranks.get(slotBefore) ?? -1) + 1, ranks.get(slotAfter))
    if (freed.length === count) freed.forEach((from, at) => (placed[first + at] = { ...placed[first + at]!, from }))
  }
  return placed
}

/** A new child has just one place if no text, and no child of another name, stands between its neighbours in the list. */
function checkPlacesKnown(
  children: readonly Child[],
  oldNames: readonly string[],
  oldName: string | undefined,
  { name, gapsWithText }: FixedOrder,
): void {
  for (const { first, slotBefore = -1, slotAfter = oldNames.length } of addedRuns(children)) {
    for (let at = slotBefore + 1; at <= slotAfter; at++) {
      if (gapsWithText.has(at) || (at < slotAfter && oldNames[at] !== oldName))
        throw unknownPlace(name, `the new <${children[first]!.name}>`)
    }
  }
}

/** Every child, as an added one. */
export function newChildrenOf(children: Dict): Child[] {
  return [...children.entries()].flatMap(([name, field]) =>
    itemsOf(field)
      .items()
      .map((value) => ({ from: ADDED, name, value })),
  )
}

function isFilled(slot: readonly Child[]): boolean {
  return slot.length > 0
}

/** Puts children, in their order, into the slots of those among them that are kept. Returns the last slot used. */
function fill(slots: Child[][], children: readonly Child[], spareSlot: number): number {
  const own = keptSlots(children)
  let slot = own[0] ?? spareSlot
  let taken = 0
  for (const child of children) {
    if (child.from !== ADDED) slot = own[taken++]!
    slots[slot]!.push(child)
  }
  return slot
}
