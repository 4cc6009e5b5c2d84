/** cel-go's math extension. */
import { refuse } from '../errors.js'
import { noOverload, order } from '../operators.js'
import type { Functions } from '../overloads.js'
import { exactOf, isList, itemsOf, makeDouble, makeInt, Uint, type CelValue } from '../values.js'

/** `math.greatest` and `math.least`: of several numbers, or of one list. */
export function extreme(name: string, values: readonly CelValue[]): CelValue {
  const [first] = values
  const numbers = values.length === 1 && isList(first!) ? itemsOf(first) : values
  if (numbers.length === 0) refuse(`${name} needs at least one number`)
  for (const number of numbers) if (exactOf(number) === undefined) noOverload(name, number)
  const sign = name === 'math.greatest' ? 1 : -1
  return numbers.reduce((best, number) => (sign * order(number, best) > 0 ? number : best))
}

function shift(bits: number): bigint {
  return bits < 0 ? refuse('cannot shift by a negative number') : BigInt(Math.min(bits, 64))
}

function bitwise(type: 'int' | 'uint'): Functions {
  const wrap = (bits: bigint): CelValue =>
    type === 'int' ? makeInt(BigInt.asIntN(64, bits)) : new Uint(BigInt.asUintN(64, bits))
  return {
    [`math.bitAnd(${type}, ${type})`]: (a: bigint, b: bigint) => wrap(a & b),
    [`math.bitOr(${type}, ${type})`]: (a: bigint, b: bigint) => wrap(a | b),
    [`math.bitXor(${type}, ${type})`]: (a: bigint, b: bigint) => wrap(a ^ b),
    [`math.bitNot(${type})`]: (a: bigint) => wrap(~a),
    [`math.bitShiftLeft(${type}, index)`]: (a: bigint, bits: number) => wrap(a << shift(bits)),
    [`math.bitShiftRight(${type}, index)`]: (a: bigint, bits: number) => wrap(BigInt.asUintN(64, a) >> shift(bits)),
    [`math.sign(${type})`]: (a: bigint) => wrap(BigInt(Math.sign(Number(a)))),
  }
}

export const MATH: Functions = {
  ...bitwise('int'),
  ...bitwise('uint'),
  'math.abs(int)': (value: bigint) => makeInt(value < 0n ? -value : value),
  'math.abs(uint)': (value: bigint) => new Uint(value),
  'math.abs(double)': (value: number) => makeDouble(Math.abs(value)),
  'math.sign(double)': (value: number) => makeDouble(Math.sign(value)),
  'math.ceil(double)': (value: number) => makeDouble(Math.ceil(value)),
  'math.floor(double)': (value: number) => makeDouble(Math.floor(value)),
  'math.trunc(double)': (value: number) => makeDouble(Math.trunc(value)),
  'math.round(double)': (value: number) => makeDouble(Math.sign(value) * Math.round(Math.abs(value))),
  'math.sqrt(double)': (value: number) => makeDouble(Math.sqrt(value)),
  'math.sqrt(uint)': (value: bigint) => makeDouble(Math.sqrt(Number(value))),
  'math.isNaN(double)': Number.isNaN,
  'math.isInf(double)': (value: number) => Math.abs(value) === Infinity,
  'math.isFinite(double)': Number.isFinite,
}
