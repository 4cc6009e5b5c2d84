/**
 * JSON as jq reads it, with jq's messages. It takes a little more than RFC 8259 does (`nan`, `01`, `.5`), and is only
 * asked once the kernel has refused a text.
 */
import { DictBuilder, listOf } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { parseDecimal, type Numeric } from '../../tree/number.js'
import { MAX_DEPTH, type Value } from '../../tree/value.js'
import { fail } from './errors.js'

export function numberInJqSpelling(text: string): Numeric | undefined {
  if (/^[+-]?nan$/i.test(text)) return NaN
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return parseDecimal(text)
}

/** `fromjson`. */
export function parseAsJq(text: string): Value {
  const quick = tryParseJson(text)
  if (quick !== undefined) return quick
  const { values, complaint } = parseValuesAsJq(text)
  if (values.length === 1 && !complaint) return values[0]!
  const reason = values.length > 1 ? 'Unexpected extra JSON values' : (complaint ?? 'Expected JSON value')
  fail(`${reason} (while parsing '${text}')`)
}

/** The values up to the first fault, and what jq says of that. */
export function parseValuesAsJq(text: string, firstLine = 1): { values: Value[]; complaint?: string } {
  const parser = new Parser()
  let end = 0
  let isAtEnd = false
  try {
    for (const { 0: token, index } of text.matchAll(
      /"[^"\\]*(?:\\[^]?[^"\\]*)*("?)|[[\]{}:,]|[^[\]{}:,"\x20\t\r\n]+/g,
    )) {
      // jq sees that a bare word has ended only at the next character.
      const isBare = !'"[]{}:,'.includes(token[0]!)
      end = index + token.length + (isBare ? 1 : 0)
      isAtEnd = end > text.length || (token[0] === '"' && !isClosed(token))
      parser.take(token)
    }
    ;[end, isAtEnd] = [text.length, true]
    if (parser.open.length > 0) throw new Complaint('Unfinished JSON term')
    return { values: parser.values }
  } catch (error) {
    if (!(error instanceof Complaint)) throw error
    const lines = text.slice(0, end).split('\n')
    const place = `at line ${firstLine + lines.length - 1}, column ${Buffer.byteLength(lines.at(-1)!)}`
    return { values: parser.values, complaint: `${error.message}${isAtEnd ? ' at EOF' : ''} ${place}` }
  }
}

class Complaint extends Error {}

function isClosed(token: string): boolean {
  return token.length > 1 && token.replace(/\\[^]/g, '_').endsWith('"')
}

function complain(message: string): never {
  throw new Complaint(message)
}

function scalar(token: string): Value {
  if (token[0] === '"') {
    if (!isClosed(token)) complain('Unfinished string')
    const escapes: string[] = token.match(/\\(?:u[\da-fA-F]{4}|[^])/g) ?? []
    if (escapes.includes('\\u')) complain('Invalid characters in \\uXXXX escape')
    if (escapes.some((escape) => !'"\\/bfnrtu'.includes(escape[1]!))) complain('Invalid escape')
    if (/[\0-\x1f]/.test(token))
      complain('Invalid string: control characters from U+0000 through U+001F must be escaped')
    return (JSON.parse(token) as string).toWellFormed()
  }
  if (token[0] === "'") complain(`Invalid string literal; expected ", but got '`)
  if (token === 'true' || token === 'false' || token === 'null') return JSON.parse(token) as Value
  return numberInJqSpelling(token) ?? complain(/^(t|f|nu)/.test(token) ? 'Invalid literal' : 'Invalid numeric literal')
}

class Parser {
  readonly values: Value[] = []
  /** A string is a key that waits for its value. */
  readonly open: (Value[] | DictBuilder | string)[] = []
  private pending: Value | undefined

  take(token: string): void {
    const { pending, open } = this
    const inner = open.at(-1)
    if (token === '[' || token === '{') {
      if (open.length >= MAX_DEPTH) complain('Exceeds depth limit for parsing')
      if (pending !== undefined) complain('Expected separator between values')
      open.push(token === '[' ? [] : new DictBuilder())
    } else if (token === ':') {
      if (pending === undefined) complain("Expected string key before ':'")
      if (!(inner instanceof DictBuilder)) complain("':' not as part of an object")
      open.push(typeof pending === 'string' ? pending : complain('Object keys must be strings'))
      this.pending = undefined
    } else if (token === ',') {
      if (pending === undefined) complain("Expected value before ','")
      this.store(pending)
    } else if (token === ']') {
      if (!Array.isArray(inner)) complain("Unmatched ']'")
      if (pending !== undefined) this.store(pending)
      else if (inner.length > 0) complain('Expected another array element')
      this.offer(listOf(open.pop() as Value[]))
    } else if (token === '}') {
      if (inner === undefined || (pending === undefined && !(inner instanceof DictBuilder))) complain("Unmatched '}'")
      if (Array.isArray(inner)) complain('Objects must consist of key:value pairs')
      if (pending !== undefined) this.store(pending)
      else if ((inner as DictBuilder).size > 0) complain('Expected another key-value pair')
      this.offer((open.pop() as DictBuilder).build())
    } else this.offer(scalar(token))
  }

  private offer(value: Value): void {
    if (this.pending !== undefined) complain('Expected separator between values')
    if (this.open.length === 0) this.values.push(value)
    else this.pending = value
  }

  private store(value: Value): void {
    const inner = this.open.at(-1)
    if (inner instanceof DictBuilder) complain('Objects must consist of key:value pairs')
    if (Array.isArray(inner)) inner.push(value)
    else (this.open.at(-2) as DictBuilder).set(this.open.pop() as string, value)
    this.pending = undefined
  }
}
