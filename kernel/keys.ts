// Finds repeated keys by 64-bit hashes. The caller of the kernel confirms a match.
import { ensureMemory, PADDING } from './memory'
import { escapedCodePoint, escapeLength, writeCodePoint } from './strings'

/** An object with more keys than this is checked with a table when it closes, rather than key by key. */
export const FEW_KEYS: u32 = 48

@inline
export function hashBytes(at: usize, end: usize): u64 {
  let hash = u64(end - at)
  for (; at + 8 <= end; at += 8) hash = rotl<u64>((hash ^ load<u64>(at)) * 0x9e3779b97f4a7c15, 29)
  const tail = load<u64>(at) & ((u64(1) << (u64(end - at) << 3)) - 1)
  return ((hash + (tail << 7)) * 0xd6e8feb86659fd93) | 1
}

/** Where the key that `hashEscaped` wrote last, without its escapes, ends. */
export let unescapedEnd: usize = 0

/** The hash that the key would have without its escapes. */
export function hashEscaped(at: usize, end: usize, scratch: usize): u64 {
  ensureMemory(scratch + (end - at) + PADDING)
  let out = scratch
  while (at < end) {
    if (load<u8>(at) == 0x5c) {
      const codePoint = escapedCodePoint(at)
      at += escapeLength(at, codePoint)
      out = writeCodePoint(out, codePoint)
    } else store<u8>(out++, load<u8>(at++))
  }
  unescapedEnd = out
  return hashBytes(scratch, out)
}

export function containsHash(from: usize, to: usize, hash: u64): bool {
  for (; from < to; from += 8) if (load<u64>(from) == hash) return true
  return false
}

export function hasRepeatedHash(from: usize, to: usize, table: usize): bool {
  const bits = 33 - clz(u32((to - from) >> 3))
  const tableBytes = usize(8) << bits
  ensureMemory(table + tableBytes)
  memory.fill(table, 0, tableBytes)
  for (; from < to; from += 8) {
    const hash = load<u64>(from)
    let slot = usize(hash >> (64 - bits)) << 3
    for (let held = load<u64>(table + slot); held != 0; held = load<u64>(table + slot)) {
      if (held == hash) return true
      slot = (slot + 8) & (tableBytes - 1)
    }
    store<u64>(table + slot, hash)
  }
  return false
}
