/** A workbook holds a date as a number of days. Only the cell's number format says that it is one. */

/** A `time` is one of the day, and a `duration` may be longer than a day. */
export type Display = 'number' | 'date' | 'time' | 'duration'

/** The formats that a workbook names without spelling them out. Those from 27 on, but for 45 to 47, are East Asian and Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, display: Display])[] = [
  [18, 21, 'time'],
  [46, 46, 'duration'],
  [45, 47, 'time'],
  [14, 22, 'date'],
  [32, 33, 'time'],
  [27, 36, 'date'],
  [50, 58, 'date'],
  [71, 81, 'date'],
]

/** Quoted and escaped text, padding, and what brackets hold, such as a colour or a locale; but not `[h]`. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|General/gi

/** `code` is the format's own text, such as `yyyy-mm-dd`, if the workbook has one for the id. */
export function displayOf(id: number, code: string | undefined): Display {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? 'number'
  const [symbols = ''] = code.replace(LITERALS, '').split(';')
  if (symbols.includes('[')) return 'duration'
  if (/[dy]/i.test(symbols)) return 'date'
  if (/[hs]/i.test(symbols)) return 'time'
  return /m/i.test(symbols) ? 'date' : 'number'
}

const DAY_MS = 86_400_000
const DAY_ZERO = { from1900: Date.UTC(1899, 11, 30), from1904: Date.UTC(1904, 0, 1) }
/** Excel takes 1900 for a leap year, so its days before this one are off by one. */
const MARCH_1900 = 61
const YEAR_10000 = Date.UTC(10000, 0, 1)

/** As `2031-03-09`, `2031-03-09T06:15:00` or `06:15:00`. Undefined for a number that is no date, which Excel shows as `####`. */
export function isoText(days: number, display: Display, countsFrom1904: boolean): string | undefined {
  const ms = Math.round(days * DAY_MS)
  if (display === 'duration')
    return Math.abs(ms) < YEAR_10000 ? (ms < 0 ? '-' : '') + clockText(Math.abs(ms)) : undefined
  if (ms < 0) return undefined
  if (ms < DAY_MS && (display === 'time' || !countsFrom1904)) return clockText(ms)
  const time = countsFrom1904 ? DAY_ZERO.from1904 + ms : DAY_ZERO.from1900 + ms + (days < MARCH_1900 - 1 ? DAY_MS : 0)
  if (!(time < YEAR_10000)) return undefined
  return withoutIdleTime(new Date(time).toISOString().slice(0, -1))
}

/** `2031-03-09T00:00:00.000` gives `2031-03-09`. */
export function withoutIdleTime(iso: string): string {
  return iso.replace(/\.0+(?=Z?$)/, '').replace(/T00:00:00Z?$/, '')
}

function clockText(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0')
  return hours + new Date(ms).toISOString().slice(13, ms % 1000 === 0 ? 19 : 23)
}
