/** Which lines are whose in a YAML block. */
import { columnOf, lineEnd, lineStart, withCommentsAbove, withCommentsBelow } from '../../../edit/lines.js'
import type { Span } from '../../../edit/pieces.js'
import type { Slot } from './slots.js'

/**
 * The lines of each entry up to `limit`, with its comments. A first entry that shares its line with a dash starts at
 * its key. With `hasHeading`, comments that open the block belong to no entry.
 */
export function entryExtents(text: string, block: Slot, limit: number, hasHeading: boolean): Span[] {
  const { entries, from, properties, start } = block
  const column = columnOf(text, start)
  const opened = properties.at(-1)?.end ?? from
  let floor = opened === lineStart(text, opened) ? opened : lineEnd(text, opened)
  return entries.map((entry, at) => {
    const line = lineStart(text, entry.start)
    const top = line < floor ? entry.start : withCommentsAbove(text, line, floor, at === 0 && hasHeading)
    floor = withCommentsBelow(text, lineEnd(text, entry.end), limit, column)
    return { start: top, end: floor }
  })
}
