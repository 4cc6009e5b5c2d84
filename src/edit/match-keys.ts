/** Which new keys of a changed object are old ones renamed, so that they keep their text and comments. */
import type { Dict } from '../tree/value.js'
import { isUnchanged } from './difference.js'
import { ADDED, continues } from './match-items.js'

/** With more vanished keys than this, a new key is looked for only in its own place, which keeps the work linear. */
const SEARCH_LIMIT = 64

/** `sources` has each new key's old position, or `ADDED`. Those that were renamed are filled in. */
export function matchRenamed(before: Dict, after: Dict, sources: number[]): void {
  const [oldValues, values] = [before.values(), after.values()]
  const vanished = new Set(oldValues.keys())
  for (const from of sources) vanished.delete(from)

  const sourceOf = (to: number, place: number): number => {
    const value = values[to]!
    const hasValue = (from: number): boolean =>
      continues(oldValues[from]!, value) || isUnchanged(oldValues[from]!, value)
    if (vanished.has(place) && (hasValue(place) || areAlike(before.keyAt(place), after.keyAt(to)))) return place
    const isTelling = value !== null && typeof value !== 'boolean'
    const elsewhere = isTelling && vanished.size <= SEARCH_LIMIT ? [...vanished].find(hasValue) : undefined
    // With an old entry after it, a new key in a vanished one's place did not get there by being appended.
    return elsewhere ?? (vanished.has(place) && sources[to + 1] === place + 1 ? place : ADDED)
  }

  let place = 0
  for (let to = 0; to < sources.length && vanished.size > 0; to++) {
    if (sources[to] === ADDED) sources[to] = sourceOf(to, place)
    if (sources[to] === ADDED) continue
    vanished.delete(sources[to]!)
    place = sources[to]! + 1
  }
}

/** `max_size` is like `maxSize`, `port` like `httpPort`, and `id` like `user_id`. */
function areAlike(first: string, second: string): boolean {
  if (first.split(/[ ._-]/).includes(second) || second.split(/[ ._-]/).includes(first)) return true
  const [a, b] = [first, second].map((key) => key.toLowerCase().replace(/[ ._-]/g, '')) as [string, string]
  return a === b || (Math.min(a.length, b.length) >= 3 && (a.includes(b) || b.includes(a)))
}
