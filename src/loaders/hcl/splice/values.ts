/** The new text of an attribute's value. */
import { alignMarked, alignWritten } from '../../../edit/align.js'
import { isSameKind, isUnchanged } from '../../../edit/difference.js'
import { arrangeBrackets } from '../../../edit/text/brackets.js'
import { arrangeLines, lineEnd, lineStart, movedToIndent } from '../../../edit/text/lines.js'
import { joinText, type Piece } from '../../../edit/text/pieces.js'
import type { Span } from '../../../support/span.js'
import { ownLines } from '../../../syntax/ownership.js'
import { ADDED, isInPlace, singly, type Part } from '../../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import type { Path } from '../../../tree/path.js'
import { isContainer, type Container, type Dict, type List } from '../../../tree/value.js'
import type { SourceText } from '../../../tree/written.js'
import type { HclSyntax } from '../load.js'
import type { Attribute, Expression, ObjectNode, Tuple } from '../nodes.js'
import { entryOf, hclSource } from '../syntax.js'
import { hclItem, hclValue, objectKey, type HclStyle } from '../write.js'

const TOKENS = /(?:#|\/\/)[^\r\n]*|\/\*[^]*?\*\/|\r\n?|[\n,]|[ \t]+/g

export class ValueEditor {
  protected readonly text: string
  protected readonly source: SourceText
  protected readonly style: HclStyle
  protected readonly slice = (start: number, end: number): string => this.text.slice(start, end)

  constructor(
    protected readonly syntax: HclSyntax,
    protected readonly eol: string,
  ) {
    this.text = syntax.text
    this.source = hclSource(syntax.text)
    this.style = { hasTemplates: syntax.hasTemplates, reuse: (value, indent, path) => this.copied(value, indent, path) }
  }

  /** The indent of the line on which an offset is. */
  protected indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.slice(lineStart(this.text, offset), offset))![0]
  }

  /** New text, with the file's line ends. */
  protected fresh(text: string): string {
    return text.replace(/\r?\n/g, this.eol)
  }

  /** Text that stood at `start`, at another indent. The lines of a heredoc, and of a string's template, may not move. */
  protected reindented(text: string, start: number, indent: string): string {
    return /<<|"[^"\n]*[$%]\{[^}\n]*\n/.test(text)
      ? text
      : movedToIndent(text, this.indentAt(start).length, indent).trimStart()
  }

  /** An old attribute. `key` is its new name as it is to be written. */
  protected attribute(
    node: Attribute,
    key: string | undefined,
    before: MarkedValue,
    after: MarkedValue,
    path: Path,
  ): string {
    const head = (key ?? this.slice(node.start, node.key.end)) + this.slice(node.key.end, node.value.start)
    return head + this.value(node.value, before, after, path)
  }

  private value(node: Expression, before: MarkedValue, after: MarkedValue, path: Path): string {
    if (isContainer(after) ? before === after : isUnchanged(before, after)) return this.slice(node.start, node.end)
    if ('items' in node && isSameKind(before, after) && !/^.\s*.$/.test(this.slice(node.start, node.end))) {
      const pieces =
        node.kind === 'tuple'
          ? this.tuple(node, before as List, after as List, path)
          : this.object(node, before as Dict, after as Dict, path)
      if (pieces) return joinText(this.text, pieces)
    }
    // Text in quotes stays in quotes, and a heredoc needs the rest of its line.
    const endsLine =
      node.kind !== 'string' &&
      this.slice(node.end, lineEnd(this.text, node.end)).trim() === '' &&
      typeof path.at(-1) === 'string'
    const written = hclValue(after, this.style, this.indentAt(node.start), path, endsLine)
    return this.fresh(
      node.kind === 'heredoc' ? withOldWord(written, this.slice(node.start, node.end), unmarked(after)) : written,
    )
  }

  private copied(value: Container, indent: string, path: Path): string | undefined {
    const node = this.syntax.sources.get(value.origin)
    const isReusable = (node?.kind === 'tuple' || node?.kind === 'object') && node.items.length > 0
    if (!isReusable) return undefined
    const { origin } = value
    const pieces =
      node.kind === 'tuple'
        ? this.tuple(node, origin as List, value as List, path)
        : this.object(node, origin as Dict, value as Dict, path)
    return pieces && this.reindented(joinText(this.text, pieces), node.start, indent)
  }

  private tuple(node: Tuple, before: List, after: List, path: Path): Piece | undefined {
    return this.bracketed(node, singly(alignMarked(before, after)), ({ from, marked }, indent, at) => {
      if (from === ADDED)
        return this.fresh(hclValue(marked!, this.style, indent ?? this.indentAt(node.start), [...path, at]))
      return this.value(
        node.items[from]!,
        before.markedAt(from),
        marked === undefined ? before.markedAt(from) : marked,
        [...path, at],
      )
    })
  }

  private object(node: ObjectNode, before: Dict, after: Dict, path: Path): Piece | undefined {
    const { items } = node
    const parts = alignWritten(
      items.map(({ key }) => key.name),
      before,
      after,
      alignMarked,
    )
    const itemText = ({ from, key, marked }: Part, indent: string, endsLine: boolean): string => {
      if (from === ADDED) return this.fresh(hclItem(key!, marked!, this.style, indent, [...path, key!], endsLine))
      const { name } = items[from]!.key
      const [old, inner] = [before.getMarked(name)!, [...path, key ?? name]]
      return this.attribute(
        items[from]!,
        key === undefined ? key : objectKey(key, this.style, inner),
        old,
        marked === undefined ? old : marked,
        inner,
      )
    }
    const entries = items.map((_, at) => entryOf(this.source, items, at, node.start + 1))
    const hasOwnLines =
      items.length > 0 && entries.every(({ lines }) => lines) && lineStart(this.text, node.end - 1) > items.at(-1)!.end
    if (!hasOwnLines) {
      const pieces = this.bracketed(node, parts, (part, indent) =>
        itemText(part, indent ?? this.indentAt(node.start), false),
      )
      // An object of one line that gains a value of several is written anew, with a line for each key.
      const outgrows =
        pieces && !this.slice(node.start, node.end).includes('\n') && joinText(this.text, pieces).includes('\n')
      return outgrows ? undefined : pieces
    }
    const extents = entries.map(ownLines)
    const comma = items.every(({ end }) => this.text[end] === ',') ? ',' : ''
    const indent = this.indentAt(items[0]!.start)
    const lines = arrangeLines({ extents, slice: this.slice }, parts, (part) =>
      part.from === ADDED
        ? [indent, itemText(part, indent, comma === ''), comma, this.eol]
        : replacing(extents[part.from]!, items[part.from]!, itemText(part, indent, false)),
    )
    const hasOnlySpace =
      parts.length === 0 &&
      !/[#/]/.test(joinText(this.text, replacing(node, { start: extents[0]!.start, end: extents.at(-1)!.end }, lines)))
    return hasOnlySpace ? '{}' : replacing(node, { start: extents[0]!.start, end: extents.at(-1)!.end }, lines)
  }

  /** Undefined if children must come or go where a heredoc, or a line end in place of a comma, leaves no sure way to do so. */
  private bracketed(
    node: Tuple | ObjectNode,
    parts: readonly Part[],
    childText: (part: Part, indent: string | undefined, at: number) => Piece,
  ): Piece | undefined {
    const { start, end, items } = node
    const lacksComma = (item: Expression | Attribute, at: number): boolean =>
      (item.kind === 'attribute' ? item.value : item).kind === 'heredoc' ||
      (at > 0 && !this.slice(items[at - 1]!.end, item.start).includes(','))
    if (!isInPlace(parts, items.length) && items.some(lacksComma)) return undefined
    const layout = {
      start,
      end,
      count: items.length,
      child: (at: number) => items[at]!,
      slice: this.slice,
      tokens: TOKENS,
      eol: this.eol,
      space: ' ',
    }
    return arrangeBrackets(layout, parts, childText)
  }
}

