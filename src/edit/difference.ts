/**
 * The meanings of "the same" that editing needs:
 *
 *     isSame       one node, without its marks: may its text stay?
 *     isAsItWas    one node, with its marks
 *     isUnchanged  a whole tree, by that same rule, even if it was built anew
 *     misreadPath  a whole tree, as data only: does the text that was written mean what it should?
 *
 * What `diff` takes for the same is in compare/same-data.ts.
 */
import { AmendedRecord } from '../tree/json/amended.js'
import { RecordView } from '../tree/json/record-view.js'
import { marksOf, tagOf, unmarked, type MarkedValue } from '../tree/marks.js'
import { compareNumbers, ExactNumber, NumberInText, numberText, spellingOf, toDouble } from '../tree/number.js'
import { haveSameBytes, identical } from '../tree/order.js'
import { stepAt, type Path } from '../tree/path.js'
import { Dict, isContainer, isNumber, List, type Container, type Value } from '../tree/value.js'

export function isSameKind(a: MarkedValue, b: MarkedValue): boolean {
  return (a instanceof List && b instanceof List) || (a instanceof Dict && b instanceof Dict)
}

/**
 * Whether `after` is the very same container, or the same scalar. This does not look inside, or at marks. A computed
 * number that equals the old one is the same, and leaves its spelling alone; `1.0` written over `1` is a change.
 */
export function isSame(before: Value, after: Value): boolean {
  if (before === after && after !== 0) return true
  if (!isNumber(after)) return isContainer(after) && identical(before, after)
  if (!isNumber(before)) return false
  // Where values are text, 1.1 is another version than 1.10.
  if (before instanceof NumberInText) return before.spelling === spellingOf(after)
  return after instanceof ExactNumber ? after.text === numberText(before) : Object.is(toDouble(before), after)
}

/**
 * Whether a place that has `before` already has the marks of `after`. A value that has no tag or spelling of its own
 * takes those of its place.
 */
function hasMarksOf(before: MarkedValue, after: MarkedValue): boolean {
  const [old, marks] = [marksOf(before), marksOf(after)]
  if (!marks || marks.isKey) return true
  const hasTag = marks.tag === undefined || marks.tag === (old?.tag ?? null)
  return hasTag && (marks.style === undefined || (marks.style === old?.style && marks.text === old.text))
}

/** Whether putting `after` in the place of `before` changes nothing. This does not look inside a container. */
export function isAsItWas(before: MarkedValue, after: MarkedValue): boolean {
  return isSame(unmarked(before), unmarked(after)) && hasMarksOf(before, after)
}

/** Whether the text of `before` can stay as it is. Key order counts, and so do the marks that `after` has. */
export function isUnchanged(before: MarkedValue, after: MarkedValue): boolean {
  return findDifference(before, after, UNCHANGED) === undefined
}

/**
 * Where text that was read back means something else than what was to be written. Key order does not count, and tags
 * count only if the format holds them.
 */
export function misreadPath(wanted: MarkedValue, read: MarkedValue, holdsTags = false): Path | undefined {
  return findDifference(wanted, read, holdsTags ? SAME_TAGGED_DATA : SAME_DATA)
}

/** A loaded container that can tell from its text alone that another is equal to it in every way. */
export interface Written {
  isWrittenAs(other: Container): boolean
}

/** Whether both were loaded from the same text, perhaps in different files. Nothing inside them is decoded. */
export function haveSameText(a: Container, b: Value): boolean {
  return haveSameBytes(a, b) || (isContainer(b) && (a as Partial<Written>).isWrittenAs?.(b) === true)
}

/** What makes two trees agree. */
export interface Agreement {
  /** Asked of two nodes, unless both are containers. */
  scalars(a: Value, b: Value): boolean
  /** Asked first, of any two nodes. */
  marks?(a: MarkedValue, b: MarkedValue): boolean
  readonly needsKeyOrder: boolean
}

const UNCHANGED: Agreement = { scalars: isSame, marks: hasMarksOf, needsKeyOrder: true }

const SAME_DATA: Agreement = {
  scalars: (a, b) => Object.is(a, b) || (isNumber(a) && isNumber(b) && compareNumbers(a, b) === 0),
  needsKeyOrder: false,
}

const SAME_TAGGED_DATA: Agreement = {
  ...SAME_DATA,
  marks(wanted, read) {
    const marks = marksOf(wanted)
    if (marks?.tag === undefined || marks.isKey) return true
    // A writer may add a tag that only states the type.
    return marks.tag === null ? !tagOf(read) || marksOf(read)!.significance === undefined : marks.tag === tagOf(read)
  },
}

/** Two containers whose children are being compared, and the position that has been reached in the first. */
interface OpenPair {
  readonly first: Container
  readonly second: Container
  /** Set if only these positions, last first, are still to be compared. */
  readonly remaining: number[] | undefined
  position: number
}

/** Moves on to the next children to compare, if there are any. */
function advance(pair: OpenPair): boolean {
  pair.position = pair.remaining ? (pair.remaining.pop() ?? pair.first.size) : pair.position + 1
  return pair.position < pair.first.size
}

/** The path of the first node on which two trees disagree. It takes constant stack. */
export function findDifference(
  firstRoot: MarkedValue,
  secondRoot: MarkedValue,
  agreement: Agreement,
): Path | undefined {
  const open: OpenPair[] = []
  let a = firstRoot
  let b: MarkedValue | undefined = secondRoot
  for (;;) {
    if (b === undefined || !agreeOrOpen(a, b, agreement, open))
      return open.map(({ first, position }) => stepAt(first, position))
    while (open.length > 0 && !advance(open.at(-1)!)) open.pop()
    const pair = open.at(-1)
    if (!pair) return undefined
    const { first, second, position } = pair
    const step = stepAt(first, position)
    a = first.markedAt(position)
    if (stepAt(second, position) === step) b = second.markedAt(position)
    else b = agreement.needsKeyOrder ? undefined : (second as Dict).getMarked(step as string)
  }
}

/** Whether two nodes agree as far as can be told without their children. If those must be compared, opens the pair. */
function agreeOrOpen(a: MarkedValue, b: MarkedValue, agreement: Agreement, open: OpenPair[]): boolean {
  if (agreement.marks?.(a, b) === false) return false
  if (!isContainer(a) || !isContainer(b)) return agreement.scalars(unmarked(a), unmarked(b))
  if (identical(a, b) || haveSameText(a, b)) return true
  if (!isSameKind(a, b) || a.size !== b.size) return false
  const remaining =
    a instanceof AmendedRecord && b instanceof RecordView ? a.positionsApartFrom(b)?.reverse() : undefined
  open.push({ first: a, second: b, remaining, position: -1 })
  return true
}
