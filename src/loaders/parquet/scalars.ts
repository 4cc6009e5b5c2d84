/** A stored value as the scalar that its column's type makes of it (LogicalTypes.md, in Parquet's specification). */
import { isUtf8 } from 'node:buffer'
import type { SchemaElement } from 'hyparquet'
import { seenMarks } from '../../tree/marks.js'
import { ExactNumber, numberFromText, type Numeric } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'
import { conversions } from './library.js'

export type Stored = boolean | number | bigint | Uint8Array
export type Convert = (stored: Stored) => Scalar

const FRACTION_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 }
const DAY_SECONDS = 86_400
/** The Julian day of 1970-01-01. */
const UNIX_DAY_ZERO = 2_440_588n
/** No decimal type has so many digits, and the scale is the length of a text. */
const LARGEST_SCALE = 1000

/** Older files have only a converted type, and newer ones also a logical type, which says more. */
export function converterOf(element: SchemaElement): Convert {
  const { type, converted_type: converted, logical_type: logical } = element
  const [kind, unit] = converted?.split('_') ?? []
  const timeDigits = FRACTION_DIGITS[logical && 'unit' in logical ? logical.unit : unit === 'MICROS' ? unit : 'MILLIS']
  switch (logical?.type ?? kind) {
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return (bytes) => textOrBase64(bytes as Uint8Array, true)
    case 'DECIMAL': {
      const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0
      if (!(scale >= 0 && scale <= LARGEST_SCALE)) throw new Error(`a decimal has the scale ${scale}`)
      return (stored) => decimal(stored instanceof Uint8Array ? signedInteger(stored) : (stored as bigint), scale)
    }
    case 'DATE':
      return (days) => dateText(days as number)
    case 'TIME':
      return (ticks) => timestampText(BigInt(ticks as bigint), timeDigits).slice('1970-01-01T'.length)
    case 'TIMESTAMP': {
      const zone = logical?.type !== 'TIMESTAMP' || logical.isAdjustedToUTC ? 'Z' : ''
      return (ticks) => timestampText(ticks as bigint, timeDigits) + zone
    }
    case 'UUID':
      return (bytes) =>
        asBuffer(bytes as Uint8Array)
          .toString('hex')
          .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    case 'FLOAT16':
      return (bytes) => noted(conversions().parseFloat16(bytes as Uint8Array)!)
    case 'INTERVAL':
      return (bytes) => durationText(asBuffer(bytes as Uint8Array))
  }
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : kind === 'UINT'
  switch (type) {
    case 'INT32':
      return isUnsigned ? (number) => (number as number) >>> 0 : (number) => number as number
    case 'INT64':
      return (number) => integer(isUnsigned ? BigInt.asUintN(64, number as bigint) : (number as bigint))
    case 'INT96':
      return (stored) => timestampText(nanosecondsOf(stored as bigint), FRACTION_DIGITS.NANOS)
    case 'FLOAT':
      return (number) => shortestFloat(noted(number as number))
    case 'DOUBLE':
      return (number) => noted(number as number)
    case 'BOOLEAN':
      return (flag) => flag as boolean
    default:
      return (bytes) => textOrBase64(bytes as Uint8Array, false)
  }
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

/** Old writers store text as bytes of no type, so those count as text unless they hold control characters. */
export function textOrBase64(stored: Uint8Array, isDeclaredText: boolean): string {
  const bytes = asBuffer(stored)
  const text = bytes.toString()
  const isText =
    (!text.includes('\ufffd') || isUtf8(bytes)) && (isDeclaredText || !/[\0-\x08\x0b\x0c\x0e-\x1f]/.test(text))
  return isText ? text : bytes.toString('base64')
}

export function integer(value: bigint): Numeric {
  const number = Number(value)
  return Number.isSafeInteger(number) ? number : new ExactNumber(number, String(value))
}

/** Big-endian, in two's complement. */
function signedInteger(bytes: Uint8Array): bigint {
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x0${asBuffer(bytes).toString('hex')}`))
}

/** 1250 at the scale 2 is `12.50`. */
function decimal(unscaled: bigint | number, scale: number): Numeric {
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0')
  const point = digits.length - scale
  return numberFromText(
    `${unscaled < 0 ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`,
  )
}

/** Printers look for a NaN or an infinity only once one has been seen. */
function noted(number: number): number {
  if (!Number.isFinite(number)) seenMarks.nonFinite = true
  return number
}

/** The number with the fewest digits that is this 32-bit float: 1.1, and not 1.100000023841858. */
function shortestFloat(float: number): number {
  for (let digits = 6; digits <= 9 && float !== 0; digits++) {
    const short = Number(float.toPrecision(digits))
    if (Math.fround(short) === float) return short
  }
  return float
}

/** The calendar repeats after 400 years, which lets `Date` serve for years outside its range. */
const ERA_DAYS = 146_097

let lastDate = { days: 0, text: '1970-01-01' }

function dateText(days: number): string {
  if (days === lastDate.days) return lastDate.text
  const eras = Math.floor(days / ERA_DAYS)
  const iso = new Date((days - eras * ERA_DAYS) * DAY_SECONDS * 1000).toISOString()
  const year = Number(iso.slice(0, 4)) + 400 * eras
  const sign = year < 0 ? '-' : year > 9999 ? '+' : ''
  return (lastDate = { days, text: sign + String(Math.abs(year)).padStart(sign ? 6 : 4, '0') + iso.slice(4, 10) }).text
}

const TICKS_PER_SECOND: Readonly<Record<number, bigint>> = { 3: 1000n, 6: 1_000_000n, 9: 1_000_000_000n }
const twoDigits = (number: number): string => (number < 10 ? '0' : '') + Math.floor(number)

/** `ticks` count from 1970, in units of a second with this many decimals. A fraction has 3, 6 or 9 digits, as it needs. */
export function timestampText(ticks: bigint, decimals: number): string {
  const perSecond = TICKS_PER_SECOND[decimals]!
  const rest = ticks % perSecond
  const seconds = Number(ticks / perSecond) - (rest < 0n ? 1 : 0)
  const days = Math.floor(seconds / DAY_SECONDS)
  const second = seconds - days * DAY_SECONDS
  const clock = `${twoDigits(second / 3600)}:${twoDigits((second / 60) % 60)}:${twoDigits(second % 60)}`
  if (rest === 0n) return `${dateText(days)}T${clock}`
  const fraction = String(rest < 0n ? rest + perSecond : rest).padStart(decimals, '0')
  return `${dateText(days)}T${clock}.${fraction.replace(/(?:000)+$/, '')}`
}

/** An INT96 is a Julian day, and below it 64 bits of nanoseconds into that day. */
function nanosecondsOf(stored: bigint): bigint {
  return ((stored >> 64n) - UNIX_DAY_ZERO) * BigInt(DAY_SECONDS) * 1_000_000_000n + BigInt.asUintN(64, stored)
}

/** Months, days and milliseconds, as ISO writes them: `P1M2DT3.5S`. */
function durationText(bytes: Buffer): string {
  return `P${bytes.readUInt32LE(0)}M${bytes.readUInt32LE(4)}DT${bytes.readUInt32LE(8) / 1000}S`
}
