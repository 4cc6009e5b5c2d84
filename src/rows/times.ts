/** The usual spellings of a time. A time is milliseconds since 1970, and one that names no zone is in UTC. */
import { UsageError } from '../support/errors.js'
import { quoted } from '../support/words.js'
import { toDouble } from '../tree/number.js'
import { isNumber, type Value } from '../tree/value.js'
import type { TimeUnit } from './row-steps.js'

/** Which comes first in a date such as `03/04/2031`. */
export type DateOrder = 'day-first' | 'month-first'

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000]
const MONTHS = 'january february march april may june july august september october november december'.split(' ')
/** Hours east of UTC, for the names that RFC 2822 has and the European ones that mean one thing. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, cet: 1, cest: 2, eet: 2, eest: 3 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
}

const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?: ?(?<half>[ap])m)?`
const ZONE = String.raw`(?: ?(?<zone>[a-z]{1,4})?(?:(?<sign>[+-])(?<east>\d\d)(?::?(?<eastMinutes>\d\d))?(?: [a-z]{3,5}| \(.*\)|\[.*\])?)?)`
const TIME = String.raw`(?:(?:[t_:]|,? +(?:at )?)${CLOCK}${ZONE})?`
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?`
const [YEAR, MONTH_NAME, DAY_OF_MONTH] = [
  '(?<year>\\d{4})',
  '(?<name>[a-z]{3,9})\\.?',
  '(?<day>\\d\\d?)(?:st|nd|rd|th)?',
]
const whole = (pattern: string): RegExp => new RegExp(`^${pattern}$`, 'i')

/** `03/04/2031` and `3.4.2031`. */
const YEAR_LAST = whole(String.raw`(?<former>\d\d?)(?<mark>[/.-])(?<latter>\d\d?)\k<mark>${YEAR}${TIME}`)
const SPELLINGS = [
  whole(String.raw`${YEAR}[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${TIME}`),
  whole(String.raw`${YEAR}-(?<month>\d\d)(?:-(?<day>\d\d)t(?<hour>\d\d)${ZONE})?`),
  whole(String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)t(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)?${ZONE}`),
  whole(`${WEEKDAY}${DAY_OF_MONTH}[ /-]${MONTH_NAME}[ /-]${YEAR}${TIME}`),
  whole(`${WEEKDAY}${MONTH_NAME} +(?:${DAY_OF_MONTH},? +)?${YEAR}${TIME}`),
  whole(`${WEEKDAY}${MONTH_NAME} +${DAY_OF_MONTH} ${CLOCK}${ZONE} ${YEAR}`),
  YEAR_LAST,
]
/** Most logs' spelling, which `Date.parse` reads sooner. Days past the 28th are left to the checks of `timeOfParts`. */
const PLAIN_ISO = /^\d{4}-\d\d-(?:[01]\d|2[0-8])T[0-2]\d:\d\d:\d\d(?:\.\d{3})?(?:Z|[+-]\d\d:\d\d)$/

type Parts = Readonly<Record<string, string | undefined>>

function timeOfParts(parts: Parts, month: number, day: number): number | undefined {
  const { year, hour = '0', minute = '0', second = '0', fraction = '0', half, zone = 'z', sign } = parts
  const hours = half ? (+hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hour
  const midnight = new Date(0).setUTCFullYear(+year!, month - 1, day)
  const isDate = month >= 1 && month <= 12 && new Date(midnight).getUTCDate() === day
  const isClock = (half ? +hour <= 12 : hours < 24 || (hours === 24 && +minute + +second === 0)) && +minute < 60
  const stated = sign && (sign === '-' ? -1 : 1) * (+parts.east! + +(parts.eastMinutes ?? 0) / 60)
  const east = typeof stated === 'number' ? stated : ZONES[zone.toLowerCase()]
  if (!isDate || !isClock || +second > 60 || east === undefined) return undefined
  const milliseconds = Number(`${fraction.padEnd(3, '0').slice(0, 3)}.${fraction.slice(3)}`)
  return midnight + Math.round((hours - east) * HOUR) + +minute * MINUTE + +second * SECOND + milliseconds
}

/** What a date with its year last shows of its own order. `either` if it is one date in each. Undefined for other text. */
export function dateOrderOf(text: string): DateOrder | 'either' | undefined {
  const { former, mark, latter } = YEAR_LAST.exec(text.trim())?.groups ?? {}
  if (former === undefined || +former === +latter!) return undefined
  // No country writes the month first with dots.
  return +former > 12 || mark === '.' ? 'day-first' : +latter! > 12 ? 'month-first' : 'either'
}

/** Undefined for text that is no date, and for one such as `03/04/2031` unless `order` settles it. */
export function timeOfText(spelling: string, order?: DateOrder): number | undefined {
  const quick = PLAIN_ISO.test(spelling) ? Date.parse(spelling) : NaN
  if (!Number.isNaN(quick)) return quick
  if (!/\d{4}/.test(spelling)) return undefined
  const text = spelling.trim()
  for (const pattern of SPELLINGS) {
    const parts: Parts | undefined = pattern.exec(text)?.groups
    if (!parts) continue
    const { name, month, day = '1', former, latter } = parts
    if (name) return timeOfParts(parts, MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1, +day)
    if (former === undefined) return timeOfParts(parts, +month!, +day)
    const own = dateOrderOf(text) ?? 'day-first'
    const settled = own === 'either' ? order : own
    if (settled === undefined) return undefined
    return settled === 'day-first' ? timeOfParts(parts, +latter!, +former) : timeOfParts(parts, +former, +latter!)
  }
  return undefined
}

/** A count since 1970 is in seconds up to the year 5138. A larger one is in milliseconds, microseconds or nanoseconds. */
export function timeOfCount(count: number): number | undefined {
  const size = Math.abs(count)
  if (!(size < 1e20)) return undefined
  return size < 1e11 ? count * SECOND : size < 1e14 ? count : count / (size < 1e17 ? 1e3 : 1e6)
}

/** `2031` and `20310309` are a year and a date, and not seconds in 1970. */
function timeOfDigits(digits: string): number | undefined {
  const parts = /^(?<year>[12]\d{3})(?:(?<month>\d\d)(?<day>\d\d))?$/.exec(digits)?.groups
  return parts && timeOfParts(parts, +(parts.month ?? 1), +(parts.day ?? 1))
}

/** The time in a cell: a date as text, or a count since 1970. */
export function timeOf(cell: Value | undefined): number | undefined {
  if (isNumber(cell)) {
    const count = toDouble(cell)
    return (count < 1e8 ? timeOfDigits(String(count)) : undefined) ?? timeOfCount(count)
  }
  if (typeof cell !== 'string') return undefined
  return /^-?\d+(\.\d+)?$/.test(cell) ? timeOf(Number(cell)) : timeOfText(cell)
}

export function ambiguousDateMessage(text: string): string {
  return `${quoted(text)} is ambiguous: the day or the month may come first`
}

const UNITS_AGO: Readonly<Record<string, number>> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY }

/** The time that `--since` or `--until` names. A time of day alone is today's, in UTC. Throws a `UsageError`. */
export function boundOf(flag: 'since' | 'until', text: string | undefined, now: number): number | undefined {
  if (text === undefined) return undefined
  if (/^(\d+(\.\d+)?[smhdw])+( ago)?$/.test(text)) {
    const spans = [...text.matchAll(/([\d.]+)([smhdw])/g)]
    return spans.reduce((time, [, count, unit]) => time - +count! * UNITS_AGO[unit!]!, now)
  }
  const time = timeOf(/^\d\d?:\d\d/.test(text) ? `${bucketName(now, 'day')} ${text}` : text)
  if (time !== undefined) return time
  const fault = dateOrderOf(text) === 'either' ? ambiguousDateMessage(text) : `${quoted(text)} is not a time`
  const hint = 'write a date such as 2031-03-09, a time such as 2031-03-09T06:15:00Z, or how long ago: 15m, 2h, 3d'
  throw new UsageError(`--${flag} ${fault}`, { hint })
}

const UNIT_LENGTHS = { minute: MINUTE, hour: HOUR, day: DAY }

/** The start of the minute, hour, day, month or year that holds a time. With `later`, of that many buckets on. */
export function bucketStart(time: number, unit: TimeUnit, later = 0): number {
  if (unit !== 'month' && unit !== 'year') return (Math.floor(time / UNIT_LENGTHS[unit]) + later) * UNIT_LENGTHS[unit]
  const date = new Date(Math.floor(time))
  const month = unit === 'year' ? 12 * later : date.getUTCMonth() + later
  return new Date(0).setUTCFullYear(date.getUTCFullYear(), month, 1)
}

/** `2031`, `2031-03`, `2031-03-09`, and for an hour or a minute `2031-03-09T06:00:00Z`. */
export function bucketName(time: number, unit: TimeUnit): string {
  const text = new Date(bucketStart(time, unit)).toISOString()
  if (unit === 'minute' || unit === 'hour') return text.replace('.000', '')
  return text.slice(0, text.indexOf('T') - { day: 0, month: 3, year: 6 }[unit])
}
