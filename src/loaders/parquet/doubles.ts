/** A page of numbers as doubles, made from its stored values in one pass, for sums and sorts. */
import type { SchemaElement } from 'hyparquet'
import { SURE_DIGITS } from '../../rows/columns/column.js'
import type { Stored } from './scalars.js'

/** The largest power of ten that a double holds exactly. */
const LARGEST_SCALE = 22

/** By how many decimal places a column's stored numbers are shifted. Undefined unless they are plain, signed numbers. */
export function scaleOf({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: SchemaElement): number | undefined {
  if (type !== 'INT32' && type !== 'INT64' && type !== 'DOUBLE') return undefined
  const places = logical?.type === 'DECIMAL' ? logical.scale : converted === 'DECIMAL' ? (scale ?? 0) : undefined
  if (places !== undefined) return places <= LARGEST_SCALE ? places : undefined
  const isPlain = logical ? logical.type === 'INTEGER' && logical.isSigned : (converted ?? 'INT_').startsWith('INT_')
  return isPlain ? 0 : undefined
}

/** NaN stands for a number with more digits than a double holds. */
export function doublesOf(stored: ArrayLike<Stored>, scale: number): Float64Array {
  if (stored instanceof Float64Array) return stored
  const doubles = new Float64Array(stored.length)
  const [divisor, limit] = [Number(`1e${scale}`), 10 ** SURE_DIGITS]
  // Reading the halves of each integer spares making a BigInt of it.
  const halves = stored instanceof BigInt64Array && new Int32Array(stored.buffer, stored.byteOffset, 2 * stored.length)
  for (let at = 0; at < doubles.length; at++) {
    const whole = halves ? halves[2 * at + 1]! * 2 ** 32 + (halves[2 * at]! >>> 0) : Number(stored[at])
    doubles[at] = Math.abs(whole) < limit ? whole / divisor : NaN
  }
  return doubles
}
