/** Inserting, moving and picking items of a long list without building its items, and knowing where each came from. */
import { ADDED } from '../../edit/match-items.js'
import { listOf } from '../../tree/built.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { RevisedList, ShortenedList } from '../../tree/revised.js'
import { List, type Value } from '../../tree/value.js'

/** A shorter list is simply copied. */
export const LONG_LIST = 1024

/** A list's items in terms of another list. Both arrays have one element for each item. */
export interface Mapping {
  /** The position of the item that it is or was made from, or `ADDED`. */
  readonly sources: Int32Array
  /** Its value, or undefined if it is that of its source. */
  readonly values: readonly (MarkedValue | undefined)[]
}

export class RemappedList extends List implements Mapping {
  readonly size: number

  constructor(
    readonly base: List,
    readonly sources: Int32Array,
    readonly values: readonly (MarkedValue | undefined)[],
  ) {
    super()
    this.size = sources.length
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    const value = this.values[position]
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
  const start = list instanceof RemappedList ? list : new RemappedList(list, allPositions(list.size), [])
  return updates.reduceRight((earlier, update) => {
    if (update instanceof ShortenedList) return withoutPositions(earlier, update.deleted())
    const sources = new Int32Array(update.size).fill(ADDED, earlier.size)
    sources.set(earlier.sources)
    const values = valuesOf(earlier, update.size)
    for (const position of update.revision().written) values[position] = update.markedAt(position)
    for (let position = earlier.size; position < update.size; position++) values[position] = update.markedAt(position)
    return new RemappedList(earlier.base, sources, values)
  }, start)
}

/** A copy of the list's own values, with room for `size` of them. */
function valuesOf({ values }: RemappedList, size: number): (MarkedValue | undefined)[] {
  return values.concat(new Array<undefined>(Math.max(0, size - values.length)))
}

function withoutPositions(list: RemappedList, deleted: readonly number[]): RemappedList {
  const sources = new Int32Array(list.size - deleted.length)
  const values = new Array<MarkedValue | undefined>(sources.length)
  for (let from = 0, gaps = 0; from < list.size; from++) {
    if (from === deleted[gaps]) gaps++
    else {
      sources[from - gaps] = list.sources[from]!
      values[from - gaps] = list.values[from]
    }
  }
  return new RemappedList(list.base, sources, values)
}

/** A new version of a list. Takes the mapping's arrays over. */
export function remapped(list: List, { sources, values }: Mapping): List {
  if (list.size < LONG_LIST) {
    const itemAt = (source: number, at: number): MarkedValue =>
      values[at] === undefined ? list.markedAt(source) : values[at]
    return listOf(Array.from(sources, itemAt), list)
  }
  const old = flattened(list)
  const allValues = new Array<MarkedValue | undefined>(sources.length)
  for (let at = 0; at < sources.length; at++) {
    const source = sources[at]!
    allValues[at] = values[at] === undefined && source !== ADDED ? old.values[source] : values[at]
    if (source !== ADDED) sources[at] = old.sources[source]!
  }
  return new RemappedList(old.base, sources, allValues)
}

export function pickedItems(list: List, positions: readonly number[]): List {
  return remapped(list, { sources: new Int32Array(positions), values: [] })
}

export function withInsertedItem(list: List, position: number, value: MarkedValue): List {
  const sources = allPositions(list.size + 1).copyWithin(position + 1, position)
  sources[position] = ADDED
  const values = new Array<MarkedValue | undefined>(sources.length)
  values[position] = value
  return remapped(list, { sources, values })
}

export function withSwappedItems(list: List, first: number, second: number): List {
  const sources = allPositions(list.size)
  sources[first] = second
  sources[second] = first
  return remapped(list, { sources, values: [] })
}
