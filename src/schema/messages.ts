/** A finding in words: what is wrong, and what would be right. */
import { nearest } from '../support/nearest.js'
import { counted, quoted } from '../support/words.js'
import { knownKeys, listOf } from './judging/applied.js'
import { childOf, isObject, jsonOf, TextValue, type Data, type DataObject } from './judging/data.js'
import type { Details, Expected, Finding } from './judging/findings.js'
import { mistakesIn } from './meant.js'

/** The message is `rule + found`. The rule is the same for every value that breaks it. */
export interface Words {
  readonly rule: string
  readonly found?: string
}

export const MISSING_KEY = 'is missing the required key'

const MOST_LISTED = 8
const LONGEST_PATTERN = 100
const TYPE_NAMES = new Map(
  Object.entries({
    string: 'a string',
    integer: 'an integer',
    number: 'a number',
    boolean: 'a boolean',
    array: 'a list',
    object: 'an object',
  }),
)
const FORMAT_NAMES = new Map(
  Object.entries({
    date: 'a date such as 2031-03-09',
    time: 'a time such as 06:15:00Z',
    'date-time': 'a date-time such as 2031-03-09T06:15:00Z',
    duration: 'a duration such as PT15M',
    email: 'an email address',
    hostname: 'a hostname',
    ipv4: 'an IPv4 address',
    ipv6: 'an IPv6 address',
    uri: 'a URI such as https://example.com/',
    regex: 'a regular expression',
  }),
)
/** For each of the validator's codes: the keyword that holds the limit, and what it counts. */
const COUNTS = new Map(
  Object.entries({ length: 'character', items: 'item', properties: 'key' }).flatMap(([what, noun]) =>
    ['min', 'max'].map((side) => [`${side}-${what}`, { keyword: side + what[0]!.toUpperCase() + what.slice(1), noun }]),
  ),
)

/** `step` is the last step of the path to the value. */
export function wordsFor({ code, data }: Finding, step: string | number | undefined): Words {
  const { schema, value, keys } = data
  const count = COUNTS.get(code.replace(/(-one)?-error$/, ''))
  if (count) {
    const limit = counted(Number(schema[count.keyword]), count.noun)
    const size = typeof value === 'string' ? [...value].length : Object.keys(value ?? {}).length
    return { rule: `must have at ${code.startsWith('min') ? 'least' : 'most'} ${limit}`, found: `, not ${size}` }
  }
  if (code.startsWith('contains-')) return { rule: containsRule(code, schema) }
  switch (code) {
    case 'mismatch':
      return mismatch(data.expected!, value)
    case 'bound':
      return { rule: data.words!, found: `, not ${shown(value)}` }
    case 'repeat':
      return { rule: 'must be unique in its list', found: `, but ${data.words}` }
    case 'unknown-key':
      return { rule: 'is not a known key', found: keyAdvice(String(step), keys!, schema) }
    case 'missing':
      return missingKey(data)
    case 'several-branches':
      return {
        rule: keys
          ? `may have only one of the keys ${listed(keys.map(name), 'and')}`
          : 'fits more than one of the forms that the schema allows, and must fit only one',
      }
    case 'not':
      return { rule: notRule(schema.not!, value) }
    case 'invalid-property-name-error': {
      const [reason] = data.validationError ? mistakesIn([data.validationError]) : []
      const words = reason && wordsFor(reason, step)
      return words ? { ...words, rule: `as a key, ${words.rule}` } : { rule: 'must have no keys' }
    }
    case 'missing-dependency-error':
      return { rule: 'has a key that is not allowed here' }
    case 'invalid-data-error':
      if (isObject(schema)) return { rule: `must have at most ${counted(listOf(schema.prefixItems).length, 'item')}` }
  }
  return { rule: 'is not allowed here' }
}

