import { nearest } from '../../support/nearest.js'
import { quoted } from '../../support/words.js'
import { Marked, unmarked } from '../../tree/marks.js'
import { compareStrings, equal as equalTrees } from '../../tree/order.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import { refuse } from './errors.js'
import { Duration, Timestamp } from './time.js'
import {
  CelType,
  entryOf,
  exactOf,
  isList,
  isMap,
  itemsOf,
  makeDouble,
  makeInt,
  markedItemsOf,
  NONE,
} from './values.js'
import { Optional, sizeOf, typeOf, Uint, type CelValue } from './values.js'

export function noOverload(operation: string, ...operands: CelValue[]): never {
  const types = operands.map(typeOf)
  const hint = types.includes('null_type') ? 'a value is null; test it with != null first' : undefined
  refuse(`no such overload: ${operation} does not take (${types.join(', ')})`, () => hint)
}

/** Negative, zero or positive; NaN if either is NaN. An int is compared with a double as a double. */
function compareExact(a: CelValue, b: CelValue, x: number | bigint, y: number | bigint): number {
  if (typeOf(a) === 'double' || typeOf(b) === 'double') [x, y] = [Number(x), Number(y)]
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN
}

export function equal(a: CelValue, b: CelValue): boolean {
  if (a instanceof Marked || b instanceof Marked) return equal(unmarked(a), unmarked(b))
  if (typeof a === 'string' || typeof b === 'string' || (typeof a === 'number' && typeof b === 'number')) return a === b
  const [x, y] = [exactOf(a), exactOf(b)]
  if (x !== undefined && y !== undefined) return compareExact(a, b, x, y) === 0
  if (isContainer(a as Value) && isContainer(b as Value)) return equalTrees(a as Value, b as Value)
  if (isList(a) && isList(b)) return sizeOf(a) === sizeOf(b) && itemsOf(a).every((item, at) => equal(item, b.at(at)!))
  if (isMap(a) && isMap(b)) {
    return a.size === b.size && [...a.entries()].every(([key, value]) => equalIfThere(value, entryOf(b, key)))
  }
  if (a instanceof Optional && b instanceof Optional) return equalIfThere(a.value, b.value)
  if (a instanceof CelType && b instanceof CelType) return a.name === b.name
  return a === b || (typeOf(a) === typeOf(b) && order(a, b) === 0)
}

function equalIfThere(a: CelValue | undefined, b: CelValue | undefined): boolean {
  return a === undefined || b === undefined ? a === b : equal(a, b)
}

export function order(a: CelValue, b: CelValue): number {
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 0 : a - b
  if (typeof a === 'string' && typeof b === 'string') return compareStrings(a, b)
  if (a instanceof Marked || b instanceof Marked) return order(unmarked(a), unmarked(b))
  const [x, y] = [exactOf(a), exactOf(b)]
  if (x !== undefined && y !== undefined) return compareExact(a, b, x, y)
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b)
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b)
  if (isTime(a) && isTime(b) && typeOf(a) === typeOf(b)) return Number(a.nanoseconds - b.nanoseconds)
  noOverload('a comparison', a, b)
}

function isTime(value: CelValue): value is Timestamp | Duration {
  return value instanceof Timestamp || value instanceof Duration
}

type Binary = (a: CelValue, b: CelValue) => CelValue

/** Ints and doubles mix, and give a double. */
function arithmetic(
  symbol: string,
  whole: (x: bigint, y: bigint) => bigint,
  real: ((x: number, y: number) => number) | undefined,
  other: (a: CelValue, b: CelValue) => CelValue | undefined = () => undefined,
): Binary {
  const isExactInDoubles = '+-*'.includes(symbol)
  return (a, b) => {
    if (isExactInDoubles && Number.isSafeInteger(a) && Number.isSafeInteger(b)) {
      const result = real!(a as number, b as number)
      if (Number.isSafeInteger(result)) return result + 0
    }
    const [x, y] = [exactOf(a), exactOf(b)]
    if (x === undefined || y === undefined) return other(a, b) ?? noOverload(symbol, a, b)
    const [aType, bType] = [typeOf(a), typeOf(b)]
    if (real && (aType === 'double' || bType === 'double')) return makeDouble(real(Number(x), Number(y)))
    if (aType !== bType || aType === 'double') noOverload(symbol, a, b)
    const result = whole(BigInt(x), BigInt(y))
    return aType === 'uint' ? new Uint(result) : makeInt(result)
  }
}

