import { SURE_DIGITS } from '../columns/column.js'

/** `0.30000000000000004` becomes `0.3`. */
export function withoutNoise(number: number): number {
  return Number.isInteger(number) ? number : Number(number.toPrecision(SURE_DIGITS))
}

/** The number that `percent` of some sorted numbers lie below. Between two of them, it lies on the line that joins them. */
export function percentileOf(sorted: Float64Array, percent: number): number {
  const place = withoutNoise(((sorted.length - 1) * percent) / 100)
  const [below, above] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!]
  const share = withoutNoise(Number((place % 1).toFixed(9)))
  return below === above ? below : withoutNoise(below * (1 - share) + above * share)
}
