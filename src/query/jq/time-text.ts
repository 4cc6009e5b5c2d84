/** C's `strftime` and `strptime`, in the C locale. A `Date` here holds wall-clock time in its UTC fields. */

const DAY = 86_400_000
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const MONTHS = 'January February March April May June July August September October November December'.split(' ')
const SHORTHANDS: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  h: '%b',
  n: '\n',
  t: '\t',
}

/** Year, month from 0, day, hour, minute and second, any of which may overflow into the next. */
export function wallClock([
  year = 1900,
  month = 0,
  day = 0,
  hour = 0,
  minute = 0,
  second = 0,
]: readonly number[]): Date {
  const date = new Date(0)
  date.setUTCFullYear(year, month, day)
  date.setUTCHours(hour, minute, second)
  return date
}

/** From 0. */
export function dayOfYear(date: Date): number {
  return Math.floor((+date - +wallClock([date.getUTCFullYear(), 0, 1])) / DAY)
}

export interface Zone {
  readonly minutesEast: number
  name(): string
}

function expand(format: string): string {
  return format.replace(/%[EO]?([^])/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`)
}

export function formatTime(date: Date, format: string, zone: Zone): string {
  const [year, weekday, hour] = [date.getUTCFullYear(), date.getUTCDay(), date.getUTCHours()]
  const thursday = new Date(+date + (3 - ((weekday + 6) % 7)) * DAY)
  const offset = Math.abs(zone.minutesEast)
  const numbers: Record<string, [value: number, width: number, fill?: string]> = {
    Y: [year, 1],
    C: [Math.floor(year / 100), 2],
    y: [year % 100, 2],
    G: [thursday.getUTCFullYear(), 1],
    g: [thursday.getUTCFullYear() % 100, 2],
    V: [Math.floor(dayOfYear(thursday) / 7) + 1, 2],
    U: [Math.floor((dayOfYear(date) + 7 - weekday) / 7), 2],
    W: [Math.floor((dayOfYear(date) + 7 - ((weekday + 6) % 7)) / 7), 2],
    m: [date.getUTCMonth() + 1, 2],
    d: [date.getUTCDate(), 2],
    e: [date.getUTCDate(), 2, ' '],
    j: [dayOfYear(date) + 1, 3],
    u: [weekday || 7, 1],
    w: [weekday, 1],
    H: [hour, 2],
    k: [hour, 2, ' '],
    I: [hour % 12 || 12, 2],
    l: [hour % 12 || 12, 2, ' '],
    M: [date.getUTCMinutes(), 2],
    S: [date.getUTCSeconds(), 2],
    s: [Math.floor(+date / 1000) - zone.minutesEast * 60, 1],
  }
  const words: Record<string, string> = {
    A: DAYS[weekday]!,
    a: DAYS[weekday]!.slice(0, 3),
    B: MONTHS[date.getUTCMonth()]!,
    b: MONTHS[date.getUTCMonth()]!.slice(0, 3),
    p: hour < 12 ? 'AM' : 'PM',
    P: hour < 12 ? 'am' : 'pm',
    z: (zone.minutesEast < 0 ? '-' : '+') + String(Math.floor(offset / 60) * 100 + (offset % 60)).padStart(4, '0'),
    '%': '%',
  }
  return expand(format).replace(/%([-_0^]?)(\d{0,3})([^])/g, (all, flag: string, width: string, letter: string) => {
    const [value, usualWidth, usualFill = '0'] = numbers[letter] ?? [
      letter === 'Z' ? zone.name() : words[letter],
      0,
      ' ',
    ]
    if (value === undefined) return all
    const fill = flag === '_' ? ' ' : flag === '0' ? '0' : usualFill
    const text = String(value).padStart(flag === '-' ? 0 : Number(width) || usualWidth, fill)
    return flag === '^' ? text.toUpperCase() : text
  })
}

/** For each number: the most digits that it has, and its range. */
const NUMBERS: Record<string, readonly [digits: number, least: number, most: number]> = {
  Y: [4, 0, 9999],
  G: [4, 0, 9999],
  C: [2, 0, 99],
  y: [2, 0, 99],
  m: [2, 1, 12],
  d: [2, 1, 31],
  j: [3, 1, 366],
  H: [2, 0, 23],
  I: [2, 1, 12],
  M: [2, 0, 59],
  S: [2, 0, 61],
  s: [18, 0, Infinity],
  u: [1, 1, 7],
  w: [1, 0, 6],
  U: [2, 0, 53],
  V: [2, 0, 53],
  W: [2, 0, 53],
}
const SYNONYMS: Record<string, string> = { e: 'd', k: 'H', l: 'I', A: 'a', B: 'b', P: 'p' }
const NAMES: Record<string, readonly string[]> = { a: DAYS, b: MONTHS, p: ['AM', 'PM'] }
const IGNORED: Record<string, RegExp> = { z: /^\s*(?:Z|[+-]\d\d(?::?\d\d)?)/, Z: /^\s*\S*/, '%': /^%/ }

/** The six fields of `wallClock` and the text that is left, or undefined if it does not match. Zones are ignored. */
export function parseTime(text: string, format: string): { fields: number[]; rest: string } | undefined {
  const found: Partial<Record<string, number>> = {}
  for (const [piece, given] of expand(format).matchAll(/%[-_0^]?([^])|[^]/g)) {
    const letter = SYNONYMS[given!] ?? given
    let taken: string | undefined
    if (letter === undefined)
      taken = /\s/.test(piece) ? /^\s*/.exec(text)![0] : text.startsWith(piece) ? piece : undefined
    else if (NUMBERS[letter]) {
      const [digits, least, most] = NUMBERS[letter]
      taken = new RegExp(`^ *\\d{1,${digits}}`).exec(text)?.[0]
      found[letter] = Number(taken)
      if (found[letter] < least || found[letter] > most) return undefined
    } else if (NAMES[letter]) {
      const spellings = [...NAMES[letter], ...NAMES[letter].map((name) => name.slice(0, 3))]
      taken = spellings.find((name) => text.toLowerCase().startsWith(name.toLowerCase()))
      found[letter] = spellings.indexOf(taken!) % NAMES[letter].length
    } else taken = IGNORED[letter]?.exec(text)?.[0]
    if (taken === undefined) return undefined
    text = text.slice(taken.length)
  }
  return { fields: fieldsOf(found), rest: text }
}

function fieldsOf({ Y, C, y, m, b, d, j, H, I, p = 0, M = 0, S = 0, s }: Partial<Record<string, number>>): number[] {
  if (s !== undefined) return clockFields(new Date(s * 1000))
  const year = Y ?? (C !== undefined ? C * 100 + (y ?? 0) : y === undefined ? 1900 : y + (y < 69 ? 2000 : 1900))
  const time = [I === undefined ? (H ?? 0) : (I % 12) + 12 * p, M, S]
  if (j !== undefined && d === undefined) return clockFields(wallClock([year, 0, j, ...time]))
  return [year, b ?? (m ?? 1) - 1, d ?? 0, ...time]
}

export function clockFields(date: Date): number[] {
  const day = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()]
  return [...day, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()]
}
