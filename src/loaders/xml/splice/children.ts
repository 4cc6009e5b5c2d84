/** Putting children into the slots of the old ones, and closing the gaps that deleted ones leave. */
import type { Piece, Span } from '../../../edit/text/pieces.js'
import { indentAt } from '../../saving/line-indent.js'
import { spaceEnd, spaceStart } from '../layout.js'
import type { Extent } from '../syntax.js'
import type { Child } from './placing.js'
import type { Replacement } from './replacements.js'

export interface Siblings {
  readonly text: string
  readonly eol: string
  /** Of their parent. */
  readonly content: Span
  /** From the parent's first character of text to its last. White space in there is data, and is left alone. */
  readonly textSpan: Span | undefined
  readonly extents: readonly Extent[]
}

/** `indent` is that of the child's line, if it starts one. */
export type ChildText = (child: Child, indent: string | undefined) => Piece

export function arrangeChildren(siblings: Siblings, slots: readonly Child[][], childText: ChildText): Replacement[] {
  const { text, extents } = siblings
  const replacements: Replacement[] = []
  for (let at = 0; at < extents.length; at++) {
    const { start, end } = extents[at]!
    const children = slots[at]!
    if (children.length === 0) {
      const first = at
      const touchesNext = (): boolean => spaceEnd(text, extents[at]!.end, text.length) === extents[at + 1]!.start
      while (slots[at + 1]?.length === 0 && !isAmidText(siblings, extents[at]!) && touchesNext()) at++
      replacements.push({ ...removed(siblings, { start: extents[first]!.start, end: extents[at]!.end }), text: '' })
      continue
    }
    const indent = isAmidText(siblings, extents[at]!) ? undefined : indentAt(text, start)
    const separator = children.length > 1 ? separatorAt(siblings, at, indent) : ''
    const pieces = children.map((child, place) => [place > 0 ? separator : '', childText(child, indent)])
    replacements.push({ start, end, text: pieces })
  }
  return replacements
}

function isAmidText({ textSpan }: Siblings, { start, end }: Span): boolean {
  return textSpan !== undefined && start >= textSpan.start && end <= textSpan.end
}

function countLineEnds(text: string, start: number, end: number): number {
  return text.slice(start, end).split('\n').length - 1
}

/** What goes between two children in one slot: a line end, and a blank line if those around it are set apart. */
function separatorAt(siblings: Siblings, at: number, indent: string | undefined): string {
  const { text, eol, extents, content } = siblings
  const spaceBefore = ({ start }: Span): number => spaceStart(text, start, content.start)
  const extent = extents[at]!
  if (isAmidText(siblings, extent)) return ''
  if (indent === undefined) return text.slice(spaceBefore(extent), extent.start)
  const near = extents.slice(Math.max(1, at - 1), at + 2)
  const isSetApart = near.length > 0 && near.every((one) => countLineEnds(text, spaceBefore(one), one.start) > 1)
  return (isSetApart ? eol + eol : eol) + indent
}

/** Deleted children take the white space on one side along. The wider side stays, unless it would touch a tag. */
function removed(siblings: Siblings, span: Span): Span {
  if (isAmidText(siblings, span)) return span
  const { text, content } = siblings
  const [start, end] = [spaceStart(text, span.start, content.start), spaceEnd(text, span.end, content.end)]
  const [above, below] = [countLineEnds(text, start, span.start), countLineEnds(text, span.end, end)]
  const isFirst = start === content.start && (above > 0 || below === 0)
  const keepsAbove = end < content.end && (isFirst || above > below)
  return keepsAbove ? { start: span.start, end } : { start, end: span.end }
}
