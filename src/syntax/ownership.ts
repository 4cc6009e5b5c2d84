/**
 * The one rule for whose a comment is. What is shown with an entry, what goes when the entry is deleted, and what arrives
 * when it is moved are all decided here.
 *
 *     # the heading      opens the file, and is nobody's
 *     name: web
 *
 *     # loose            has a blank line below it, and is nobody's
 *
 *     # above            the comment lines directly above
 *     resources: {} # beside
 *                   # beside, continued below
 *     # limits:          the example: commented-out data below an empty entry, or lines that are indented deeper
 *     port: 80
 */
import { continuesComment } from '../edit/text/lines.js'
import type { Span } from '../support/span.js'
import type { CommentStyle, Entry, OwnLines, SourceText } from '../tree/written.js'

/** The comments of an entry, each with its marks. The span is all of the entry, from its first comment to its last. */
export interface Owned extends Span {
  readonly above: readonly Span[]
  readonly beside: readonly Span[]
  readonly example: readonly Span[]
}

/** How far past an entry a comment beside it is looked for. A minified file has no line end to stop at. */
const REACH = 16_000
/** Most entries have no comment, which this much of the text shows. */
const GLANCE = 64
const MAY_START_COMMENT = /^[ \t,]*(?:[#;/<]|$)/
const NONE: readonly Span[] = []
/** Between a comment and what stands directly below it. In the comma-first style the comma is there too. */
const DIRECTLY_BELOW = /^[ \t\r]*(?:\n[ \t]*)?(?:,[ \t]*)?$/
/** Words that start a remark, though they look like a key. */
const REMARK = /^(?:ref|see|note|todo|fixme|examples?|e\.g\.?|default|warning|https?):/i

interface Patterns {
  readonly anywhere: RegExp
  readonly afterValue: RegExp
  readonly wholeLine: RegExp
}

const compiled = new WeakMap<CommentStyle, Patterns>()

function patternsOf(style: CommentStyle): Patterns {
  if (!compiled.has(style)) {
    compiled.set(style, {
      anywhere: new RegExp(style.pattern, 'g'),
      afterValue: new RegExp(String.raw`([ \t,]*)(${style.pattern})`, 'y'),
      wholeLine: new RegExp(String.raw`^([ \t]*)(${style.pattern})\s*$`),
    })
  }
  return compiled.get(style)!
}

export function ownedBy(entry: Entry): Owned {
  const { source, start, end, lines } = entry
  if (!source.mayHaveComments || entry.takesNoComments) return { start, end, above: NONE, beside: NONE, example: NONE }
  const above = commentsAbove(entry)
  const groups = entry.besideAt.map((offset) => commentsAfter(source, offset))
  const isLastOnLine = lines !== undefined || groups.at(-1)?.at(-1) !== undefined
  const below = isLastOnLine ? commentsBelow(source, source.lineEnd(end), lines) : { continued: NONE, example: NONE }
  // Below a collection, the lines that continue a comment are those of its last child.
  const isContinued = entry.besideAt.at(-1) === end && groups.at(-1)!.length > 0
  const beside = [...groups.flat(), ...(isContinued ? below.continued : NONE)]
  const example = isContinued || !lines ? below.example : [...below.continued, ...below.example]
  const last = example.at(-1) ?? beside.at(-1)
  return { start: above[0]?.start ?? start, end: Math.max(end, last?.end ?? 0), above, beside, example }
}

/** The whole lines of an entry that has lines, with its comments. One that follows a dash on its line starts at its key. */
export function ownLines(entry: Entry): Span {
  const { source } = entry
  const { start, end } = ownedBy(entry)
  const lineStart = source.lineStart(start)
  return {
    start: lineStart < entry.floor && /\S/.test(source.raw(lineStart, start)) ? start : lineStart,
    end: source.lineEnd(end),
  }
}

/** Every comment in a part of a text that holds no data. */
export function commentsIn(source: SourceText, { start, end }: Span): Span[] {
  if (!source.mayHaveComments) return []
  const found = source.raw(start, end).matchAll(patternsOf(source.commentStyle!).anywhere)
  return [...found].map(({ index, 0: { length } }) => ({ start: start + index, end: start + index + length }))
}

function commentsAbove({ source, floor, start, follows, lines }: Entry): readonly Span[] {
  const comments = commentsIn(source, { start: floor, end: start })
  let first = comments.length
  while (first > 0 && DIRECTLY_BELOW.test(source.raw(comments[first - 1]!.end, comments[first]?.start ?? start)))
    first--
  if (first === comments.length) return NONE
  if (follows === 'nothing' && first === 0 && source.raw(floor, comments[0]!.start).trim() === '') return NONE
  const nextLine = floor === source.lineStart(floor) ? floor : source.lineEnd(floor)
  const sharesLine = nextLine > start
  let taken = sharesLine ? (commentsAfter(source, floor).at(-1)?.end ?? floor) : nextLine
  if (!sharesLine && follows === 'entry') {
    const { continued, example } = commentsBelow(source, nextLine, lines, start)
    taken = example.at(-1)?.end ?? continued.at(-1)?.end ?? taken
  }
  const isTaken = (comment: Span): boolean => comment.start < taken || !(sharesLine || startsLine(source, comment))
  const isDeeper = ({ start }: Span): boolean => start - source.lineStart(start) > lines!.indent
  const isOfEntryAbove = (comment: Span): boolean =>
    lines?.deeperCommentsLead !== undefined && isDeeper(comment) && !lines.deeperCommentsLead()
  while (first < comments.length && (isTaken(comments[first]!) || isOfEntryAbove(comments[first]!))) first++
  return comments.slice(first)
}

function startsLine(source: SourceText, { start }: Span): boolean {
  return /^[ \t,]*$/.test(source.raw(source.lineStart(start), start))
}

/** The comments that follow an offset on its line. One that follows a comma and has more data after it is that data's. */
function commentsAfter(source: SourceText, offset: number): readonly Span[] {
  if (!MAY_START_COMMENT.test(source.raw(offset, offset + GLANCE))) return NONE
  const { afterValue } = patternsOf(source.commentStyle!)
  const text = source.raw(offset, offset + REACH)
  const found: Span[] = []
  let [reached, sure] = [0, 0]
  for (let match; (afterValue.lastIndex = reached), (match = afterValue.exec(text));) {
    const start = reached + match[1]!.length
    reached = afterValue.lastIndex
    found.push({ start: offset + start, end: offset + start + match[2]!.trimEnd().length })
    if (/^[ \t]*(?:[,\]}\r\n]|<\/|$)/.test(text.slice(reached))) sure = found.length
  }
  return found.slice(0, sure)
}

