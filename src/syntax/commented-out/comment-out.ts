/** Turns the text of an entry into comments. The caller reads the new text, to see that only this entry has gone. */
import { UsageError } from '../../support/errors.js'
import type { Span } from '../../support/span.js'
import { childAt, isContainer, List, type Container, type Value } from '../../tree/value.js'
import type { Entry, Replacement, SourceText } from '../../tree/written.js'
import { commentHabits } from '../comment-habits.js'
import { entryAt } from '../entries.js'
import { commentsIn, ownedBy } from '../ownership.js'
import { indentOf, lineAt, linesFrom, type TextLine } from './lines.js'

/** `parent` is the entry of the container. Throws a `UsageError` if the entry has no lines of its own. */
export function commentingOut(container: Container, position: number, parent: Entry | undefined): Replacement[] {
  const entry = entryAt(container, position)
  if (!entry || (entry.takesNoComments && !entry.isScattered && !isContainer(childAt(container, position))))
    throw new UsageError('this format has no place for a comment here')
  const { source } = entry
  const { nesting } = source.commentStyle!
  const spans = joined(source, spansOf(entry, childAt(container, position)))
  const ownsLines = spans.every(
    (span) => endsLine(source, span.end) && (startsLine(source, span.start) || (nesting && entry.lines)),
  )
  if (!ownsLines) throw new UsageError('this entry shares its line with other data, so it cannot be commented out')
  const edits = spans.flatMap((span) => commented(source, span))
  const emptied = container.size > 1 ? undefined : container instanceof List ? 'list' : 'object'
  if (nesting && entry.lines) return nesting.commentingOut(edits, entry, emptied, parent)
  return [...edits, ...spareComma(entry, spans.at(-1)!)]
}

/** A TOML table with tables under it, or a list of repeated keys, is written in several places. */
function spansOf(entry: Entry, value: Value): Span[] {
  if (!entry.isScattered || !isContainer(value)) return [entry]
  const inner = Array.from({ length: value.size }, (_, at) => {
    const child = entryAt(value, at)
    return child ? spansOf(child, childAt(value, at)) : []
  })
  return [...(entry.takesNoComments ? [] : [entry]), ...inner.flat()]
}

/** In order. Spans that have only comments and space between them become one. */
function joined(source: SourceText, spans: Span[]): Span[] {
  const comment = new RegExp(source.commentStyle!.pattern, 'g')
  const all: Span[] = []
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    const last = all.at(-1)
    if (!last || /\S/.test(source.raw(last.end, Math.max(last.end, start)).replace(comment, '')))
      all.push({ start, end })
    else all[all.length - 1] = { start: last.start, end: Math.max(last.end, end) }
  }
  return all
}

function startsLine(source: SourceText, start: number): boolean {
  return !/\S/.test(source.raw(source.lineStart(start), start))
}

function endsLine(source: SourceText, end: number): boolean {
  if (end === source.lineStart(end)) return true
  const rest = source.raw(end, source.lineEnd(end)).replace(new RegExp(source.commentStyle!.pattern, 'g'), '')
  return /^[\s,]*$/.test(rest)
}

/** The marks stand in the entry's column, so that the lines keep their indents. */
function commented(source: SourceText, { start, end }: Span): Replacement[] {
  const first = lineAt(source, start)
  const lines: TextLine[] = [first]
  for (const line of linesFrom(source, first, 1)) {
    if (line.start >= end) break
    lines.push(line)
  }
  const lead = source.raw(first.start, start)
  const indent = lead.replace(/\S/g, ' ')
  return lines.map((line) => {
    const cut =
      line === first ? lead.length : Math.min(indent.length, /\S/.test(line.text) ? indentOf(line.text) : Infinity)
    const text = indent + commentHabits(source).linesOf(line.text.slice(cut)).join(' ')
    // In YAML, the dash before the first key of an item stays behind.
    return { ...line, text: line === first && lead !== indent ? `${lead.trimEnd()}\n${text}` : text }
  })
}

/** JSON allows no comma after its last entry. */
function spareComma(entry: Entry, { end }: Span): Replacement[] {
  const { source, floor } = entry
  if (entry.lines || entry.follows !== 'entry' || /^\s*,/.test(source.raw(end, source.lineEnd(end)))) return []
  const gapEnd = commentsIn(source, { start: floor, end: entry.start })[0]?.start ?? ownedBy(entry).start
  const comma = source.raw(floor, gapEnd).indexOf(',')
  return comma < 0 ? [] : [{ start: floor + comma, end: floor + comma + 1, text: '' }]
}
