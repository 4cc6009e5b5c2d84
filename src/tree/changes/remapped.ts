/** Inserting, moving and picking items of a long list without building its items, and knowing where each came from. */
import { listOf } from '../built.js'
import { ADDED } from './parts.js'
import { unmarked, type MarkedValue } from '../marks.js'
import { RevisedList, ShortenedList } from './revised.js'
import { List, type Value } from '../value.js'

/** A shorter list is simply copied. */
export const LONG_LIST = 1024

/** A list's items in terms of another list. Both arrays go by the item's position. */
export interface Mapping {
  /** The position of the item that it is or was made from, or `ADDED`. */
  readonly sources: Int32Array
  /** Its value, or undefined if it is that of its source. */
  readonly values: readonly (MarkedValue | undefined)[]
}

/** In `slots`: the item is that of its source. */
const NO_SLOT = -1

/** All that has the length of the list is in typed arrays, since those are copied in a fraction of a millisecond. */
export class RemappedList extends List {
  readonly size: number

  constructor(
    readonly base: List,
    readonly sources: Int32Array,
    /** For each item, where its value is in `written`. */
    readonly slots: Int32Array = new Int32Array(sources.length).fill(NO_SLOT),
    readonly written: readonly MarkedValue[] = [],
  ) {
    super()
    this.size = sources.length
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  /** Undefined for an item that is that of its source. */
  writtenAt(position: number): MarkedValue | undefined {
    const slot = this.slots[position]!
    return slot === NO_SLOT ? undefined : this.written[slot]
  }

  override markedAt(position: number): MarkedValue {
    const value = this.writtenAt(position)
    return value === undefined ? this.base.markedAt(this.sources[position]!) : value
  }

  override get origin(): List {
    return this.base.origin
  }
}

export function allPositions(size: number): Int32Array {
  const positions = new Int32Array(size)
  for (let position = 0; position < size; position++) positions[position] = position
  return positions
}

/** The list that all the updates of this one started from. */
export function firstVersionOf(list: List): List {
  for (;;) {
    if (list instanceof RevisedList) list = list.revision().base
    else if (list instanceof ShortenedList || list instanceof RemappedList) list = list.base
    else return list
  }
}

/** The same items, mapped straight to the list's first version. */
export function flattened(list: List): RemappedList {
  const updates: (RevisedList | ShortenedList)[] = []
  while (list instanceof RevisedList || list instanceof ShortenedList) {
    updates.push(list)
    list = list instanceof RevisedList ? list.revision().base : list.base
  }
  return updates.reduceRight(
    (earlier, update) =>
      update instanceof ShortenedList ? withoutPositions(earlier, update.deleted()) : withWrites(earlier, update),
    list instanceof RemappedList ? list : new RemappedList(list, allPositions(list.size)),
  )
}

function withWrites(earlier: RemappedList, update: RevisedList): RemappedList {
  // Appended items have no source, and get their slots below.
  const grown = (numbers: Int32Array): Int32Array => {
    const copy = new Int32Array(update.size).fill(ADDED, earlier.size)
    copy.set(numbers)
    return copy
  }
  const [slots, written] = [grown(earlier.slots), earlier.written.slice()]
  const write = (position: number): void => void (slots[position] = written.push(update.markedAt(position)) - 1)
  for (const position of update.revision().written) write(position)
  for (let position = earlier.size; position < update.size; position++) write(position)
  return new RemappedList(earlier.base, grown(earlier.sources), slots, written)
}

function withoutPositions(list: RemappedList, deleted: readonly number[]): RemappedList {
  const closedUp = (numbers: Int32Array): Int32Array => {
    const copy = numbers.slice()
    deleted.forEach((gap, earlier) => copy.copyWithin(gap - earlier, gap + 1, deleted[earlier + 1]))
    return copy.subarray(0, list.size - deleted.length)
  }
  return new RemappedList(list.base, closedUp(list.sources), closedUp(list.slots), list.written)
}

/** A new version of a list. Takes the mapping's arrays over. */
export function remapped(list: List, { sources, values }: Mapping): List {
  if (list.size < LONG_LIST) {
    const itemAt = (source: number, at: number): MarkedValue =>
      values[at] === undefined ? list.markedAt(source) : values[at]
    return listOf(Array.from(sources, itemAt), list)
  }
  const old = flattened(list)
  const [slots, written] = [new Int32Array(sources.length), old.written.slice()]
  for (let at = 0; at < sources.length; at++) {
    const source = sources[at]!
    const value = at < values.length ? values[at] : undefined
    slots[at] = value === undefined ? old.slots[source]! : written.push(value) - 1
    if (source !== ADDED) sources[at] = old.sources[source]!
  }
  return new RemappedList(old.base, sources, slots, written)
}

export function pickedItems(list: List, positions: readonly number[]): List {
  return remapped(list, { sources: new Int32Array(positions), values: [] })
}

export function withInsertedItem(list: List, position: number, value: MarkedValue): List {
  const sources = allPositions(list.size + 1).copyWithin(position + 1, position)
  sources[position] = ADDED
  const values: MarkedValue[] = []
  values[position] = value
  return remapped(list, { sources, values })
}

export function withSwappedItems(list: List, first: number, second: number): List {
  const sources = allPositions(list.size)
  sources[first] = second
  sources[second] = first
  return remapped(list, { sources, values: [] })
}
