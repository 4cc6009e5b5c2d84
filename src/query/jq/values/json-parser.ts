/**
 * JSON as jq reads it, with jq's messages. It takes a little more than RFC 8259 does (`nan`, `01`, `.5`), and is only
 * asked once the kernel has refused a text.
 */
import { DictBuilder, listOf } from '../../../tree/built.js'
import { tryParseJson } from '../../../tree/json/scanner.js'
import { MAX_DEPTH, type Value } from '../../../tree/value.js'
import { fail } from '../errors.js'
import { complain, JsonTokenizer, scalarOf, type TextPosition, type TokenReader } from './json-tokens.js'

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
export function parseValuesAsJq(text: string, start?: TextPosition): { values: Value[]; complaint?: string } {
  const parser = new ValueReader()
  return { complaint: new JsonTokenizer(parser, start).feed(text, true), values: parser.values }
}

export class ValueReader implements TokenReader {
  readonly values: Value[] = []
  /** A string is a key that waits for its value. */
  readonly open: (Value[] | DictBuilder | string)[] = []
  private pending: Value | undefined

  get isInValue(): boolean {
    return this.open.length > 0
  }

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
    } else this.offer(scalarOf(token))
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
