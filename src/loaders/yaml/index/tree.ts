/** A checked table as values. A scalar is decoded whenever it is asked for; a collection has one view, made at first use. */
import type { Enclosing } from '../../../edit/guard.js'
import type { Written } from '../../../edit/difference.js'
import { claimMemory } from '../../../support/memory.js'
import { jsonText } from '../../../tree/json/writer.js'
import { Marked, type MarkedKey, type MarkedValue, type Marks } from '../../../tree/marks.js'
import { ExactNumber } from '../../../tree/number.js'
import { Dict, List, type Container, type Scalar, type Value } from '../../../tree/value.js'
import type { Syntax } from '../../../tree/written.js'
import { yamlMarks, type ScalarStyle } from '../marks.js'
import { plainScalar, taggedScalar } from '../scalars.js'
import { lookalike } from '../write-scalars.js'
import { scalarText } from './decode.js'
import type { KeyTable } from './key-table.js'
import {
  BLOCK_TEXT,
  DOUBLE,
  EMPTY,
  FLOW_LIST,
  FLOW_MAP,
  IS_IRREGULAR,
  IS_VERBATIM,
  isCollectionForm,
  isMapForm,
  PLAIN,
} from './table.js'
import { hasBetween, SINGLE, type NodeTable } from './table.js'
import { columnOf } from '../../../edit/text/lines.js'

const LESS_THAN = 0x3c
const UNTAGGED = yamlMarks(null)

export class YamlTree {
  /** Set by the loader. */
  syntax: Syntax<Container> | undefined
  hasLeadingZeros = false
  hasAliases = false
  /** The aliases and the nodes that have an anchor, in order. */
  readonly linkedNodes: number[] = []
  /** In order. */
  readonly taggedNodes: number[] = []
  largeMappings: Map<number, Entries> | undefined
  private readonly views: (YamlList | YamlDict)[] = []

  constructor(readonly table: NodeTable) {}

  /** Where some node has a tag or a leading zero, every other one says something by lacking it. */
  private get marksEverything(): boolean {
    return this.hasLeadingZeros || this.taggedNodes.length > 0
  }

  value(written: number): Value {
    const { table } = this
    const node = table.resolved(written)
    return isCollectionForm(table.form(node)) ? this.view(node) : this.scalar(node)
  }

  marked(written: number): MarkedValue {
    const node = this.table.resolved(written)
    if (isCollectionForm(this.table.form(node))) return this.view(node)
    const value = this.scalar(node)
    const tag = this.tagOf(node)
    if (tag !== undefined || !this.isUsuallySpelled(node, value)) return new Marked(value, this.spelling(node, tag))
    if (!this.marksEverything) return value
    // Text that could stand in any quotes takes those of the place where it is put.
    return new Marked(value, typeof value === 'string' ? UNTAGGED : this.spelling(node, tag))
  }

  collectionMarks(node: number): Marks | undefined {
    return this.marksEverything ? yamlMarks(this.tagOf(node) ?? null) : undefined
  }

  /** A scalar key is its text as written, so `1.0` and `0x1F` stay as they are. */
  keyName(key: number): string {
    if (this.table.form(key) <= PLAIN) return scalarText(this.table, key)
    const value = this.value(key)
    return typeof value === 'string' ? value : jsonText(value)
  }

  markedKey(key: number): MarkedKey {
    const [name, form, tag] = [this.keyName(key), this.table.form(key), this.tagOf(key)]
    const saysMore =
      form === PLAIN ? tag !== undefined || lookalike(name) !== undefined : form === SINGLE || form === DOUBLE
    return saysMore ? new Marked(name, yamlMarks(tag, this.styleOf(key), this.lineOf(key), true)) : name
  }

  /** Whether a key is `name`, without decoding it where it can be compared as written. */
  isNamed(key: number, name: string): boolean {
    const { table } = this
    if (table.form(key) !== PLAIN || !table.has(key, IS_VERBATIM)) return this.keyName(key) === name
    return table.end(key) - table.start(key) === name.length && table.text.startsWith(name, table.start(key))
  }

