/**
 * Gives entries new comments, in any format. It works on text that already holds the right data, so no format's editor
 * needs to know of it: first `roomFor` breaks the lines that several entries share, and then `commentEdits` writes.
 */
import type { Span } from '../support/span.js'
import type { Entry, SourceText } from '../tree/written.js'
import { commentHabits } from './comment-habits.js'
import { ownedBy, type Owned } from './ownership.js'
import { DocumentText } from './source-text.js'

/** Comments as they are to be written: each line with its marks, and without its indent. A side that is left out stays. */
export interface CommentLines {
  readonly above?: readonly string[]
  readonly beside?: readonly string[]
  /** The space before the comment beside, if it is not to be like the file's others. */
  readonly gap?: string
  /** With the indent that each line has beyond the entry's own. */
  readonly example?: readonly string[]
}

/** In a text whose lines end with `\n`, whatever the file has. */
export interface TextEdit extends Span {
  readonly text: string
}

const INDENT_STEP = '  '
const SHARED_REST = /^([ \t]*,)?([ \t]*)(?=[^\s,])/

/** The line breaks without which an entry cannot have these comments, since it shares its line with other data. */
export function roomFor(entry: Entry, { above, beside }: CommentLines): TextEdit[] {
  const { source, start } = entry
  const owned = ownedBy(entry)
  const breakAt = (spaceStart: number, end: number): TextEdit => ({
    start: spaceStart,
    end,
    text: `\n${indentForBreak(source, end)}`,
  })
  const before = source.raw(source.lineStart(start), start)
  const after = beside?.length && owned.beside.length === 0 ? entry.besideAt[0] : undefined
  const shared = after === undefined ? null : SHARED_REST.exec(source.raw(after, source.lineEnd(after)))
  const needsLineAbove = above?.length && owned.above.length === 0 && /[^\s,]/.test(before)
  return [
    ...(needsLineAbove ? [breakAt(start - (before.length - before.trimEnd().length), start)] : []),
    ...(shared ? [breakAt(after! + (shared[1]?.length ?? 0), after! + shared[0].length)] : []),
  ]
}

/** A key that follows a dash keeps its column. What stood between brackets goes deeper than its line, as YAML needs. */
function indentForBreak(source: SourceText, offset: number): string {
  const before = source.raw(source.lineStart(offset), offset)
  const lead = /^[\s?-]*/.exec(before)![0]
  return lead.replace(/\S/g, ' ') + (lead === before ? '' : INDENT_STEP)
}

