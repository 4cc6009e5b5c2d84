/** Equality as a comparison sees it: key order and the spelling of a number do not count; a tag and the zero of `0644` do. */
import { significantSpelling, tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { numberText } from '../../tree/number.js'
import { identical } from '../../tree/order.js'
import { isContainer, isNumber, type Value } from '../../tree/value.js'
import { findDifference, haveSameText, isSameKind, type Agreement } from '../difference.js'
import { movedElementNames } from './moved-elements.js'
import { isSameNumber } from './same-scalars.js'

/** Whether this thread has compared two spellings of one number, such as `1.1` and `1.10`. Until then, none are looked for. */
export const compared = { respelledNumber: false }

function isSameScalar(a: Value, b: Value): boolean {
  if (a === b) return true
  if (!isNumber(a) || !isNumber(b) || !isSameNumber(a, b)) return false
  compared.respelledNumber ||= numberText(a) !== numberText(b)
  return true
}

/** Of a node's marks, only those that change its meaning count. */
function haveSameSignificance(a: MarkedValue, b: MarkedValue): boolean {
  return tagOf(a) === tagOf(b) && significantSpelling(a) === significantSpelling(b)
}

/** Whether both are the same at first sight. Nothing inside a container is decoded, so two equal ones may give false. */
export function isPlainlySame(first: MarkedValue, second: MarkedValue): boolean {
  if (first === second) return true
  if (!haveSameSignificance(first, second)) return false
  const a = unmarked(first)
  const b = unmarked(second)
  return isContainer(a) ? identical(a, b) || haveSameText(a, b) : isSameScalar(a, b)
}

/** Whether they are two lists or two objects with one tag, so that any difference lies in their children. */
export function areComparableInside(first: MarkedValue, second: MarkedValue): boolean {
  return isSameKind(first, second) && tagOf(first) === tagOf(second)
}

const SAME_IN_A_DIFF: Agreement = {
  scalars: isSameScalar,
  marks: (a, b) =>
    haveSameSignificance(a, b) && !(isContainer(a) && isContainer(b) && movedElementNames(a, b).length > 0),
  needsKeyOrder: false,
}

/** Whether a comparison would find no difference. It stops at the first one. */
export function isSameData(first: MarkedValue, second: MarkedValue): boolean {
  return findDifference(first, second, SAME_IN_A_DIFF) === undefined
}
