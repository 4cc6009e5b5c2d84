/** The diff of one container, in any format: its kept, changed, added, renamed and moved children. */
import { identical } from '../tree/order.js'
import { RevisedDict, RevisedList, ShortenedList } from '../tree/revised.js'
import { List, type Container, type Dict, type Value } from '../tree/value.js'
import { isSame } from './difference.js'
import { ADDED, continues, matchItems } from './match-items.js'
import { matchRenamed } from './match-keys.js'

/** A child of the new container, or a run of untouched ones. Old children that no part names were deleted. */
export interface Part {
  /** The old position, or `ADDED`. */
  readonly from: number
  readonly count: number
  /** Set for an entry that is added or renamed. */
  readonly key?: string
  /** Missing if the value is as it was. */
  readonly value?: Value
}

/** From this size on, a container's journal says what changed, and its other children are not even looked at. */
const LARGE = 1024

class Parts {
  readonly list: Part[] = []

  keep(from: number, count: number): void {
    const last = this.list.at(-1)
    const joins =
      last !== undefined && last.value === undefined && last.key === undefined && last.from + last.count === from
    if (joins) this.list[this.list.length - 1] = { from: last.from, count: last.count + count }
    else if (count > 0) this.list.push({ from, count })
  }

  pair(from: number, before: Value, after: Value, key?: string): void {
    const value = isSame(before, after) ? undefined : after
    if (value === undefined && key === undefined) this.keep(from, 1)
    else this.list.push({ from, count: 1, key, value })
  }

  add(value: Value, key?: string): void {
    this.list.push({ from: ADDED, count: 1, key, value })
  }
}

/** Both must be lists, or both objects. */
export function align(before: Container, after: Container): Part[] {
  const parts = new Parts()
  if (before instanceof List) alignItems(before, after as List, parts)
  else alignEntries(before, after as Dict, parts)
  return parts.list
}

function alignItems(before: List, after: List, parts: Parts): void {
  if (after instanceof ShortenedList && identical(after.base, before)) {
    let next = 0
    for (const gap of after.deleted()) {
      parts.keep(next, gap - next)
      next = gap + 1
    }
    return parts.keep(next, before.size - next)
  }
  const revision = after instanceof RevisedList && before.size >= LARGE ? after.revision() : undefined
  if (revision && identical(revision.base, before)) {
    let next = 0
    for (const position of revision.written) {
      parts.keep(next, position - next)
      parts.pair(position, before.at(position)!, after.at(position)!)
      next = position + 1
    }
    parts.keep(next, before.size - next)
    for (let position = before.size; position < after.size; position++) parts.add(after.at(position)!)
    return
  }
  // In a list that grew, an updated item may be a copy whose original is still there.
  const isMatch = after.size > before.size ? isSame : continues
  const shift = after.size - before.size
  // Both ends are walked forwards and not held, since a long list is usually the same but for one place.
  let head = 0
  for (; head < Math.min(before.size, after.size); head++) {
    const [old, item] = [before.at(head)!, after.at(head)!]
    if (!isMatch(old, item)) break
    parts.pair(head, old, item)
  }
  let tail = Math.max(head, head - shift)
  let ending = new Parts()
  for (let from = tail; from < before.size; from++) {
    const [old, item] = [before.at(from)!, after.at(from + shift)!]
    if (isMatch(old, item)) ending.pair(from, old, item)
    else [tail, ending] = [from + 1, new Parts()]
  }
  const middleOf = (list: List, end: number): Value[] =>
    Array.from({ length: end - head }, (_, at) => list.at(head + at)!)
  const [old, items] = [middleOf(before, tail), middleOf(after, tail + shift)]
  matchItems(old, items).forEach((from, to) => {
    if (from === ADDED) parts.add(items[to]!)
    else parts.pair(head + from, old[from]!, items[to]!)
  })
  for (const part of ending.list) parts.list.push(part)
}

function alignEntries(before: Dict, after: Dict, parts: Parts): void {
  const revision = after instanceof RevisedDict && before.size >= LARGE ? after.revision() : undefined
  if (revision && identical(revision.base, before) && (revision.added.length === 0 || revision.deleted.length === 0)) {
    const touched = [...revision.replaced, ...revision.deleted].map((key) => ({
      key,
      position: before.positionOf(key),
    }))
    let next = 0
    for (const { key, position } of touched.sort((a, b) => a.position - b.position)) {
      parts.keep(next, position - next)
      if (after.has(key)) parts.pair(position, before.valueAt(position), after.get(key)!)
      next = position + 1
    }
    parts.keep(next, before.size - next)
    for (const key of revision.added) parts.add(after.get(key)!, key)
    return
  }
  const [oldKeys, oldValues, keys, values] = [before.keys(), before.values(), after.keys(), after.values()]
  const sources = keys.map((key, to) => (oldKeys[to] === key ? to : before.positionOf(key)))
  if (sources.includes(ADDED)) matchRenamed(before, after, sources)
  sources.forEach((from, to) => {
    if (from === ADDED) parts.add(values[to]!, keys[to])
    else parts.pair(from, oldValues[from]!, values[to]!, oldKeys[from] === keys[to] ? undefined : keys[to])
  })
}

/** One part for each child. */
export function singly(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) =>
    part.count === 1 ? part : Array.from({ length: part.count }, (_, at) => ({ from: part.from + at, count: 1 })),
  )
}

export function isReordered(parts: readonly Part[]): boolean {
  let last = ADDED
  for (const { from } of parts) {
    if (from === ADDED) continue
    if (from < last) return true
    last = from
  }
  return false
}

/** Whether every old child is still there, in its place, and none is new. */
export function isInPlace(parts: readonly Part[], oldCount: number): boolean {
  let next = 0
  for (const { from, count } of parts) {
    if (from !== next) return false
    next += count
  }
  return next === oldCount
}

/**
 * Aligns an object whose text has other entries than the object itself: repeated keys, of which the last counts, and
 * entries with an undefined key, such as YAML's `<<`, which stay. The parts are single, and count written entries.
 */
export function alignWritten(written: readonly (string | undefined)[], before: Dict, after: Dict): Part[] {
  const parts = singly(align(before, after))
  const places = new Map<string | undefined, number[]>()
  written.forEach((key, place) => places.get(key)?.push(place) ?? places.set(key, [place]))
  const ranked: { rank: number; part: Part }[] = (places.get(undefined) ?? []).map((from) => ({
    rank: from,
    part: { from, count: 1 },
  }))
  const moves = isReordered(parts)
  const lastKept = parts.findLastIndex(({ from }) => from !== ADDED)
  let rank = -1
  parts.forEach((part, at) => {
    if (part.from === ADDED) return void ranked.push({ rank: moves || at > lastKept ? Infinity : rank, part })
    const own = places.get(before.keyAt(part.from))!
    for (const from of own) {
      ranked.push({
        rank: moves ? Infinity : from,
        part: { ...part, from, value: from === own.at(-1) ? part.value : undefined },
      })
    }
    rank = own[0]!
  })
  return ranked.sort((a, b) => (a.rank === b.rank ? 0 : a.rank - b.rank)).map(({ part }) => part)
}
