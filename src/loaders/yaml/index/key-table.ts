/** Finds a key among many without holding their strings: a hash table of positions, with open addressing. */

const FNV_OFFSET = 0x811c9dc5
const FNV_PRIME = 0x01000193

/** Different in each run, so that no file can be made whose keys all collide. */
const SEED = FNV_OFFSET ^ (Math.random() * 2 ** 31)

export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = SEED
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME)
  return hash ^ (hash >>> 15)
}

export class KeyTable {
  /** A position plus one; 0 is a free slot. */
  private readonly slots: Int32Array
  private readonly hashes: Int32Array

  constructor(
    size: number,
    private readonly nameAt: (position: number) => string,
  ) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(size * 1.5)))
    this.hashes = new Int32Array(size)
  }

  /** Says whether the key is new. */
  add(position: number, hash: number): boolean {
    const slot = this.slotFor(hash, position)
    this.hashes[position] = hash
    if (this.slots[slot] !== 0) return false
    this.slots[slot] = position + 1
    return true
  }

  /** -1 if there is no such key. */
  positionOf(name: string): number {
    return this.slots[this.slotFor(hashOf(name), name)]! - 1
  }

  /** The slot that has a key, or the free one where it belongs. The key is a name, or the position of one. */
  private slotFor(hash: number, key: string | number): number {
    const { slots, hashes } = this
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const position = slots[slot]! - 1
      if (position < 0) return slot
      if (hashes[position] === hash && this.nameAt(position) === (typeof key === 'string' ? key : this.nameAt(key)))
        return slot
    }
  }
}
