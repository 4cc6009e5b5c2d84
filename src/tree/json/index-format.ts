/**
 * The index that the kernel builds: four words for each list or object, in the order in which they open. A container's
 * place in that order is its node number. kernel/scan.ts writes the same layout.
 */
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
