/** The new text of a changed element. */
import { isSame } from '../../../edit/difference.js'
import { Moves } from '../../../syntax/moves.js'
import { joinText, type Piece, type Span } from '../../../edit/text/pieces.js'
import { ADDED } from '../../../tree/changes/parts.js'
import { OutputError } from '../../../support/errors.js'
import { interleavedContent } from '../../../tree/element-order.js'
import { type Path, formatPath } from '../../../tree/path.js'
import { Dict, type Value } from '../../../tree/value.js'
import { Walker } from '../../../tree/walk.js'
import type { SourceText } from '../../../tree/written.js'
import { indentAt } from '../../saving/line-indent.js'
import type { EditStyle } from '../../saving/splicer.js'
import { gapsWithText } from '../content-order.js'
import { hasValueOfSeveralLines, reindented, spaceStart } from '../layout.js'
import { keepsSpaceIn, shapeOf, type Shape } from '../shape.js'
import { childrenOf, elementsAt, isSelfClosed, type Element } from '../nodes.js'
import { extentsIn, xmlSource, type Extent } from '../syntax.js'
import { elementText, type XmlStyle } from '../write.js'
import { editedAttributes } from './attributes.js'
import { arrangeChildren } from './children.js'
import { newChildrenOf, placeChildren, type Child } from './placing.js'
import { insertion, withReplacements, type Replacement } from './replacements.js'
import { contentSegments, escaped, insideCdata, meaningOf, respelled, textSpan, type Segment } from './text.js'
import type { XmlSyntax } from '../document.js'

export class XmlEditor {
  /** The first element of each name that lost its attributes to a plain value. */
  readonly stripped = new Map<string, Element>()
  /** Whether `xml:space="preserve"` holds in the element that is being written. */
  private keepsSpace = false
  /** The element that each loaded object came from. */
  private readonly sources = new Map<Value, Element>()
  private readonly parents = new Map<Element, Element>()
  private readonly extents = new Map<Element, Extent>()
  /** The elements of each list that an item has moved out of, by its path. */
  private readonly lists = new Map<string, Element[]>()
  private readonly moves: Moves
  private readonly style: XmlStyle
  private readonly source: SourceText

  constructor(
    private readonly syntax: XmlSyntax,
    private readonly after: Value,
    style: XmlStyle,
    private readonly options: Pick<EditStyle, 'copies' | 'force'>,
  ) {
    this.source = xmlSource(syntax.text)
    this.index(syntax.top)
    this.moves = new Moves(syntax.top.value, after, options.copies)
    this.style = { ...style, reuse: (name, value, indent) => this.reused(name, value, indent) }
  }

  private index(element: Element): void {
    if (element.value instanceof Dict) this.sources.set(element.value, element)
    const hasComments = element.nodes.some(({ kind }) => kind === 'comment')
    for (const node of element.nodes) {
      if (node.kind !== 'element') continue
      if (hasComments) this.parents.set(node, element)
      this.index(node)
    }
  }

  readonly isLoaded = (value: Value): boolean => this.sources.has(value)

  /** The whole text. `after` must have one root element. */
  write(): Piece {
    const { top } = this.syntax
    const [{ name, value }] = newChildrenOf(this.after as Dict) as [Child]
    const [root] = childrenOf(top) as [Element]
    return withReplacements(top, [{ start: root.start, end: root.end, text: this.edited(root, name, value) }])
  }

  private edited(element: Element, name: string, value: Value): Piece {
    const { start, end } = element
    if (name === element.name && isSame(element.value, value)) return { start, end }
    // An element that is put in the place of another brings the order of its own children.
    const source = value instanceof Dict ? this.sources.get(value.origin) : undefined
    if (source && source !== element && (interleavedContent(value) ?? interleavedContent(element.value)))
      return this.added({ from: ADDED, name, value }, indentAt(this.syntax.text, start))
    if (element.attributes.length > 0 && !(value instanceof Dict) && !this.stripped.has(name))
      this.stripped.set(name, element)
    const parentKeepsSpace = this.keepsSpace
    this.keepsSpace = keepsSpaceIn(value, parentKeepsSpace)
    const text = this.changed(element, name, value)
    this.keepsSpace = parentKeepsSpace
    return text
  }

  private changed(element: Element, name: string, value: Value): Piece {
    const { start, end, content } = element
    const [before, after] = [shapeOf(element.value), shapeOf(value)]
    const nameAt = (at: number): Replacement => ({ start: at, end: at + element.name.length, text: name })
    const attributes = editedAttributes(this.syntax, element, before.attributes, after.attributes, this.style)
    const tag = [nameAt(start + '<'.length), attributes]
    if (!isSelfClosed(element)) {
      const inside = this.editedContent(element, before, after)
      return withReplacements(element, [...tag, ...inside, nameAt(content.end + '</'.length)])
    }
    if (after.text === '' && after.children.size === 0) return withReplacements(element, tag)
    const opened = ['>', this.newContent(element, after), `</${name}>`]
    return withReplacements(element, [...tag, { start: attributes.end, end, text: opened }])
  }

