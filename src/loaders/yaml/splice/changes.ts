/** The smallest entries of a YAML document that hold all of a change, so that the rest need not be looked at. */
import { alignMarked } from '../../../edit/align.js'
import { columnOf, lineEnd, withCommentsBelow } from '../../../edit/text/lines.js'
import type { Span } from '../../../edit/text/pieces.js'
import { isInPlace } from '../../../tree/changes/parts.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { isContainer, type Container } from '../../../tree/value.js'
import type { YamlTree } from '../index/tree.js'
import { Slot, type Entry } from './slots.js'

/** An entry of a block whose value changes. Its span is the text of that value, to the end of the entry's lines. */
export interface Change extends Span {
  readonly entry: Entry
  readonly column: number
  /** Of its value. The root is at depth 0. */
  readonly depth: number
  readonly after: MarkedValue
}

/** In the order of the text. Undefined if the document must be taken whole. None is deeper than `deepest`. */
export function changesIn(tree: YamlTree, after: MarkedValue, deepest = Infinity): Change[] | undefined {
  return changesUnder(new Slot(tree, 0), after, 0, deepest)?.sort((a, b) => a.start - b.start)
}

/** A block can be passed through if its entries stay where they are, and no alias can see it. */
function changesUnder(block: Slot, after: MarkedValue, depth: number, deepest: number): Change[] | undefined {
  const { tree } = block
  const { text } = tree.table
  if (depth >= deepest || block.form !== 'block' || !isContainer(after) || after.origin !== block.value)
    return undefined
  if (block.anchor !== undefined && tree.hasAliases) return undefined
  const before = block.value as Container
  const parts = alignMarked(before, after)
  if (!isInPlace(parts, before.size) || parts.some(({ key }) => key !== undefined)) return undefined
  const column = columnOf(text, block.start)
  const changes: Change[] = []
  for (const { from, marked } of parts) {
    if (marked === undefined) continue
    const entry = block.entryFor(from)
    if (!entry?.hasValue || entry.key?.form === 'alias') return undefined
    const inner = changesUnder(entry.slot, marked, depth + 1, deepest)
    if (!inner && tree.hasAliases && tree.hasLinks(entry.slot.node)) return undefined
    const end = withCommentsBelow(text, lineEnd(text, entry.end), text.length, column)
    for (const change of inner ?? [{ start: entry.slot.from, end, entry, column, depth: depth + 1, after: marked }])
      changes.push(change)
  }
  return changes
}
