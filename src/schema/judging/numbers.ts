/** Arithmetic on the digits of numbers, for the keywords that a double would get wrong. */
import { compareNumbers, decimalOf, ExactNumber, toDouble, type Numeric } from '../../tree/number.js'

/** `digits × 10^exponent`, with no zeros at either end of the digits. Undefined for NaN and the infinities. */
function reduced(number: Numeric): { sign: string; digits: string; exponent: number } | undefined {
  if (typeof number === 'number' && !Number.isFinite(number)) return undefined
  const { sign, digits, exponent } = decimalOf(typeof number === 'number' ? String(number) : number.text)
  let end = digits.length
  while (digits[end - 1] === '0') end--
  if (end === 0) return { sign: '', digits: '0', exponent: 0 }
  return { sign, digits: digits.slice(0, end), exponent: exponent + digits.length - end }
}

/** One spelling for each number: `1.50` and `15e-1` both give `15e-1`. */
export function canonicalNumber(number: Numeric): string {
  const decimal = reduced(number)
  return decimal ? `${decimal.sign}${decimal.digits}e${decimal.exponent}` : String(number)
}

export function isInteger(number: Numeric): boolean {
  return typeof number === 'number' ? Number.isInteger(number) : reduced(number)!.exponent >= 0
}

export function compareExactly(a: Numeric, b: Numeric): number {
  if (toDouble(a) !== toDouble(b)) return compareNumbers(a, b)
  const withDigits = (number: Numeric): Numeric =>
    typeof number === 'number' && Number.isFinite(number) ? new ExactNumber(number, String(number)) : number
  return compareNumbers(withDigits(a), withDigits(b))
}

export function isMultiple(number: Numeric, divisor: Numeric): boolean {
  const [whole, part] = [reduced(number), reduced(divisor)]
  if (!whole || !part || part.digits === '0') return false
  if (whole.digits === '0') return true
  // Each power of ten brings a 2 and a 5, and a divisor of n digits has fewer than 4n of either.
  const shift = Math.min(whole.exponent - part.exponent, 4 * part.digits.length)
  return shift >= 0 && (BigInt(whole.digits) * 10n ** BigInt(shift)) % BigInt(part.digits) === 0n
}