  isMergeKey(key: number): boolean {
    const { table } = this
    if (table.text.charCodeAt(table.start(key)) !== LESS_THAN || table.form(key) !== PLAIN) return false
    return scalarText(table, key) === '<<' && (this.tagOf(key) ?? '!!merge') === '!!merge'
  }

  /** The mappings that the value of a merge key names, the strongest first. Undefined if it names anything else. */
  mergedMappings(written: number): number[] | undefined {
    const { table } = this
    const node = table.resolved(written)
    const form = table.form(node)
    const nodes =
      isCollectionForm(form) && !isMapForm(form) ? table.children(node).map((item) => table.resolved(item)) : [node]
    return nodes.every((source) => isMapForm(table.form(source))) ? nodes : undefined
  }

  /** Whether a node is, or holds, an alias or a node with an anchor. */
  hasLinks(node: number): boolean {
    return hasBetween(this.linkedNodes, node, this.table.next(node))
  }

  /** Whether a collection has the very text of another tree's, so that the two must be equal. */
  isWrittenAs(node: number, other: Container): boolean {
    if (!(other instanceof YamlList || other instanceof YamlDict) || this.hasLinks(node)) return false
    const [own, others] = [this.table, other.tree.table]
    const [start, otherStart] = [own.start(node), others.start(other.node)]
    if (own.end(node) - start !== others.end(other.node) - otherStart) return false
    const isAtSameColumn =
      own.form(node) === FLOW_LIST ||
      own.form(node) === FLOW_MAP ||
      columnOf(own.text, start) === columnOf(others.text, otherStart)
    return (
      isAtSameColumn && own.text.slice(start, own.end(node)) === others.text.slice(otherStart, others.end(other.node))
    )
  }

  /** Whether a container is written inside a node. */
  isUnder(container: Container, node: number): boolean {
    const view = yamlOrigin(container)
    return view?.tree === this && view.node > node && view.node < this.table.next(node)
  }

  tagOf(node: number): string | undefined {
    return this.table.propertiesOf(node)?.tag
  }

  view(node: number): YamlList | YamlDict {
    const { table, views } = this
    if (table.extra(node) === 0) {
      claimMemory()
      const view = isMapForm(table.form(node)) ? new YamlDict(this, node) : new YamlList(this, node)
      table.setExtra(node, views.push(view))
    }
    return views[table.extra(node) - 1]!
  }

  private scalar(node: number): Scalar {
    claimMemory()
    const text = scalarText(this.table, node)
    const isPlain = this.table.form(node) <= PLAIN
    const tag = this.tagOf(node)
    return tag !== undefined ? taggedScalar(text, isPlain, tag) : isPlain ? plainScalar(text) : text
  }

  /** Whether our own writer would write the value as it stands. */
  private isUsuallySpelled(node: number, value: Scalar): boolean {
    if (this.table.form(node) !== PLAIN) return false
    if (typeof value === 'string') return lookalike(value) === undefined
    const text = scalarText(this.table, node)
    if (typeof value === 'boolean' || value === null) return text === String(value)
    return text === (value instanceof ExactNumber ? value.text : String(value)) && !/e/i.test(text)
  }

  private spelling(node: number, tag: string | undefined): Marks {
    return yamlMarks(tag ?? (this.marksEverything ? null : undefined), this.styleOf(node), this.lineOf(node))
  }

  private styleOf(node: number): ScalarStyle {
    const { table } = this
    const form = table.form(node)
    if (form === BLOCK_TEXT) return table.text[table.start(node)] === '|' ? 'literal' : 'folded'
    return form === SINGLE ? 'single' : form === DOUBLE ? 'double' : 'plain'
  }

  /** A scalar as written, if that is on one line. */
  private lineOf(node: number): string | undefined {
    const { table } = this
    if (table.form(node) === EMPTY) return ''
    const text = table.text.slice(table.start(node), table.end(node))
    return table.form(node) === BLOCK_TEXT || (!table.has(node, IS_VERBATIM) && text.includes('\n')) ? undefined : text
  }
}

