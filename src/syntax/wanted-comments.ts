/** The comments that entries of an edited document are to get: those that were set, and those of entries that moved. */
import type { Span } from '../support/span.js'
import { marksOf, seenMarks, unmarked, type Comments, type MarkedValue } from '../tree/marks.js'
import { identical } from '../tree/order.js'
import { stepAt, type Path } from '../tree/path.js'
import { isContainer, MAX_TEXT_DEPTH, type Value } from '../tree/value.js'
import type { Entry } from '../tree/written.js'
import { commentHabits } from './comment-habits.js'
import type { CommentLines } from './comment-writer.js'
import { entryAtPath, wholeEntry, writtenComments } from './entries.js'
import { Moves, type Copy } from './moves.js'
import { ownedBy } from './ownership.js'

/** For the entry at a path of the new document: comments that were set, or else the entry that it was before it moved. */
export type Wanted = { readonly path: Path } & ({ readonly comments: Comments } | { readonly movedFrom: Entry })

export function wantedComments(before: Value, after: MarkedValue, copies?: readonly Copy[]): Wanted[] {
  if (identical(before, unmarked(after))) return setComments(after)
  const hasComments = isContainer(after) && wholeEntry(before)?.source.mayHaveComments
  const moved = (hasComments ? new Moves(before, after, copies).arrivals() : []).flatMap(({ from, to }) => {
    const movedFrom = entryAtPath(before, from)
    const { above, beside, example } = movedFrom ? ownedBy(movedFrom) : { above: [], beside: [], example: [] }
    return above.length + beside.length + example.length > 0 ? [{ path: to, movedFrom: movedFrom! }] : []
  })
  return [...moved, ...setComments(after)]
}

/** Whether a comment was set, and not just taken off or brought along from elsewhere in the file. */
export function addsComment(wanted: Wanted): boolean {
  return 'comments' in wanted && Object.values(wanted.comments).some((text) => typeof text === 'string')
}

/** Whether these are `BroughtComments`, which may be left out. */
export function isOnlyBrought(wanted: Wanted): boolean {
  return 'comments' in wanted && 'isBrought' in wanted.comments
}

/** The comments among the marks of a tree's nodes. */
export function setComments(root: MarkedValue): Wanted[] {
  const found: Wanted[] = []
  const visit = (value: MarkedValue, path: Path): void => {
    const comments = marksOf(value)?.comments
    if (comments) found.push({ path, comments })
    // What is as it was loaded has no such marks.
    if (!isContainer(value) || value.syntax || path.length > MAX_TEXT_DEPTH) return
    for (let at = 0; at < value.size; at++) {
      const child = value.markedAt(at)
      if (typeof child === 'object') visit(child, [...path, stepAt(value, at)])
    }
  }
  if (seenMarks.comments) visit(root, [])
  return found
}

/** An entry, which may offer fewer places for a comment than it has, and what is to be written around it. */
export type Writing = readonly [entry: Entry, lines: CommentLines]

/** What a moved entry still lacks. A format's editor may have brought some comments along with the entry's text. */
export function movedLines(old: Entry, entry: Entry): Writing {
  const { source, floor, start, end } = entry
  const [had, has] = [writtenComments(old), ownedBy(entry)]
  const lacking = (lines: string[], { start, end }: Span): string[] => {
    const text = source.slice(start, end)
    return lines.every((line) => text.includes(line.trim())) ? [] : lines
  }
  const above = has.above.length > 0 ? [] : lacking(had.above, { start: floor, end: start })
  const present = Object.values(writtenComments(entry)).flat()
  const beside = had.beside.filter((line) => !present.includes(line))
  const example = has.example.length > 0 || !isLeaf(old) ? [] : had.example
  const closing = entry.besideAt.includes(end) ? { ...entry, besideAt: [end] } : entry
  if (beside.length === 0) return [entry, { above: above.length > 0 ? above : undefined, example }]
  if (!standsBeside(closing, beside) || ownedBy(closing).beside.length > 0)
    return [entry, { above: [...writtenComments(entry).above, ...above, ...beside], example }]
  const first = ownedBy(old).beside[0]!.start
  const gap = /[ \t]*$/.exec(old.source.raw(old.source.lineStart(first), first))![0]
  return [closing, { above: above.length > 0 ? above : undefined, beside, gap, example }]
}

/** The comment lines below a collection are those of its last child, and move with its text. */
function isLeaf({ besideAt, end, source, start }: Entry): boolean {
  return besideAt.includes(end) || source.lineStart(end) <= start
}

/** A comment of several lines can go on below only where the entry ends. */
function standsBeside({ besideAt, end, source }: Entry, lines: readonly string[]): boolean {
  if (besideAt.length === 0) return false
  return lines.length <= 1 || besideAt[0] === end || source.commentStyle!.brackets !== undefined
}

/** Comments that were set, as lines. With `isForChild`, they are those of a child that can have none, and go above. */
export function setLines(entry: Entry, { above, beside }: Comments, isForChild: boolean): Writing {
  const old = writtenComments(entry)
  const linesOf = (text: string | null | undefined, like: string | undefined): string[] | undefined =>
    text === undefined ? undefined : text === null ? [] : commentHabits(entry.source).linesOf(text, like)
  const [aboveLines, besideLines] = [linesOf(above, old.above[0]), linesOf(beside, old.beside[0])]
  if (isForChild) return [entry, { above: withEnding(old.above, [...(aboveLines ?? []), ...(besideLines ?? [])]) }]
  if (!besideLines?.length || standsBeside(entry, besideLines))
    return [entry, { above: aboveLines, beside: besideLines }]
  return [entry, { above: withEnding(aboveLines ?? old.above, besideLines), beside: [] }]
}

/** The same edit, made twice, adds its lines once. */
function withEnding(lines: readonly string[], ending: readonly string[]): readonly string[] {
  return `\n${lines.join('\n')}`.endsWith(`\n${ending.join('\n')}`) ? lines : [...lines, ...ending]
}
