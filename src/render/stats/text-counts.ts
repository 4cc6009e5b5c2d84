/** How often each text occurs. On a column of mostly different texts, this is quicker and smaller than a `Map`. */
import { unitAt } from '../../support/code-units.js'

/** Keeps the texts of such a column within Node's heap. */
export const MAX_DISTINCT = 4_000_000

const SLOT_WORDS = 2
const FNV_PRIME = 0x01000193

/** A hash table with open addressing. */
export class TextCounts {
  /** In the order in which they first came. */
  readonly texts: string[] = []
  readonly counts: number[] = []
  /** Whether a text was passed over, for want of room. */
  isCapped = false
  /** For each slot a text's hash and its position plus one, or zeros. At most half are taken. */
  private slots = new Int32Array(8 * SLOT_WORDS)
  /** A start that the data cannot know, so that no file can be made to collide. */
  private readonly seed = (Math.random() * 2 ** 32) | 0

  /** Returns whether the text is a new one. */
  add(text: string): boolean {
    const { slots, texts } = this
    const hash = this.hashOf(text)
    const mask = slots.length - SLOT_WORDS
    let slot = (hash * SLOT_WORDS) & mask
    for (let entry; (entry = slots[slot + 1]!) !== 0; slot = (slot + SLOT_WORDS) & mask) {
      if (slots[slot] !== hash || texts[entry - 1] !== text) continue
      this.counts[entry - 1]!++
      return false
    }
    this.isCapped ||= texts.length === MAX_DISTINCT
    if (this.isCapped) return false
    slots[slot] = hash
    slots[slot + 1] = texts.push(text)
    this.counts.push(1)
    if (2 * SLOT_WORDS * texts.length > slots.length) this.grow()
    return true
  }

  private hashOf(text: string): number {
    let hash = this.seed
    for (let at = 0, { length } = text; at < length; at++) hash = Math.imul(hash ^ unitAt(text, at), FNV_PRIME)
    return hash ^ (hash >>> 15)
  }

  private grow(): void {
    const old = this.slots
    const slots = (this.slots = new Int32Array(2 * old.length))
    const mask = slots.length - SLOT_WORDS
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 1] === 0) continue
      let slot = (old[from]! * SLOT_WORDS) & mask
      while (slots[slot + 1] !== 0) slot = (slot + SLOT_WORDS) & mask
      slots[slot] = old[from]!
      slots[slot + 1] = old[from + 1]!
    }
  }
}
