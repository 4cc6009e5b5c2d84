/** Steps over and decodes the tokens of JSON that the kernel has checked. None of this looks for errors. */
import { unitAt } from '../../support/code-units.js'
import { claimMemory } from '../../support/memory.js'
import { numberFromText, type Numeric } from '../number.js'
import { decodeShortString } from './short-string.js'

export const QUOTE = 0x22
export const BACKSLASH = 0x5c
export const OPEN_LIST = 0x5b
export const OPEN_DICT = 0x7b
const COMMA = 0x2c
const COLON = 0x3a
const SLASH = 0x2f
const STAR = 0x2a
const MINUS = 0x2d
const POINT = 0x2e
const ZERO = 0x30
export const CAPITAL_I = 0x49
export const CAPITAL_N = 0x4e

/** The start of the next key, value or closing bracket: past white space, commas, colons and comments. */
export function skipFiller(bytes: Buffer, at: number): number {
  for (;;) {
    const byte = bytes[at]!
    if (byte <= 0x20 || byte === COMMA || byte === COLON) at++
    else if (byte === SLASH) at = skipComment(bytes, at)
    else return at
  }
}

/** The end of the comment that starts at `at`. A line comment ends before its line break. */
export function skipComment(bytes: Buffer, at: number): number {
  if (bytes[at + 1] === STAR) {
    for (at += 3; bytes[at] !== SLASH || bytes[at - 1] !== STAR;) at++
    return at + 1
  }
  while (at < bytes.length && bytes[at] !== 0x0a && bytes[at] !== 0x0d) at++
  return at
}

/** The end of the string whose opening quote is at `at`. */
export function skipString(bytes: Buffer, at: number): number {
  for (at++; ; at++) {
    const byte = bytes[at]
    if (byte === QUOTE) return at + 1
    if (byte === BACKSLASH) at++
  }
}

/** The end of the string, number, `true`, `false` or `null` that starts at `at`. */
export function skipScalar(bytes: Buffer, at: number): number {
  const first = bytes[at]!
  if (first === QUOTE) return skipString(bytes, at)
  if (first > 0x60) return at + (first === 0x66 ? 5 : 4)
  if (first > 0x39) return at + (first === CAPITAL_N ? 'NaN' : 'Infinity').length
  if (first === MINUS && bytes[at + 1] === CAPITAL_I) return at + '-Infinity'.length
  do at++
  while (at < bytes.length && isInNumber(bytes[at]!))
  return at
}

export function isOpening(byte: number): boolean {
  return (byte | 0x20) === OPEN_DICT
}

/** Whether the string at `quoteAt` is `key`. Bytes are compared directly up to the first escape or non-ASCII one. */
export function spells(bytes: Buffer, quoteAt: number, key: string): boolean {
  const { length } = key
  for (let at = 0; ; at++) {
    const byte = bytes[quoteAt + 1 + at]!
    if (byte === QUOTE) return at === length
    if (at === length) return false
    if (byte === BACKSLASH || byte >= 0x80) return decodeString(bytes, quoteAt) === key
    if (byte !== unitAt(key, at)) return false
  }
}

function isInNumber(byte: number): boolean {
  return (byte >= ZERO && byte <= 0x39) || byte === POINT || (byte | 0x20) === 0x65 || byte === MINUS || byte === 0x2b
}

/** Keys and enum-like values recur, so short ASCII strings are kept by hash and found again without a call into Node. */
const RECENT_LENGTH = 24
const recentStrings = new Array<string>(4096).fill('')

export function decodeString(bytes: Buffer, quoteAt: number): string {
  const start = quoteAt + 1
  let end = start
  let hash = 0
  for (let byte = bytes[end]!; byte !== QUOTE; byte = bytes[++end]!) {
    if (byte === BACKSLASH || byte >= 0x80) return decodeShortString(bytes, start) ?? decodeLongString(bytes, quoteAt)
    hash = (hash * 31 + byte) | 0
  }
  if (end - start > RECENT_LENGTH) {
    claimMemory(end - start)
    return bytes.toString('latin1', start, end)
  }
  const slot = (hash ^ (hash >>> 12)) & 4095
  const recent = recentStrings[slot]!
  let matched = recent.length === end - start ? 0 : -1
  while (matched >= 0 && matched < end - start && unitAt(recent, matched) === bytes[start + matched]) matched++
  return matched === end - start ? recent : (recentStrings[slot] = bytes.toString('latin1', start, end))
}

function decodeLongString(bytes: Buffer, quoteAt: number): string {
  const end = skipString(bytes, quoteAt)
  claimMemory(2 * (end - quoteAt))
  const quoted = bytes.toString('utf8', quoteAt, end)
  return quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1)
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))

export function decodeNumber(bytes: Buffer, start: number): Numeric {
  const isNegative = bytes[start] === MINUS
  if (isNegative && bytes[start + 1] === CAPITAL_I) return -Infinity
  let at = isNegative ? start + 1 : start
  let digits = 0
  let pointAt = -1
  let byte = 0
  for (; at < bytes.length; at++) {
    byte = bytes[at]!
    if (byte >= ZERO && byte <= 0x39) digits = digits * 10 + (byte - ZERO)
    else if (byte === POINT) pointAt = at
    else break
  }
  // Up to 15 digits divide exactly, and print as they were written unless they end in 0 or are tiny.
  if (at - start <= 15 && (byte | 0x20) !== 0x65) {
    const value = pointAt < 0 ? digits : digits / POWERS_OF_TEN[at - pointAt - 1]!
    if (pointAt < 0 || (bytes[at - 1] !== ZERO && value >= 1e-4)) return isNegative ? -value : value
  }
  return numberFromText(bytes.toString('latin1', start, skipScalar(bytes, start)))
}
