/** Where XML's entries are written, from its parser's nodes. */
import { MARKUP_COMMENTS } from '../../syntax/comment-styles.js'
import type { EntryNode } from '../../syntax/node-syntax.js'
import { ownedBy } from '../../syntax/ownership.js'
import { DocumentText } from '../../syntax/source-text.js'
import type { Span } from '../../support/span.js'
import { List, type Dict } from '../../tree/value.js'
import type { Body, Entry, SourceText } from '../../tree/written.js'
import { hasValueOfSeveralLines } from './layout.js'
import { ATTRIBUTE_MARK, childrenOf, isSelfClosed, TEXT_KEY, type Element } from './nodes.js'

export function xmlSource(text: string): SourceText {
  return new DocumentText(text, MARKUP_COMMENTS, undefined, text.includes('<!--'))
}

/** `top` is the whole text, as an element without tags. */
export function xmlRoot(text: string, top: Element): EntryNode {
  const source = xmlSource(text)
  const [root] = elementEntries(source, top)
  return withChildren({ ...root!, besideAt: [], takesNoComments: true, isScattered: true, element: top })
}

interface ElementEntry extends Entry {
  readonly element: Element
}

/** The entries of an element's children, in the order of the text. */
function elementEntries(source: SourceText, { nodes, content }: Element): ElementEntry[] {
  const entries: ElementEntry[] = []
  let floor = content.start
  for (const node of nodes) {
    if (node.kind === 'comment') continue
    if (node.kind === 'element') {
      const { start, end } = node
      const besideAt = isTagAloneOnLine(source, node) ? [node.content.start, end] : [end]
      entries.push({
        source,
        start,
        end,
        floor,
        follows: entries.length === 0 ? 'opening' : 'entry',
        besideAt,
        element: node,
      })
    }
    floor = node.end
  }
  return entries
}

/** Whether only comments follow an element's start tag on its line, so that one of them is beside the element. */
function isTagAloneOnLine(source: SourceText, element: Element): boolean {
  const { content, nodes } = element
  if (isSelfClosed(element) || nodes.length === 0) return false
  const firstData = nodes.find(({ kind }) => kind !== 'comment')?.start ?? content.end
  return /^(?:[ \t]|<!--[^]*?-->)*[\r\n]/.test(source.raw(content.start, firstData))
}

function withChildren(entry: ElementEntry): EntryNode {
  const { source, element } = entry
  let byName: Map<string, ElementEntry[]> | undefined
  const child = (position: number): EntryNode | undefined => {
    const dict = element.value as Dict
    const key = dict.keyAt(position)
    if (key === TEXT_KEY) return insideTag(source, textStart(source, element.content))
    if (key.startsWith(ATTRIBUTE_MARK)) {
      const attribute = element.attributes.find(({ name }) => ATTRIBUTE_MARK + name === key)
      return attribute && insideTag(source, attribute)
    }
    const namesakes = (byName ??= groupedByName(elementEntries(source, element))).get(key)
    if (!namesakes) return undefined
    if (!(dict.valueAt(position) instanceof List)) return withChildren(namesakes[0]!)
    // A list has no text of its own. It stands where its first element does.
    const isInOneRun = (): boolean => {
      const siblings = childrenOf(element)
      return siblings[siblings.indexOf(namesakes[0]!.element) + namesakes.length - 1] === namesakes.at(-1)!.element
    }
    const body = (): Body | undefined => (isInOneRun() ? bodyOf(namesakes) : undefined)
    return {
      ...namesakes[0]!,
      takesNoComments: true,
      isScattered: true,
      body,
      child: (at) => withChildren(namesakes[at]!),
    }
  }
  return { ...entry, child, body: () => bodyOf([entry]) }
}

function bodyOf(entries: readonly ElementEntry[]): Body {
  const { source, element } = entries[0]!
  const before = source.raw(source.lineStart(element.start), element.start)
  const isPinned =
    /\S/.test(before) || entries.some((entry) => hasValueOfSeveralLines(source.raw(0, source.length), entry.element))
  return { source, start: element.start, end: entries.at(-1)!.element.end, indent: isPinned ? '' : before }
}

/** A child, with the comments directly above it and those after it on its line. */
export interface Extent extends Span {
  readonly element: Element
  readonly above: readonly Span[]
  readonly beside: readonly Span[]
}

export function extentsIn(source: SourceText, parent: Element): Extent[] {
  return elementEntries(source, parent).map((entry) => {
    const { start, end, above, beside } = ownedBy(entry)
    return { element: entry.element, start, end, above, beside: beside.filter((comment) => comment.start >= entry.end) }
  })
}

function groupedByName(entries: readonly ElementEntry[]): Map<string, ElementEntry[]> {
  const groups = new Map<string, ElementEntry[]>()
  for (const entry of entries) if (!groups.get(entry.element.name)?.push(entry)) groups.set(entry.element.name, [entry])
  return groups
}

function textStart(source: SourceText, { start, end }: Span): Span {
  return { start: start + Math.max(0, source.raw(start, end).search(/\S/)), end }
}

/** An attribute, or an element's own text. */
function insideTag(source: SourceText, { start, end }: Span): EntryNode {
  return {
    source,
    start,
    end,
    floor: start,
    follows: 'entry',
    besideAt: [],
    takesNoComments: true,
    child: () => undefined,
  }
}
