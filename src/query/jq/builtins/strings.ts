/** Builtins on strings, and conversions to and from them. */
import { listOf } from '../../../tree/built.js'
import { jsonText } from '../../../tree/json/writer.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import { NumberInText, toDouble } from '../../../tree/number.js'
import { isContainer, isNumber, List, type Value } from '../../../tree/value.js'
import { asciiLowerCase, asciiUpperCase, codePointOffsets, trimWhiteSpace } from '../../code-points.js'
import { piecesOf } from '../../pieces-of-text.js'
import { index, iterate, sliceKey } from '../values/access.js'
import { fail, failOn } from '../errors.js'
import { parseAsJq } from '../values/json-parser.js'
import { numberInJqSpelling } from '../values/json-tokens.js'
import { add, splitString } from '../values/operators.js'
import { pure, type Builtin, type Builtins } from './builtin.js'

export function toJson(value: Value): string {
  return jsonText(value, { asJq: true })
}

export function toText(value: Value): string {
  return typeof value === 'string' ? value : value instanceof NumberInText ? value.spelling : toJson(value)
}

function onString(complaint: string, apply: (text: string) => Value): Builtin {
  return pure((input) => (typeof input === 'string' ? apply(input) : fail(complaint)))
}

function onStrings(complaint: string, apply: (text: string, other: string) => Value): Builtin {
  return pure((a, b) => (typeof a === 'string' && typeof b === 'string' ? apply(a, b) : fail(complaint)))
}

function toNumber(value: Value): Value {
  if (isNumber(value)) return value
  return (
    (typeof value === 'string' ? numberInJqSpelling(value) : undefined) ?? failOn(value, 'cannot be parsed as a number')
  )
}

function toBoolean(value: Value): boolean {
  if (value === true || value === 'true') return true
  return value === false || value === 'false' ? false : failOn(value, 'cannot be parsed as a boolean')
}

function implode(input: Value): string {
  if (!(input instanceof List)) fail('implode input must be an array')
  const character = (item: Value): string => {
    if (!isNumber(item) || Number.isNaN(item)) failOn(item, "can't be imploded, unicode codepoint needs to be numeric")
    const code = Math.trunc(toDouble(item))
    return code < 0 || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? '\ufffd' : String.fromCodePoint(code)
  }
  return input.items().map(character).join('')
}

function join(input: Value, separator: Value): MarkedValue {
  if (input instanceof List && typeof separator === 'string') {
    const items = input.items()
    if (items.every((item) => typeof item === 'string')) return items.join(separator)
  }
  let joined: MarkedValue | undefined
  iterate(input, (marked) => {
    const item = unmarked(marked)
    const piece = item === null ? '' : isContainer(item) ? item : toText(item)
    joined = add(joined === undefined ? '' : add(joined, separator), piece)
  })
  return joined ?? ''
}

/** Overlapping places count. */
function stringIndices(text: Value, part: Value): List {
  if (typeof text !== 'string') failOn(text, 'cannot be searched, as it is not a string')
  if (typeof part !== 'string') failOn(part, 'is not a string')
  const inCodePoints = codePointOffsets(text)
  const found: number[] = []
  for (let at = part ? text.indexOf(part) : -1; at >= 0; at = text.indexOf(part, at + 1)) found.push(inCodePoints(at))
  return listOf(found)
}

function indices(input: Value, part: Value): MarkedValue {
  if (typeof input === 'string' && typeof part === 'string') return stringIndices(input, part)
  return index(input, input instanceof List && !(part instanceof List) ? listOf([part]) : part)
}

const STARTS = 'startswith() requires string inputs'
const ENDS = 'endswith() requires string inputs'
const EXPLODE = 'explode input must be a string'
const TRIM = 'trim input must be a string'

export const STRINGS: Builtins = {
  'tostring/0': pure(toText),
  'tojson/0': pure(toJson),
  'fromjson/0': pure((input) =>
    typeof input === 'string' ? parseAsJq(input) : failOn(input, 'only strings can be parsed'),
  ),
  'tonumber/0': pure(toNumber),
  'toboolean/0': pure(toBoolean),
  'utf8bytelength/0': pure((input) =>
    typeof input === 'string' ? Buffer.byteLength(input) : failOn(input, 'only strings have UTF-8 byte length'),
  ),
  'explode/0': onString(EXPLODE, (text) => listOf(piecesOf(text, '').map((character) => character.codePointAt(0)!))),
  'implode/0': pure(implode),
  'ascii_downcase/0': onString(EXPLODE, asciiLowerCase),
  'ascii_upcase/0': onString(EXPLODE, asciiUpperCase),
  'startswith/1': onStrings(STARTS, (text, start) => text.startsWith(start)),
  'endswith/1': onStrings(ENDS, (text, end) => text.endsWith(end)),
  'ltrimstr/1': onStrings(STARTS, (text, start) => (text.startsWith(start) ? text.slice(start.length) : text)),
  'rtrimstr/1': onStrings(ENDS, (text, end) => (text.endsWith(end) ? text.slice(0, text.length - end.length) : text)),
  'trimstr/1': 'def trimstr($edge): ltrimstr($edge) | rtrimstr($edge);',
  'trim/0': onString(TRIM, (text) => trimWhiteSpace(text, 'both')),
  'ltrim/0': onString(TRIM, (text) => trimWhiteSpace(text, 'start')),
  'rtrim/0': onString(TRIM, (text) => trimWhiteSpace(text, 'end')),
  'split/1': onStrings('split input and separator must be strings', splitString),
  'join/1': pure(join),
  '_strindices/1': pure(stringIndices),
  'indices/1': pure(indices),
  'index/1': pure((input, part) => index(indices(input, part), 0)),
  'rindex/1': pure((input, part) => index(index(indices(input, part), sliceKey(-1, null)), 0)),
}
