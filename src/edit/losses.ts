/** What a result loses when it is written: marks that the format cannot hold, and digits that arithmetic rounded. */
import { ADDED } from '../tree/changes/parts.js'
import { jsonSpanOf } from '../tree/json/views.js'
import { marksOf, seenMarks, unmarked, type MarkedValue, type Marks } from '../tree/marks.js'
import { ExactNumber, formatDouble } from '../tree/number.js'
import { childAt, isContainer, MAX_TEXT_DEPTH, type Value } from '../tree/value.js'
import { Walker } from '../tree/walk.js'
import { alignMarked } from './align.js' // deferred
import { isSame, isSameKind } from './difference.js'

/** A node of a result, and the old value whose place it took. */
type Visit<Found> = (node: MarkedValue, replaced: Value | undefined) => Found | undefined

/** Unlike in an edit, a computed number is a change even if it equals the old one, which it may by rounding. */
function isUntouched(before: Value, after: Value): boolean {
  return isSame(before, after) && typeof before === typeof after
}

/** The first thing that `visit` finds among the nodes of `after` that are not just those of `before`. */
function findInChanges<Found>(
  before: Value | undefined,
  after: MarkedValue,
  visit: Visit<Found>,
  depth = 0,
): Found | undefined {
  if (before === after) return undefined
  let found = visit(after, before)
  if (found !== undefined || !isContainer(after) || jsonSpanOf(after)) return found
  if (isContainer(before) && isSameKind(before, after) && depth < MAX_TEXT_DEPTH) {
    for (const { from, marked } of alignMarked(before, after, isUntouched)) {
      if (marked !== undefined)
        found ??= findInChanges(from === ADDED ? undefined : childAt(before, from), marked, visit, depth + 1)
    }
    return found
  }
  // JSON that was loaded has neither marks nor computed numbers.
  for (const walker = new Walker(after); found === undefined && walker.next(!jsonSpanOf(walker.value));)
    found = visit(walker.marked, undefined)
  return found
}

/** The first mark that changes a value's meaning and that a format does not hold, in words. */
export function lostMark(result: MarkedValue, holds?: (marks: Marks) => boolean, before?: Value): string | undefined {
  if (!seenMarks.significant) return undefined
  return findInChanges(before, result, (node) => {
    const marks = marksOf(node)
    return marks?.significance !== undefined && !holds?.(marks) ? marks.significance : undefined
  })
}

/** The first NaN or infinity. Ask once the result is written, since a loader tells of one only as it decodes it. */
export function nonFiniteIn(result: MarkedValue): number | undefined {
  if (!seenMarks.nonFinite) return undefined
  return findInChanges(undefined, result, (node) => {
    const value = unmarked(node)
    return typeof value === 'number' && !Number.isFinite(value) ? value : undefined
  })
}

/** Whether a list has taken the place of an object, or the reverse. */
export function reshapes(before: Value, after: MarkedValue): boolean {
  const isReshaped: Visit<true> = (node, replaced) =>
    (isContainer(node) && isContainer(replaced) && !isSameKind(node, replaced)) || undefined
  return findInChanges(before, after, isReshaped) === true
}

/** The first integer that was computed beyond 2^53, or just below that from one beyond it. Doubles skip integers there. */
export function roundedInteger(before: Value, after: MarkedValue): string | undefined {
  return findInChanges(before, after, (node, replaced) => {
    const value = unmarked(node)
    if (typeof value !== 'number' || !Number.isFinite(value)) return undefined
    const wasBeyond = replaced instanceof ExactNumber && Math.abs(replaced.value) > Number.MAX_SAFE_INTEGER
    return Math.abs(value) > Number.MAX_SAFE_INTEGER / (wasBeyond ? 2 : 1) ? formatDouble(value) : undefined
  })
}
