/**
 * CEL's values. Data stays in the tree's own form, so what is only passed along stays exact and is never converted.
 * A scalar from the data may have marks; operators and functions take those off.
 * A JS number is an `int` if it is a safe integer, and else a `double`.
 */
import { DictBuilder, listOf } from '../../tree/built.js'
import { ExactNumber, numberFromText } from '../../tree/number.js'
import { Dict, List } from '../../tree/value.js'
import { Duration, Timestamp } from './time.js'
import { refuse } from './errors.js'
import { unmarked, seenMarks, Marked, type MarkedValue, type MarkedKey } from '../../tree/marks.js'

export type CelValue =
  | MarkedValue
  | bigint
  | Uint
  | WholeDouble
  | Uint8Array
  | Timestamp
  | Duration
  | Optional
  | CelType
  | readonly CelValue[]
  | CelMap

export class Uint {
  constructor(readonly value: bigint) {
    if (value < 0n || value >= 2n ** 64n) refuse('unsigned integer overflow')
  }
}

/** A double that a bare JS number would pass off as an int. */
export class WholeDouble {
  constructor(readonly value: number) {}
}

export class Optional {
  constructor(readonly value: CelValue | undefined) {}
}

export const NONE = new Optional(undefined)

export class CelType {
  constructor(readonly name: string) {}
}

/** A map that an expression built. Its keys may be numbers and booleans too. */
export class CelMap {
  private readonly pairs = new Map<unknown, readonly [key: CelValue, value: CelValue]>()

  /** `madeFrom` is the object whose entries were transformed into this map. */
  constructor(readonly madeFrom?: Dict) {}

  get size(): number {
    return this.pairs.size
  }

  add(key: CelValue, value: CelValue): void {
    if (!['string', 'int', 'uint', 'bool'].includes(typeOf(key))) refuse(`a ${typeOf(key)} cannot be a map's key`)
    if (this.pairs.has(identityOf(key))) refuse(`the map repeats the key ${String(identityOf(key))}`)
    this.pairs.set(identityOf(key), [key, value])
  }

  get(key: CelValue): CelValue | undefined {
    return this.pairs.get(identityOf(key))?.[1]
  }

  entries(): Iterable<readonly [CelValue, CelValue]> {
    return this.pairs.values()
  }
}

/** Equal numbers are one key, whatever their types. */
function identityOf(key: CelValue): unknown {
  const exact = exactOf(key)
  return exact === undefined
    ? unmarked(key)
    : typeof exact === 'number' && Number.isInteger(exact)
      ? BigInt(exact)
      : exact
}

export type CelList = List | readonly CelValue[]

export function isList(value: CelValue): value is CelList {
  return value instanceof List || Array.isArray(value)
}

export function isMap(value: CelValue): value is Dict | CelMap {
  return value instanceof Dict || value instanceof CelMap
}

export function itemsOf(list: CelList): readonly CelValue[] {
  if (list instanceof List) return list.items()
  return seenMarks.any ? list.map((item) => unmarked(item)) : list
}

export function markedItemsOf(list: CelList): readonly CelValue[] {
  return list instanceof List ? list.markedItems() : list
}

export function markedEntriesOf(map: Dict | CelMap): Iterable<readonly [CelValue, CelValue]> {
  return map instanceof CelMap ? map.entries() : map.keys().map((key, at) => [map.markedKey(key), map.markedAt(at)])
}

export function sizeOf(list: CelList): number {
  return list instanceof List ? list.size : list.length
}

export function entryOf(map: Dict | CelMap, key: CelValue): CelValue | undefined {
  if (map instanceof CelMap) return map.get(key)
  const name = unmarked(key)
  return typeof name === 'string' ? map.getMarked(name) : undefined
}

export const TIMESTAMP = 'google.protobuf.Timestamp'
export const DURATION = 'google.protobuf.Duration'

export function typeOf(value: CelValue): string {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'int' : 'double'
  if (typeof value === 'boolean') return 'bool'
  if (typeof value === 'bigint') return 'int'
  if (value === null) return 'null_type'
  if (value instanceof Marked) return typeOf(value.value)
  if (isMap(value)) return 'map'
  if (isList(value)) return 'list'
  if (value instanceof ExactNumber) return /[.e]/i.test(value.text) ? 'double' : 'int'
  if (value instanceof WholeDouble) return 'double'
  if (value instanceof Uint) return 'uint'
  if (value instanceof Uint8Array) return 'bytes'
  if (value instanceof Timestamp) return TIMESTAMP
  if (value instanceof Duration) return DURATION
  return value instanceof Optional ? 'optional_type' : 'type'
}

/** A number of any type, in a form that JavaScript compares exactly. Undefined for anything else. */
export function exactOf(value: CelValue): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value
  if (value instanceof Marked) return exactOf(value.value)
  if (value instanceof ExactNumber) return typeOf(value) === 'int' ? BigInt(value.text) : value.value
  return value instanceof WholeDouble || value instanceof Uint ? value.value : undefined
}

export function makeInt(value: bigint): number | bigint {
  if (BigInt.asIntN(64, value) !== value) refuse('integer overflow')
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}

export function makeDouble(value: number): number | WholeDouble {
  return Number.isSafeInteger(value) ? new WholeDouble(value) : value
}

/** As JSON has it: bytes in base64, times and types as text, an optional as its value or null. */
export function toTree(value: CelValue): MarkedValue {
  if (typeof value === 'bigint') return numberFromText(String(value))
  if (typeof value !== 'object' || value === null || value instanceof Dict || value instanceof List) return value
  if (isList(value)) return listOf(value.map(toTree))
  if (value instanceof CelMap) {
    const builder = new DictBuilder()
    for (const [key, field] of value.entries()) builder.set(keyText(key), toTree(field))
    return builder.size === value.size
      ? builder.build(value.madeFrom)
      : refuse('two keys of this map are the same as text')
  }
  if (value instanceof ExactNumber || value instanceof Marked) return value
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64')
  if (value instanceof Timestamp || value instanceof Duration) return value.toString()
  return value instanceof CelType ? value.name : toTree(value.value ?? null)
}

function keyText(key: CelValue): MarkedKey {
  return typeOf(key) === 'string' ? (key as MarkedKey) : String(exactOf(key) ?? unmarked(key))
}
