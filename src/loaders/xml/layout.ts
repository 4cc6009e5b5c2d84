/** How elements stand on their lines. */
import { movedToIndent } from '../../edit/text/lines.js'
import { Dict } from '../../tree/value.js'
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
