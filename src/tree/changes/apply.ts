/** Applying a change. The result shares its untouched children with the old container, and has the same origin. */
import { DictBuilder, listOf } from '../built.js'
import type { MarkedKey, MarkedValue } from '../marks.js'
import { withEntry, withItem, withoutKey } from '../update.js'
import { List, type Container, type Dict } from '../value.js'
import { ADDED, isReordered, isUntouched, LONG_LIST, partWith, removedPositions, type Part } from './parts.js'
import { flattened } from './remapped.js'
import { ShortenedList } from './revised.js'

/** The container that `parts` describe. */
export function withParts(old: Container, parts: readonly Part[]): Container {
  return updated(old, parts) ?? (old instanceof List ? rebuiltList(old, parts) : rebuiltDict(old, parts))
}

/**
 * Applies a few replacements, deletions and appends as ordinary updates. Those leave a journal, from which a save sees
 * at once what has changed. Undefined for any other change.
 */
function updated(old: Container, parts: readonly Part[]): Container | undefined {
  const isRenameOrInsertion = ({ from, key }: Part, at: number): boolean =>
    from !== ADDED && (key !== undefined || (at > 0 && parts[at - 1]!.from === ADDED))
  if (isReordered(parts) || parts.some(isRenameOrInsertion)) return undefined
  const written = parts.filter((part) => !isUntouched(part))
  const removed = removedPositions(parts, old.size)
  if (written.length + removed.length > LONG_LIST) return undefined
  if (old instanceof List) {
    if (removed.length > 0) return written.length === 0 ? ShortenedList.without(old, removed) : undefined
    return written.reduce(
      (list, { from, value, marked = value! }) => withItem(list, from === ADDED ? list.size : from, marked),
      old,
    )
  }
  return written.reduce(
    (dict, { from, key, value, marked = value! }) => withEntry(dict, key ?? old.keyAt(from), marked),
    removed.reduce((dict, from) => withoutKey(dict, old.keyAt(from)), old),
  )
}

export function rebuiltList(old: List, parts: readonly Part[]): List {
  if (old.size >= LONG_LIST) return flattened(old).withParts(parts)
  const items: MarkedValue[] = []
  for (const { from, count, value, marked = value } of parts)
    for (let at = from; at < from + count; at++) items.push(marked === undefined ? old.markedAt(at) : marked)
  return listOf(items, old)
}

/** `markedKey` gives a key the marks that it is to have. Without it, each has those that it has in the origin. */
export function rebuiltDict(old: Dict, parts: readonly Part[], markedKey?: (key: string) => MarkedKey): Dict {
  const builder = new DictBuilder()
  for (const { from, count, key, value, marked = value } of parts) {
    for (let at = from; at < from + count; at++) {
      const name = key ?? old.keyAt(at)
      builder.set(markedKey?.(name) ?? name, marked === undefined ? old.markedAt(at) : marked)
    }
  }
  return builder.build(old)
}

export function pickedItems(list: List, positions: readonly number[]): List {
  if (list.size >= LONG_LIST) return flattened(list).picked(positions)
  const items = positions.map((position) => list.markedAt(position))
  return listOf(items, list)
}

export function withInsertedItem(list: List, position: number, value: MarkedValue): List {
  return rebuiltList(list, [run(0, position), partWith(ADDED, value), run(position, list.size)])
}

/** The two positions must differ. */
export function withSwappedItems(list: List, first: number, second: number): List {
  const [low, high] = [Math.min(first, second), Math.max(first, second)]
  const swapped = [run(high, high + 1), run(low + 1, high), run(low, low + 1)]
  return rebuiltList(list, [run(0, low), ...swapped, run(high + 1, list.size)])
}

function run(start: number, end: number): Part {
  return { from: start, count: end - start }
}
