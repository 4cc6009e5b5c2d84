/** Which lines are whose in a YAML block. */
import { columnOf, lineEnd, lineStart, withCommentsAbove, withCommentsBelow } from '../../../edit/text/lines.js'
import type { Span } from '../../../edit/text/pieces.js'
import type { YamlTree } from '../index/tree.js'
import { Slot, type Entry } from './slots.js'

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

/** The comments of an entry that are no part of the collection that is its value: those above it, and on its line. */
export function outerComments(text: string, { start, slot }: Entry, extent: Span): string[] {
  const beside =
    slot.form === 'block'
      ? text.slice(slot.from, Math.min(slot.start, firstOwnLine(text, slot)))
      : text.slice(slot.end, lineEnd(text, slot.end))
  return `${text.slice(extent.start, start)}\n${beside}`.match(/(?<=^|\s)#.*/g) ?? []
}

/** Many parts of one document may be printed, so what was found for one is kept for the next. */
const roots = new WeakMap<YamlTree, Slot>()
const blocksLeadingInward = new WeakMap<Slot, boolean>()

/** Whether an entry starts on this line, and owns even the comments above it that are indented deeper than it is. */
export function ownsDeeperComments(text: string, tree: YamlTree, line: number): boolean {
  if (!roots.has(tree)) roots.set(tree, new Slot(tree, 0))
  for (let block = roots.get(tree)!; block.form === 'block';) {
    const entry = firstEndingAfter(block.entries, line)
    if (!entry) break
    if (entry.start >= line) {
      if (!blocksLeadingInward.has(block)) {
        const column = columnOf(text, block.start)
        blocksLeadingInward.set(block, leadInward(text, block.entries, firstOwnLine(text, block), column))
      }
      return lineStart(text, entry.start) === line && blocksLeadingInward.get(block)!
    }
    block = entry.slot
  }
  return false
}

function firstEndingAfter(entries: readonly Entry[], offset: number): Entry | undefined {
  let [low, high] = [0, entries.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (entries[middle]!.end > offset) high = middle
    else low = middle + 1
  }
  return entries[low]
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