/** The text of `outer`, with something else in place of `inner`. */
export function replacing(outer: Span, inner: Span, piece: Piece): Piece {
  return [{ start: outer.start, end: inner.start }, piece, { start: inner.end, end: outer.end }]
}

/** A heredoc that takes another's place opens and closes as that one did, and has its indent, if its text allows. */
function withOldWord(written: string, old: string, value: unknown): string {
  const [, dash, word] = /^<<(-?)(\S+)/.exec(old)!
  const [opening, ...lines] = written.split('\n')
  if (!opening!.startsWith('<<-') || (value as string).includes(word!)) return written
  const oldLines = old.split(/\r?\n/).slice(1)
  const leastIndent = (some: string[]): number =>
    Math.min(...some.filter((line) => /\S/.test(line)).map((line) => line.search(/\S/)))
  const [from, to] = [
    leastIndent(lines.slice(0, -1)),
    dash && oldLines.length > 1 ? leastIndent(oldLines.slice(0, -1)) : 0,
  ]
  const moved = lines
    .slice(0, -1)
    .map((line) => (/\S/.test(line) ? ' '.repeat(Number.isFinite(to) ? to : 0) + line.slice(from) : line))
  return [`<<${dash}${word}`, ...moved, oldLines.at(-1)].join('\n')
}
