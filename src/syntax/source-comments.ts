/** Turns the comments that a value has in its file into marks, so that they can be written somewhere else. */
import type { Span } from '../support/span.js'
import { dictOf, keyListOf, listOf, withComments } from '../tree/built.js'
import { marksOf, unmarked, type MarkedValue } from '../tree/marks.js'
import { isContainer, List, MAX_TEXT_DEPTH, type Container } from '../tree/value.js'
import type { Entry, SourceText } from '../tree/written.js'
import { UNWRITABLE } from './comment-habits.js'
import { withoutMarks } from './comment-styles.js'
import { entryAt, wholeEntry } from './entries.js'
import { beforeRoot, commentsBelowLeaf, looseBefore } from './free-comments.js'
import { ownedBy } from './ownership.js'

const EVERY_UNWRITABLE = new RegExp(UNWRITABLE, 'gu')
const LONGEST_HEADING = 64 * 1024

export interface SourceCommentOptions {
  /** The value's own entry, which a value does not know. Without it only what is inside the value has comments. */
  readonly entry?: Entry
  /**
   * Also keep the comments that `comment` and `comment_above` do not give. One that belongs to no entry goes above the
   * next entry, and an example goes on from the comment beside its entry.
   */
  readonly keepsAll?: boolean
}

/**
 * The value with the comments of every entry inside it, as if `commented` and `commented_above` had set them. A comment
 * that really was set wins. A part that has no comment is given back as it is.
 */
export function withSourceComments(value: MarkedValue, { entry, keepsAll }: SourceCommentOptions = {}): MarkedValue {
  const visit = (node: MarkedValue, own: Entry | undefined, around: Entry | undefined, depth: number): MarkedValue => {
    const outermost = own && around?.end === own.end && around.source === own.source ? around : own
    const isParent = isContainer(node) && node.size > 0
    const child = (inner: MarkedValue, at: number): MarkedValue =>
      visit(inner, entryAt(node as Container, at), outermost, depth + 1)
    const filled = isParent && depth < MAX_TEXT_DEPTH && mayHoldComments(node) ? withEach(node, child) : node
    if (!own?.source.mayHaveComments || (isParent && sharesStart(own, entryAt(node, 0)))) return filled
    const { above, beside } = ownedBy(own)
    if (!keepsAll) return withWritten(filled, own.source, above, beside)
    const below = isParent ? [] : commentsBelowLeaf(own, outermost!, isContainer(node))
    return withWritten(filled, own.source, [...looseBefore(own), ...above], [...beside, ...below])
  }
  const commented = visit(value, entry, undefined, 0)
  const root = keepsAll && !entry ? wholeEntry(unmarked(value)) : undefined
  const first = root && (value as Container).size > 0 ? entryAt(value as Container, 0) : undefined
  return root && isRoot(root) ? withWritten(commented, root.source, beforeRoot(root, first), []) : commented
}

/** The value with just the comments of this entry. */
export function withEntryComments(value: MarkedValue, entry: Entry | undefined): MarkedValue {
  if (!entry?.source.mayHaveComments) return value
  const { above, beside } = ownedBy(entry)
  return withWritten(value, entry.source, above, beside)
}

/** A list of repeated elements or keys has no text of its own, so the comments at its start are its first item's. */
export function sharesStart(entry: Entry, firstChild: Entry | undefined): boolean {
  return firstChild?.start === entry.start && firstChild.source === entry.source && !firstChild.takesNoComments
}

/** Whether no data is written before a container. */
function isRoot({ source, start }: Entry): boolean {
  if (!source.mayHaveComments || start > LONGEST_HEADING) return false
  const before = source.raw(0, start).replace(new RegExp(source.commentStyle!.pattern, 'g'), '')
  return !/^[\s-]*[\w"'[{]|<\w|^- /m.test(before)
}

function mayHoldComments(container: Container): boolean {
  return !container.syntax || wholeEntry(container)?.source.mayHaveComments !== false
}

function withEach(container: Container, change: (child: MarkedValue, at: number) => MarkedValue): Container {
  const children = container instanceof List ? container.markedItems() : container.markedValues()
  const changed = children.map(change)
  if (changed.every((child, at) => child === children[at])) return container
  return container instanceof List ? listOf(changed, container) : dictOf(keyListOf(container), changed, container)
}

function withWritten(
  value: MarkedValue,
  source: SourceText,
  above: readonly Span[],
  beside: readonly Span[],
): MarkedValue {
  if (above.length + beside.length === 0) return value
  const textOf = (comments: readonly Span[]): string =>
    comments
      .map(({ start, end }, at) => {
        const followsBlankLine = at > 0 && /\n\s*\n/.test(source.raw(comments[at - 1]!.end, start))
        return (followsBlankLine ? '\n' : '') + withoutMarks(source.slice(start, end))
      })
      .join('\n')
      .replace(EVERY_UNWRITABLE, '\ufffd')
  return withComments(value, {
    ...(above.length > 0 && { above: textOf(above) }),
    ...(beside.length > 0 && { beside: textOf(beside) }),
    ...marksOf(value)?.comments,
  })
}
