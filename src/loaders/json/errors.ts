import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import type { Fault } from '../../tree/json/scanner.js'
import { invisibleHint } from '../detection/foreign.js'

const MESSAGES: Record<Fault['kind'], string> = {
  'expected-value': 'expected a value',
  'expected-key': 'expected a key in double quotes',
  'expected-colon': "expected ':' after the key",
  'expected-comma-in-list': "expected ',' or ']'",
  'expected-comma-in-dict': "expected ',' or '}'",
  'control-character': 'a string holds a raw line break or control character',
  'bad-escape': 'a string holds an escape that JSON does not have',
  'bad-utf8': 'these bytes are not UTF-8',
  'bad-number': 'this number is malformed',
  'too-deep': 'the nesting is deeper than the limit of 10,000 levels',
  'cut-off': 'the input ends in the middle of a value',
  'trailing-comma': 'a trailing comma is not allowed here',
  comment: 'a comment is not allowed here',
  'extra-text': 'unexpected text after the value',
}

const HINTS: Partial<Record<Fault['kind'], string>> = {
  'control-character': 'is a closing quote missing? A line break inside a string is written \\n',
  'bad-escape': 'a backslash itself is written \\\\',
  'bad-number': 'a number has no leading zero, and has digits on both sides of its point',
  'bad-utf8': 'name the encoding with --encoding',
}

const HINTS_BY_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^</, 'this looks like HTML or XML, not JSON'],
  [/^['‘’“”]/, 'JSON strings are in straight double quotes'],
  [/^(NaN|-?Infinity|undefined)/, 'standard JSON has no NaN, Infinity or undefined; write null'],
  [/^(True|False|None|TRUE|FALSE|NULL)/, 'JSON spells these true, false and null'],
  [/^\x1b\[/, 'these are colour codes; they are dropped only from piped input, and not under --strict'],
  [/^#/, 'comments in JSON start with //; if this is YAML or TOML, say so with -f'],
]

/** `bytes` are those that the scanner was given, and start on `firstLine`. */
export function jsonError(fault: Fault, name: string, bytes: Buffer, firstLine = 1): InputError {
  const place = placeInBytes(name, bytes, fault.at, firstLine)
  let hint = HINTS[fault.kind] ?? HINTS_BY_TEXT.find(([start]) => start.test(place.excerpt!.after))?.[1]
  if (fault.kind === 'cut-off' && fault.openAt < fault.at) {
    const { line, column } = placeInBytes(name, bytes, fault.openAt, firstLine)
    hint = `what starts at line ${line}, column ${column} is never closed; was the input cut off?`
  }
  return new InputError(`invalid JSON: ${MESSAGES[fault.kind]}`, { place, hint: hint ?? invisibleHint(place) })
}

export function nonFiniteNote(name: string, line: number): string {
  const printed = 'JSON output has null for NaN, and the largest number for Infinity'
  return `${name}: NaN or Infinity, first on line ${line}, was read as a number; ${printed} (--strict refuses them)`
}
