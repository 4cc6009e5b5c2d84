// The fixed regions of the kernel's memory. There is no allocator.

/** One call takes on values that start within this many bytes, which bounds all that it writes. */
export const CHUNK: usize = 64 * 1024
export const MAX_DEPTH: usize = 10000
/** SIMD loads and stores may run this far past the end of what they mean. */
export const PADDING: usize = 64

export const FRAME_BYTES: usize = 32
export const FRAMES: usize = 1024
/** Index entries for the containers that opened in this call. */
export const NODES: usize = FRAMES + (MAX_DEPTH + 2) * FRAME_BYTES
/** A node number and an index entry, for each container that opened in an earlier call and closed in this one. */
export const PATCHES: usize = NODES + (CHUNK + 2) * 16
/** Start, end, first node, first line and last line of each document that ended in this call. */
export const ROOTS: usize = PATCHES + (MAX_DEPTH + 2) * 20
/** The wanted fields, their names, and a note for each of their values that this call passed. */
export const FIELDS: usize = ROOTS + (CHUNK + 2) * 20
export const FIELD_NAME: usize = FIELDS + 128 * 32
export const FIELD_NOTES: usize = FIELD_NAME + 4096 + PADDING
export const FORMAT_INPUT: usize = FIELD_NOTES + (CHUNK + 2) * 12
export const FORMAT_OUTPUT: usize = FORMAT_INPUT + CHUNK + PADDING
/** The formatter stops here, which leaves room for one more token: a chunk-long number, or the deepest indent. */
export const FORMAT_OUTPUT_LIMIT: usize = FORMAT_OUTPUT + 2 * CHUNK
/** The hashes of the keys of all open objects. The input follows them, and scratch space follows the input. */
export const HASHES: usize = FORMAT_OUTPUT_LIMIT + 4 * CHUNK

export function ensureMemory(end: usize): void {
  const missing = i32(end >> 16) + 1 - memory.size()
  if (missing > 0 && memory.grow(missing) < 0) unreachable()
}
