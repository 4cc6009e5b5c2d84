/** The tokens of JSON as jq reads it, and the places that its messages name. */
import { unitAt } from '../../../support/code-units.js'
import { numberFromText, parseDecimal, type Numeric } from '../../../tree/number.js'
import type { Value } from '../../../tree/value.js'

export interface TokenReader {
  /** Whether the text must not end here. */
  readonly isInValue: boolean
  /** May `complain`. */
  take(token: string): void
}

/** `column` counts the bytes of the line that have been read. */
export interface TextPosition {
  readonly line: number
  readonly column: number
}

const START: TextPosition = { line: 1, column: 0 }

export function positionAfter(text: string, { line, column } = START): TextPosition {
  let lineStart = 0
  for (let at; (at = text.indexOf('\n', lineStart)) >= 0; line++) lineStart = at + 1
  return { line, column: (lineStart > 0 ? 0 : column) + Buffer.byteLength(text.slice(lineStart)) }
}

const QUOTE = 0x22
const BACKSLASH = 0x5c

/** What each ASCII character is outside a string. Any other is part of a bare word. */
const BARE = 0
const BLANK = 1
const MARK = 2
const ROLES = new Uint8Array(0x80)
for (const blank of ' \t\r\n') ROLES[blank.charCodeAt(0)] = BLANK
for (const mark of '[]{}:,"') ROLES[mark.charCodeAt(0)] = MARK

function roleAt(text: string, at: number): number {
  const code = unitAt(text, at)
  return code < ROLES.length ? ROLES[code]! : BARE
}

/** Where the token at `start` ends. That is past the end of the text if it cannot be seen to have ended. */
function tokenEnd(text: string, start: number): number {
  const { length } = text
  let at = start + 1
  if (unitAt(text, start) === QUOTE) {
    for (; at < length && unitAt(text, at) !== QUOTE; at++) if (unitAt(text, at) === BACKSLASH) at++
    return at + 1
  }
  if (roleAt(text, start) === MARK) return at
  while (at < length && roleAt(text, at) === BARE) at++
  return at < length ? at : at + 1
}

export class JsonTokenizer {
  /** The start of a token that the last piece cut off. It is scanned again, so feed more when it is long. */
  rest = ''

  constructor(
    private readonly reader: TokenReader,
    public position = START,
  ) {}

  /** Takes the next piece of the text. Returns jq's message if there is a fault in it. */
  feed(piece: string, isLast: boolean): string | undefined {
    const text = this.rest + piece
    let end = 0
    let isAtEnd = false
    this.rest = ''
    try {
      for (let start = 0; start < text.length;) {
        const role = roleAt(text, start)
        if (role === BLANK) {
          start++
          continue
        }
        const after = tokenEnd(text, start)
        const token = text.slice(start, after)
        isAtEnd = after > text.length
        // jq sees that a bare word has ended only at the next character.
        end = role === BARE ? after + 1 : after
        if (isAtEnd && !isLast) this.rest = token
        else this.reader.take(token)
        start = after
      }
      ;[end, isAtEnd] = [text.length, true]
      if (isLast && this.reader.isInValue) complain('Unfinished JSON term')
    } catch (error) {
      if (!(error instanceof Complaint)) throw error
      const { line, column } = positionAfter(text.slice(0, end), this.position)
      return `${error.message}${isAtEnd ? ' at EOF' : ''} at line ${line}, column ${column}`
    }
    this.position = positionAfter(text.slice(0, text.length - this.rest.length), this.position)
    return undefined
  }
}

export function numberInJqSpelling(text: string): Numeric | undefined {
  if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return numberFromText(text)
  if (/^[+-]?nan$/i.test(text)) return NaN
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return parseDecimal(text)
}

class Complaint extends Error {}

/** Whether it is closed, and has no escape or control character. */
function isPlainString(token: string): boolean {
  const { length } = token
  for (let at = 1; at < length; at++) {
    const code = unitAt(token, at)
    if (code === QUOTE) return true
    if (code === BACKSLASH || code < 0x20) return false
  }
  return false
}

function isClosed(token: string): boolean {
  return token.length > 1 && token.replace(/\\[^]/g, '_').endsWith('"')
}

export function complain(message: string): never {
  throw new Complaint(message)
}

export function scalarOf(token: string): Value {
  if (token[0] === '"') {
    if (isPlainString(token)) return token.slice(1, -1)
    if (!isClosed(token)) complain('Unfinished string')
    const escapes: string[] = token.match(/\\(?:u[\da-fA-F]{4}|[^])/g) ?? []
    if (escapes.includes('\\u')) complain('Invalid characters in \\uXXXX escape')
    if (escapes.some((escape) => !'"\\/bfnrtu'.includes(escape[1]!))) complain('Invalid escape')
    if (/[\0-\x1f]/.test(token))
      complain('Invalid string: control characters from U+0000 through U+001F must be escaped')
    return (JSON.parse(token) as string).toWellFormed()
  }
  if (token[0] === "'") complain(`Invalid string literal; expected ", but got '`)
  if (token === 'true' || token === 'false' || token === 'null') return token === 'null' ? null : token === 'true'
  return numberInJqSpelling(token) ?? complain(/^(t|f|nu)/.test(token) ? 'Invalid literal' : 'Invalid numeric literal')
}
