/**
 * The text between the children of a bracketed container. Gap `n` is the one before child `n`, so gap 0 follows the
 * opening bracket, and gap `count` comes before the closing one. A gap is taken apart like this:
 *
 *     1 ‹beforeComma›,‹afterComma›
 *     ‹loose lines, up to the last blank one›
 *     ‹lines above›
 *     ‹lead›‹inline› 2
 */
import { continuesComment } from './lines.js'
import type { Span } from './pieces.js'

export interface BracketedText extends Span {
  readonly count: number
  /** From the child's key, if it has one, to the end of its value. */
  child(position: number): Span
  slice(start: number, end: number): string
  /** Splits a gap into comments, line ends, commas and runs of spaces. */
  readonly tokens: RegExp
}

/** What follows a child on its own line, on either side of its comma. */
export interface Trail {
  readonly beforeComma: string
  readonly afterComma: string
}

export interface Gap extends Trail {
  readonly hasComma: boolean
  readonly hasLineBreak: boolean
  /** Whole lines that belong to neither child. */
  readonly loose: string
  /** The comment lines directly above the next child. */
  readonly above: string
  /** The indent of the next child, or the space after the comma. In the comma-first style it holds the comma. */
  readonly lead: string
  /** The comments before the next child on its line. */
  readonly inline: string
}

export function isBlank(text: string): boolean {
  return text.trim() === ''
}

export function gapSpan({ start, end, count, child }: BracketedText, position: number): Span {
  return {
    start: position === 0 ? start + 1 : child(position - 1).end,
    end: position === count ? end - 1 : child(position).start,
  }
}

/** The records of a file are laid out alike, so an edit of them all meets the same few gaps again and again. */
const recentGaps: { text: string; tokens: RegExp; isClosing: boolean; gap: Gap }[] = []
const RECENT_GAPS = 8

export function gapAt(container: BracketedText, position: number): Gap {
  const { start, end } = gapSpan(container, position)
  const { tokens, count } = container
  const text = container.slice(start, end)
  const isClosing = position === count
  if (position > 0 && MAY_CONTINUE.test(text))
    return parseGap(withContinuedComment(tokensByLine(text, tokens), container, start), isClosing)
  const known = recentGaps.find((it) => it.text === text && it.tokens === tokens && it.isClosing === isClosing)
  if (known) return known.gap
  const gap = parseGap(tokensByLine(text, tokens), isClosing)
  if (recentGaps.unshift({ text, tokens, isClosing, gap }) > RECENT_GAPS) recentGaps.pop()
  return gap
}

/** A comment at the end of a gap's first line, and another directly below it. */
const MAY_CONTINUE = /^.*(?:#|\/\/).*\r?\n[ \t]+(?:#|\/\/)/
/** How far back the start of a gap's line is looked for. */
const LINE_REACH = 1000

/** Comment lines that go on with the comment beside a child become a part of that comment's line. */
function withContinuedComment(lines: string[][], { slice }: BracketedText, start: number): string[][] {
  const lineAbove = /[^\n]*$/.exec(slice(Math.max(0, start - LINE_REACH), start))![0]
  const continues = ([space, comment]: string[]): boolean =>
    /^(?:#|\/\/)/.test(comment ?? '') && continuesComment(lineAbove, space!.length)
  const count = lines.findIndex((line, at) => at > 0 && !continues(line))
  return [lines.slice(0, count).flat(), ...lines.slice(count)]
}

function parseGap(lines: readonly string[][], isClosing: boolean): Gap {
  const hasLineBreak = lines.length > 1

  const firstLine = hasLineBreak ? lines[0]!.slice(0, -1) : lines[0]!
  const comma = firstLine.indexOf(',')
  // On a line that two children share, the comma divides it. Before the closing bracket, every comment is the last child's.
  const sharedLineSplit = isClosing ? firstLine.findLastIndex((token) => !isBlank(token)) + 1 : comma + 1
  const trailEnd = hasLineBreak ? firstLine.length : sharedLineSplit

  const lastLine = hasLineBreak ? lines.at(-1)! : firstLine.slice(trailEnd)
  const firstComment = lastLine.findIndex((token) => token !== ',' && !isBlank(token))
  const leadEnd = firstComment < 0 ? lastLine.length : firstComment

  const wholeLines = lines.slice(1, -1).map(withoutCommas)
  const looseCount = isClosing ? wholeLines.length : wholeLines.findLastIndex(isBlank) + 1
  return {
    beforeComma: firstLine.slice(0, Math.max(0, comma)).join(''),
    afterComma: firstLine.slice(comma + 1, trailEnd).join(''),
    hasComma: lines.some((line) => line.includes(',')),
    hasLineBreak,
    loose: wholeLines.slice(0, looseCount).join(''),
    above: wholeLines.slice(looseCount).join(''),
    lead: lastLine.slice(0, leadEnd).join(''),
    inline: withoutCommas(lastLine.slice(leadEnd)),
  }
}

/** Each line but the last ends with its line end. */
function tokensByLine(text: string, pattern: RegExp): string[][] {
  const lines: string[][] = [[]]
  for (const token of text.match(pattern) ?? []) {
    lines.at(-1)!.push(token)
    if (/^[\r\n]/.test(token)) lines.push([])
  }
  return lines
}

function withoutCommas(tokens: readonly string[]): string {
  return tokens.filter((token) => token !== ',').join('')
}