/** The line breaks that give each child of `[a, b]` a line of its own. None unless the children are between brackets on one line. */
export function spreadOut(children: readonly Entry[]): TextEdit[] {
  const [first, last] = [children[0]!, children.at(-1)!]
  const { source } = first
  const lineEnd = source.lineEnd(first.floor)
  const closing = /^([ \t]*,)?[ \t]*(?=[\]}])/.exec(source.raw(last.end, lineEnd))
  if (!closing || !/[[{]/.test(source.raw(first.floor - 1, first.floor))) return []
  const indent = /^[\s?-]*/.exec(source.raw(source.lineStart(first.floor), first.floor))![0].replace(/\S/g, ' ')
  const inner = `\n${indent}${INDENT_STEP}`
  const breaks = children.map(({ floor, start }) => ({
    start: floor + source.raw(floor, start).trimEnd().length,
    end: start,
    text: inner,
  }))
  const text = source.commentStyle!.isClosingBracketIndented ? inner : `\n${indent}`
  return [...breaks, { start: last.end + (closing[1]?.length ?? 0), end: last.end + closing[0].length, text }]
}

export function commentEdits(entry: Entry, { above, beside, gap, example }: CommentLines): TextEdit[] {
  const owned = ownedBy(entry)
  return [
    ...(above ? aboveEdits(entry, owned, above) : []),
    ...(beside ? besideEdits(entry, owned, beside, gap) : []),
    ...(example?.length && entry.lines ? [exampleEdit(entry, owned, example)] : []),
  ]
}

function indentOf({ source, start }: Entry): string {
  return /^[ \t]*/.exec(source.raw(source.lineStart(start), start))![0]
}

function aboveEdits(entry: Entry, { above }: Owned, lines: readonly string[]): TextEdit[] {
  const { source } = entry
  const line = source.lineStart(entry.start)
  const sharesLine = above.length > 0 && /[^\s,]/.test(source.raw(source.lineStart(above[0]!.start), above[0]!.start))
  const indent = sharesLine ? indentForBreak(source, above[0]!.start) : indentOf(entry)
  const text = lines.map((comment) => `${indent}${comment}\n`).join('')
  if (sharesLine) return [{ start: above[0]!.start, end: entry.start, text: text && `\n${text}${indent}` }]
  const start = above.length > 0 ? source.lineStart(above[0]!.start) : line
  const isOnOwnLine = (above.at(-1)?.end ?? 0) > line
  const setApart =
    text !== '' && !wouldOwn(entry, start, text, lines.length) && wouldOwn(entry, start, `\n${text}`, lines.length)
  // At the very start of a file a comment is its heading too, and needs no blank line above it.
  const lead = setApart && source.raw(0, start).trim() !== '' ? '\n' : ''
  return [{ start, end: isOnOwnLine ? entry.start : line, text: lead + text + (isOnOwnLine ? indent : '') }]
}

/** Whether these lines, put at `start`, would be the entry's and no more: not a part of a heading, or of an example above. */
function wouldOwn(entry: Entry, start: number, text: string, lineCount: number): boolean {
  const { source, floor } = entry
  const from = source.lineStart(Math.min(start, floor) - 1)
  const [lead, line] = [source.raw(from, start), source.lineStart(entry.start)]
  const trial = new DocumentText(lead + text + source.raw(line, source.lineEnd(line)), source.commentStyle)
  const at = lead.length + text.length + entry.start - line
  const { above } = ownedBy({
    ...entry,
    source: trial,
    floor: Math.min(start, floor) - from,
    start: at,
    end: at,
    besideAt: [],
  })
  return above.length > 0 && trial.raw(above[0]!.start, at).split('\n').length - 1 === lineCount
}

function besideEdits(entry: Entry, { beside }: Owned, lines: readonly string[], gap: string | undefined): TextEdit[] {
  const { source } = entry
  const [kept, ...others] = beside
  const edits = (lines.length > 0 ? others : beside).map((comment) => removal(source, comment))
  if (lines.length === 0) return edits
  const after = entry.besideAt[0]!
  const [rest, comma] = /^([ \t]*,)?[ \t]*/.exec(source.raw(after, source.lineEnd(after)))!
  const start = kept?.start ?? after + (comma?.length ?? 0)
  const before = source.slice(source.lineStart(start), start)
  const space = kept ? '' : (gap ?? commentHabits(source).gapAfter(start))
  const text = space + lines.join(source.commentStyle!.brackets ? ' ' : `\n${(before + space).replace(/[^\t]/g, ' ')}`)
  return [{ start, end: kept?.end ?? after + rest.length, text }, ...edits]
}

/** A comment goes with the space before it, and with its line if it is alone there. */
function removal(source: SourceText, { start, end }: Span): TextEdit {
  const before = source.raw(Math.max(0, source.lineStart(start) - '\r\n'.length), start)
  const space = /(?:\r?\n)?[ \t]*$/.exec(before)![0]
  return { start: start - space.length, end, text: '' }
}

function exampleEdit(entry: Entry, { end }: Owned, lines: readonly string[]): TextEdit {
  const { source } = entry
  const lineEnd = source.lineEnd(end)
  const at = lineEnd - (/\r?\n$/.exec(source.raw(Math.max(end, lineEnd - 2), lineEnd))?.[0].length ?? 0)
  return { start: at, end: at, text: lines.map((line) => `\n${' '.repeat(entry.lines!.indent)}${line}`).join('') }
}
