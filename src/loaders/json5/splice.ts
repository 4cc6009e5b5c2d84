/** Splicing JSON5. Commas and comments are arranged as in JSON. */
import { align, alignWritten } from '../../edit/align.js'
import { arrangeBrackets, JSON_TOKENS, type Bracketed } from '../../edit/text/brackets.js'
import { isSame, isSameKind } from '../../edit/difference.js'
import { movedToIndent } from '../../edit/text/lines.js'
import { joinText, lineEndOf, type Piece, type Span } from '../../edit/text/pieces.js'
import { indentText } from '../../printing/options.js'
import { ADDED, singly, type Part } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict, isContainer, type Container, type Value } from '../../tree/value.js'
import { indentAt } from '../saving/line-indent.js'
import { bytesLike } from '../loader.js'
import { containerNodes, type Json5Document } from './load.js'
import type { Child, Json5Node } from './parser.js'
import { firstQuote, keyQuoteAt, styleOf } from './style.js'
import { freshJson5, keyText, plainStyle, scalarText, type Json5Style } from './write.js'
import type { Splicer } from '../format.js'

export const spliceJson5: Splicer = (file, [after], { indent }) => {
  if (after === undefined) return { text: Buffer.alloc(0) }
  const { text, root } = (file.documents[0] as Json5Document).syntax!
  const style = { ...plainStyle(indentText(indent), lineEndOf(text)), quote: firstQuote(text, root) ?? '"' }
  const edited = new Editor(text, root).edited(root, after, style, '')
  const pieces = [{ start: 0, end: root.start }, edited, { start: root.end, end: text.length }]
  return { text: bytesLike(file.text, joinText(text, pieces)) }
}

class Editor {
  private readonly nodes: ReadonlyMap<Value, Json5Node>

  constructor(
    private readonly text: string,
    root: Json5Node,
  ) {
    this.nodes = containerNodes(root)
  }

  /** `indent` is that of the line on which a new container would start, if it may be broken into lines. */
  edited(node: Json5Node, after: MarkedValue, style: Json5Style, indent: string | undefined): Piece {
    if (isSame(node.value, unmarked(after))) return node
    if (!isContainer(after)) return scalarText(after, style, this.written(node))
    const isBlank = node.children?.length === 0 && !this.written(node).includes('/')
    if (!isSameKind(node.value, after) || isBlank) return this.fresh(after, style, indent)
    return this.editedChildren(node, after, styleOf(this.text, node, style))
  }

  private written({ start, end }: Span): string {
    return this.text.slice(start, end)
  }

  private fresh(value: MarkedValue, style: Json5Style, indent: string | undefined): Piece {
    return freshJson5(value, { ...style, reuse: (container, inner) => this.copied(container, inner) }, indent)
  }

  private editedChildren(node: Json5Node, after: Container, style: Json5Style): Piece {
    const children = node.children!
    const keys = children.map(({ key }) => key?.name)
    const before = node.value as Container
    const parts = before instanceof Dict ? alignWritten(keys, before, after as Dict) : singly(align(before, after))
    const positions = new Map(parts.map((part, at) => [part, at]))
    const markedOf = (part: Part): MarkedValue =>
      after instanceof Dict ? after.getMarked(part.key ?? keys[part.from]!)! : after.markedAt(positions.get(part)!)
    let neighbour = children[0]?.node
    return arrangeBrackets(this.bracketed(node, style), parts, (part, indent) => {
      if (part.from !== ADDED) {
        neighbour = children[part.from]!.node
        return this.keptChild(
          children[part.from]!,
          part.key,
          part.value === undefined ? undefined : markedOf(part),
          style,
        )
      }
      const value = markedOf(part)
      const head = part.key === undefined ? '' : keyText(part.key, style) + style.colon
      const model = neighbour?.children?.length && isSameKind(neighbour.value, value) ? neighbour : undefined
      if (!model) return [head, this.fresh(value, style, indent)]
      const isBroken = this.written(model).includes('\n')
      return [head, this.fresh(value, styleOf(this.text, model, style), isBroken ? indent : undefined)]
    })
  }

  private keptChild(child: Child, key: string | undefined, value: MarkedValue | undefined, style: Json5Style): Piece {
    const { start, node } = child
    return [
      key === undefined ? '' : keyText(key, { ...style, keyQuote: keyQuoteAt(this.text, start) }),
      { start: key === undefined ? start : child.key!.end, end: node.start },
      value === undefined ? node : this.edited(node, value, style, indentAt(this.text, start)),
    ]
  }

  private bracketed({ start, end, children = [] }: Json5Node, { eol, space }: Json5Style): Bracketed {
    const slice = (from: number, to: number): string => this.text.slice(from, to)
    return { start, end, count: children.length, child: (at) => children[at]!, slice, tokens: JSON_TOKENS, eol, space }
  }

  /** The text of a container that is copied or moved, with the comments inside it. */
  private copied(value: Container, indent: string | undefined): string | undefined {
    const node = this.nodes.get(value)
    if (!node) return undefined
    const written = this.written(node)
    const oldIndent = indentAt(this.text, node.end - 1)
    // The indent after a backslash at the end of a line is a part of a string.
    if (indent === undefined || oldIndent === undefined || /\\\r?\n/.test(written)) return written
    return movedToIndent(written, oldIndent.length, indent).trimStart()
  }
}