export class YamlList extends List implements Enclosing, Written {
  readonly size: number
  readonly itemNodes: readonly number[]

  constructor(
    readonly tree: YamlTree,
    readonly node: number,
  ) {
    super()
    this.itemNodes = tree.table.children(node)
    this.size = this.itemNodes.length
  }

  at(position: number): Value | undefined {
    const item = this.itemNodes[position]
    return item === undefined ? undefined : this.tree.value(item)
  }

  override markedAt(position: number): MarkedValue {
    return this.tree.marked(this.itemNodes[position]!)
  }

  override get marks(): Marks | undefined {
    return this.tree.collectionMarks(this.node)
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.tree.syntax
  }

  encloses(container: Container): boolean {
    return this.tree.isUnder(container, this.node)
  }

  isWrittenAs(other: Container): boolean {
    return this.tree.isWrittenAs(this.node, other)
  }
}

export class YamlDict extends Dict implements Enclosing, Written {
  readonly size: number
  /** The key of each entry. That of a merged entry is in the mapping that it comes from. */
  readonly keyNodes: readonly number[]
  private readonly finder: Pick<KeyTable, 'positionOf'> | undefined

  constructor(
    readonly tree: YamlTree,
    readonly node: number,
  ) {
    super()
    const known = tree.table.has(node, IS_IRREGULAR) ? irregularEntries(tree, node) : tree.largeMappings?.get(node)
    this.keyNodes = known?.keys ?? tree.table.children(node)
    this.finder = known?.keyTable
    this.size = this.keyNodes.length
  }

  get(key: string): Value | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.valueAt(position)
  }

  override getMarked(key: string): MarkedValue | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.markedAt(position)
  }

  positionOf(key: string): number {
    const { finder, keyNodes, tree } = this
    if (finder) return finder.positionOf(key)
    for (let position = 0; position < keyNodes.length; position++)
      if (tree.isNamed(keyNodes[position]!, key)) return position
    return -1
  }

  keyAt(position: number): string {
    return this.tree.keyName(this.keyNodes[position]!)
  }

  valueAt(position: number): Value {
    return this.tree.value(this.tree.table.next(this.keyNodes[position]!))
  }

  override markedAt(position: number): MarkedValue {
    return this.tree.marked(this.tree.table.next(this.keyNodes[position]!))
  }

  override markedKey(key: string): MarkedKey {
    const node = this.keyNodes[this.positionOf(key)]
    return node === undefined ? key : this.tree.markedKey(node)
  }

  override get marks(): Marks | undefined {
    return this.tree.collectionMarks(this.node)
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.tree.syntax
  }

  encloses(container: Container): boolean {
    return this.tree.isUnder(container, this.node)
  }

  isWrittenAs(other: Container): boolean {
    return this.tree.isWrittenAs(this.node, other)
  }
}

interface Entries {
  readonly keys: readonly number[]
  readonly keyTable?: Pick<KeyTable, 'positionOf'>
}

/** A key keeps its first place. Its last written value wins, and else its first merged one. */
function irregularEntries(tree: YamlTree, mapping: number): Entries {
  const keys: number[] = []
  const positions = new Map<string, number>()
  const set = (key: number, overrides: boolean): void => {
    const name = tree.keyName(key)
    const position = positions.get(name)
    if (position === undefined) positions.set(name, keys.push(key) - 1)
    else if (overrides) keys[position] = key
  }
  for (const key of tree.table.children(mapping)) {
    if (!tree.isMergeKey(key)) set(key, true)
    else {
      for (const source of tree.mergedMappings(tree.table.next(key))!)
        for (const merged of (tree.view(source) as YamlDict).keyNodes) set(merged, false)
    }
  }
  return { keys, keyTable: { positionOf: (name) => positions.get(name) ?? -1 } }
}

/** The loaded collection that a container is, or was made from by updates. */
export function yamlOrigin({ origin }: Container): YamlList | YamlDict | undefined {
  return origin instanceof YamlList || origin instanceof YamlDict ? origin : undefined
}
