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
export function wallClock(fields: readonly number[]): Date {
  return new Date(instantOf(fields))
}

/** The calendar repeats after this many years. `Date.UTC` takes the years before 100 for 1900 and on, so they are shifted. */
const CYCLE_YEARS = 400
const CYCLE_DAYS = 146_097

function instantOf(fields: readonly number[]): number {
  const { 0: year = 1900, 1: month = 0, 2: day = 0, 3: hour = 0, 4: minute = 0, 5: second = 0 } = fields
  const cycles = year > -1 && year < 100 ? 1 : 0
  return Date.UTC(Math.trunc(year) + cycles * CYCLE_YEARS, month, day, hour, minute, second) - cycles * CYCLE_DAYS * DAY
}

/** From 0. */
export function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - instantOf([date.getUTCFullYear(), 0, 1])) / DAY)
}

export interface Zone {
  readonly minutesEast: number
  name(): string
}

/** One `%` with its flag, width and letter, or else text that stands for itself. */
interface Directive {
  readonly text: string
  readonly letter: string | undefined
  readonly flag: string
  readonly width: number
}

/** Takes formats apart, and remembers the last, since a program uses the same for every record. */
function formatReader(pattern: RegExp): (format: string) => readonly Directive[] {
  let last: { format: string; directives: Directive[] } | undefined
  return (format) => {
    if (last?.format === format) return last.directives
    const expanded = format.replace(/%[EO]?([^])/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`)
    const directives = Array.from(expanded.matchAll(pattern), ({ 0: text, groups = {} }) => ({
      text,
      letter: groups.letter,
      flag: groups.flag ?? '',
      width: Number(groups.width),
    }))
    last = { format, directives }
    return directives
  }
}

const directivesToWrite = formatReader(/%(?<flag>[-_0^]?)(?<width>\d{0,3})(?<letter>[^])|[^]/g)
const directivesToRead = formatReader(/%[-_0^]?(?<letter>[^])|[^]/g)

function daysSinceMonday(date: Date): number {
  return (date.getUTCDay() + 6) % 7
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (3 - daysSinceMonday(date)) * DAY)
}

function offsetText({ minutesEast }: Zone): string {
  const offset = Math.abs(minutesEast)
  return (minutesEast < 0 ? '-' : '+') + String(Math.floor(offset / 60) * 100 + (offset % 60)).padStart(4, '0')
}

/** Without a width, it is a word, which is filled with spaces. A number is filled with zeros unless it says otherwise. */
type Field = readonly [read: (date: Date, zone: Zone) => number | string, width?: number, fill?: string]

const FIELDS: Record<string, Field> = {
  Y: [(date) => date.getUTCFullYear(), 1],
  C: [(date) => Math.floor(date.getUTCFullYear() / 100), 2],
  y: [(date) => date.getUTCFullYear() % 100, 2],
  G: [(date) => thursdayOf(date).getUTCFullYear(), 1],
  g: [(date) => thursdayOf(date).getUTCFullYear() % 100, 2],
  V: [(date) => Math.floor(dayOfYear(thursdayOf(date)) / 7) + 1, 2],
  U: [(date) => Math.floor((dayOfYear(date) + 7 - date.getUTCDay()) / 7), 2],
  W: [(date) => Math.floor((dayOfYear(date) + 7 - daysSinceMonday(date)) / 7), 2],
  m: [(date) => date.getUTCMonth() + 1, 2],
  d: [(date) => date.getUTCDate(), 2],
  e: [(date) => date.getUTCDate(), 2, ' '],
  j: [(date) => dayOfYear(date) + 1, 3],
  u: [(date) => date.getUTCDay() || 7, 1],
  w: [(date) => date.getUTCDay(), 1],
  H: [(date) => date.getUTCHours(), 2],
  k: [(date) => date.getUTCHours(), 2, ' '],
  I: [(date) => date.getUTCHours() % 12 || 12, 2],
  l: [(date) => date.getUTCHours() % 12 || 12, 2, ' '],
  M: [(date) => date.getUTCMinutes(), 2],
  S: [(date) => date.getUTCSeconds(), 2],
  s: [(date, zone) => Math.floor(date.getTime() / 1000) - zone.minutesEast * 60, 1],
  A: [(date) => DAYS[date.getUTCDay()]!],
  a: [(date) => DAYS[date.getUTCDay()]!.slice(0, 3)],
  B: [(date) => MONTHS[date.getUTCMonth()]!],
  b: [(date) => MONTHS[date.getUTCMonth()]!.slice(0, 3)],
  p: [(date) => (date.getUTCHours() < 12 ? 'AM' : 'PM')],
  P: [(date) => (date.getUTCHours() < 12 ? 'am' : 'pm')],
  z: [(_, zone) => offsetText(zone)],
  Z: [(_, zone) => zone.name()],
  '%': [() => '%'],
}

function fieldText({ text, letter, flag, width }: Directive, date: Date, zone: Zone): string {
  const field = letter === undefined ? undefined : FIELDS[letter]
  if (!field) return text
  const { 0: read, 1: usualWidth = 0, 2: usualFill = usualWidth > 0 ? '0' : ' ' } = field
  const fill = flag === '_' ? ' ' : flag === '0' ? '0' : usualFill
  const filled = String(read(date, zone)).padStart(flag === '-' ? 0 : width || usualWidth, fill)
  return flag === '^' ? filled.toUpperCase() : filled
}

export function formatTime(date: Date, format: string, zone: Zone): string {
  let text = ''
  for (const directive of directivesToWrite(format)) text += fieldText(directive, date, zone)
  return text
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
  for (const { text: piece, letter: given } of directivesToRead(format)) {
    const letter = given && (SYNONYMS[given] ?? given)
    let taken: string | undefined
    if (letter === undefined)
      taken = piece.trim() === '' ? /^\s*/.exec(text)![0] : text.startsWith(piece) ? piece : undefined
    else if (NUMBERS[letter]) {
      const { 0: digits, 1: least, 2: most } = NUMBERS[letter]
      taken = leadingNumber(text, digits)
      const value = Number(taken)
      if (value < least || value > most) return undefined
      found[letter] = value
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

/** Any spaces, and then from one digit up to so many. */
function leadingNumber(text: string, mostDigits: number): string | undefined {
  let start = 0
  while (text[start] === ' ') start++
  let end = start
  while (end < start + mostDigits && isDigit(text.charCodeAt(end))) end++
  return end > start ? text.slice(0, end) : undefined
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39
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
