/** The tree as the validator takes it: plain objects and arrays, with a box around what plain data cannot say. */
import type { Format } from '../../loaders/format.js'
import { claimMemory } from '../../support/memory.js'
import { tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { ExactNumber, parseDecimal, spellingOf, type Numeric } from '../../tree/number.js'
import { Dict, isNumber, List, type Scalar } from '../../tree/value.js'
import { canonicalNumber } from './numbers.js'

/** An `ExactNumber` is here only where a double would lose some of its digits. */
export type Data = Scalar | Unjudged | TextValue | Data[] | DataObject

export interface DataObject {
  [key: string]: Data
}

/** What a value's format says of how to judge it. */
export type Reading = Pick<Format, 'isAllText' | 'isTable' | 'hasExpressions'>

/** A value under a tag such as `!Ref`, or an expression. Only the file's own program knows what it stands for. */
export class Unjudged {
  constructor(readonly tag: string) {}
}

/** Text that may also stand for a number, a boolean or null, in a format that has only text. */
export class TextValue {
  constructor(
    readonly text: string,
    readonly typed: Exclude<Scalar, string>,
  ) {}
}

const STANDARD_TAG = /^(!$|!!|!?<?tag:yaml\.org,)/
const BYTES_PER_CHILD = 64
const BOOLEAN_WORDS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
])

/**
 * It inherits no names, so `constructor` and `__proto__` are keys like any other. An object with no prototype at all would
 * be slower to read, and could not be put into one of the validator's messages.
 */
class Bare {
  [Symbol.toPrimitive](): string {
    return '{…}'
  }
}
Object.setPrototypeOf(Bare.prototype, null)
Reflect.deleteProperty(Bare.prototype, 'constructor')

export function emptyObject(): DataObject {
  return new Bare() as unknown as DataObject
}

export function dataOf(marked: MarkedValue, reading: Reading = {}): Data {
  const tag = tagOf(marked)
  if (tag !== undefined && !STANDARD_TAG.test(tag)) return new Unjudged(tag)
  const value = unmarked(marked)
  if (value instanceof List) return value.markedItems().map((item) => dataOf(item, reading))
  if (reading.hasExpressions && typeof value === 'string' && /^\$\{.*\}$/s.test(value)) return new Unjudged(value)
  if (!(value instanceof Dict)) return reading.isAllText ? eitherWay(value) : isNumber(value) ? leanest(value) : value
  claimMemory(value.size * BYTES_PER_CHILD)
  const object = emptyObject()
  for (let position = 0; position < value.size; position++)
    object[value.keyAt(position)] = dataOf(value.markedAt(position), reading)
  return object
}

function eitherWay(value: Scalar): Data {
  if (isNumber(value)) return new TextValue(spellingOf(value), leanest(value))
  if (typeof value !== 'string') return new TextValue(String(value ?? ''), value)
  const typed = BOOLEAN_WORDS.get(value.toLowerCase()) ?? parseDecimal(value)
  return typed === undefined ? value : new TextValue(value, typeof typed === 'boolean' ? typed : leanest(typed))
}

function leanest(number: Numeric): Numeric {
  if (typeof number === 'number') return number
  return canonicalNumber(number) === canonicalNumber(number.value) ? number.value : number
}

export function isObject(data: Data | undefined): data is DataObject {
  return data instanceof Bare
}

export function isNumeric(data: Data | undefined): data is Numeric {
  return typeof data === 'number' || data instanceof ExactNumber
}

export function childOf(data: Data | undefined, step: string | number): Data | undefined {
  return Array.isArray(data) ? data[step as number] : isObject(data) ? data[step] : undefined
}

/** As JSON Schema names it, though never `integer`. */
export function typeOf(data: Data): string {
  if (data instanceof TextValue) return typeOf(data.typed)
  return data === null ? 'null' : isNumeric(data) ? 'number' : Array.isArray(data) ? 'array' : typeof data
}

/** Equal for data that JSON Schema calls equal: `1.0` and `1`, or objects whose keys differ only in order. */
export function fingerprint(data: Data): string {
  if (isNumeric(data)) return canonicalNumber(data)
  if (data instanceof TextValue) return fingerprint(data.typed)
  if (Array.isArray(data)) return `[${data.map(fingerprint).join()}]`
  if (!isObject(data)) return JSON.stringify(data)
  const entries = Object.keys(data).map((key) => `${JSON.stringify(key)}:${fingerprint(data[key]!)}`)
  return `{${entries.sort().join()}}`
}

export function isSame(a: Data, b: Data): boolean {
  return typeof a === 'object' && typeof b === 'object' ? fingerprint(a) === fingerprint(b) : a === b
}

export function holdsUnjudged(data: Data): boolean {
  if (Array.isArray(data)) return data.some(holdsUnjudged)
  return isObject(data) ? Object.values(data).some(holdsUnjudged) : data instanceof Unjudged
}

/** As JSON, with every digit of a number. */
export function jsonOf(data: Data): string {
  if (data instanceof ExactNumber) return data.text
  if (data instanceof TextValue) return JSON.stringify(data.text)
  if (data instanceof Unjudged) return data.tag
  if (Array.isArray(data)) return `[${data.map(jsonOf).join(', ')}]`
  if (!isObject(data)) return typeof data === 'string' ? JSON.stringify(data) : String(data)
  return `{${Object.keys(data)
    .map((key) => `${JSON.stringify(key)}: ${jsonOf(data[key]!)}`)
    .join(', ')}}`
}
