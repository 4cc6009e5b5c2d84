/** Where YAML's entries are written, from its index. */
import { lineComments } from '../../syntax/comment-styles.js'
import { besideValue } from '../../syntax/ownership.js'
import { DocumentText, type TextStart } from '../../syntax/source-text.js'
import type { Path } from '../../tree/path.js'
import type { Container } from '../../tree/value.js'
import type { Body, CommentStyle, Entry, OwnLines, SourceText, Syntax } from '../../tree/written.js'
import { aliasedPath } from './aliases.js'
import { bodyOf, firstOwnLine } from './body.js'
import { bringingBack, commentingOut } from './commented-out.js' // deferred
import { BLOCK_LIST, BLOCK_MAP, BLOCK_TEXT, EMPTY, IS_EXPLICIT, IS_IRREGULAR, isMapForm } from './index/table.js'
import { YamlDict, type YamlList, type YamlTree } from './index/tree.js'

const KEY_LINE = String.raw`["']?[\w./-]+["']?:(?:$| +(?:["'[{|>].*|\S+(?: \S+)?(?: +#.*)?)$)`
const EXAMPLE_OF_MAPPING = new RegExp(`^${KEY_LINE}`)
/** A list's example may repeat the key, with the items below it. */
const EXAMPLE_OF_LIST = /^(?:- |[\w./-]+:(?:$| +\[))/
const EXAMPLE_OF_ANYTHING = new RegExp(`^(?:- |${KEY_LINE})`)
const EMPTY_VALUE = /:(?: +(\[\]|\{\}|~|null))?(?:[ \t]+#.*)?\s*$/
const LARGE_BLOCK_NODES = 256

const YAML_COMMENTS: CommentStyle = {
  ...lineComments('#'),
  isClosingBracketIndented: true,
  nesting: { bringingBack, commentingOut },
  exampleAfter(line) {
    const empty = EMPTY_VALUE.exec(line)
    if (!empty || line.slice(0, empty.index).includes(' #')) return undefined
    return empty[1] === '[]' ? EXAMPLE_OF_LIST : empty[1] === '{}' ? EXAMPLE_OF_MAPPING : EXAMPLE_OF_ANYTHING
  },
}

export class YamlSyntax implements Syntax<Container> {
  private madeSource: SourceText | undefined
  private blocks: Map<number, OwnLines> | undefined

  constructor(
    private readonly tree: YamlTree,
    private readonly start: TextStart,
    private readonly isFirstDocument: boolean,
  ) {}

  get source(): SourceText {
    const { text, comments } = this.tree.table
    return (this.madeSource ??= new DocumentText(text, YAML_COMMENTS, this.start, comments.length > 0))
  }

  whole(container: Container): Entry {
    const { source } = this
    const { table } = this.tree
    const { node } = container as YamlList | YamlDict
    const span = { start: table.start(node), end: table.end(node) }
    const isBlock = this.isBlock(node)
    // Above a block, only the heading of the file is not its first entry's.
    const floor = node === 0 && (!isBlock || this.hasHeading) ? table.from(node) : span.start
    return { ...span, source, floor, follows: 'opening', besideAt: isBlock ? [] : besideValue(source, span) }
  }

  entry(container: Container, position: number): Entry {
    const view = container as YamlList | YamlDict
    const children = view instanceof YamlDict ? view.keyNodes : view.itemNodes
    const child = children[position]!
    const isAsWritten = !this.tree.table.has(view.node, IS_IRREGULAR)
    return isAsWritten ? this.written(view.node, child, children[position - 1]) : this.entryOf(child, view.node)!
  }

  /** The entry of an item or a key, given the one that is written before it in the collection. */
  written(collection: number, child: number, previous: number | undefined): Entry {
    const { source } = this
    const { table } = this.tree
    const valueOf = (node: number): number => (isMapForm(table.form(collection)) ? table.next(node) : node)
    const value = valueOf(child)
    const [start, end] = [this.startOf(collection, child), table.end(value)]
    const at = value === child ? this.itemStart(child) : undefined
    const besideAt = this.besideAt(value)
    const lines = this.isBlock(collection) ? this.linesOf(collection) : undefined
    if (previous !== undefined)
      return { source, start, end, at, besideAt, lines, floor: table.end(valueOf(previous)), follows: 'entry' }
    const floor = Math.min(start, lines ? this.firstOwnLine(collection) : table.start(collection) + 1)
    const follows = collection === 0 && lines && this.hasHeading ? 'nothing' : 'opening'
    return { source, start, end, at, besideAt, lines, floor, follows }
  }

  body(container: Container): Body {
    const { table } = this.tree
    const { node } = container as YamlList | YamlDict
    const next = table.next(node)
    return bodyOf({
      source: this.source,
      start: table.start(node),
      end: table.end(node),
      isBlock: this.isBlock(node),
      isRoot: node === 0,
      from: table.from(node),
      propertiesEnd: this.propertiesEnd(node),
      nextEntry: () => (next < table.count ? this.entryOf(next, 0) : undefined),
    })
  }

  aliased(container: Container, position: number, orMerged: boolean): Path | undefined {
    return this.tree.hasAliases ? aliasedPath(container as YamlList | YamlDict, position, orMerged) : undefined
  }

  private firstOwnLine(block: number): number {
    return firstOwnLine(this.source, this.propertiesEnd(block))
  }

  /** Whether the comments that open the root are the first of the file. */
  private get hasHeading(): boolean {
    return this.isFirstDocument && !this.source.raw(0, this.tree.table.from(0)).includes('#')
  }

  private isBlock(node: number): boolean {
    return this.tree.table.form(node) === BLOCK_LIST || this.tree.table.form(node) === BLOCK_MAP
  }

  private propertiesEnd(node: number): number {
    return this.tree.table.propertiesOf(node)?.spans.at(-1)?.end ?? this.tree.table.from(node)
  }

  private startOf(collection: number, child: number): number {
    const { table } = this.tree
    const hasIndicator = table.form(collection) === BLOCK_LIST || table.has(child, IS_EXPLICIT)
    return table.from(child) - Number(hasIndicator)
  }

  /** An item is where its value starts, unless that is on a later line than its dash, or is nothing. */
  private itemStart(item: number): number | undefined {
    const { table } = this.tree
    const start = table.propertiesOf(item)?.spans[0]?.start ?? table.start(item)
    return table.form(item) === EMPTY || this.source.raw(table.from(item), start).includes('\n') ? undefined : start
  }

  private besideAt(value: number): number[] {
    const { source } = this
    const { table } = this.tree
    const span = { start: table.start(value), end: table.end(value) }
    if (table.form(value) === BLOCK_TEXT)
      return [span.start + /^.[-+\d]*/.exec(source.raw(span.start, span.start + 3))![0].length]
    const afterKey = this.propertiesEnd(value)
    const isBelowKey = source.raw(afterKey, span.start).includes('\n')
    if (this.isBlock(value)) return isBelowKey ? [afterKey] : []
    return [...(isBelowKey ? [afterKey] : []), ...besideValue(source, span)]
  }

  /** The entry of a key or an item, wherever it is written: a merged key is not in the mapping that has it. Try `near` first. */
  private entryOf(child: number, near: number): Entry | undefined {
    const { tree } = this
    const { table } = tree
    for (let node = child > near && child < table.next(near) ? near : 0; node < child;) {
      const view = tree.view(node)
      const children = table.has(node, IS_IRREGULAR)
        ? table.children(node)
        : view instanceof YamlDict
          ? view.keyNodes
          : view.itemNodes
      const at = children.findLastIndex((one) => one <= child)
      if (children[at] === child) return this.written(node, child, children[at - 1])
      const isInValue = isMapForm(table.form(node)) && child >= table.next(children[at]!)
      node = isInValue ? table.next(children[at]!) : children[at]!
    }
    return undefined
  }

  private linesOf(block: number): OwnLines {
    const known = this.blocks?.get(block)
    if (known) return known
    const start = this.tree.table.start(block)
    const indent = start - this.source.lineStart(start)
    let lead: boolean | undefined
    const lines = { indent, deeperCommentsLead: () => (lead ??= this.deeperCommentsLead(block, indent)) }
    // Only a large block is asked about again and again.
    if (this.tree.table.next(block) - block > LARGE_BLOCK_NODES) (this.blocks ??= new Map()).set(block, lines)
    return lines
  }

  /**
   * A comment that is indented deeper than a block's entries is usually the end of the entry above it. But if the first
   * entry has one above it too, or those of a list stand deeper than anything in the item above, they head the entry below.
   */
  private deeperCommentsLead(block: number, indent: number): boolean {
    const { source } = this
    const { table } = this.tree
    const hasDeeperCommentAbove = (child: number, floor: number, depth: number): boolean => {
      const line = source.lineStart(this.startOf(block, child))
      return (
        line > floor && (/^[ \t]*(?=#)/.exec(source.raw(source.lineStart(line - 1), line))?.[0].length ?? -1) > depth
      )
    }
    if (hasDeeperCommentAbove(block + 1, this.firstOwnLine(block), indent)) return true
    if (table.form(block) !== BLOCK_LIST) return false
    return table.children(block).some((item, at, items) => {
      if (at === 0) return false
      const end = table.end(items[at - 1]!)
      const depth = /^[ -]*/.exec(source.raw(source.lineStart(end), end))![0].length
      return hasDeeperCommentAbove(item, source.lineEnd(end), Math.max(indent, depth))
    })
  }
}
