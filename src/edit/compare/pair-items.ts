/** Pairs the items of two lists that have no history in common: by a key, or else by alignment. */
import { ADDED } from '../../tree/changes/parts.js'
import { allUnmarked, unmarked, type MarkedValue } from '../../tree/marks.js'
import { isContainer, type Value } from '../../tree/value.js'
import { ItemMatcher, likeness } from '../match/item-matcher.js'
import { endsWithSameBytes, type Children, type CommonEnds } from './children.js'
import { fingerprintInAnyOrder, fingerprintsOf } from './fingerprints.js'
import { findUsualKey, type ItemKey } from './item-keys.js'
import { partsOf, type Pairing } from './pairing.js'
import { isPlainlySame, isSameData } from './same-data.js'
import { pairInOrder, stayingInOrder } from './subsequences.js'

/** What became of a chosen key in one list. */
export interface KeyUse {
  /** Some of the items that differ. */
  readonly items: readonly Value[]
  /** Whether any item that differs has the key. */
  readonly isFound: boolean
  /** The name of an item that shares its key with another. */
  readonly repeated: string | undefined
}

/** A key that the user chose. */
export interface ChosenKey {
  readonly key: ItemKey
  /** Called for each list that has items that differ. */
  readonly onList: (use: KeyUse) => void
}

export function pairItems(
  before: Children,
  after: Children,
  chosen: ChosenKey | undefined,
  isUnordered: boolean,
): Pairing {
  const ends = commonEnds(before, after)
  const oldMarked = before.between(ends)
  const newMarked = after.between(ends)
  if (oldMarked.length + newMarked.length === 0) return { parts: partsOf(before, after, ends, []) }
  const oldItems = allUnmarked(oldMarked)
  const newItems = allUnmarked(newMarked)

  const isChosenFound = chosen !== undefined && reportUse(chosen, oldItems, newItems)
  const key = isChosenFound ? chosen.key : findUsualKey(oldItems, newItems, before, ends)
  const match = isUnordered ? matchInAnyOrder : matchByAlignment
  const sources = key ? matchByKey(key, oldMarked, newMarked, match) : match(oldMarked, newMarked)
  return { parts: partsOf(before, after, ends, sources), key }
}

/** Lists that are the same data are all ends, so no pairing can make a difference of them. */
function commonEnds(before: Children, after: Children): CommonEnds {
  let { head, tail } = endsWithSameBytes(before, after)
  const shorter = Math.min(before.size, after.size)
  const isOnePairLeft = (): boolean => before.size === after.size && head + tail === shorter - 1
  for (const isSame of [isPlainlySame, isSameData]) {
    // The last pair is left for the comparison itself. Testing it here too would walk it once for each list above it.
    const canGrow = (): boolean => head + tail < shorter && !isOnePairLeft()
    while (canGrow() && isSame(before.at(head), after.at(head))) head++
    while (canGrow() && isSame(before.at(before.size - 1 - tail), after.at(after.size - 1 - tail))) tail++
  }
  return { head, tail }
}

/** Gives whether any item has the key. */
function reportUse({ key, onList }: ChosenKey, oldItems: readonly Value[], newItems: readonly Value[]): boolean {
  let isFound = false
  let repeated: string | undefined
  for (const items of [oldItems, newItems]) {
    const seen = new Set<string>()
    for (const item of items) {
      const signature = key.signatureOf(item)
      if (signature === undefined) continue
      if (seen.has(signature)) repeated ??= key.nameOf(item)
      seen.add(signature)
      isFound = true
    }
  }
  onList({ items: oldItems.length > 0 ? oldItems : newItems, isFound, repeated })
  return isFound
}

/** For each new item, the position of its old partner, or `ADDED`. */
type Match = (before: readonly MarkedValue[], after: readonly MarkedValue[]) => number[]

