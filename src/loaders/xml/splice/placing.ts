/**
 * Where the children of a changed element go. The tree groups children by name, so it cannot say how unlike ones were
 * interleaved. Each old child therefore leaves a slot, and the children of a name move only among that name's slots.
 */
import { align } from '../../../edit/align.js'
import { ADDED, isReordered, singly } from '../../../tree/changes/parts.js'
import type { Dict, Value } from '../../../tree/value.js'
import { itemsOf } from '../shape.js'

export interface Child {
  /** Its position among all the old children, or `ADDED`. */
  readonly from: number
  readonly name: string
  readonly value: Value
}

/**
 * For each old child, the children that stand in its place now: none if it is deleted, and more if some are added.
 * `oldNames` are the names of the old children in the order of the text.
 */
export function placeChildren(oldNames: readonly string[], before: Dict, after: Dict): Child[][] {
  const positions = new Map<string, number[]>()
  oldNames.forEach((name, at) => positions.get(name)?.push(at) ?? positions.set(name, [at]))
  const keyParts = singly(align(before, after))
  const groups = keyParts.map(({ from }, at) => {
    const [name, items] = [after.keyAt(at), itemsOf(after.valueAt(at))]
    const own = from === ADDED ? [] : positions.get(before.keyAt(from))!
    const parts = from === ADDED ? [] : singly(align(itemsOf(before.valueAt(from)), items))
    const children = items.items().map((value, to) => ({ from: own[parts[to]?.from ?? ADDED] ?? ADDED, name, value }))
    return { children, firstSlot: own[0] }
  })
  const slots = oldNames.map((): Child[] => [])
  if (isReordered(keyParts)) {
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
  const own = children.flatMap(({ from }) => (from === ADDED ? [] : [from])).sort((a, b) => a - b)
  let slot = own[0] ?? spareSlot
  let taken = 0
  for (const child of children) {
    if (child.from !== ADDED) slot = own[taken++]!
    slots[slot]!.push(child)
  }
  return slot
}
