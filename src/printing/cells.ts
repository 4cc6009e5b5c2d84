/** Text as a terminal shows it: in cells for each grapheme, and with nothing that the terminal would obey. */
import { unitAt } from '../support/code-units.js'
import { lazyModule } from '../support/package.js'

const eastAsian = lazyModule<typeof import('get-east-asian-width')>('get-east-asian-width')

export const ELLIPSIS = '…'

const FIRST_SURROGATE = 0xd800
/** Latin, Greek, Cyrillic, dashes, quotes, box drawing and our own marks: one cell for each unit. */
const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u2193\u2500-\u25fc]*$/
/** Those, CJK, and emoji that join nothing: each code point is a grapheme, so the slow segmenter is not needed. */
const UNJOINED = new RegExp(
  NARROW.source.replace(
    ']*$',
    '\\u3000-\\u3029\\u3041-\\u3096\\u30a0-\\u30ff\\u4e00-\\u9fff\\uac00-\\ud7a3\\uff01-\\uff60\\u{1f300}-\\u{1f3fa}\\u{1f400}-\\u{1faff}]*$',
  ),
  'u',
)
/** Controls, line and paragraph separators, the marks that reorder text, and lone surrogates. */
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\p{Surrogate}]/gu
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

function escape(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** One line, with control characters as escapes. */
export function printable(text: string): string {
  let shown = ''
  let from = 0
  for (let at = 0, { length } = text; at < length; at++) {
    const unit = unitAt(text, at)
    if (unit < 0x20) {
      shown += text.slice(from, at) + escape(text[at]!)
      from = at + 1
    } else if (unit >= 0x7f) {
      // Past ASCII, the pattern is asked only about a character that is not known to be plain.
      const point = unit >= FIRST_SURROGATE ? text.codePointAt(at)! : unit
      if (widthOfPoint(point) === JOINS_OR_UNSAFE) return text.replace(UNSAFE, escape)
      if (point > 0xffff) at++
    }
  }
  return from === 0 ? text : shown + text.slice(from)
}

/** The same, but line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(UNSAFE, (character) => (character === '\n' || character === '\t' ? character : escape(character)))
}

let segmenter: Intl.Segmenter | undefined
/** The segmenter takes quadratic time on a long string, so it is fed in pieces. */
const PIECE = 256

export function* graphemes(text: string): Generator<string> {
  for (let at = 0; at < text.length;) {
    const piece = text.slice(at, at + PIECE)
    const found = UNJOINED.test(piece)
      ? [...piece]
      : Array.from((segmenter ??= new Intl.Segmenter()).segment(piece), ({ segment }) => segment)
    // The piece may have split a surrogate pair, and with it the grapheme before.
    if (at + PIECE < text.length) found.length = Math.max(1, found.length - 2)
    for (const grapheme of found) {
      yield grapheme
      at += grapheme.length
    }
  }
}

const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u
const EMOJI = /^\p{Emoji_Presentation}|^\p{Emoji}\ufe0f|^\p{Extended_Pictographic}\p{Emoji_Modifier}/u

const MAX_KNOWN = 20_000
const knownWidths = new Map<string, number>()

export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1 && grapheme < '\u0300') return 1
  let width = knownWidths.get(grapheme)
  if (width === undefined) {
    if (knownWidths.size > MAX_KNOWN) knownWidths.clear()
    knownWidths.set(grapheme, (width = measured(grapheme)))
  }
  return width
}

function measured(grapheme: string): number {
  if (INVISIBLE.test(grapheme)) return 0
  if (EMOJI.test(grapheme)) return 2
  // Spacing marks and conjuncts of Indic scripts take cells of their own.
  const spacing = [...grapheme].slice(1).filter((part) => /[\p{Mc}\p{L}]/u.test(part) && !/[\u1160-\u11ff]/.test(part))
  return eastAsian().eastAsianWidth(grapheme.codePointAt(0)!) + spacing.length
}

export const JOINS_OR_UNSAFE = 3
/** By code point: its width if it is a grapheme of its own and printable, `JOINS_OR_UNSAFE`, or 0 if it is not known yet. */
let pointWidths: Uint8Array | undefined

/** The width of a text that is printable as it is, and whose code points are each a grapheme. Otherwise -1. */
export function plainWidth(text: string): number {
  let width = 0
  for (let at = 0, { length } = text; at < length; at++) {
    const unit = unitAt(text, at)
    if (unit >= 0x20 && unit < 0x7f) width++
    else {
      const point = unit >= FIRST_SURROGATE ? text.codePointAt(at)! : unit
      const own = widthOfPoint(point)
      if (own === JOINS_OR_UNSAFE) return -1
      width += own
      if (point > 0xffff) at++
    }
  }
  return width
}

/** The width of a code point that is a grapheme of its own and printable. Otherwise `JOINS_OR_UNSAFE`. */
export function widthOfPoint(point: number): number {
  pointWidths ??= new Uint8Array(0x110000)
  if (pointWidths[point] === 0) {
    const character = String.fromCodePoint(point)
    pointWidths[point] = NARROW.test(character) ? 1 : UNJOINED.test(character) ? measured(character) : JOINS_OR_UNSAFE
  }
  return pointWidths[point]!
}

/** The text must be printable. */
export function widthOf(text: string): number {
  let width = plainWidth(text)
  if (width >= 0) return width
  width = 0
  for (const grapheme of graphemes(text)) width += graphemeWidth(grapheme)
  return width
}

/** The longest start of the text that fits. */
export function startWithin(text: string, width: number): string {
  if (NARROW.test(text.slice(0, width + 1))) return text.slice(0, Math.max(0, width))
  let length = 0
  for (const grapheme of graphemes(text)) {
    if ((width -= graphemeWidth(grapheme)) < 0) break
    length += grapheme.length
  }
  return text.slice(0, length)
}

/** Fits the text, and marks a cut. */
export function cutEnd(text: string, width: number): string {
  if (width === Infinity || startWithin(text, width).length === text.length) return text
  return width < 1 ? '' : startWithin(text, width - 1) + ELLIPSIS
}

/** Fits the text by cutting its start, as suits a path. */
export function cutStart(text: string, width: number): string {
  if (widthOf(text) <= width) return text
  if (width < 1) return ''
  const parts = [...graphemes(text.slice(-8 * width))]
  let from = parts.length
  for (let room = width - 1; from > 0 && (room -= graphemeWidth(parts[from - 1]!)) >= 0;) from--
  return ELLIPSIS + parts.slice(from).join('')
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count))
}

export function padEnd(text: string, width: number): string {
  return text + spaces(width - widthOf(text))
}

/** One line as several that fit, broken after a space where one is near the end. At most `maxLines` are made. */
export function wrap(text: string, width: number, maxLines = Infinity): string[] {
  const lines: string[] = []
  do {
    let line = startWithin(text, width) || (graphemes(text).next().value ?? '')
    const space = line.lastIndexOf(' ')
    if (line.length < text.length && space > line.length / 2) line = line.slice(0, space + 1)
    lines.push(line)
    text = text.slice(line.length)
  } while (text !== '' && lines.length < maxLines)
  return lines
}