function addOthers(a: CelValue, b: CelValue): CelValue | undefined {
  if (typeof a === 'string' && typeof b === 'string') return a + b
  if (isList(a) && isList(b)) return [...markedItemsOf(a), ...markedItemsOf(b)]
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.concat([a, b])
  if (!isTime(a) || !isTime(b) || (a instanceof Timestamp && b instanceof Timestamp)) return undefined
  return new (a instanceof Duration && b instanceof Duration ? Duration : Timestamp)(a.nanoseconds + b.nanoseconds)
}

function subtractTimes(a: CelValue, b: CelValue): CelValue | undefined {
  if (!isTime(a) || !isTime(b) || (a instanceof Duration && b instanceof Timestamp)) return undefined
  return new (typeOf(a) === typeOf(b) ? Duration : Timestamp)(a.nanoseconds - b.nanoseconds)
}

function isIn(item: CelValue, collection: CelValue): boolean {
  if (isList(collection)) return itemsOf(collection).some((other) => equal(item, other))
  return isMap(collection) ? entryOf(collection, item) !== undefined : noOverload('in', item, collection)
}

export const BINARY: Readonly<Record<string, Binary>> = {
  '+': arithmetic(
    '+',
    (x, y) => x + y,
    (x, y) => x + y,
    addOthers,
  ),
  '-': arithmetic(
    '-',
    (x, y) => x - y,
    (x, y) => x - y,
    subtractTimes,
  ),
  '*': arithmetic(
    '*',
    (x, y) => x * y,
    (x, y) => x * y,
  ),
  '/': arithmetic(
    '/',
    (x, y) => (y === 0n ? refuse('division by zero') : x / y),
    (x, y) => x / y,
  ),
  '%': arithmetic('%', (x, y) => (y === 0n ? refuse('modulus by zero') : x % y), undefined),
  '==': equal,
  '!=': (a, b) => !equal(a, b),
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
  in: isIn,
}

export function negate(value: CelValue): CelValue {
  if (value instanceof Duration) return new Duration(-value.nanoseconds)
  if (typeOf(value) === 'double') return makeDouble(-Number(exactOf(value)))
  return typeOf(value) === 'int' ? makeInt(-BigInt(exactOf(value)!)) : noOverload('-', value)
}

/** Undefined if the key or position is not there. */
export function lookUp(target: CelValue, key: CelValue): CelValue | undefined {
  if (isMap(target)) return entryOf(target, key)
  const position = Number(exactOf(key))
  if (isList(target) && Number.isInteger(position)) {
    if (position < 0 || position >= sizeOf(target)) return undefined
    return target instanceof List ? target.markedAt(position) : target[position]
  }
  const hint = isList(target) && typeof key === 'string' ? `for each item's field, write .map(x, x.${key})` : undefined
  refuse(
    `cannot select ${typeof key === 'string' ? quoted(key) : `by a ${typeOf(key)}`} from a ${typeOf(target)}`,
    () => hint,
  )
}

/** `a.b` and `a[b]`. On an optional, this is the optional selection. */
export function select(target: CelValue, key: CelValue): CelValue {
  if (target instanceof Optional) return selectOptional(target, key)
  const found = lookUp(target, key)
  if (found !== undefined) return found
  if (!isMap(target)) refuse(`index out of range: ${String(exactOf(key))}`)
  refuse(`no such key: ${String(exactOf(key) ?? key)}`, () => {
    const near = nearest(
      String(key),
      Array.from(target.entries(), ([name]) => String(unmarked(name))),
    )
    return near ? `did you mean ${near}?` : 'for a key that may be missing, use has(a.b) or a.?b.orValue(…)'
  })
}

/** `a.?b` and `a[?b]`. A null has no fields, since data often has one where an object is missing. */
export function selectOptional(given: CelValue, key: CelValue): Optional {
  const target = unmarked(given instanceof Optional ? given.value : given)
  return target === undefined || target === null ? NONE : new Optional(lookUp(target, key))
}
