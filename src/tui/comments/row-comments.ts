/** The comments that are shown with a row of the document. */
import type { Span } from '../../support/span.js'
import { commentHabits } from '../../syntax/comment-habits.js'
import { withoutMarks } from '../../syntax/comment-styles.js'
import type { CommentLines } from '../../syntax/comment-writer.js'
import { looksLikeData } from '../../syntax/commented-out/lines.js'
import { entryAt, wholeEntry, writtenComments } from '../../syntax/entries.js'
import { beforeRoot, commentsBelowLeaf, looseBefore } from '../../syntax/free-comments.js'
import { ownedBy } from '../../syntax/ownership.js'
import { sharesStart } from '../../syntax/source-comments.js'
import { marksOf, seenMarks, type Comments } from '../../tree/marks.js'
import { isContainer, type Container } from '../../tree/value.js'
import type { Entry, SourceText } from '../../tree/written.js'
import type { Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'

/** One line of a comment that has lines of its own. */
export interface CommentRow {
  readonly source: SourceText
  /** The whole comment, which may have several lines. */
  readonly comment: Span
  readonly start: number
  /** With its marks. */
  readonly text: string
  /** `prose` and `above` are both directly above the entry. Prose is shown beside the row, until it is selected. */
  readonly kind: 'loose' | 'prose' | 'above' | 'example' | 'below'
}

const NONE: readonly CommentRow[] = []
/** A few screens of rows. */
const MOST_REMEMBERED = 2000

/** Rows are made anew for each frame, so what was found for one is kept by its container and its position. */
function remembering<Found>(find: (row: Row) => Found): (row: Row) => Found {
  let known = new WeakMap<Container, Map<number, Found>>()
  let count = 0
  return (row) => {
    if (row.batchSize || !row.parent) return find(row)
    const container = row.parent.value as Container
    if (known.get(container)?.has(row.position)) return known.get(container)!.get(row.position)!
    if (++count % MOST_REMEMBERED === 0) known = new WeakMap()
    const found = find(row)
    known.set(container, (known.get(container) ?? new Map<number, Found>()).set(row.position, found))
    return found
  }
}

const rememberedComments = remembering(findComments)
const rememberedRows = remembering((row) => findCommentRows(row, entryOf(row)!))

export function entryOf(row: Row): Entry | undefined {
  if (row.batchSize || !row.parent) return undefined
  return row.level === 1 ? wholeEntry(row.value) : entryAt(row.parent.value as Container, row.position)
}

/** The comments that were set on a row, and are not yet in the text that it was read from. */
export function setComments(row: Row): Comments | undefined {
  return seenMarks.comments && !row.batchSize ? marksOf(row.marked)?.comments : undefined
}

/** The comments beside and directly above a row, as they are written or will be. */
export function commentOn(row: Row): CommentLines | undefined {
  return rememberedComments(row)
}

function findComments(row: Row): CommentLines | undefined {
  const entry = row.level < 2 ? undefined : entryOf(row)
  const set = setComments(row)
  const written = entry?.source.mayHaveComments ? writtenComments(entry) : undefined
  const linesOf = (side: keyof Comments): readonly string[] => {
    const text = set?.[side]
    if (text === undefined) return written?.[side] ?? []
    const source = (entry ?? entryOf(row.lineage()[0]!))?.source
    return text === null ? [] : source?.commentStyle ? commentHabits(source).linesOf(text) : [`# ${text}`]
  }
  const [above, beside] = [linesOf('above'), linesOf('beside')]
  return above.length + beside.length > 0 ? { above, beside } : undefined
}

/** Comments on one line. Of the lines above, and of those beside, only the first keeps its mark. */
export function commentLine({ above = [], beside = [] }: CommentLines): string {
  const joined = (lines: readonly string[]): string =>
    lines.map((line, at) => (at === 0 ? line : line.trim().replace(/^(#+|;+|\/\/)\s*/, ''))).join(' ')
  return [joined(above), joined(beside)].filter(Boolean).join('  ')
}

export function isBelowRow({ kind }: CommentRow): boolean {
  return kind === 'example' || kind === 'below'
}

/** The comment lines above a row and below it, in the order of the file. */
export function commentRowsOf(row: Row): readonly CommentRow[] {
  return entryOf(row)?.source.mayHaveComments ? rememberedRows(row) : NONE
}

function findCommentRows(row: Row, entry: Entry): CommentRow[] {
  const { source } = entry
  const { value } = row
  const first = isContainer(value) && value.size > 0 ? entryAt(value, 0) : undefined
  const rowsOf = (comments: readonly Span[], kind: CommentRow['kind']): CommentRow[] =>
    comments.flatMap((comment) => linesOf(source, comment, kind))
  const above: CommentRow[] = []
  if (row.level === 1) above.push(...rowsOf(beforeRoot(entry, first), 'loose'))
  else if (!sharesStart(entry, first)) {
    const own = setComments(row)?.above === undefined ? rowsOf(ownedBy(entry).above, 'prose') : []
    const hasData = own.some(({ text }) => looksLikeData(withoutMarks(text)))
    above.push(
      ...rowsOf(looseBefore(entry), 'loose'),
      ...own.map((line) => (hasData ? { ...line, kind: 'above' as const } : line)),
    )
  }
  if (hasOwnLines(value)) return above
  const { example } = ownedBy(entry)
  const below = commentsBelowLeaf(
    entry,
    outermostEndingWith(row, entry),
    isContainer(value) || value === '' || value === null,
  )
  const isExample = ({ start }: Span): boolean => start < (example.at(-1)?.end ?? 0)
  return [...above, ...below.flatMap((comment) => linesOf(source, comment, isExample(comment) ? 'example' : 'below'))]
}

/** Whether a value has a child that comments can stand below. An XML attribute is none. */
function hasOwnLines(value: Row['value']): boolean {
  if (!isContainer(value) || value.size === 0) return false
  const last = entryAt(value, value.size - 1)
  return !last?.takesNoComments || last.isScattered === true || isContainer(value.markedAt(value.size - 1))
}

function outermostEndingWith(row: Row, leaf: Entry): Entry {
  let outermost = leaf
  for (let { owner } = row; owner && owner.level > 1; owner = owner.owner) {
    const entry = entryOf(owner)
    if (entry?.end !== leaf.end) break
    if (!entry.takesNoComments) outermost = entry
  }
  return outermost
}

function linesOf(source: SourceText, comment: Span, kind: CommentRow['kind']): CommentRow[] {
  const lines: CommentRow[] = []
  const column = comment.start - source.lineStart(comment.start)
  for (let start = comment.start; start < comment.end; start = source.lineEnd(start)) {
    const text = source.slice(start, Math.min(comment.end, source.lineEnd(start))).trimEnd()
    lines.push({ source, comment, start, kind, text: text.slice(Math.min(column, Math.max(0, text.search(/\S/)))) })
  }
  return lines
}

/** The comment line that is selected, if the cursor is on one. */
export function selectedComment({ cursor, comment }: Pane): CommentRow | undefined {
  return comment?.row === cursor ? commentRowsOf(cursor)[comment.index] : undefined
}

/** Selects one of the comment lines of the cursor's row. With -1, the row itself. */
export function withSelectedComment(pane: Pane, index: number): Pane {
  return { ...pane, comment: index < 0 ? undefined : { row: pane.cursor, index } }
}
