/** Which old item each item of an edited list continues, so that it can keep that one's text and comments. */
import { ADDED } from '../../tree/changes/parts.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { jsonText } from '../../tree/json/writer.js'
import { toDouble } from '../../tree/number.js'
import { identical } from '../../tree/order.js'
import { isContainer, isNumber, type Value } from '../../tree/value.js'
import { isSame } from '../difference.js'
import { ItemMatcher } from './item-matcher.js'

/** Whether `after` is `before`, or was made from it by updates. */
export function continues(before: Value, after: Value): boolean {
  return isSame(before, after) || (isContainer(after) && identical(before, after.origin))
}

/** For each new item, the position of the old item that it continues, or `ADDED`. Linear in the two lists. */
export function matchItems(before: readonly Value[], after: readonly Value[]): number[] {
  const matcher = new ItemMatcher(before, after)
  // Items that stayed where they were. This comes first so that, of several equal items, each keeps its own text.
  if (before.length === after.length) {
    for (let position = 0; position < after.length; position++) {
      if (continues(before[position]!, after[position]!)) matcher.pair(position, position)
    }
  }
  // Items that moved: first the very same containers and equal scalars, then containers that were also updated.
  matcher.matchBySignature((item) => (isContainer(item) ? identityOf(item) : jsonText(item)))
  matcher.matchBySignature((item) => (isContainer(item) ? identityOf(item.origin) : undefined))
  if (matcher.canPairMore && wasRecomputedInPlace(before, after, matcher.sources)) {
    return after.map((_, position) => position)
  }
  // Containers that the expression built anew have no link to the old ones, so only their content can tell.
  if (matcher.hasChoices) matcher.matchByTellingField()
  if (matcher.hasChoices) matcher.matchBySignature((item) => jsonText(item, { sortKeys: true }))
  matcher.matchByPlace()
  return matcher.sources
}

/**
 * Whether a list of numbers looks as if each was computed from the one in its place. Such a list has equal numbers by
 * chance: `map(. + 1)` turns [1, 2, 3] into [2, 3, 4], where no 2 or 3 has moved. The pairs in `sources` are believed
 * only if they are most of the list and keep their order, and no one sum or product explains the whole list.
 */
function wasRecomputedInPlace(before: readonly Value[], after: readonly Value[], sources: readonly number[]): boolean {
  if (before.length !== after.length || !before.every(isNumber) || !after.every(isNumber)) return false
  const increments = new Set(after.map((number, position) => toDouble(number) - toDouble(before[position]!)))
  const factors = new Set(after.map((number, position) => toDouble(number) / toDouble(before[position]!)))
  if (increments.size === 1 || factors.size === 1) return true
  const paired = sources.filter((from) => from !== ADDED)
  const areInOrder = paired.every((from, index) => index === 0 || paired[index - 1]! < from)
  const areMost = paired.length > before.length / 2
  return !(areInOrder && areMost)
}

/**
 * A key for a `Map` that stands for this very container. A container in loaded JSON gets a new view each time that it is
 * asked for, so it is known by the offset at which it starts in the input.
 */
export function identityOf(container: Value): unknown {
  const span = jsonSpanOf(container)
  return span ? span.text.offset + span.text.startOf(span.node) : container
}
