/** When two scalars are the same data. */
import {
  compareNumbers,
  ExactNumber,
  NumberInText,
  numberText,
  spellingOf,
  toDouble,
  type Numeric,
} from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

/**
 * Every digit counts, even past those of a double, and in a format that has only text so does the spelling. NaN is the
 * same as NaN, so that a file is the same as itself.
 */
export function isSameNumber(a: Numeric, b: Numeric): boolean {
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
