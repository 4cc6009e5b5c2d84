/** Timestamps and durations, in nanoseconds. */
import { refuse } from './errors.js'

export const MILLISECOND = 1_000_000n
export const SECOND = 1000n * MILLISECOND
const UNITS: Record<string, bigint> = {
  ns: 1n,
  us: 1000n,
  µs: 1000n,
  ms: MILLISECOND,
  s: SECOND,
  m: 60n * SECOND,
  h: 3600n * SECOND,
}
const EARLIEST = -62_135_596_800n * SECOND
const AFTER_LATEST = 253_402_300_800n * SECOND

function fraction(nanoseconds: bigint): string {
  return `.${String(nanoseconds).padStart(9, '0')}`.replace(/\.?0*$/, '')
}

export class Duration {
  constructor(readonly nanoseconds: bigint) {
    if (BigInt.asIntN(64, nanoseconds) !== nanoseconds) refuse('the duration is out of range')
  }

  /** `1h30m`, `-1.5s`. */
  static parse(text: string): Duration {
    const part = /(?=\.?\d)(\d*)(?:\.(\d*))?(ns|us|µs|ms|s|m|h)/g
    if (!/^[+-]?0$/.test(text) && (!/\d/.test(text) || !/^[+-]?$/.test(text.replace(part, '')))) {
      refuse(`${JSON.stringify(text)} is not a duration`, () => 'write one like "1h30m" or "90s"')
    }
    let total = 0n
    for (const [, whole, decimals = '', unit] of text.matchAll(part)) {
      total += (BigInt(whole + decimals) * UNITS[unit!]!) / 10n ** BigInt(decimals.length)
    }
    return new Duration(text.startsWith('-') ? -total : total)
  }

  toString(): string {
    const size = this.nanoseconds < 0n ? -this.nanoseconds : this.nanoseconds
    return `${this.nanoseconds < 0n ? '-' : ''}${size / SECOND}${fraction(size % SECOND)}s`
  }
}

export class Timestamp {
  constructor(readonly nanoseconds: bigint) {
    if (nanoseconds < EARLIEST || nanoseconds >= AFTER_LATEST) refuse('the timestamp is out of range')
  }

  /** RFC 3339. */
  static parse(text: string): Timestamp {
    const [, clock = '', decimals = '', zone] =
      /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)$/.exec(text) ?? []
    const milliseconds = Date.parse(clock + zone)
    if (!zone || Number.isNaN(milliseconds) || !new Date(`${clock}Z`).toISOString().startsWith(clock)) {
      refuse(`${JSON.stringify(text)} is not a timestamp`, () => 'write one like "2031-03-09T06:15:00Z"')
    }
    return new Timestamp(BigInt(milliseconds) * MILLISECOND + BigInt(decimals.padEnd(9, '0').slice(0, 9)))
  }

  /** Whole units since 1970, rounded down. */
  count(unit: bigint): number {
    return Number((this.nanoseconds - EARLIEST) / unit + EARLIEST / unit)
  }

  /** A date whose UTC fields show the clock in a zone: a name such as `Europe/Oslo`, or an offset. */
  clockIn(zone = 'UTC'): Date {
    const instant = this.count(MILLISECOND)
    const offset = zone === 'UTC' ? '00:00' : /^[+-]?\d+:\d+$/.test(zone) ? zone : offsetOf(zone, instant)
    const [hours = 0, minutes = 0, seconds = 0] = offset.match(/\d+/g)?.map(Number) ?? []
    return new Date(instant + (offset.includes('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds))
  }

  toString(): string {
    return `${this.clockIn().toISOString().slice(0, 19)}${fraction((this.nanoseconds - EARLIEST) % SECOND)}Z`
  }
}

const zoneFormats = new Map<string, Intl.DateTimeFormat>()

function offsetOf(timeZone: string, instant: number): string {
  try {
    const format =
      zoneFormats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
    zoneFormats.set(timeZone, format)
    return format.format(instant).replace(/.*GMT/, '')
  } catch {
    refuse(`unknown time zone ${JSON.stringify(timeZone)}`)
  }
}
