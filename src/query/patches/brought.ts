/** What a value brings along from a patch into the document. */
import { entryAt } from '../../syntax/entries.js'
import { withEntryComments } from '../../syntax/source-comments.js'
import { dictOf, keyListOf, listOf, withComments } from '../../tree/built.js'
import { jsonText } from '../../tree/json/writer.js'
import {
  marksOf,
  significantSpelling,
  tagOf,
  unmarked,
  type BroughtComments,
  type MarkedValue,
} from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { Dict, isContainer, List, MAX_TEXT_DEPTH, type Container } from '../../tree/value.js'

/** `value`, with the comments of the entry at `position` in `parent`. Comments that the program has set win. */
export function withCommentsOfEntry(value: MarkedValue, parent: Container, position: number): MarkedValue {
  const set = marksOf(parent.markedAt(position))?.comments
  const written = marksOf(withEntryComments(null, entryAt(parent, position)))?.comments
  if (set) return withComments(value, { ...written, ...set })
  const brought: BroughtComments | undefined = written && { ...written, isBrought: true }
  return brought ? withComments(value, brought) : value
}

/**
 * What takes the place of `old`. Whatever says the same in both is taken from `old`, and so keeps its spelling and its
 * comments. The entries that only `fresh` has bring theirs.
 */
export function replacement(old: MarkedValue | undefined, fresh: MarkedValue, depth = 0): MarkedValue {
  const isAlike =
    old !== undefined &&
    tagOf(old) === tagOf(fresh) &&
    significantSpelling(old) === significantSpelling(fresh) &&
    !marksOf(fresh)?.comments
  if (isAlike && identical(unmarked(old), unmarked(fresh))) return old
  if (!isContainer(fresh) || depth > MAX_TEXT_DEPTH) return fresh
  const takeOld = oldChildFinder(old, fresh)
  const given = fresh instanceof List ? fresh.markedItems() : fresh.markedValues()
  const children = given.map((child, at) => {
    const oldChild = takeOld(at)
    const value = replacement(oldChild, child, depth + 1)
    return oldChild === undefined ? withCommentsOfEntry(value, fresh, at) : value
  })
  if (fresh instanceof List) return listOf(children, isAlike && old instanceof List ? old : fresh)
  return dictOf(keyListOf(fresh), children, isAlike && old instanceof Dict ? old : fresh)
}

/** Gives the child of `old` that the one at a position of `fresh` continues: that of the same key, or an equal item. */
function oldChildFinder(old: MarkedValue | undefined, fresh: Container): (position: number) => MarkedValue | undefined {
  if (old instanceof Dict && fresh instanceof Dict) return (position) => old.getMarked(fresh.keyAt(position))
  if (!(old instanceof List && fresh instanceof List)) return () => undefined
  const unused = new Map<string, MarkedValue[]>()
  for (const item of old.markedItems().toReversed()) {
    const text = jsonText(unmarked(item))
    if (!unused.get(text)?.push(item)) unused.set(text, [item])
  }
  return (position) => unused.get(jsonText(fresh.at(position)!))?.pop()
}
