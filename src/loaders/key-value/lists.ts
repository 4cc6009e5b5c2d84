/** A list is a key, or a section, that is written once for each item. */
import { align, alignWritten } from '../../edit/align.js'
import { isSame } from '../../edit/difference.js'
import { listOf } from '../../tree/built.js'
import { ADDED, isReordered, singly, type Part } from '../../tree/changes/parts.js'
import { withEntry, withoutKey } from '../../tree/update.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { isAlwaysList, type Dialect } from './dialect.js'

/** A part that stands for one written entry or section. */
export interface LinePart extends Part {
  /** Its position in the new list, if it is an item of one. `value` is then the item. */
  readonly item?: number
}

export function addedLines(key: string, value: Value): LinePart[] {
  const line = { from: ADDED, count: 1, key }
  return value instanceof List ? value.items().map((value, item) => ({ ...line, value, item })) : [{ ...line, value }]
}

/**
 * Aligns two objects, with a part for each line of the new text. `written` has the key of each old line. The items of a
 * list take the places that its old lines had, wherever those are among the other keys. Without `canReorder`, items in
 * a new order are written over the old ones, and no line moves.
 */
export function alignLines(written: readonly string[], before: Dict, after: Dict, canReorder = true): LinePart[] {
  const parts = alignWritten(written, before, after)
  const repeats = new Map<string, Part[]>()
  for (const part of parts) {
    const key = written[part.from]
    if (key !== undefined && !repeats.get(key)?.push(part)) repeats.set(key, [part])
  }
  const replacements = new Map<Part, LinePart[]>()
  for (const [key, places] of repeats) {
    const newKey = places[0]!.key
    const [old, fresh] = [before.get(key)!, after.get(newKey ?? key)!]
    if (!(old instanceof List || fresh instanceof List)) continue
    const items = alignItems(asList(old), asList(fresh), canReorder)
    const keptPlaces = items.flatMap(({ from }) => (from === ADDED ? [] : from)).sort((a, b) => a - b)
    for (const place of places) replacements.set(place, [])
    let keptCount = 0
    items.forEach(({ from, value }, at) => {
      const item = fresh instanceof List ? at : undefined
      const line =
        from === ADDED ? { from, key: newKey ?? key, value } : { from: places[from]!.from, key: newKey, value }
      if (from !== ADDED) keptCount++
      // A new item goes with the kept one before it, or else with the first.
      const place = places[keptPlaces[Math.max(0, keptCount - 1)] ?? 0]!
      replacements.get(place)!.push({ ...line, count: 1, item })
    })
  }
  return parts.flatMap((part) =>
    part.from === ADDED ? addedLines(part.key!, part.value!) : (replacements.get(part) ?? part),
  )
}

function asList(value: Value): List {
  return value instanceof List ? value : listOf([value])
}

/** A part for each new item. Where the list only had items replaced, each line stays, with its comments. */
function alignItems(before: List, after: List, canReorder: boolean): Part[] {
  const parts = singly(align(before, after))
  const isInPlace = before.size === after.size && parts.every(({ from }, at) => from === at || from === ADDED)
  if (!isInPlace && (canReorder || !isReordered(parts))) return parts
  return after.items().map((value, at) => {
    if (at >= before.size) return { from: ADDED, count: 1, value }
    return { from: at, count: 1, value: isSame(before.at(at)!, value) ? undefined : value }
  })
}

/** An object as it reads once it is written: an empty list is gone, and one item is a list only under `--list`. */
export function listsAsRead(dict: Dict, dialect: Dialect): Dict {
  let read = dict
  for (const [key, value] of dict.entries()) {
    const items = asList(value)
      .items()
      .map((item) => (item instanceof Dict ? listsAsRead(item, dialect) : item))
    const field = items.length > 1 || isAlwaysList(dialect, key) ? listOf(items) : items[0]!
    if (items.length === 0) read = withoutKey(read, key)
    else if (field !== value) read = withEntry(read, key, field)
  }
  return read
}
