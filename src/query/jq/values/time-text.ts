/** C's `strftime` and `strptime`, in the C locale. A `Date` here holds wall-clock time in its UTC fields. */

const ZERO = 0x30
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

/** Turns formats into steps, and remembers the last, since a program uses the same for every record. */
function formatReader<Step>(
  pattern: RegExp,
  stepOf: (directive: Directive) => Step,
): (format: string) => readonly Step[] {
  let last: { format: string; steps: Step[] } | undefined
  return (format) => {
    if (last?.format === format) return last.steps
    const expanded = format.replace(/%[EO]?([^])/g, (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`)
    const steps = Array.from(expanded.matchAll(pattern), ({ 0: text, groups = {} }) =>
      stepOf({ text, letter: groups.letter, flag: groups.flag ?? '', width: Number(groups.width) }),
    )
    last = { format, steps }
    return steps
  }
}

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

type WritingStep = (date: Date, zone: Zone) => string

const writingSteps = formatReader(/%(?<flag>[-_0^]?)(?<width>\d{0,3})(?<letter>[^])|[^]/g, writingStepOf)

function writingStepOf({ text, letter, flag, width }: Directive): WritingStep {
  const field = letter === undefined ? undefined : FIELDS[letter]
  if (!field) return () => text
  const [read, usualWidth = 0, usualFill = usualWidth > 0 ? '0' : ' '] = field
  const fill = flag === '_' ? ' ' : flag === '0' ? '0' : usualFill
  const length = flag === '-' ? 0 : width || usualWidth
  const write: WritingStep = (date, zone) => String(read(date, zone)).padStart(length, fill)
  return flag === '^' ? (date, zone) => write(date, zone).toUpperCase() : write
}

export function formatTime(date: Date, format: string, zone: Zone): string {
  let text = ''
  for (const step of writingSteps(format)) text += step(date, zone)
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
  const found: Found = {}
  let at: number | undefined = 0
  for (const step of readingSteps(format)) if ((at = step(text, at, found)) === undefined) return undefined
  return { fields: fieldsOf(found), rest: text.slice(at) }
}

/** What has been read, by its letter. */
type Found = Partial<Record<string, number>>
/** Reads one directive from an offset on, and gives its end. */
type ReadingStep = (text: string, at: number, found: Found) => number | undefined

const readingSteps = formatReader(/%[-_0^]?(?<letter>[^])|[^]/g, ({ text: piece, letter: given }): ReadingStep => {
  if (given === undefined) {
    return /\s/.test(piece) ? skipping(/^\s*/) : (text, at) => (text[at] === piece ? at + 1 : undefined)
  }
  const letter = SYNONYMS[given] ?? given
  if (letter in NUMBERS) return readingNumber(letter, ...NUMBERS[letter]!)
  if (letter in NAMES) return readingName(letter, NAMES[letter]!)
  return letter in IGNORED ? skipping(IGNORED[letter]!) : () => undefined
})

function skipping(pattern: RegExp): ReadingStep {
  return (text, at) => {
    const skipped = pattern.exec(text.slice(at))
    return skipped ? at + skipped[0].length : undefined
  }
}

function readingNumber(letter: string, mostDigits: number, least: number, most: number): ReadingStep {
  return (text, start, found) => {
    while (text[start] === ' ') start++
    let value = 0
    let end = start
    for (let digit; end < start + mostDigits && (digit = text.charCodeAt(end) - ZERO) >= 0 && digit <= 9; end++) {
      value = 10 * value + digit
    }
    found[letter] = value
    return end > start && value >= least && value <= most ? end : undefined
  }
}

function readingName(letter: string, names: readonly string[]): ReadingStep {
  const spellings = [...names, ...names.map((name) => name.slice(0, 3))].map((name) => name.toLowerCase())
  return (text, at, found) => {
    const position = spellings.findIndex((name) => text.slice(at, at + name.length).toLowerCase() === name)
    found[letter] = position % names.length
    return position < 0 ? undefined : at + spellings[position]!.length
  }
}

function fieldsOf({ Y, C, y, m, b, d, j, H, I, p = 0, M = 0, S = 0, s }: Found): number[] {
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
