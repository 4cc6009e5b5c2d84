/** Figures as people read them. What is printed, copied or exported keeps all its digits. */
import { jsonText } from '../../tree/json/writer.js'

const LEAST_DIGITS = 4
const LEAST_DECIMALS = 2
/** A smaller number may be a year or a port, which has no separators. */
const LEAST_GROUPED = 10_000

/** `16.67`, `0.01235` and `1234.57`: two decimals, or more where a small number needs them. */
export function rounded(number: number): number {
  if (Number.isInteger(number) || !Number.isFinite(number)) return number
  const hasFewDigits = Math.abs(number) < 10 ** (LEAST_DIGITS - LEAST_DECIMALS)
  return Number(hasFewDigits ? number.toPrecision(LEAST_DIGITS) : number.toFixed(LEAST_DECIMALS))
}

/** `230,657,625.5`. */
export function groupedDigits(number: number): string {
  const text = jsonText(number)
  if (Math.abs(number) < LEAST_GROUPED) return text
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','))
}
