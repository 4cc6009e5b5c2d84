/**
 * The one description of how a container changed: its new children in order, each in terms of the old container.
 *
 *     ["a", "b", "c", "d"]  →  ["a", "b", "x", "D"]
 *     { from: 0, count: 2 }, { from: ADDED, count: 1, value: "x" }, { from: 3, count: 1, value: "D" }
 *
 * An old child that no part names, such as "c", was removed. `align` finds the parts between any two containers, a
 * derived container tells its own, `withParts` applies them, and a script carries them to another thread.
 */
import { claimMemory } from '../../support/memory.js'
import { unmarked, type MarkedValue } from '../marks.js'
import type { Container, Value } from '../value.js'

/** Stands in place of an old position, for a new child that continues no old one. */
export const ADDED = -1

/** From this length on, a list is too long to copy or to match in full for the sake of a small change. */
export const LONG_LIST = 1024

/** One child of the new container, or a run of untouched children that were neighbours in the old container too. */
export interface Part {
  /** The old position of its first child, or `ADDED`. */
  readonly from: number
  /** 1, unless the children are untouched. */
  count: number
  /** Set for an entry that is added or renamed. */
  readonly key?: string
  /** The new value. Missing if the value is as it was. */
  readonly value?: Value
  /** `value` with its marks. Missing where marks were not looked at. */
  readonly marked?: MarkedValue
}

/** How a container was made from another by updates. Reading this spares a look at the untouched children. */
export interface Derivation {
  readonly base: Container
  /** The change from `base` to the derived container. A value that was written counts even if it equals the old one. */
  parts(): Part[]
}

/** A container that keeps a record of its updates. */
export interface Derived {
  readonly derivation: Derivation
}

export function derivationOf(container: Container): Derivation | undefined {
  return (container as Partial<Derived>).derivation
}

/** The part for one child that gets a new value. */
export function partWith(from: number, marked: MarkedValue, key?: string): Part {
  return { from, count: 1, key, value: unmarked(marked), marked }
}

export function isUntouched({ key, value }: Part): boolean {
  return key === undefined && value === undefined
}

/** Adds a run of untouched children to `parts`. It joins the run before it, if that ends where this one starts. */
export function keep(parts: Part[], from: number, count: number): void {
  const last = parts.length > 0 ? parts[parts.length - 1] : undefined
  if (last && isUntouched(last) && last.from + last.count === from) last.count += count
  else if (count > 0) parts.push({ from, count })
}

/** For each new child, its old position or `ADDED`. */
export function sourcesOf(parts: readonly Part[]): number[] {
  const sources: number[] = []
  for (const { from, count } of parts) for (let offset = 0; offset < count; offset++) sources.push(from + offset)
  return sources
}

/** The old positions that no part names, in order. */
export function removedPositions(parts: readonly Part[], oldCount: number): number[] {
  if (parts.reduce((sum, { from, count }) => (from === ADDED ? sum : sum + count), 0) === oldCount) return []
  const isKept = new Uint8Array(oldCount)
  for (const { from, count } of parts) if (from !== ADDED) isKept.fill(1, from, from + count)
  const removed: number[] = []
  for (let from = isKept.indexOf(0); from >= 0; from = isKept.indexOf(0, from + 1)) removed.push(from)
  return removed
}

/** The bytes of heap that a part takes, with its place in a growing array. */
const PART_BYTES = 80

/** The same change, with one part for each child. */
export function singly(parts: readonly Part[]): Part[] {
  claimMemory(PART_BYTES * parts.reduce((sum, { count }) => sum + count, 0))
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