/** Items that share a key, and those that lack it, are matched among themselves. */
function matchByKey(
  key: ItemKey,
  before: readonly MarkedValue[],
  after: readonly MarkedValue[],
  match: Match,
): number[] {
  const groups = new Map<string | undefined, { oldPositions: number[]; newPositions: number[] }>()
  const groupOf = (item: MarkedValue): { oldPositions: number[]; newPositions: number[] } => {
    const signature = key.signatureOf(unmarked(item))
    let group = groups.get(signature)
    if (!group) groups.set(signature, (group = { oldPositions: [], newPositions: [] }))
    return group
  }
  before.forEach((item, from) => groupOf(item).oldPositions.push(from))
  after.forEach((item, to) => groupOf(item).newPositions.push(to))

  const sources = after.map(() => ADDED)
  for (const { oldPositions, newPositions } of groups.values()) {
    const groupSources = match(
      oldPositions.map((from) => before[from]!),
      newPositions.map((to) => after[to]!),
    )
    groupSources.forEach((source, index) => {
      if (source !== ADDED) sources[newPositions[index]!] = oldPositions[source]!
    })
  }
  return sources
}

/** Items that are equal but for the order of their lists are paired wherever they stand. The rest are aligned. */
function matchInAnyOrder(before: readonly MarkedValue[], after: readonly MarkedValue[]): number[] {
  if (before.length <= 1 && after.length <= 1) return matchByAlignment(before, after)
  const waiting = new Map<number, number[]>()
  for (let from = before.length - 1; from >= 0; from--) {
    const fingerprint = fingerprintInAnyOrder(before[from]!)
    if (!waiting.has(fingerprint)) waiting.set(fingerprint, [])
    waiting.get(fingerprint)!.push(from)
  }
  const sources = after.map((item) => waiting.get(fingerprintInAnyOrder(item))?.pop() ?? ADDED)
  const oldRest = [...waiting.values()].flat().sort((a, b) => a - b)
  const newRest = sources.flatMap((from, to) => (from === ADDED ? to : []))
  matchByAlignment(
    oldRest.map((from) => before[from]!),
    newRest.map((to) => after[to]!),
  ).forEach((source, index) => {
    if (source !== ADDED) sources[newRest[index]!] = oldRest[source]!
  })
  return sources
}

function matchByAlignment(before: readonly MarkedValue[], after: readonly MarkedValue[]): number[] {
  if (before.length === 0 || after.length === 0) return after.map(() => ADDED)
  if (before.length === 1 && after.length === 1) return [0]
  const oldItems = allUnmarked(before)
  const newItems = allUnmarked(after)
  const [oldPrints, newPrints] = fingerprintsOf(before, after)
  const matcher = new ItemMatcher(oldItems, newItems)

  // Equal items. Where some repeat, their order must first tell which is which.
  const doItemsRepeat = hasRepeats(oldPrints) || hasRepeats(newPrints)
  if (doItemsRepeat) pairInOrder(oldPrints, newPrints, (from, to) => matcher.pair(from, to))
  matcher.matchBySignature(
    (_, from) => oldPrints[from],
    (_, to) => newPrints[to],
  )
  // Changed items.
  if (matcher.hasChoices) matcher.matchByTellingField()
  matcher.matchByPlace()

  // To call an item both moved and changed, it must be much like the old one.
  const stays = stayingInOrder(matcher.sources)
  const isEqual = (from: number, to: number): boolean => oldPrints[from] === newPrints[to]
  const sources = matcher.sources.map((from, to) =>
    from === ADDED || stays[to] || isEqual(from, to) || likeness(oldItems[from]!, newItems[to]!) > 0 ? from : ADDED,
  )

  // Scalars are often equal by chance, as in a row of counters. Then comparing place by place says it in fewer lines.
  if (before.length !== after.length || oldItems.some(isContainer) || newItems.some(isContainer)) return sources
  const countInPlace = newPrints.filter((_, to) => !isEqual(to, to)).length
  let countAligned = 0
  sources.forEach((from, to) => {
    // The lists have one length, so for each added item another was removed.
    if (from === ADDED) countAligned += 2
    else countAligned += Number(!stays[to]) + Number(!isEqual(from, to))
  })
  // Any list of a few repeated values is a rearrangement of any other, and to say so tells nothing.
  const isChanceRearrangement = doItemsRepeat && countAligned > after.length / 2
  return countInPlace <= countAligned || isChanceRearrangement ? [...after.keys()] : sources
}

function hasRepeats(fingerprints: readonly number[]): boolean {
  return new Set(fingerprints).size < fingerprints.length
}
