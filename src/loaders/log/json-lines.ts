/**
 * JSON objects behind a prefix. Each line is rewritten as an object that starts with its prefix, and a batch of those is
 * indexed as NDJSON, so that a record is the same kind of view as in any JSON file.
 */
import { JsonScanner, ROOT_WORDS } from '../../tree/json/scanner.js'
import { OPEN_DICT, QUOTE } from '../../tree/json/tokens.js'
import type { Value } from '../../tree/value.js'
import { copyBytes } from '../../support/byte-ranges.js'
import { copyEscaped, WIDEST_ESCAPE } from '../../tree/json/string-bytes.js'

const LF = 0x0a
const SPACE = 0x20
const COMMA = 0x2c
const CLOSE_DICT = 0x7d
const OPENING = Buffer.from('{"_prefix":"')
/** The opening, the prefix's closing quote, a comma and a line feed. */
const OVERHEAD = OPENING.length + 3

/** A line with no space around it, and where its object opens. */
export interface ObjectLine {
  readonly start: number
  readonly brace: number
  readonly end: number
}

/** The first brace that could open an object which ends the line; -1 if there is none. */
export function openingBrace(bytes: Buffer, start: number, end: number): number {
  if (bytes[end - 1] !== CLOSE_DICT) return -1
  for (let at = start; at < end; at++) {
    if (bytes[at] !== OPEN_DICT) continue
    const next = pastSpace(bytes, at + 1)
    if (bytes[next] === QUOTE || next === end - 1) return at
  }
  return -1
}

function pastSpace(bytes: Buffer, at: number): number {
  while (bytes[at]! <= SPACE) at++
  return at
}

export interface ObjectBatch {
  /** One for each line. Undefined where the text from the brace on is no JSON. */
  readonly records: readonly (Value | undefined)[]
  /** The first line that repeats a key, and the first with NaN or an infinity. */
  readonly repeating?: ObjectLine
  readonly nonFinite?: ObjectLine
}

export function readObjectLines(bytes: Buffer, lines: readonly ObjectLine[], takesNonFinite: boolean): ObjectBatch {
  const { text, starts } = rewritten(bytes, lines)
  const records: (Value | undefined)[] = []
  let repeating: ObjectLine | undefined
  let nonFinite: ObjectLine | undefined
  while (records.length < lines.length) {
    // No value runs on into the next line, since that opens a new object.
    const rest = text.subarray(starts[records.length])
    const scanner = new JsonScanner({ lines: true, nonFinite: takesNonFinite })
    scanner.advance(rest, true)
    const indexed = scanner.finish(rest)
    const { roots, repeats, nonFiniteEnd = Infinity } = scanner
    const repeatAt = repeats && roots.length > 0 ? indexed.startOf(repeats.node) : Infinity
    for (let root = 0; root < roots.length; root += ROOT_WORDS) {
      if (repeatAt < roots[root + 1]!) repeating ??= lines[records.length]
      if (nonFiniteEnd < roots[root + 1]!) nonFinite ??= lines[records.length]
      records.push(indexed.container(roots[root + 2]!))
    }
    if (scanner.fault) records.push(undefined)
  }
  return { records, repeating, nonFinite }
}

function rewritten(bytes: Buffer, lines: readonly ObjectLine[]): { text: Buffer; starts: number[] } {
  if (lines.length === 0) return { text: Buffer.alloc(0), starts: [] }
  let growth = 0
  for (const { start, brace } of lines) growth += OVERHEAD + (WIDEST_ESCAPE - 1) * (brace - start)
  // The lines start out at the end of the new text, since a move within one buffer is the quickest copy.
  const text = Buffer.allocUnsafe(growth + bytes.length)
  text.set(bytes, growth)
  const starts: number[] = []
  let at = 0
  for (const { start, brace, end } of lines) {
    starts.push(at)
    let from = brace
    if (brace > start) {
      let prefixEnd = brace
      while (bytes[prefixEnd - 1]! <= SPACE) prefixEnd--
      at = copyEscaped(bytes, start, prefixEnd, text, copyBytes(OPENING, 0, OPENING.length, text, at))
      text[at++] = QUOTE
      from = pastSpace(bytes, brace + 1)
      if (bytes[from] === QUOTE) text[at++] = COMMA
    }
    text.copyWithin(at, growth + from, growth + end)
    at += end - from
    text[at++] = LF
  }
  return { text: text.subarray(0, at), starts }
}
