/** The commonest cells, told from their bytes with no string made. A cell that these do not know is read as text. */

const MINUS = 0x2d
const POINT = 0x2e
const ZERO = 0x30
const NINE = 0x39

export type ByteTest = (bytes: Buffer, start: number, end: number) => boolean

function pastDigits(bytes: Buffer, at: number, end: number): number {
  while (at < end && bytes[at]! >= ZERO && bytes[at]! <= NINE) at++
  return at
}

/** Past a sign and digits with no leading zero; -1 if there are none. */
function pastInteger(bytes: Buffer, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start
  const after = pastDigits(bytes, first, end)
  return after === first || (bytes[first] === ZERO && after > first + 1) ? -1 : after
}

export const isInteger: ByteTest = (bytes, start, end) => pastInteger(bytes, start, end) === end

/** A number as JSON writes it, with no exponent. */
export const isDecimal: ByteTest = (bytes, start, end) => {
  const point = pastInteger(bytes, start, end)
  if (point === end) return true
  return point >= 0 && bytes[point] === POINT && point + 1 < end && pastDigits(bytes, point + 1, end) === end
}

/** `true` or `false`, in lower case. */
export const isBoolean: ByteTest = (bytes, start, end) => {
  const word = end - start === 'true'.length ? 'true' : 'false'
  if (end - start !== word.length) return false
  for (let at = 0; at < word.length; at++) if (bytes[start + at] !== word.charCodeAt(at)) return false
  return true
}

/** Up to this many digits, a division by a power of ten gives the nearest double. */
const EXACT_DIGITS = 15
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`))
/** A smaller double is printed with an exponent. */
const LEAST_PLAIN = 1e-4

/** The value of a cell in a column of numbers, if a double prints as the cell is written. Otherwise NaN. */
export function plainDouble(bytes: Buffer, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS
  const first = isNegative ? start + 1 : start
  if (first >= end || end - first > EXACT_DIGITS) return NaN
  let digits = 0
  let point = -1
  for (let at = first; at < end; at++) {
    const byte = bytes[at]!
    if (byte >= ZERO && byte <= NINE) digits = 10 * digits + (byte - ZERO)
    else if (byte === POINT) point = at
    else return NaN
  }
  const value = point < 0 ? digits : digits / POWERS_OF_TEN[end - point - 1]!
  if (point >= 0 && (bytes[end - 1] === ZERO || value < LEAST_PLAIN)) return NaN
  return isNegative ? -value : value
}