interface CommentLine extends Span {
  readonly indent: number
  /** Without its mark, but with all the space after that. */
  readonly text: string
}

function commentLineAt(source: SourceText, start: number): CommentLine | undefined {
  const match = patternsOf(source.commentStyle!).wholeLine.exec(source.raw(start, source.lineEnd(start)))
  if (!match) return undefined
  const [indent, comment] = [match[1]!.length, match[2]!.trimEnd()]
  return { start: start + indent, end: start + indent + comment.length, indent, text: comment.replace(/^[#;/!]+/, '') }
}

/** The comment lines from `start` on that belong to the data on the line before. They end at `ceiling` at the latest. */
function commentsBelow(
  source: SourceText,
  start: number,
  lines: OwnLines | undefined,
  ceiling = source.length,
): { continued: readonly Span[]; example: readonly Span[] } {
  const run: CommentLine[] = []
  let next = start
  for (let line; start > 0 && next < ceiling && (line = commentLineAt(source, next)); next = source.lineEnd(next))
    run.push(line)
  if (run.length === 0) return { continued: NONE, example: NONE }
  const dataLine = source.raw(source.lineStart(start - 1), start)
  const endsInComment = source.commentStyle!.lineMarks.some((mark) =>
    /\S/.test(dataLine.slice(0, Math.max(0, dataLine.lastIndexOf(mark)))),
  )
  const continued = endsInComment ? leading(run, ({ indent }) => continuesComment(dataLine, indent)) : []
  if (!lines) return { continued, example: NONE }
  const rest = run.slice(continued.length)
  const nextLine = source.raw(next, source.lineEnd(next))
  const touchesEntry = /\S/.test(nextLine) && !/^(?:---|\.\.\.)(?:\s|$)/.test(nextLine)
  const commentedOut = exampleAmong(rest, dataLine, source.commentStyle!, touchesEntry ? nextLine : undefined)
  const deeper = lines.deeperCommentsLead ? leading(rest, ({ indent }) => indent > lines.indent) : []
  const leadsSibling = deeper.length === rest.length && touchesEntry && nextLine.search(/\S/) === lines.indent
  const keepsDeeper = deeper.length > commentedOut.length && !(leadsSibling && lines.deeperCommentsLead!())
  return { continued, example: keepsDeeper ? deeper : commentedOut }
}

/**
 * The lines that show what an empty entry could hold. Where the next entry follows at once, the example ends before the
 * first line that is prose or has that entry's key, since that line is about the next entry.
 */
function exampleAmong(
  run: CommentLine[],
  dataLine: string,
  style: CommentStyle,
  nextEntry: string | undefined,
): CommentLine[] {
  const opening = style.exampleAfter?.(dataLine)
  if (!opening) return []
  const keyColumn = /^[ \t-]*/.exec(dataLine)![0].length
  const inner = ({ text }: CommentLine): number => Math.max(0, text.search(/\S/))
  // Some people put the mark in the first column, and the indent after it.
  const under = leading(run, (line) => line.indent + (inner(line) > 1 ? inner(line) : 0) >= keyColumn)
  const namesNext = (text: string): boolean => /^\s*\w/.test(text) && firstWord(text) === firstWord(nextEntry ?? '')
  const isData = ({ text }: CommentLine): boolean =>
    opening.test(text.trim()) && !REMARK.test(text.trim()) && !namesNext(text)
  if (nextEntry === undefined || under.length < run.length) return under.some(isData) ? under : []
  const [first] = under
  return first && isData(first) ? leading(under, (line) => isData(line) || inner(line) > Math.max(1, inner(first))) : []
}

function firstWord(line: string): string | undefined {
  return /[^\s:=]+/.exec(line)?.[0]
}

function leading<Item>(items: readonly Item[], holds: (item: Item) => boolean): Item[] {
  const end = items.findIndex((item) => !holds(item))
  return items.slice(0, end < 0 ? undefined : end)
}

/** `besideAt` for a value that may be in brackets. If those span lines, a comment can follow either of them. */
export function besideValue(source: SourceText, { start, end }: Span): number[] {
  const opening = source.raw(start, Math.min(end, start + GLANCE))
  return /^[[{][ \t]*(?:[\r\n#]|\/\/|\/\*.*(?:[\r\n]|$))/.test(opening) ? [start + 1, end] : [end]
}
