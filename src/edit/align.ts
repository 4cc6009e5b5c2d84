/** Finds the parts between two versions of one container, in any format: its kept, changed, added and moved children. */
import { ADDED, derivationOf, isReordered, keep, LONG_LIST, singly, type Part } from '../tree/changes/parts.js'
import { haveSameMarks } from '../tree/marks.js'
import { identical } from '../tree/order.js'
import { childAt, List, type Container, type Dict, type Value } from '../tree/value.js'
import { isSame } from './difference.js'
import { continues, matchItems } from './match/match-items.js'
import { matchRenamed } from './match/match-keys.js'

/** Gathers the parts. `from` is a position in the old container, and `to` is one in the new container. */
class Parts {
  readonly list: Part[] = []

  /** With `marked`, the old and the new container, a child whose marks differ counts as changed. */
  constructor(
    readonly marked?: readonly [before: Container, after: Container],
    readonly isSameValue = isSame,
  ) {}

  /** The old child at `from` is continued by the new one at `to`. `key` is its new name. */
  pair(from: number, to: number, before: Value, after: Value, key?: string): void {
    const marked = this.marked?.[1].markedAt(to)
    const isKept =
      this.isSameValue(before, after) && (!this.marked || haveSameMarks(this.marked[0].markedAt(from), marked!))
    if (!isKept) this.list.push({ from, count: 1, key, value: after, marked })
    else if (key === undefined) keep(this.list, from, 1)
    else this.list.push({ from, count: 1, key })
  }

  add(to: number, value: Value, key?: string): void {
    this.list.push({ from: ADDED, count: 1, key, value, marked: this.marked?.[1].markedAt(to) })
  }
}

/** Both must be lists, or both objects. */
export function align(before: Container, after: Container): Part[] {
  return alignInto(new Parts(), before, after)
}

/** As `align`, but a child whose marks differ counts as changed, and each new value is also given with its marks. */
export function alignMarked(before: Container, after: Container, isSameValue = isSame): Part[] {
  return alignInto(new Parts([before, after], isSameValue), before, after)
}

function alignInto(parts: Parts, before: Container, after: Container): Part[] {
  const recorded = recordedParts(before, after)
  if (recorded && isWholeStory(recorded, before, after)) alignRecorded(before, recorded, parts)
  else if (before instanceof List) alignItems(before, after as List, parts)
  else alignEntries(before, after as Dict, parts)
  return parts.list
}

/** The parts that `after` tells of itself, if it was derived straight from `before`. */
export function recordedParts(before: Container, after: Container): Part[] | undefined {
  const derivation = derivationOf(after)
  return derivation && identical(derivation.base, before) ? derivation.parts() : undefined
}

/**
 * A record of updates knows no renames or moves. A rename looks like a deletion and an addition, and a swap like two
 * writes. So such a container is matched in full, unless it is a long list.
 */
function isWholeStory(recorded: readonly Part[], before: Container, after: Container): boolean {
  let [added, written] = [0, 0]
  for (const { from, value } of recorded) {
    if (from === ADDED) added++
    if (value !== undefined) written++
  }
  if (before instanceof List) return written <= 1 || before.size >= LONG_LIST
  return added === 0 || after.size === before.size + added
}

/** Takes over the recorded parts, except that a write which changed nothing becomes an untouched child. */
function alignRecorded(before: Container, recorded: readonly Part[], parts: Parts): void {
  let to = 0
  for (const { from, count, key, value } of recorded) {
    if (value === undefined) keep(parts.list, from, count)
    else if (from === ADDED) parts.add(to, value, key)
    else parts.pair(from, to, childAt(before, from), value)
    to += count
  }
}

/**
 * A long list is usually the same but for one place. So the items that match at its start and at its end are paired
 * first, walking forwards and holding none, and only those between go to `matchItems`.
 */
function alignItems(before: List, after: List, parts: Parts): void {
  // In a list that grew, an updated item may be a copy whose original is still there.
  const isMatch = after.size > before.size ? isSame : continues
  const growth = after.size - before.size
  let middleStart = 0
  for (; middleStart < Math.min(before.size, after.size); middleStart++) {
    const [old, item] = [before.at(middleStart)!, after.at(middleStart)!]
    if (!isMatch(old, item)) break
    parts.pair(middleStart, middleStart, old, item)
  }
  // `middleEnd` is a position in the old list. Each mismatch moves it on, and drops the pairs found for the ending.
  let middleEnd = Math.max(middleStart, middleStart - growth)
  let ending = new Parts(parts.marked, parts.isSameValue)
  for (let from = middleEnd; from < before.size; from++) {
    const [old, item] = [before.at(from)!, after.at(from + growth)!]
    if (isMatch(old, item)) ending.pair(from, from + growth, old, item)
    else {
      middleEnd = from + 1
      if (ending.list.length > 0) ending = new Parts(parts.marked, parts.isSameValue)
    }
  }
  const middleOf = (list: List, end: number): Value[] =>
    Array.from({ length: end - middleStart }, (_, at) => list.at(middleStart + at)!)
  const [old, items] = [middleOf(before, middleEnd), middleOf(after, middleEnd + growth)]
  matchItems(old, items).forEach((from, to) => {
    if (from === ADDED) parts.add(middleStart + to, items[to]!)
    else parts.pair(middleStart + from, middleStart + to, old[from]!, items[to]!)
  })
  for (const part of ending.list) parts.list.push(part)
}

function alignEntries(before: Dict, after: Dict, parts: Parts): void {
  const [oldKeys, oldValues, keys, values] = [before.keys(), before.values(), after.keys(), after.values()]
  const sources = keys.map((key, to) => (oldKeys[to] === key ? to : before.positionOf(key)))
  if (sources.includes(ADDED)) matchRenamed(before, after, sources)
  sources.forEach((from, to) => {
    if (from === ADDED) parts.add(to, values[to]!, keys[to])
    else parts.pair(from, to, oldValues[from]!, values[to]!, oldKeys[from] === keys[to] ? undefined : keys[to])
  })
}

/** The rank of a part that goes after all that keep their written places, in the order in which it was given. */
const LAST = Number.MAX_SAFE_INTEGER

/**
 * Aligns an object whose text has other entries than the object itself: repeated keys, of which the last counts, and
 * entries with an undefined key, such as YAML's `<<`, which stay. The parts are single, and count written entries.
 */
export function alignWritten(
  written: readonly (string | undefined)[],
  before: Dict,
  after: Dict,
  alignment = align,
): Part[] {
  const parts = singly(alignment(before, after))
  const places = new Map<string | undefined, number[]>()
  written.forEach((key, place) => places.get(key)?.push(place) ?? places.set(key, [place]))
  // Each part is ranked by the written place that it takes. An added one takes that of the entry before it.
  const ranked = (places.get(undefined) ?? []).map((from) => ({ rank: from, part: { from, count: 1 } as Part }))
  const isInNewOrder = isReordered(parts)
  const lastKept = parts.findLastIndex(({ from }) => from !== ADDED)
  let previousRank = -1
  parts.forEach((part, at) => {
    if (part.from === ADDED)
      return void ranked.push({ rank: isInNewOrder || at > lastKept ? LAST : previousRank, part })
    const repeats = places.get(before.keyAt(part.from))!
    for (const from of repeats) {
      const counts = from === repeats.at(-1)
      ranked.push({
        rank: isInNewOrder ? LAST : from,
        part: counts ? { ...part, from } : { from, count: 1, key: part.key },
      })
    }
    previousRank = repeats[0]!
  })
  return ranked.sort((a, b) => a.rank - b.rank).map(({ part }) => part)
}
