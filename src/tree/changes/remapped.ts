/** A long list whose items were inserted, moved or picked. It builds no items, and knows where each came from. */
import { unmarked, type MarkedValue, type Marks } from '../marks.js'
import { List, type Value } from '../value.js'
import { ADDED, derivationOf, type Derivation, type Part } from './parts.js'

/** In `slots`: the item has no value of its own, and is read from the base. */
const NO_SLOT = -1

/** Whatever has the length of the list is in a typed array, since those are copied in a fraction of a millisecond. */
export class RemappedList extends List {
  readonly size: number

  constructor(
    readonly base: List,
    /** For each item, the position in `base` of the item that it is or was made from, or `ADDED`. */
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

  /** Undefined for an item that is still as it is in the base. */
  writtenAt(position: number): MarkedValue | undefined {
    const slot = this.slots[position]!
    return slot === NO_SLOT ? undefined : this.written[slot]
  }

  override markedAt(position: number): MarkedValue {
    const value = this.writtenAt(position)
    return value === undefined ? this.base.markedAt(this.sources[position]!) : value
  }

  override get marks(): Marks | undefined {
    return this.base.marks
  }

  override get origin(): List {
    return this.base.origin
  }

  /** This list after a change, still mapped straight to the base. */
  withParts(parts: readonly Part[]): RemappedList {
    const size = parts.reduce((sum, { count }) => sum + count, 0)
    const [sources, slots, written] = [new Int32Array(size), new Int32Array(size), this.written.slice()]
    let to = 0
    for (const { from, count, value, marked = value } of parts) {
      if (count > 1) {
        sources.set(this.sources.subarray(from, from + count), to)
        slots.set(this.slots.subarray(from, from + count), to)
      } else if (count === 1) {
        sources[to] = from === ADDED ? ADDED : this.sources[from]!
        slots[to] = marked === undefined ? this.slots[from]! : written.push(marked) - 1
      }
      to += count
    }
    return new RemappedList(this.base, sources, slots, written)
  }

  /** Only the items at these positions, in this order. */
  picked(positions: readonly number[]): RemappedList {
    const [sources, slots] = [new Int32Array(positions.length), new Int32Array(positions.length)]
    for (let to = 0; to < positions.length; to++) {
      sources[to] = this.sources[positions[to]!]!
      slots[to] = this.slots[positions[to]!]!
    }
    return new RemappedList(this.base, sources, slots, this.written)
  }
}

export function allPositions(size: number): Int32Array {
  const positions = new Int32Array(size)
  for (let position = 0; position < size; position++) positions[position] = position
  return positions
}

/** The updates that led to a list, newest first, and the list that the oldest of them was made on. */
function historyOf(list: List): { start: List; updates: Derivation[] } {
  const updates: Derivation[] = []
  for (let update; (update = derivationOf(list)); list = update.base as List) updates.push(update)
  return { start: list, updates }
}

/** The list that all the updates and remappings of this one started from. */
export function firstVersionOf(list: List): List {
  const { start } = historyOf(list)
  return start instanceof RemappedList ? start.base : start
}

/** The same items, mapped straight to the list's first version. */
export function flattened(list: List): RemappedList {
  const { start, updates } = historyOf(list)
  const remapped = start instanceof RemappedList ? start : new RemappedList(start, allPositions(start.size))
  return updates.reduceRight((earlier, update) => earlier.withParts(update.parts()), remapped)
}
