/** Builtins on times: seconds since 1970, or broken down as `[year, month, day, h, m, s, weekday, yearday]`. */
import { listOf } from '../../../tree/built.js'
import { toDouble } from '../../../tree/number.js'
import { isNumber, List, type Value } from '../../../tree/value.js'
import { fail } from '../errors.js'
import { clockFields, dayOfYear, formatTime, parseTime, wallClock, type Zone } from '../values/time-text.js' // deferred
import { pure, type Builtin, type Builtins } from './builtin.js'

const UTC: Zone = { minutesEast: 0, name: () => 'UTC' }

function localZone(instant: Date): Zone {
  const name = (): string => instant.toLocaleTimeString('en-US', { timeZoneName: 'short' }).replace(/.*\s/, '')
  return { minutesEast: -instant.getTimezoneOffset(), name }
}

function checked(date: Date): Date {
  return Number.isNaN(date.getTime()) ? fail('error converting number of seconds since epoch to datetime') : date
}

function clockAt(seconds: number, zoneAt: (instant: Date) => Zone): Date {
  const instant = checked(new Date(Math.trunc(seconds) * 1000))
  return new Date(instant.getTime() + zoneAt(instant).minutesEast * 60_000)
}

function brokenDown(fields: readonly number[], ...extra: Value[]): List {
  const day = wallClock(fields.slice(0, 3))
  const yearDay = fields[2] === 0 && fields[1] === 0 ? -1 : dayOfYear(day)
  return listOf([...fields, day.getUTCDay(), yearDay, ...extra])
}

function breakingDown(name: string, zoneAt: (instant: Date) => Zone): Builtin {
  return pure((input) => {
    if (!isNumber(input)) fail(`${name}() requires numeric inputs`)
    const seconds = toDouble(input)
    const fields = clockFields(clockAt(seconds, zoneAt))
    return brokenDown(fields.with(5, fields[5]! + (seconds - Math.floor(seconds))))
  })
}

function clockOf(input: Value, name: string): Date {
  const fields = input instanceof List ? input.items().slice(0, 8) : [null]
  if (!fields.every((field) => isNumber(field) && !Number.isNaN(field))) fail(`${name} requires parsed datetime inputs`)
  const clock = wallClock((fields as number[]).map(toDouble))
  return Number.isNaN(clock.getTime()) ? fail('invalid gmtime representation') : clock
}

function formatting(name: string, zoneAt: (instant: Date) => Zone): Builtin {
  return pure((input, format) => {
    const clock = isNumber(input) ? clockAt(toDouble(input), zoneAt) : clockOf(input, name)
    if (typeof format !== 'string') fail(`${name} requires a string format`)
    const instant = isNumber(input) ? toDouble(input) * 1000 : clock.getTime() - zoneAt(clock).minutesEast * 60_000
    return formatTime(clock, format, zoneAt(new Date(instant)))
  })
}

function strptime(text: Value, format: Value): List {
  if (typeof text !== 'string' || typeof format !== 'string') fail('strptime/1 requires string inputs and arguments')
  const parsed = parseTime(text, format)
  if (!parsed || /^\S/.test(parsed.rest)) fail(`date "${text}" does not match format "${format}"`)
  return parsed.rest ? brokenDown(parsed.fields, parsed.rest) : brokenDown(parsed.fields)
}

export const DATES: Builtins = {
  'now/0': pure(() => Date.now() / 1000),
  'gmtime/0': breakingDown('gmtime', () => UTC),
  'localtime/0': breakingDown('localtime', localZone),
  'mktime/0': pure((input) =>
    input instanceof List ? clockOf(input, 'mktime').getTime() / 1000 : fail('mktime requires array inputs'),
  ),
  'strftime/1': formatting('strftime/1', () => UTC),
  'strflocaltime/1': formatting('strflocaltime/1', localZone),
  'strptime/1': pure(strptime),
  'todate/0': 'def todate: strftime("%FT%TZ");',
  'todateiso8601/0': 'def todateiso8601: todate;',
  'fromdate/0': 'def fromdate: strptime("%Y-%m-%dT%H:%M:%SZ") | mktime;',
  'fromdateiso8601/0': 'def fromdateiso8601: fromdate;',
}
