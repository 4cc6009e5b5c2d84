/** The nodes of the index as the splicer sees them. They are made as they are asked for. */
import type { Span } from '../../../edit/text/pieces.js'
import { claimMemory } from '../../../support/memory.js'
import { unmarked, type MarkedValue } from '../../../tree/marks.js'
import type { Value } from '../../../tree/value.js'
import { ALIAS, BLOCK_LIST, BLOCK_MAP, BLOCK_TEXT, DOUBLE, EMPTY, FLOW_LIST, FLOW_MAP } from '../index/table.js'
import { IS_EXPLICIT, IS_IRREGULAR, isCollectionForm, isMapForm, LACKS_COLON, PLAIN, SINGLE } from '../index/table.js'
import { YamlDict, type YamlTree } from '../index/tree.js'

export type Form = 'empty' | 'plain' | 'single' | 'double' | 'block-text' | 'alias' | 'block' | 'flow'

const FORMS: Readonly<Record<number, Form>> = {
  [EMPTY]: 'empty',
  [PLAIN]: 'plain',
  [SINGLE]: 'single',
  [DOUBLE]: 'double',
  [BLOCK_TEXT]: 'block-text',
  [ALIAS]: 'alias',
  [BLOCK_LIST]: 'block',
  [BLOCK_MAP]: 'block',
  [FLOW_LIST]: 'flow',
  [FLOW_MAP]: 'flow',
}

/** An item of a list, or a key with its value. */
export interface Entry extends Span {
  readonly key?: Slot
  /** Undefined for an item, and for a merge key. */
  readonly name?: string
  readonly slot: Slot
  /** False for a key with no `:`. */
  readonly hasValue: boolean
}

/** The place of one node. The span is its own text, without anchor, tag, comments or last line end. */
export class Slot implements Span {
  readonly form: Form
  /** Just past the `:`, `-` or `---` that introduces it. */
  readonly from: number
  readonly start: number
  readonly end: number
  /** Where its anchor and tag are written. */
  readonly properties: readonly Span[]
  readonly anchor: string | undefined
  readonly tag: string | undefined
  private madeEntries: readonly Entry[] | undefined

  constructor(
    readonly tree: YamlTree,
    readonly node: number,
  ) {
    claimMemory()
    const { table } = tree
    const properties = table.propertiesOf(node)
    this.form = FORMS[table.form(node)]!
    this.from = table.from(node)
    this.start = table.start(node)
    this.end = table.end(node)
    this.properties = properties?.spans ?? []
    this.anchor = properties?.anchor
    this.tag = properties?.tag
  }

  get value(): Value {
    return unmarked(this.marked)
  }

  get marked(): MarkedValue {
    return this.tree.marked(this.node)
  }

  /** Where its anchor and tag end; without them, `from`. */
  get propertiesEnd(): number {
    return this.properties.at(-1)?.end ?? this.from
  }

  /** As written, with merge keys and repeated ones. */
  get entries(): readonly Entry[] {
    const { table } = this.tree
    return (this.madeEntries ??= isCollectionForm(table.form(this.node))
      ? table.children(this.node).map((child) => this.entryOf(child))
      : [])
  }

  /** The entry that gives a collection's child at a position. Undefined if that child is merged in. */
  entryFor(position: number): Entry | undefined {
    const { tree, node } = this
    const view = tree.view(node)
    const child = view instanceof YamlDict ? view.keyNodes[position]! : view.itemNodes[position]!
    const isOwn = !tree.table.has(node, IS_IRREGULAR) || tree.table.children(node).includes(child)
    return isOwn ? this.entryOf(child) : undefined
  }

  private entryOf(child: number): Entry {
    const { tree } = this
    const { table } = tree
    if (!isMapForm(table.form(this.node))) {
      const slot = new Slot(tree, child)
      return { start: slot.from - (this.form === 'block' ? '-'.length : 0), end: slot.end, slot, hasValue: true }
    }
    const [key, slot] = [new Slot(tree, child), new Slot(tree, table.next(child))]
    return {
      start: key.from - (table.has(child, IS_EXPLICIT) ? '?'.length : 0),
      end: slot.end,
      key,
      name: tree.isMergeKey(child) ? undefined : tree.keyName(child),
      slot,
      hasValue: !table.has(slot.node, LACKS_COLON),
    }
  }
}
