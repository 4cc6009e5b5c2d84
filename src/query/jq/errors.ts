import { CompileError } from '../../support/errors.js'
import { placeInText } from '../../support/place.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { TooDeepError } from '../../tree/order.js'
import { kindOf, type Value } from '../../tree/value.js'
import type { Source } from './syntax.js'

/** What `try` catches. It is no `Error`, because programs throw these in loops and a stack trace is costly. */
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

/** A value as jq's messages show it: its JSON, cut short before its closing mark. */
export function dump(value: MarkedValue): string {
  const bytes = Buffer.from(jsonPrefix(unmarked(value), DUMP_BYTES + 1, { asJq: true }))
  if (bytes.length <= DUMP_BYTES) return bytes.toString()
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
  fail(`${describe(value)} ${complaint}`)
}

export function failOnBoth(a: MarkedValue, b: MarkedValue, complaint: string): never {
  fail(`${describe(a)} and ${describe(b)} ${complaint}`)
}

export const TOP_LEVEL = '<top-level>'

export function compileError(source: Source, at: number, message: string, hint?: string): CompileError {
  const name = source.name === TOP_LEVEL ? 'expression' : source.name
  return new CompileError(message, { place: placeInText(name, source.text, at), hint })
}