function mismatch({ types = [], values = [], patterns = [], formats = [] }: Expected, value: Data): Words {
  const kinds = [
    ...values.map(literal),
    ...types.map((type) => TYPE_NAMES.get(type) ?? type),
    ...formats.map((format) => FORMAT_NAMES.get(format) ?? `a valid ${format}`),
  ]
  const cut = (pattern: string): string =>
    pattern.length > LONGEST_PATTERN ? `${pattern.slice(0, LONGEST_PATTERN)}…` : pattern
  const ways = [kinds.length > 0 && `be ${listed(kinds)}`, patterns.length > 0 && `match ${listed(patterns.map(cut))}`]
  if (!ways.some(Boolean)) return { rule: 'is not allowed here' }
  const near =
    typeof value === 'string'
      ? nearest(
          value,
          values.filter((allowed) => typeof allowed === 'string'),
        )
      : undefined
  const advice = near !== undefined && values.length > 1 ? `; did you mean ${name(near)}?` : ''
  return { rule: `must ${ways.filter(Boolean).join(', or ')}`, found: `, not ${shown(value)}${advice}` }
}

function keyAdvice(key: string, known: readonly string[], { patternProperties }: DataObject): string {
  const near = nearest(key, known)
  if (near !== undefined) return `; did you mean ${name(near)}?`
  if (known.length === 1) return `; the only key here is ${name(known[0]!)}`
  if (known.length > 0) return known.length > MOST_LISTED ? '' : `; the keys here are ${listed(known.map(name), 'and')}`
  return isObject(patternProperties) ? `; a key must match ${listed(Object.keys(patternProperties))}` : ''
}

function missingKey({ keys, schema, value, missingProperty }: Details): Words {
  const present = Object.keys(value ?? {})
  const needs = (key: string): boolean =>
    [schema.dependentRequired, schema.dependencies].some((map) => listOf(childOf(map, key)).includes(missingProperty!))
  const cause = missingProperty === undefined ? undefined : present.find(needs)
  const rule = `${MISSING_KEY} ${listed(keys!.map(name))}${cause ? `, which ${name(cause)} needs` : ''}`
  const known = knownKeys([schema])
  const slip = present.find((key) => !known.includes(key) && nearest(key, keys!) !== undefined)
  return { rule, found: slip && `; is ${name(slip)} a misspelling?` }
}

function notRule(forbidden: Data, value: Data): string {
  if (!isObject(forbidden) || Object.keys(forbidden).length === 0) return 'is not allowed here'
  const keys = listOf(forbidden.required).map((key) => name(String(key)))
  if (keys.length === 1) return `must not have the key ${keys[0]}`
  if (keys.length > 1) return `must not have the keys ${listed(keys, 'and')} together`
  if (typeof forbidden.pattern === 'string') return `must not match ${forbidden.pattern}`
  if ('const' in forbidden || 'enum' in forbidden) return `must not be ${literal(value)}`
  if ('type' in forbidden && Object.keys(forbidden).length === 1)
    return `must not be ${listed(listOf(forbidden.type).map((type) => TYPE_NAMES.get(String(type)) ?? String(type)))}`
  return `must not fit ${literal(forbidden)}`
}

function containsRule(code: string, { contains, minContains = 1, maxContains }: DataObject): string {
  const [side, limit] = code === 'contains-max-error' ? ['most', maxContains] : ['least', minContains]
  const only = childOf(contains, 'const')
  const which = only === undefined ? `fitting ${literal(contains!)}` : `equal to ${literal(only)}`
  return `must have at ${side} ${counted(Number(limit), 'item')} ${which}`
}

function listed(items: readonly string[], conjunction = 'or'): string {
  const parts =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 2), `one of ${items.length - MOST_LISTED + 2} more`]
      : items
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} ${conjunction} ${parts.at(-1)}`
}

/** A key or a word, in quotes only if it could be misread. */
function name(text: string): string {
  return /^[\w$@][\w$@./:-]{0,59}$/.test(text) ? text : quoted(text)
}

function literal(data: Data): string {
  if (typeof data === 'string') return quoted(data)
  const json = jsonOf(data)
  return json.length > 80 ? `${json.slice(0, 77).toWellFormed()}…` : json
}

function shown(value: Data): string {
  if (value instanceof TextValue) return quoted(value.text)
  return Array.isArray(value) ? 'a list' : isObject(value) ? 'an object' : literal(value)
}
