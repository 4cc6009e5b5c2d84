/** Which child of an old container each child of a new one is to be compared with. */
import { align } from '../align.js'
import { ADDED } from '../../tree/changes/parts.js'
import { endsWithSameBytes, type Children, type CommonEnds } from './children.js'
import type { ItemKey } from './item-keys.js'
import { isPlainlySame } from './same-data.js'

/** A new child with the old one that it continues, or a run of such children that are known to be the same. */
export interface Link {
  /** The old position, or `ADDED`. */
  readonly from: number
  readonly count: number
  /** If so, `count` is 1. */
  readonly mayDiffer: boolean
}

export interface Pairing {
  /** They cover the new children, in order. An old child that none of them names was removed. */
  readonly links: readonly Link[]
  /** What the items were paired by, if by a key. */
  readonly key?: ItemKey
}

/** `sources` has, for each new child between the common ends, the position of its partner among the old ones there. */
export function linksOf(before: Children, after: Children, { head, tail }: CommonEnds, sources: number[]): Link[] {
  const links: { from: number; count: number; mayDiffer: boolean }[] = []
  const keep = (from: number, count: number): void => {
    const last = links.at(-1)
    if (last && !last.mayDiffer && last.from + last.count === from) last.count += count
    else if (count > 0) links.push({ from, count, mayDiffer: false })
  }
  keep(0, head)
  sources.forEach((source, index) => {
    const from = source === ADDED ? ADDED : head + source
    if (from !== ADDED && isPlainlySame(before.at(from), after.at(head + index))) keep(from, 1)
    else links.push({ from, count: 1, mayDiffer: true })
  })
  keep(before.size - tail, tail)
  return links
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
  return { links: linksOf(before, after, ends, sources) }
}

/** The children of an edited container, as a save pairs them. A renamed entry is one removed and one added. */
export function pairAsSaved(before: Children, after: Children): Pairing {
  const links = align(before.container, after.container).map(({ from, count, key, value }) =>
    key === undefined ? { from, count, mayDiffer: value !== undefined } : { from: ADDED, count, mayDiffer: true },
  )
  return { links }
}
