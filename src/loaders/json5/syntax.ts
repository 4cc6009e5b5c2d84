/** Where JSON5's entries are written, from its parser's nodes. */
import { SLASH_COMMENTS } from '../../syntax/comment-styles.js'
import type { EntryNode } from '../../syntax/node-syntax.js'
import { besideValue } from '../../syntax/ownership.js'
import { DocumentText } from '../../syntax/source-text.js'
import { Dict } from '../../tree/value.js'
import type { Entry, SourceText } from '../../tree/written.js'
import type { Json5Node } from './parser.js'

export function json5Root(text: string, root: Json5Node): EntryNode {
  const source = new DocumentText(text, SLASH_COMMENTS, undefined, /\/[/*]/.test(text))
  return entryOf(source, root, { start: root.start, floor: 0, follows: 'opening' })
}

function entryOf(source: SourceText, node: Json5Node, head: Pick<Entry, 'start' | 'floor' | 'follows'>): EntryNode {
  const { value, children = [] } = node
  const child = (position: number): EntryNode => {
    // Of the entries that repeat a key, the last one counts.
    const repeatsKey = value instanceof Dict && value.size < children.length
    const written = repeatsKey ? children.findLastIndex(({ key }) => key!.name === value.keyAt(position)) : position
    const { start, node: inner } = children[written]!
    const floor = children[written - 1]?.end ?? node.start + 1
    return entryOf(source, inner, { start, floor, follows: written === 0 ? 'opening' : 'entry' })
  }
  return { ...head, source, end: node.end, besideAt: besideValue(source, node), child }
}
