/** The diff of one container, in any format: its kept, changed, added, renamed and moved children. */
import { ADDED, isReordered, singly, type Part } from '../tree/changes/parts.js'
import { AmendedRecord, type Amendment } from '../tree/json/amended.js'
import { haveSameMarks, unmarked } from '../tree/marks.js'
import { identical } from '../tree/order.js'
import { RevisedDict, RevisedList, ShortenedList } from '../tree/changes/revised.js'
import { List, type Container, type Dict, type Value } from '../tree/value.js'
import { isSame } from './difference.js'
import { continues, matchItems } from './match/match-items.js'
import { matchRenamed } from './match/match-keys.js'

/**
 * A list's journal says what changed, so that its other items need no look. But it would take items that were swapped for
 * changed ones, so a shorter list than this is matched in full if it had several writes.
 */
const LONG_LIST = 1024

class Parts {
  readonly list: Part[] = []

  /** With `marked`, the old and the new container, a child whose marks differ counts as changed. */
  constructor(
    readonly marked?: readonly [before: Container, after: Container],
    readonly isSameValue = isSame,
  ) {}

  /** Adds a run of untouched children, to the run before it if that ends where this one starts. */
  keep(from: number, count: number): void {
    const last = this.list.at(-1)
    const joins =
      last !== undefined && last.value === undefined && last.key === undefined && last.from + last.count === from
    if (joins) this.list[this.list.length - 1] = { from: last.from, count: last.count + count }
    else if (count > 0) this.list.push({ from, count })
  }

  /** The old child at `from` is continued by the new one at `to`. `key` is its new name. */
  pair(from: number, to: number, before: Value, after: Value, key?: string): void {
    const marked = this.marked?.[1].markedAt(to)
    const isKept =
      this.isSameValue(before, after) && (!this.marked || haveSameMarks(this.marked[0].markedAt(from), marked!))
    if (!isKept) this.list.push({ from, count: 1, key, value: after, marked })
    else if (key === undefined) this.keep(from, 1)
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

/** As `align`, for a format that has marks. */
export function alignMarked(before: Container, after: Container, isSameValue = isSame): Part[] {
  return alignInto(new Parts([before, after], isSameValue), before, after)
}

function alignInto(parts: Parts, before: Container, after: Container): Part[] {
  if (before instanceof List) {
    if (!alignItemsByJournal(before, after as List, parts)) alignItems(before, after as List, parts)
  } else if (!alignAmended(before, after as Dict, parts) && !alignEntriesByJournal(before, after as Dict, parts)) {
    alignEntries(before, after as Dict, parts)
  }
  return parts.list
}

/** False, with nothing done, unless `after` recorded how it was made from `before`. */
function alignItemsByJournal(before: List, after: List, parts: Parts): boolean {
  let next = 0
  if (after instanceof ShortenedList && identical(after.base, before)) {
    for (const deleted of after.deleted()) {
      parts.keep(next, deleted - next)
      next = deleted + 1
    }
    parts.keep(next, before.size - next)
    return true
  }
  const revision = after instanceof RevisedList ? after.revision() : undefined
  if (!revision || !identical(revision.base, before)) return false
  if (before.size < LONG_LIST && revision.written.length + after.size - before.size > 1) return false
  for (const position of revision.written) {
    parts.keep(next, position - next)
    parts.pair(position, position, before.at(position)!, after.at(position)!)
    next = position + 1
  }
  parts.keep(next, before.size - next)
  for (let position = before.size; position < after.size; position++) parts.add(position, after.at(position)!)
  return true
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
  // In the old list. Each mismatch moves it on, and drops the pairs that were found before that.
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

/** As for items. Where keys were both added and deleted, some may be renames, which only `alignEntries` finds. */
function alignEntriesByJournal(before: Dict, after: Dict, parts: Parts): boolean {
  const revision = after instanceof RevisedDict ? after.revision() : undefined
  if (!revision || !identical(revision.base, before)) return false
  const { replaced, deleted, added } = revision
  if (added.length > 0 && deleted.length > 0) return false
  const touched = [...replaced, ...deleted].map((key) => ({ key, position: before.positionOf(key) }))
  let next = 0
  for (const { key, position } of touched.sort((a, b) => a.position - b.position)) {
    parts.keep(next, position - next)
    if (after.has(key)) parts.pair(position, after.positionOf(key), before.valueAt(position), after.get(key)!)
    next = position + 1
  }
  parts.keep(next, before.size - next)
  for (const key of added) parts.add(after.positionOf(key), after.get(key)!, key)
  return true
}

/** As `alignEntriesByJournal`, for a loaded record. */
function alignAmended(before: Dict, after: Dict, parts: Parts): boolean {
  if (!(after instanceof AmendedRecord) || !identical(after.base, before)) return false
  let deleted = 0
  for (let link: Amendment | undefined = after.amendments; link; link = link.next)
    if (link.value === undefined) deleted++
  if (deleted > 0 && after.size !== before.size - deleted) return false
  let next = 0
  let to = 0
  for (let link: Amendment | undefined = after.amendments; link; link = link.next) {
    const { position, key, value } = link
    const kept = Math.max(0, Math.min(position, before.size) - next)
    parts.keep(next, kept)
    to += kept
    next = position + 1
    if (value === undefined) continue
    if (position < before.size) parts.pair(position, to++, before.valueAt(position), unmarked(value))
    else parts.add(to++, unmarked(value), key)
  }
  parts.keep(next, Math.max(0, before.size - next))
  return true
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
