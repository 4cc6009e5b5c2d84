/** Equality as a comparison sees it: key order and the spelling of a number do not count; a tag and the zero of `0644` do. */
import { significantSpelling, tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import {
  compareNumbers,
  ExactNumber,
  NumberInText,
  numberText,
  spellingOf,
  toDouble,
  type Numeric,
} from '../../tree/number.js'
import { identical } from '../../tree/order.js'
import { isContainer, isNumber, List, type Container, type Dict, type Scalar } from '../../tree/value.js'
import { haveSameText, isSameKind } from '../difference.js'
import { movedElementNames } from './moved-elements.js'

/**
 * Every digit counts, even past those of a double, and in a format that has only text so does the spelling. NaN is the
 * same as NaN, so that a file is the same as itself.
 */
function isSameNumber(a: Numeric, b: Numeric): boolean {
  if (a instanceof NumberInText || b instanceof NumberInText) return spellingOf(a) === spellingOf(b)
  const [x, y] = [toDouble(a), toDouble(b)]
  if (x !== y) return Number.isNaN(x) && Number.isNaN(y)
  if (typeof a === 'number' && typeof b === 'number') return true
  return compareNumbers(new ExactNumber(x, numberText(a)), new ExactNumber(y, numberText(b))) === 0
}

/** A text that scalars share if they are the same data. */
export function scalarSignature(value: Scalar): string {
  if (typeof value === 'string') return `"${value}`
  if (!(value instanceof ExactNumber)) return String(value)
  if (value instanceof NumberInText) return scalarSignature(new ExactNumber(value.value, value.text))
  if (isSameNumber(value, value.value)) return String(value.value)
  // The nearest double gives the sign and the magnitude, and the significant digits give the rest.
  const digits = value.text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '')
  return `${value.value}:${digits}`
}

/** Whether both are the same at first sight. Nothing inside a container is decoded, so false proves nothing for one. */
export function isPlainlySame(first: MarkedValue, second: MarkedValue): boolean {
  if (first === second) return true
  if (tagOf(first) !== tagOf(second) || significantSpelling(first) !== significantSpelling(second)) return false
  const a = unmarked(first)
  const b = unmarked(second)
  if (isContainer(a)) return identical(a, b) || haveSameText(a, b)
  return a === b || (isNumber(a) && isNumber(b) && isSameNumber(a, b))
}

/** Whether they are two lists or two objects with one tag, so that any difference lies in their children. */
export function areComparableInside(first: MarkedValue, second: MarkedValue): boolean {
  return isSameKind(unmarked(first), unmarked(second)) && tagOf(first) === tagOf(second)
}

/** Stops at the first difference, and takes constant stack. */
export function isSameData(first: MarkedValue, second: MarkedValue): boolean {
  const open: { a: Container; b: Container; position: number }[] = []
  /** False if the two differ on their face. Containers that need a closer look are added to `open`. */
  const mayBeSame = (x: MarkedValue, y: MarkedValue | undefined): boolean => {
    if (y === undefined) return false
    if (isPlainlySame(x, y)) return true
    if (!areComparableInside(x, y)) return false
    const [a, b] = [x as Container, y as Container]
    open.push({ a, b, position: 0 })
    return a.size === b.size && movedElementNames(a, b).length === 0
  }
  if (!mayBeSame(first, second)) return false
  for (let pair = open.at(-1); pair; pair = open.at(-1)) {
    const { a, b } = pair
    const position = pair.position++
    if (position === a.size) open.pop()
    else {
      const other = a instanceof List ? b.markedAt(position) : entryNamed(b as Dict, a.keyAt(position), position)
      if (!mayBeSame(a.markedAt(position), other)) return false
    }
  }
  return true
}

function entryNamed(dict: Dict, key: string, likelyPosition: number): MarkedValue | undefined {
  const position = dict.keyAt(likelyPosition) === key ? likelyPosition : dict.positionOf(key)
  return position < 0 ? undefined : dict.markedAt(position)
}
