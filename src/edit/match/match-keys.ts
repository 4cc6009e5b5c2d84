/** Which new keys of an edited object are old ones renamed, so that they keep their text and comments. */
import { ADDED } from '../../tree/changes/parts.js'
import type { Dict } from '../../tree/value.js'
import { isUnchanged } from '../difference.js'
import { continues } from './match-items.js'

/** With more vanished keys than this, a new key is looked for only in its own place, which keeps the work linear. */
const MAX_VANISHED_SEARCHED = 64
/** A shorter name, such as `id`, turns up inside unrelated ones, such as `width`. */
const MIN_CONTAINED_LENGTH = 3
const WORD_SEPARATORS = /[ ._-]/g

/**
 * `sources` has, for each key of `after`, its position in `before`, or `ADDED`. Where an added key is judged to be an
 * old one renamed, this writes the old one's position over the `ADDED`.
 */
export function matchRenamed(before: Dict, after: Dict, sources: number[]): void {
  const oldValues = before.values()
  const newValues = after.values()
  /** The positions of the old keys that no new key continues yet. */
  const vanished = new Set(oldValues.keys())
  for (const from of sources) vanished.delete(from)

  /** The old position of the new key at `to`, or `ADDED`. `place` is the old position at which it stands. */
  const renamedFrom = (to: number, place: number): number => {
    const value = newValues[to]!
    const hadThisValue = (from: number): boolean =>
      continues(oldValues[from]!, value) || isUnchanged(oldValues[from]!, value)
    const tookVanishedPlace = vanished.has(place)

    // The surest sign: it stands where a key vanished, and has that key's value or much the same name.
    if (tookVanishedPlace && (hadThisValue(place) || areNamesAlike(before.keyAt(place), after.keyAt(to)))) return place

    // `.new = .old | del(.old)` puts the key last, so only its value tells. Null, true and false are too common to.
    const isDistinctive = value !== null && typeof value !== 'boolean'
    if (isDistinctive && vanished.size <= MAX_VANISHED_SEARCHED) {
      const from = [...vanished].find(hadThisValue)
      if (from !== undefined) return from
    }

    // An unrelated key is added at the end. One that is followed by the vanished key's old neighbour was put in its place.
    const keepsNextNeighbour = sources[to + 1] === place + 1
    return tookVanishedPlace && keepsNextNeighbour ? place : ADDED
  }

  /** The old position just after that of the last new key that has one. */
  let place = 0
  for (let to = 0; to < sources.length && vanished.size > 0; to++) {
    if (sources[to] === ADDED) sources[to] = renamedFrom(to, place)
    const from = sources[to]!
    if (from === ADDED) continue
    vanished.delete(from)
    place = from + 1
  }
}

function areNamesAlike(first: string, second: string): boolean {
  // One is a word of the other: `id` and `user_id`.
  if (first.split(WORD_SEPARATORS).includes(second) || second.split(WORD_SEPARATORS).includes(first)) return true
  const a = withoutCaseOrSeparators(first)
  const b = withoutCaseOrSeparators(second)
  // They differ only in style: `max_size` and `maxSize`.
  if (a === b) return true
  // One is a part of the other: `port` and `httpPort`.
  return Math.min(a.length, b.length) >= MIN_CONTAINED_LENGTH && (a.includes(b) || b.includes(a))
}

function withoutCaseOrSeparators(name: string): string {
  return name.toLowerCase().replace(WORD_SEPARATORS, '')
}
