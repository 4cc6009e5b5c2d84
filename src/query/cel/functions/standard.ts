/** The functions of CEL's own specification, and optionals. */
import { lazyModule } from '../../../support/package.js'
import { quoted } from '../../../support/words.js'
import { unmarked } from '../../../tree/marks.js'
import { NumberInText } from '../../../tree/number.js'
import { codePointCount } from '../../code-points.js'
import { refuse } from '../errors.js'
import { noOverload } from '../operators.js'
import type { Functions } from '../overloads.js'
import { Duration, MILLISECOND, SECOND, Timestamp } from '../time.js'
import { CelType, exactOf, isList, isMap, makeDouble, makeInt, NONE, Optional, sizeOf } from '../values.js'
import { typeOf, Uint, type CelValue } from '../values.js'

const re2 = lazyModule<typeof import('re2js')>('re2js')

let lastPattern: { text: string; compiled: import('re2js').RE2JS } | undefined

function matches(text: string, pattern: string): boolean {
  try {
    if (lastPattern?.text !== pattern) lastPattern = { text: pattern, compiled: re2().RE2JS.compile(pattern) }
  } catch (error) {
    refuse((error as Error).message)
  }
  return lastPattern.compiled.test(text)
}

function size(value: CelValue): number {
  if (typeof value === 'string') return codePointCount(value)
  if (value instanceof Uint8Array) return value.length
  return isList(value) ? sizeOf(value) : isMap(value) ? value.size : noOverload('size', value)
}

function notA(type: string, text: string): never {
  refuse(`cannot convert ${quoted(text)} to ${type}`)
}

function truncated(value: number, above: number): bigint {
  return value > above && value < 2 ** 64 ? BigInt(Math.trunc(value)) : refuse(`${value} is out of range`)
}

function parseDouble(text: string): number {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan)$/i.test(text) ? Number(text) : notA('double', text)
}

export function decodeUtf8(bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString()
  return Buffer.from(text).equals(bytes) ? text : refuse('these bytes are not UTF-8')
}

function isZero(value: CelValue): boolean {
  if (value instanceof Timestamp || value instanceof Duration) return value.nanoseconds === 0n
  if (exactOf(value) !== undefined) return Number(exactOf(value)) === 0
  return !value || ((isList(value) || isMap(value) || value instanceof Uint8Array) && size(value) === 0)
}

const CLOCK_FIELDS: Record<string, (clock: Date) => number> = {
  getFullYear: (clock) => clock.getUTCFullYear(),
  getMonth: (clock) => clock.getUTCMonth(),
  getDate: (clock) => clock.getUTCDate(),
  getDayOfMonth: (clock) => clock.getUTCDate() - 1,
  getDayOfWeek: (clock) => clock.getUTCDay(),
  getDayOfYear: (clock) => (+clock - new Date(clock).setUTCMonth(0, 1)) / 86_400_000,
  getHours: (clock) => clock.getUTCHours(),
  getMinutes: (clock) => clock.getUTCMinutes(),
  getSeconds: (clock) => clock.getUTCSeconds(),
  getMilliseconds: (clock) => clock.getUTCMilliseconds(),
}

const clockFunctions = Object.entries(CLOCK_FIELDS).flatMap(([name, field]) =>
  ['', 'string'].map(
    (zone) => [`timestamp.${name}(${zone})`, (time: Timestamp, zone?: string) => field(time.clockIn(zone))] as const,
  ),
)

export const STANDARD: Functions = {
  'size(dyn)': size,
  'dyn.size()': size,
  'dyn(any)': (value: CelValue) => value,
  'type(dyn)': (value: CelValue) => new CelType(typeOf(value)),
  'string.contains(string)': (text: string, part: string) => text.includes(part),
  'string.startsWith(string)': (text: string, start: string) => text.startsWith(start),
  'string.endsWith(string)': (text: string, end: string) => text.endsWith(end),
  'string.matches(string)': matches,
  'matches(string, string)': matches,

  'bool(bool)': (value: boolean) => value,
  'bool(string)': (text: string) =>
    /^(1|t|T|true|True|TRUE)$/.test(text) || (!/^(0|f|F|false|False|FALSE)$/.test(text) && notA('bool', text)),
  'bytes(bytes)': (bytes: Uint8Array) => bytes,
  'bytes(string)': (text: string) => Buffer.from(text),
  'int(int)': makeInt,
  'int(uint)': makeInt,
  'int(double)': (value: number) => makeInt(truncated(value, -(2 ** 63))),
  'int(string)': (text: string) => (/^[+-]?\d+$/.test(text) ? makeInt(BigInt(text)) : notA('int', text)),
  'int(timestamp)': (time: Timestamp) => time.count(SECOND),
  'uint(int)': (value: bigint) => new Uint(value),
  'uint(uint)': (value: bigint) => new Uint(value),
  'uint(double)': (value: number) => new Uint(truncated(value, -Number.MIN_VALUE)),
  'uint(string)': (text: string) => (/^\d+$/.test(text) ? new Uint(BigInt(text)) : notA('uint', text)),
  'double(double)': makeDouble,
  'double(uint)': (value: bigint) => makeDouble(Number(value)),
  'double(string)': (text: string) => makeDouble(parseDouble(text)),
  'string(bytes)': decodeUtf8,
  ...Object.fromEntries(
    ['string', 'bool', 'int', 'uint', 'timestamp', 'duration'].map((type) => [`string(${type})`, String]),
  ),
  // As a `double`, the number would have lost the text that its file gave it.
  'string(dyn)'(value: CelValue) {
    if (value instanceof NumberInText) return value.spelling
    return typeOf(value) === 'double' ? String(exactOf(value)) : noOverload('string', value)
  },

  'timestamp(timestamp)': (time: Timestamp) => time,
  'timestamp(string)': Timestamp.parse,
  'timestamp(int)': (seconds: bigint) => new Timestamp(seconds * SECOND),
  'duration(duration)': (span: Duration) => span,
  'duration(string)': Duration.parse,
  ...Object.fromEntries(clockFunctions),
  'duration.getHours()': (span: Duration) => Number(span.nanoseconds / (3600n * SECOND)),
  'duration.getMinutes()': (span: Duration) => Number(span.nanoseconds / (60n * SECOND)),
  'duration.getSeconds()': (span: Duration) => Number(span.nanoseconds / SECOND),
  'duration.getMilliseconds()': (span: Duration) => Number((span.nanoseconds % SECOND) / MILLISECOND),

  'optional.none()': () => NONE,
  'optional.of(any)': (value: CelValue) => new Optional(value),
  'optional.ofNonZeroValue(any)': (value: CelValue) => (isZero(unmarked(value)) ? NONE : new Optional(value)),
  'optional_type.hasValue()': ({ value }: Optional) => value !== undefined,
  'optional_type.value()': ({ value }: Optional) => (value === undefined ? refuse('the optional has no value') : value),
}