  private editedContent(element: Element, before: Shape, after: Shape): Replacement[] {
    const { text } = this.syntax
    const { content, nodes } = element
    const extents = extentsIn(this.source, element)
    const ownedCount = extents.reduce((sum, { above, beside }) => sum + 1 + above.length + beside.length, 0)
    const keepsNothing =
      ownedCount === nodes.length &&
      (before.text === '' || after.text === '') &&
      (before.children.size === 0 ? after.children.size > 0 : after.children.size === 0 && after.text !== '')
    if (keepsNothing) return [{ ...content, text: this.newContent(element, after) }]

    const segments = contentSegments(this.syntax, element)
    // Where space is kept, all of it is text, unless it only stands among children.
    const isAllText = this.keepsSpace && (after.text !== '' || before.text !== '' || after.children.size === 0)
    const words = this.editedText(element, segments, isAllText ? meaningOf(segments) : before.text, after.text)
    if (extents.length === 0) return [...words, ...this.firstChildren(element, after)]
    const siblings = { text, eol: this.style.eol, content, textSpan: isAllText ? content : textSpan(segments), extents }
    const children = arrangeChildren(siblings, this.placed(element, before, after), (child, indent) =>
      child.from === ADDED ? this.added(child, indent) : this.withComments(extents[child.from]!, child),
    )
    return [...words, ...children]
  }

  private placed(element: Element, before: Shape, after: Shape): Child[][] {
    const { force } = this.options
    const oldNames = childrenOf(element).map(({ name }) => name)
    const content = interleavedContent(element.value)
    const hasPairs = element.name === 'dict' && childrenOf(this.syntax.top)[0]!.name === 'plist' && arePairs(oldNames)
    const fixed =
      content || hasPairs ? { name: element.name, gapsWithText: gapsWithText(content ?? []), force } : undefined
    const slots = placeChildren(oldNames, before.children, after.children, fixed)
    if (hasPairs && !force && !arePairs(slots.flat().map(({ name }) => name))) {
      throw new OutputError(
        "each <key> of a property list's <dict> is followed by its value, and the edit would part them",
        {
          hint: 'change the key and its value together, or add --force',
        },
      )
    }
    return slots
  }

  private editedText(element: Element, segments: readonly Segment[], before: string, after: string): Replacement[] {
    if (before === after) return []
    if (before !== '') return respelled(segments, before, after, this.style)
    const cdata = element.nodes.find(({ kind }) => kind === 'cdata')
    if (cdata) return [{ ...insideCdata(cdata), text: escaped(after, 'cdata', this.style) }]
    const text = escaped(after, 'text', this.style)
    return [element.nodes.length === 0 ? { ...element.content, text } : insertion(element.content.start, text)]
  }

  /** The content of an element that keeps none of its old content. */
  private newContent(element: Element, after: Shape): Piece {
    const indent = after.text === '' ? indentAt(this.syntax.text, element.start) : undefined
    const closing = indent === undefined ? '' : this.style.eol + indent
    return [escaped(after.text, 'text', this.style), this.newChildren(after.children, indent), closing]
  }

  /** Children for an element that had only text or comments. They go after those. */
  private firstChildren(element: Element, after: Shape): Replacement[] {
    if (after.children.size === 0) return []
    const { start, end } = element.content
    const lastEnd = spaceStart(this.syntax.text, end, start)
    const isBroken = after.text === '' && this.syntax.text.slice(lastEnd, end).includes('\n')
    const indent = isBroken ? indentAt(this.syntax.text, element.start) : undefined
    return [insertion(isBroken ? lastEnd : end, this.newChildren(after.children, indent))]
  }

  private newChildren(children: Dict, outer: string | undefined): Piece {
    const indent = outer === undefined ? undefined : outer + this.style.unit
    const lead = indent === undefined ? '' : this.style.eol + indent
    return newChildrenOf(children).map((child) => [lead, this.added(child, indent)])
  }

  private added({ name, value }: Child, indent: string | undefined): string {
    return this.reused(name, value, indent) ?? elementText(name, value, this.style, indent)
  }

  private withComments(
    { element, start, end }: Span & { element: Element },
    { name, value }: Omit<Child, 'from'>,
  ): Piece {
    return [{ start, end: element.start }, this.edited(element, name, value), { start: element.end, end }]
  }

  /** A copied element keeps its text, and a moved one its comments too. */
  private reused(name: string, value: Value, indent: string | undefined): string | undefined {
    const { text, top } = this.syntax
    const oldPath = this.moves.take(name, value) ?? this.moves.take(undefined, value)
    const moved = oldPath && this.elementAt(oldPath)
    const element = value instanceof Dict ? this.sources.get(value.origin) : moved
    if (!element || element === top) return undefined
    const extent = (element === moved && this.extentOf(element)) || { element, start: element.start, end: element.end }
    const written = joinText(text, this.withComments(extent, { name, value }))
    const oldIndent = indentAt(text, extent.start)
    if (indent === undefined || oldIndent === undefined) return written
    const isPinned = hasValueOfSeveralLines(text, element) || holdsLineBreak(value)
    return isPinned ? written : reindented(written, oldIndent, indent)
  }

  private elementAt(path: Path): Element | undefined {
    const step = path.at(-1)
    if (typeof step !== 'number') return elementsAt(this.syntax.top, path)[0]
    const listPath = path.slice(0, -1)
    const key = formatPath(listPath)
    if (!this.lists.has(key)) this.lists.set(key, elementsAt(this.syntax.top, listPath))
    return this.lists.get(key)![step]
  }

  /** Undefined if there are no comments among its siblings. */
  private extentOf(element: Element): Extent | undefined {
    const parent = this.parents.get(element)
    if (parent && !this.extents.has(element))
      for (const extent of extentsIn(this.source, parent)) this.extents.set(extent.element, extent)
    return this.extents.get(element)
  }
}

/** Whether the names are those of a property list's dictionary: key, a value, key, a value. */
function arePairs(names: readonly string[]): boolean {
  return names.length % 2 === 0 && names.every((name, at) => (name === 'key') === (at % 2 === 0))
}

function holdsLineBreak(root: Value): boolean {
  const walker = new Walker(root)
  do if (typeof walker.value === 'string' && walker.value.includes('\n')) return true
  while (walker.next())
  return false
}
