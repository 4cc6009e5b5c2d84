/** Which child of an old container each child of a new one is to be compared with. */
import { ADDED, keep, partWith, type Part } from '../../tree/changes/parts.js'
import { endsWithSameBytes, type Children, type CommonEnds } from './children.js'
import type { ItemKey } from './item-keys.js'
import { isPlainlySame } from './same-data.js'

export interface Pairing {
  /** A part has a value if its two children are not the same at first sight. They may still turn out to be. */
  readonly parts: readonly Part[]
  /** What the items were paired by, if by a key. */
  readonly key?: ItemKey
}

/** `sources` has, for each new child between the common ends, the position of its partner among the old ones there. */
export function partsOf(before: Children, after: Children, { head, tail }: CommonEnds, sources: number[]): Part[] {
  const parts: Part[] = []
  keep(parts, 0, head)
  sources.forEach((source, index) => {
    const child = after.at(head + index)
    if (source === ADDED) {
      const step = after.stepAt(head + index)
      parts.push(partWith(ADDED, child, typeof step === 'string' ? step : undefined))
    } else if (isPlainlySame(before.at(head + source), child)) keep(parts, head + source, 1)
    else parts.push(partWith(head + source, child))
  })
  keep(parts, before.size - tail, tail)
  return parts
}

/** The entries of two objects, by their keys. */
export function pairEntries(before: Children, after: Children): Pairing {
  const ends = endsWithSameBytes(before, after)
  const keysBetweenEnds = (dict: Children): unknown[] =>
    Array.from({ length: dict.size - ends.head - ends.tail }, (_, index) => dict.stepAt(ends.head + index))
  const oldKeys = keysBetweenEnds(before)
  let oldIndexes: Map<unknown, number> | undefined
  const sources = keysBetweenEnds(after).map((key, index) => {
    if (oldKeys[index] === key) return index
    oldIndexes ??= new Map(oldKeys.map((oldKey, oldIndex) => [oldKey, oldIndex]))
    return oldIndexes.get(key) ?? ADDED
  })
  return { parts: partsOf(before, after, ends, sources) }
}
