/** `sum`, `mean`, `median`, `toepoch` and `fromjwt`, for both languages. They reckon as `--agg` and `--since` do. */
import { decodeToken } from '../loaders/jwt/format.js'
import { bareText } from '../printing/summary.js'
import { DecimalSum } from '../rows/figures/decimal-sum.js'
import { percentileOf } from '../rows/figures/percentile.js'
import { ambiguousDateMessage, dateOrderOf, timeOf, timeOfCount } from '../rows/times.js'
import { InputError } from '../support/errors.js'
import { quoted } from '../support/words.js'
import { toDouble, type Numeric } from '../tree/number.js'
import { isNumber, kindOf, List, type Value } from '../tree/value.js'
import type { Refuse } from './text-data.js'

function described(value: Value): string {
  return value === null ? 'null' : `the ${kindOf(value)} ${quoted(bareText(value))}`
}

function numbersIn(list: Value, name: string, refuse: Refuse): Numeric[] {
  if (!(list instanceof List)) refuse(`${name} takes a list, not ${described(list)}`)
  const items = list.items().filter((item) => item !== null)
  return items.map((item) => (isNumber(item) ? item : refuse(`${name} takes numbers, not ${described(item)}`)))
}

function added(numbers: readonly Numeric[]): DecimalSum {
  const sum = new DecimalSum()
  for (const number of numbers) sum.add(number)
  return sum
}

export function sum(list: Value, refuse: Refuse): Value {
  return added(numbersIn(list, 'sum', refuse)).sum
}

export function mean(list: Value, refuse: Refuse): Value {
  return added(numbersIn(list, 'mean', refuse)).mean
}

export function median(list: Value, refuse: Refuse): Value {
  const numbers = Float64Array.from(numbersIn(list, 'median', refuse), toDouble)
  return numbers.length === 0 ? null : percentileOf(numbers.sort(), 50)
}

/** Seconds since 1970. */
export function toepoch(value: Value, refuse: Refuse): Value {
  const time = isNumber(value) ? timeOfCount(toDouble(value)) : timeOf(value)
  // Microseconds are all that a double holds of a time.
  if (time !== undefined) return Math.round(time * 1000) / 1e6
  if (typeof value === 'string' && dateOrderOf(value) === 'either')
    refuse(`toepoch: ${ambiguousDateMessage(value)}; jq's strptime("%d/%m/%Y") | mktime says which`)
  refuse(`toepoch: ${described(value)} is not a time`)
}

export function fromjwt(value: Value, refuse: Refuse): Value {
  if (typeof value !== 'string') refuse(`fromjwt takes a string, not ${described(value)}`)
  try {
    return decodeToken(value, 'fromjwt')
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    refuse(error.message)
  }
}
