/** How elements stand on their lines, and which comments they own. */
import { movedToIndent } from '../../edit/text/lines.js'
import type { Span } from '../../edit/text/pieces.js'
import { Dict } from '../../tree/value.js'
import { indentAt } from '../saving/line-indent.js'
import { TEXT_KEY, type Element } from './nodes.js'

/** Goes back over white space, but not past `floor`. */
export function spaceStart(text: string, at: number, floor: number): number {
  while (at > floor && ' \t\r\n'.includes(text[at - 1]!)) at--
  return at
}

/** Goes on over white space, but not past `ceiling`. */
export function spaceEnd(text: string, at: number, ceiling: number): number {
  while (at < ceiling && ' \t\r\n'.includes(text[at]!)) at++
  return at
}

/** A child, with the comments directly above it and those after it on its line. */
export interface Extent extends Span {
  readonly element: Element
  readonly above: readonly Span[]
  readonly beside: readonly Span[]
}

const DIRECTLY_ABOVE = /^[ \t]*(?:\r?\n[ \t]*)?$/
const SAME_LINE = /^[ \t]*$/
const LINE_END = /[ \t]*(?:[\r\n]|<\/|$)/y

export function extentsIn(text: string, { nodes }: Element): Extent[] {
  const extents: Extent[] = []
  const isComment = (at: number): boolean => nodes[at]?.kind === 'comment'
  const gapBefore = (at: number): string => text.slice(nodes[at - 1]!.end, nodes[at]!.start)
  let firstFree = 0
  nodes.forEach((element, position) => {
    if (element.kind !== 'element') return
    let first = position
    while (first > firstFree && isComment(first - 1) && DIRECTLY_ABOVE.test(gapBefore(first))) first--
    // A comment at the end of another line is not above this one.
    while (first < position && indentAt(text, nodes[first]!.start) === undefined) first++
    let last = position
    while (isComment(last + 1) && SAME_LINE.test(gapBefore(last + 1))) last++
    LINE_END.lastIndex = nodes[last]!.end
    if (last > position && !LINE_END.test(text)) last = position
    firstFree = last + 1
    const [above, beside] = [nodes.slice(first, position), nodes.slice(position + 1, last + 1)]
    extents.push({ element, start: nodes[first]!.start, end: nodes[last]!.end, above, beside })
  })
  return extents
}

/** Whether moving an element's lines to another indent would change a text or an attribute in it. */
export function hasValueOfSeveralLines(text: string, { attributes, nodes, content, value }: Element): boolean {
  const ownText = typeof value === 'string' ? value : value instanceof Dict ? value.get(TEXT_KEY) : undefined
  return (
    (typeof ownText === 'string' && ownText.includes('\n') && text.slice(content.start, content.end).includes('\n')) ||
    attributes.some(({ valueStart, end }) => text.slice(valueStart, end).includes('\n')) ||
    nodes.some((node) => node.kind === 'element' && hasValueOfSeveralLines(text, node))
  )
}

/** Moves all lines but the first from one indent to another. */
export function reindented(lines: string, from: string, to: string): string {
  const second = lines.indexOf('\n') + 1
  return second === 0 || from === to
    ? lines
    : lines.slice(0, second) + movedToIndent(lines.slice(second), from.length, to)
}
