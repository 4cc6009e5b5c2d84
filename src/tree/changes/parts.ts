/**
 * The one description of how a container changed: its new children in order, each in terms of the old container.
 *
 *     ["a", "b", "c", "d"]  →  ["a", "b", "x", "D"]
 *     { from: 0, count: 2 }, { from: ADDED, count: 1, value: "x" }, { from: 3, count: 1, value: "D" }
 *
 * An old child that no part names, such as "c", was removed.
 */
import type { MarkedValue } from '../marks.js'
import type { Value } from '../value.js'

/** Stands in place of an old position, for a new child that continues no old one. */
export const ADDED = -1

/** One child of the new container, or a run of untouched children that were neighbours in the old container too. */
export interface Part {
  /** The old position of its first child, or `ADDED`. */
  readonly from: number
  /** 1, unless the children are untouched. */
  readonly count: number
  /** Set for an entry that is added or renamed. */
  readonly key?: string
  /** The new value. Missing if the value is as it was. */
  readonly value?: Value
  /** `value` with its marks. Missing where marks were not looked at. */
  readonly marked?: MarkedValue
}

/** The same change, with one part for each child. */
export function singly(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) =>
    part.count === 1 ? part : Array.from({ length: part.count }, (_, at) => ({ from: part.from + at, count: 1 })),
  )
}

/** Whether any two old children have changed their order. */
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
