/** Which lines are whose in a YAML block. */
import type { Span } from '../../../support/span.js'
import { ownLines } from '../../../syntax/ownership.js'
import type { Body } from '../../../tree/written.js'
import type { YamlSyntax } from '../syntax.js'
import type { Slot } from './slots.js'

export function bodyOf({ tree, node }: Slot): Body {
  return (tree.syntax as YamlSyntax).body(tree.view(node))
}

/**
 * The lines of each entry up to `limit`, with its comments. A first entry that shares its line with a dash starts at its
 * key. `text` is the document's, with an end to its last line.
 */
export function entryExtents(text: string, block: Slot, limit = text.length): Span[] {
  const syntax = block.tree.syntax as YamlSyntax
  return block.tree.table.children(block.node).map((child, at, children) => {
    const entry = syntax.written(block.node, child, children[at - 1])
    const { start, end } = ownLines(entry)
    return { start, end: Math.min(limit, end === entry.source.length ? text.length : end) }
  })
}
