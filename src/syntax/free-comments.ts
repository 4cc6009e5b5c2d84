/** The comments that stand on lines of their own around an entry, whoever owns them. Each is found for just one entry. */
import type { Span } from '../support/span.js'
import type { Entry, SourceText } from '../tree/written.js'
import { commentsIn, ownedBy } from './ownership.js'

/** How far past an entry the comments that end its container are looked for. */
const REACH = 256 * 1024
const GLANCE = 256
const GROWTH = 4
const CLOSING = String.raw`[\]}]|</[^>]*>|^(?:---|\.\.\.)$`

/** By the pattern of a comment: what matches one, or a closing. */
const tokens = new Map<string, RegExp>()

function startsLine(source: SourceText, { start }: Span): boolean {
  return /^[ \t,]*$/.test(source.raw(source.lineStart(start), start))
}

/** The comments before an entry that belong to no entry, such as a heading, or those with a blank line below them. */
export function looseBefore(entry: Entry): Span[] {
  const { source, floor, follows } = entry
  if (entry.takesNoComments) return []
  const comments = commentsIn(source, { start: floor, end: entry.start })
  if (comments.length === 0) return []
  // An empty entry at the end of the data above owns what that data does.
  const at = floor > 0 && floor === source.lineStart(floor) ? floor - 1 : floor
  const previous = { ...entry, floor: at, start: at, end: at, besideAt: [at] }
  const taken = follows === 'entry' ? ownedBy(previous).end : floor
  const ownStart = ownedBy(entry).start
  return comments.filter((comment) => comment.start >= taken && comment.start < ownStart && startsLine(source, comment))
}

/** The comments of a document that come before its root and are not found for `first`, the first entry in the root. */
export function beforeRoot(root: Entry, first: Entry | undefined): Span[] {
  const { source } = root
  const end = Math.min(root.start, first && (!first.takesNoComments || first.isScattered) ? first.floor : Infinity)
  // Several documents may share a text. Only those comments count that no data follows.
  const comments = commentsIn(source, { start: 0, end })
  const isFollowedByData = (comment: Span, at: number): boolean =>
    /^\s*\w/m.test(source.raw(comment.end, comments[at + 1]?.start ?? end))
  return comments.slice(comments.findLastIndex(isFollowedByData) + 1).filter((comment) => startsLine(source, comment))
}

/**
 * The comments below an entry that has no children: its example, and those that end the containers which end with it.
 * `outermost` is the largest entry that ends where it does. With `isEmpty`, comments may stand inside its brackets or tags.
 */
export function commentsBelowLeaf(leaf: Entry, outermost: Entry, isEmpty: boolean): Span[] {
  const { source, start } = leaf
  if (!source.mayHaveComments || leaf.takesNoComments) return []
  const { beside, end: ownEnd } = ownedBy(leaf)
  const end = Math.max(outermost === leaf ? ownEnd : ownedBy(outermost).end, lastClosingAfter(source, leaf.end))
  const hasInside = isEmpty && /[\]}>]/.test(source.raw(leaf.end - 1, leaf.end)) && source.lineEnd(start) < leaf.end
  const from = hasInside ? source.lineEnd(start) : Math.max(leaf.end, beside.at(-1)?.end ?? 0)
  return commentsIn(source, { start: from, end }).filter((comment) => startsLine(source, comment))
}

/** The end of the last closing bracket or tag, or of the text, that follows an offset with no data in between. */
function lastClosingAfter(source: SourceText, offset: number, reach = GLANCE): number {
  const { pattern } = source.commentStyle!
  if (!tokens.has(pattern)) tokens.set(pattern, new RegExp(String.raw`[\s,]*(?:(${CLOSING})|${pattern})`, 'ym'))
  const token = tokens.get(pattern)!
  const text = source.raw(offset, offset + reach)
  let [reached, closed] = [0, 0]
  for (let match; (match = token.exec(text)); reached = match.index + match[0].length)
    if (match[1]) closed = token.lastIndex
  const rest = text.slice(reached)
  if (offset + text.length === source.length) return offset + (/\S/.test(rest) ? closed : text.length)
  const mayGoOn = /^[\s,]*(?:<!|\/\*|.{0,3}$|<\/[^>]*$)/.test(rest) && reach < REACH
  return mayGoOn ? lastClosingAfter(source, offset, reach * GROWTH) : offset + closed
}
