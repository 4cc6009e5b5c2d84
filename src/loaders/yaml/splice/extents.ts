/** Which lines are whose in a YAML block. */
import { columnOf, lineEnd, lineStart, withCommentsAbove, withCommentsBelow } from '../../../edit/lines.js'
import type { Span } from '../../../edit/pieces.js'
import type { Entry, Slot } from './slots.js'

/**
 * The lines of each entry up to `limit`, with its comments. A first entry that shares its line with a dash starts at
 * its key. With `hasHeading`, comments that open the block belong to no entry.
 */
export function entryExtents(text: string, block: Slot, limit: number, hasHeading: boolean): Span[] {
  const { entries } = block
  const column = columnOf(text, block.start)
  const opening = firstOwnLine(text, block)
  const commentsLeadInward = leadInward(text, entries, opening, column)
  let floor = opening
  return entries.map((entry, at) => {
    const line = lineStart(text, entry.start)
    const top = line < floor ? entry.start : withCommentsAbove(text, line, floor, at === 0 && hasHeading)
    const ownEnd = lineEnd(text, entry.end)
    floor = withCommentsBelow(text, ownEnd, limit, column)
    const next = entries[at + 1]
    if (commentsLeadInward && next && floor === lineStart(text, next.start)) floor = ownEnd
    return { start: top, end: floor }
  })
}

/** The start of the first line after a block's key, dash, anchor and tag. */
export function firstOwnLine(text: string, { propertiesEnd }: Slot): number {
  return propertiesEnd === lineStart(text, propertiesEnd) ? propertiesEnd : lineEnd(text, propertiesEnd)
}

/**
 * A comment that is indented deeper than the entries is usually the end of the entry above it. But if the first entry
 * has one above it too, or those of a list stand deeper than anything in the item above, they head the entry below.
 */
function leadInward(text: string, entries: readonly Entry[], opening: number, column: number): boolean {
  const hasDeeperCommentAbove = ({ start }: Entry, floor: number, depth: number): boolean => {
    const line = lineStart(text, start)
    return line > floor && withCommentsBelow(text, lineStart(text, line - 1), line, depth) === line
  }
  if (hasDeeperCommentAbove(entries[0]!, opening, column)) return true
  return entries.some((entry, at) => {
    const above = entries[at - 1]
    if (!above || entry.key || !hasDeeperCommentAbove(entry, lineEnd(text, above.end), column)) return false
    return hasDeeperCommentAbove(entry, 0, /^[ -]*/.exec(text.slice(lineStart(text, above.end), above.end))![0].length)
  })
}
