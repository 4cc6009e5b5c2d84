/** Reading TOML's strings, numbers and dates. The text has no control characters but tabs and line ends. */
import { quoted } from '../../support/words.js'
import { seenMarks } from '../../tree/marks.js'
import { numberFromText, parseDecimal } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'
import { invalid, type ScalarNode } from './nodes.js'

const STOPS = { basic: /["\\\n]/g, literal: /['\n]/g }
const MULTILINE_STOPS = { basic: /\\|"{3,5}/g, literal: /'{3,5}/g }
const ESCAPE = /\\(?:([btnfre"\\])|x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y
const ESCAPED_LINE_END = /\\[ \t]*\r?\n[ \t\r\n]*/y
const LETTER_ESCAPES: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', e: '\x1b' }

/** A date may have a space before its time. */
const WORD = /\d{4}-\d\d-\d\d \d\d:[\w:.+-]*|[\w:.+-]+/y
const DIGITS = String.raw`\d(?:_?\d)*`
const WHOLE = String.raw`[+-]?(?:0|[1-9](?:_?\d)*)`
const INTEGER = new RegExp(
  String.raw`^(?:${WHOLE}|0x[\da-fA-F](?:_?[\da-fA-F])*|0o[0-7](?:_?[0-7])*|0b[01](?:_?[01])*)$`,
)
const FLOAT = new RegExp(String.raw`^${WHOLE}(?:\.${DIGITS})?(?:[eE][+-]?${DIGITS})?$`)
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`
const TIME = String.raw`${CLOCK}(?::(?:[0-5]\d|60)(?:\.\d+)?)?`
const DATE = new RegExp(String.raw`^(?:${TIME}|(\d{4})-(\d\d)-(\d\d)(?:[Tt ]${TIME}(?:[Zz]|[+-]${CLOCK})?)?)$`)

/** The string whose first quote is at `start`. */
export function stringAt(text: string, start: number): ScalarNode {
  const quote = text[start]!
  const style = quote === '"' ? 'basic' : 'literal'
  const multiline = text[start + 1] === quote && text[start + 2] === quote
  const stops = (multiline ? MULTILINE_STOPS : STOPS)[style]
  let at = start + (multiline ? 3 : 1)
  // A line break right after the opening quotes is not part of the text.
  if (multiline) at += text[at] === '\n' ? 1 : text[at] === '\r' ? 2 : 0
  let value = ''
  for (;;) {
    stops.lastIndex = at
    const stop = stops.test(text) ? text[stops.lastIndex - 1] : '\n'
    if (stop === '\n') throw invalid(`this string has no closing quote${multiline ? 's' : ' on its line'}`, start)
    const end = stops.lastIndex
    const run = text.slice(at, end - (multiline && stop === quote ? 3 : 1))
    value += multiline ? run.replaceAll('\r\n', '\n') : run
    if (stop === quote) return { type: 'scalar', kind: 'string', value, style, multiline, range: [start, end] }
    ESCAPED_LINE_END.lastIndex = end - 1
    if (multiline && ESCAPED_LINE_END.test(text)) at = ESCAPED_LINE_END.lastIndex
    else {
      value += escapeAt(text, end - 1)
      at = ESCAPE.lastIndex
    }
  }
}

function escapeAt(text: string, at: number): string {
  ESCAPE.lastIndex = at
  const [escape, letter, ...digits] = ESCAPE.exec(text) ?? []
  if (escape === undefined)
    throw invalid(
      `${text.slice(at, at + 2).trimEnd()} is no escape; write a backslash twice, or use 'single quotes'`,
      at,
    )
  if (letter !== undefined) return LETTER_ESCAPES[letter] ?? letter
  const code = parseInt(digits.join(''), 16)
  if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) throw invalid(`${escape} is no character`, at)
  return String.fromCodePoint(code)
}

/** The boolean, number or date that starts at `start`. */
export function wordAt(text: string, start: number): ScalarNode {
  WORD.lastIndex = start
  if (!WORD.test(text)) throw invalid('a value is missing', start)
  const word = text.slice(start, WORD.lastIndex)
  const node = (kind: ScalarNode['kind'], value: Scalar): ScalarNode => ({
    type: 'scalar',
    kind,
    value,
    style: undefined,
    multiline: false,
    range: [start, start + word.length],
  })
  if (word === 'true' || word === 'false') return node('boolean', word === 'true')
  if (INTEGER.test(word)) {
    const digits = word.replaceAll('_', '')
    // Adding zero turns -0 into 0, since integers have no negative zero.
    const value = Number(digits) + 0
    return node('integer', Number.isSafeInteger(value) ? value : numberFromText(String(BigInt(digits))))
  }
  if (FLOAT.test(word)) return node('float', parseDecimal(word.replaceAll('_', ''))!)
  if (/^[+-]?(inf|nan)$/.test(word)) {
    seenMarks.nonFinite = true
    return node('float', word.endsWith('nan') ? NaN : word.startsWith('-') ? -Infinity : Infinity)
  }
  if (isTomlDate(word)) return node('date', word)
  if (/^\d{4}-\d|^\d\d:/.test(word)) throw invalid(`${quoted(word)} is an invalid date or time`, start)
  throw invalid(`${quoted(word)} is no number, date or boolean; text needs quotes`, start)
}

/** Whether the text, with no quotes around it, is a date or a time. */
export function isTomlDate(text: string): boolean {
  const [whole, year, month, day] = DATE.exec(text) ?? []
  if (year === undefined) return whole !== undefined
  const date = new Date(0)
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day))
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day)
}
