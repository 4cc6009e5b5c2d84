import { CompileError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { jsonPrefix, scalarText } from '../../tree/json/writer.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { TooDeepError } from '../../tree/order.js'
import { isContainer, kindOf, type Value } from '../../tree/value.js'
import type { Source } from './parse/syntax.js'

/**
 * What `try` catches. It is no `Error`, because programs throw these in loops and a stack trace is costly. Even so, a
 * throw takes longer for each call that it leaves.
 */
export class JqError {
  constructor(readonly value: Value) {}
}

export function fail(message: MarkedValue): never {
  throw new JqError(unmarked(message))
}

/** The value that `catch` receives. Anything that a program may not catch is thrown on. */
export function caughtValue(error: unknown): Value {
  if (error instanceof JqError) return error.value
  if (error instanceof TooDeepError) return error.message
  throw error
}

const DUMP_BYTES = 29
const AS_JQ = { asJq: true }

/** A value as jq's messages show it: its JSON, cut short before its closing mark. */
export function dump(value: MarkedValue): string {
  const plain = unmarked(value)
  const text = isContainer(plain) ? jsonPrefix(plain, DUMP_BYTES + 1, AS_JQ) : scalarText(plain, AS_JQ)
  if (text.length <= DUMP_BYTES / 3 || Buffer.byteLength(text) <= DUMP_BYTES) return text
  const bytes = Buffer.from(text.slice(0, DUMP_BYTES + 2))
  const closer = { '"': '"', '[': ']', '{': '}' }[String.fromCharCode(bytes[0]!)] ?? ''
  let end = DUMP_BYTES - 3 - closer.length
  while ((bytes[end]! & 0xc0) === 0x80) end--
  return `${bytes.toString('utf8', 0, end)}...${closer}`
}

/** `number (1)`. */
export function describe(value: MarkedValue): string {
  return `${kindOf(unmarked(value))} (${dump(value)})`
}

export function failOn(value: MarkedValue, complaint: string): never {
  throw new JqError(`${describe(value)} ${complaint}`)
}

export function failOnBoth(a: MarkedValue, b: MarkedValue, complaint: string): never {
  throw new JqError(`${describe(a)} and ${describe(b)} ${complaint}`)
}

export const TOP_LEVEL = '<top-level>'

export function compileError(source: Source, at: number, message: string, hint?: string): CompileError {
  const name = source.name === TOP_LEVEL ? 'expression' : source.name
  return new CompileError(message, { place: placeInText(name, source.text, at), hint })
}
