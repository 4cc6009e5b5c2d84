/** Times that are written as a count of seconds or milliseconds since 1970. */
import { toDouble } from '../../tree/number.js'
import { isNumber, type Value } from '../../tree/value.js'

const TIME_WORD =
  /^(?:at|on|ts|t|[acm]?time|(?:time)?stamp|date(?:time)?|epoch|unix(?:time)?|created?|updated?|modified|deleted|published|generated|issued|received|sent|login|seen|start(?:ed)?|end(?:ed)?|finished|exp|expir(?:es|y|ed|ation)|iat|nbf|deadline|since|until)$/
/** `response_time` is a length of time, and in nanoseconds it can be as large as a date. */
const LENGTH_WORD =
  /^(?:elapsed|duration|latency|response|request|cpu|total|wall|idle|wait|ns|nanos?|count|id|bytes|offset)$/
/** Other numbers are more likely counts: these are the years 1990 and 2100. */
const [EARLIEST_MS, LATEST_MS] = [Date.UTC(1990, 0), Date.UTC(2100, 0)]
const LONGEST_NAME = 64

/** `createdAt`, `last_seen_ms` and `@timestamp` do; `size` and `response_time` do not. */
function namesTime(name: string): boolean {
  const words =
    name
      .slice(0, LONGEST_NAME)
      .match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g)
      ?.map((word) => word.toLowerCase()) ?? []
  return words.some((word) => TIME_WORD.test(word)) && !words.some((word) => LENGTH_WORD.test(word))
}

/** `2031-03-09 06:15:00 UTC`, if the value is such a count under a name that says so. */
export function epochDate(name: string, value: Value | undefined): string | undefined {
  const isDigits = typeof value === 'string' && /^\d{9,13}(?:\.\d+)?$/.test(value)
  const count = isDigits ? Number(value) : value !== undefined && isNumber(value) ? toDouble(value) : NaN
  const milliseconds = [count * 1000, count].find((time) => time >= EARLIEST_MS && time < LATEST_MS)
  if (milliseconds === undefined || !namesTime(name)) return undefined
  return new Date(milliseconds).toISOString().replace(/T(.*)\.\d+Z/, ' $1 UTC')
}
