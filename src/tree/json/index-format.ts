/**
 * The index that the kernel builds: four words for each list or object, in the order in which they open. A container's
 * place in that order is its node number. kernel/scan.ts writes the same layout.
 */
import type { Value, Dict, List } from '../value.js'
import type { Syntax } from '../written.js'

export const NODE_WORDS = 4
/** The offset of the opening bracket. */
export const START = 0
/** The offset just past the closing bracket. */
export const END = 1
/** The node after this one's descendants. */
export const NEXT = 2
/** The number of children, under the two flags below. */
export const SIZE = 3

export const SIZE_MASK = 0x3fffffff
/** This object probably repeats a key: two of its keys have the same hash. */
export const REPEATS_KEY = 0x40000000
/** This container, or one inside it, has a comment, a trailing comma, a repeated key, NaN or an infinity. */
export const IRREGULAR = 0x80000000

/** Checked JSON and its index, as the views read them. Positions are in `bytes`, and a `node` is a container's number. */
export interface IndexedText {
  /** Stands for this text in a cache that must not keep it alive. */
  readonly id: number
  readonly bytes: Buffer
  /** The same bytes, for reading several at once. */
  readonly view: DataView
  readonly nodes: Uint32Array
  /** Where `bytes` start in the whole input. */
  readonly offset: number
  /** Set by the loader, for a text that is a part of a file. */
  syntax: Syntax<List | Dict> | undefined
  /** The value that starts at `at`. `node` is the first container that opens at or after it. */
  valueAt(at: number, node: number): Value
  container(node: number): List | Dict
  startOf(node: number): number
  endOf(node: number): number
  /** The number of children as written, repeated keys included. */
  sizeOf(node: number): number
  /** Whether the container's bytes are plain JSON with no repeated key, at any depth. */
  isRegular(node: number): boolean
}
