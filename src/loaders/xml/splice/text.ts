/**
 * Changing text. What an element or an attribute says may be written in many places: around children and comments, in
 * CDATA and as references. Only the words that differ are replaced, so all of those stay.
 */
import type { Span } from '../../../edit/text/pieces.js'
import { lazyModule } from '../../../support/package.js'
import type { TextKind } from '../entities.js'
import { CDATA_CLOSING, CDATA_OPENING, type Element } from '../nodes.js'
import { escapedAttribute, escapedText, referenceTo, type XmlStyle } from '../write.js'
import type { Replacement } from './replacements.js'
import type { XmlSyntax } from '../document.js'

const diff = lazyModule<typeof import('diff')>('diff')

/** With more changed words than this, all between the first and the last is replaced. */
const MAX_CHANGED_WORDS = 500

/** A stretch of the source and what it says. A reference, or a line end that is read as another, is one of its own. */
export interface Segment extends Span {
  readonly meaning: string
  readonly isLiteral: boolean
  readonly kind: TextKind | 'cdata'
}

export function segmentsIn({ text, entities }: XmlSyntax, { start, end }: Span, kind: Segment['kind']): Segment[] {
  const segments: Segment[] = []
  let next = start
  const addLiteral = (until: number): void => {
    if (until > next)
      segments.push({ start: next, end: until, meaning: text.slice(next, until), isLiteral: true, kind })
  }
  for (const { 0: token, index } of text
    .slice(start, end)
    .matchAll(kind === 'cdata' ? entities.lineEnd : entities.spelled[kind])) {
    addLiteral(start + index)
    next = start + index + token.length
    const meaning = entities.meaningOf(token, start + index, kind === 'attribute' ? kind : 'text')
    segments.push({ start: start + index, end: next, meaning, isLiteral: false, kind })
  }
  addLiteral(end)
  return segments
}

/** An element's own text, without that of its children. */
export function contentSegments(syntax: XmlSyntax, { content, nodes }: Element): Segment[] {
  const between = (start: number, end: number): Segment[] => segmentsIn(syntax, { start, end }, 'text')
  const beforeEach = nodes.flatMap((node, at) => {
    const before = between(nodes[at - 1]?.end ?? content.start, node.start)
    return node.kind === 'cdata' ? [...before, ...segmentsIn(syntax, insideCdata(node), 'cdata')] : before
  })
  return [...beforeEach, ...between(nodes.at(-1)?.end ?? content.start, content.end)]
}

export function meaningOf(segments: readonly Segment[]): string {
  return segments.map(({ meaning }) => meaning).join('')
}

export function insideCdata({ start, end }: Span): Span {
  return { start: start + CDATA_OPENING.length, end: end - CDATA_CLOSING.length }
}

/** From an element's first character of text to its last, in the source. Undefined if it has only white space. */
export function textSpan(segments: readonly Segment[]): Span | undefined {
  const isFilled = ({ meaning }: Segment): boolean => meaning.trim() !== ''
  const [first, last] = [segments.find(isFilled), segments.findLast(isFilled)]
  if (!first || !last) return undefined
  return {
    start: first.isLiteral ? first.end - first.meaning.trimStart().length : first.start,
    end: last.isLiteral ? last.start + last.meaning.trimEnd().length : last.end,
  }
}

export function escaped(text: string, kind: Segment['kind'], style: XmlStyle): string {
  if (kind === 'attribute') return escapedAttribute(text, style)
  if (kind === 'text') return escapedText(text, style)
  const outside = (markup: string): string => CDATA_CLOSING + markup + CDATA_OPENING
  const canStay = (character: string): boolean => character !== '\r' && style.canEncode?.(character) !== false
  return text
    .replaceAll(CDATA_CLOSING, `]]${outside('')}>`)
    .replace(/[^ -~\t\n]/gu, (character) => (canStay(character) ? character : outside(referenceTo(character))))
    .replaceAll('\n', style.eol)
}

/** New text for a part of what the segments say. */
interface Change extends Span {
  readonly text: string
}

function changedWords(before: string, after: string): Change[] {
  const parts = diff().diffWordsWithSpace(before, after, { maxEditLength: MAX_CHANGED_WORDS })
  if (!parts) return [changedMiddle(before, after)]
  const changes: Change[] = []
  let at = 0
  for (const { added, removed, value } of parts) {
    const end = added ? at : at + value.length
    if (added || removed) {
      const { start, text } = changes.at(-1)?.end === at ? changes.pop()! : { start: at, text: '' }
      changes.push({ start, end, text: added ? text + value : text })
    }
    at = end
  }
  return changes
}

function changedMiddle(before: string, after: string): Change {
  const [old, fresh] = [[...before], [...after]]
  const shorter = Math.min(old.length, fresh.length)
  let [head, tail] = [0, 0]
  while (head < shorter && old[head] === fresh[head]) head++
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++
  const [start, end] = [old.slice(0, head), old.slice(0, old.length - tail)].map((part) => part.join('').length)
  return { start: start!, end: end!, text: fresh.slice(head, fresh.length - tail).join('') }
}

/** Makes the segments say `after` in place of `before`, which is all that they say but for the space around it. */
export function respelled(segments: readonly Segment[], before: string, after: string, style: XmlStyle): Replacement[] {
  const offset = meaningOf(segments).indexOf(before)
  const isWhole = after === '' || (segments.length === 1 && segments[0]!.isLiteral)
  const changes = isWhole ? [{ start: 0, end: before.length, text: after }] : changedWords(before, after)
  const replacements: Replacement[] = []
  let [next, start] = [0, -offset]
  for (const segment of segments) {
    const end = start + segment.meaning.length
    const own: Change[] = []
    for (let change; (change = changes[next]); next++) {
      // An insertion joins the text before it. New text goes where the first character that it replaces was.
      const anchor = change.start === change.end ? Math.max(0, change.start - 1) : change.start
      if (anchor >= end) break
      const text = anchor >= start ? change.text : ''
      own.push({ start: Math.max(change.start, start) - start, end: Math.min(change.end, end) - start, text })
      if (change.end > end) break
    }
    for (const replacement of changedSegment(segment, own, style)) replacements.push(replacement)
    start = end
  }
  return replacements
}

/** `changes` count from the start of what the segment says. */
function changedSegment(segment: Segment, changes: readonly Change[], style: XmlStyle): Replacement[] {
  if (changes.length === 0) return []
  const { meaning, kind } = segment
  const isAtEdge = (at: number): boolean => at === 0 || at === meaning.length
  const said = changes.reduceRight((all, { start, end, text }) => all.slice(0, start) + text + all.slice(end), meaning)
  // A change inside what an entity stands for writes the entity out, and so does one that completes a `]]>`.
  const canKeepRest = segment.isLiteral
    ? !said.includes(CDATA_CLOSING)
    : changes.every(({ start, end }) => isAtEdge(start) && isAtEdge(end))
  if (canKeepRest) {
    const inSource = (at: number): number => (at === meaning.length ? segment.end : segment.start + at)
    return changes.map(({ start, end, text }) => ({
      start: inSource(start),
      end: inSource(end),
      text: escaped(text, kind, style),
    }))
  }
  return [{ start: segment.start, end: segment.end, text: escaped(said, kind, style) }]
}
