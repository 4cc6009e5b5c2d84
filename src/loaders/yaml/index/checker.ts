/** The rules that go beyond syntax, for a table from either reader: aliases, merge keys, repeated keys and depth. */
import { quoted } from '../../../support/words.js'
import { seenMarks } from '../../../tree/marks.js'
import { MAX_TEXT_DEPTH } from '../../../tree/value.js'
import { TOO_DEEP } from '../../loader.js'
import { isTypeTag, ZERO_LED } from '../marks.js'
import { hashOf, KeyTable } from './key-table.js'
import { Fault } from './reference.js'
import {
  ALIAS,
  FLOW_MAP,
  HAS_PROPERTIES,
  IS_IRREGULAR,
  IS_VERBATIM,
  isCollectionForm,
  isMapForm,
  PLAIN,
} from './table.js'
import type { NodeTable } from './table.js'
import { YamlTree } from './tree.js'

const MAX_ALIASED_NODES = 10_000_000
/** Up to this many keys, comparing each with each is quicker than a hash table. */
const FEW_KEYS = 16
/** The keys of the small mapping that is being checked, and their hashes. */
const [fewKeys, fewHashes] = [new Int32Array(FEW_KEYS), new Int32Array(FEW_KEYS)]
const DIGIT_ZERO = 0x30

interface Anchor {
  readonly node: number
  /** The number of nodes under it, aliases expanded. Undefined while the node itself is being checked. */
  weight?: number
}

/** Throws a `Fault`, or tells `warn` of what only a strict reading refuses. */
export function checkedTree(
  table: NodeTable,
  isStrict: boolean,
  warn: (fault: Fault, repeatedKey?: string) => void,
): YamlTree {
  const checker = new Checker(table, isStrict, warn)
  checker.check(0, 1)
  return checker.tree
}

class Checker {
  readonly tree: YamlTree
  private anchors: Map<string, Anchor> | undefined
  /** How many nodes the aliases so far stand for. */
  private aliasedCount = 0

  constructor(
    private readonly table: NodeTable,
    private readonly isStrict: boolean,
    private readonly warn: (fault: Fault, repeatedKey?: string) => void,
  ) {
    this.tree = new YamlTree(table)
  }

  check(node: number, depth: number): void {
    const { table } = this
    const anchor = table.has(node, HAS_PROPERTIES) ? this.noteProperties(node) : undefined
    const aliasedBefore = this.aliasedCount
    const form = table.form(node)
    if (form === PLAIN) {
      if (table.text.charCodeAt(table.start(node)) <= DIGIT_ZERO) this.noteLeadingZero(node)
    } else if (form === ALIAS) this.resolve(node)
    else if (isCollectionForm(form)) this.checkCollection(node, form, depth)
    if (anchor) anchor.weight = table.next(node) - node + this.aliasedCount - aliasedBefore
  }

  private checkCollection(node: number, form: number, depth: number): void {
    const { table } = this
    const start = table.start(node)
    if (depth > MAX_TEXT_DEPTH) throw new Fault(TOO_DEEP, start)
    if (form === FLOW_MAP && !this.isStrict && table.text.startsWith('{{', start))
      throw new Fault('', start, 'template')
    let count = 0
    for (let child = node + 1, last = table.next(node); child < last; child = table.next(child), count++)
      this.check(child, depth + 1)
    if (isMapForm(form) && !this.hasPlainKeys(node, count / 2)) this.checkIrregular(node)
  }

  private noteProperties(node: number): Anchor | undefined {
    const { anchor: name, tag } = this.table.propertiesOf(node)!
    if (tag !== undefined) this.tree.taggedNodes.push(node)
    if (tag !== undefined && !isTypeTag(tag)) seenMarks.significant = true
    if (name === undefined) return undefined
    this.tree.linkedNodes.push(node)
    const anchor = { node }
    this.anchors ??= new Map()
    this.anchors.set(name, anchor)
    return anchor
  }

  private noteLeadingZero(node: number): void {
    const { table } = this
    if (!ZERO_LED.test(table.text.slice(table.start(node), table.end(node)))) return
    this.tree.hasLeadingZeros = seenMarks.significant = true
  }

  private resolve(alias: number): void {
    const { table } = this
    const start = table.start(alias)
    const name = table.text.slice(start + 1, table.end(alias))
    const anchor = this.anchors?.get(name)
    if (!anchor) throw new Fault(`invalid YAML: the alias *${name} has no anchor before it`, start)
    if (anchor.weight === undefined)
      throw new Fault(`the alias *${name} is circular: it is inside the node that it names`, start)
    this.aliasedCount += anchor.weight
    if (this.aliasedCount > MAX_ALIASED_NODES)
      throw new Fault('the aliases expand to more than the limit of 10 million nodes', start)
    table.setExtra(alias, anchor.node)
    this.tree.linkedNodes.push(alias)
    this.tree.hasAliases = true
  }

  /** Whether a mapping surely has neither a merge key nor a repeated one. A large one is given its hash table. */
  private hasPlainKeys(mapping: number, size: number): boolean {
    const { table, tree } = this
    if (size > FEW_KEYS) {
      const keys = table.children(mapping)
      const keyTable = new KeyTable(size, (position) => tree.keyName(keys[position]!))
      tree.largeMappings ??= new Map()
      tree.largeMappings.set(mapping, { keys, keyTable })
      return keys.every((key, position) => !tree.isMergeKey(key) && keyTable.add(position, this.keyHash(key)))
    }
    for (let position = 0, key = mapping + 1; position < size; position++, key = table.next(table.next(key))) {
      if (tree.isMergeKey(key)) return false
      const hash = size === 1 ? 0 : this.keyHash(key)
      for (let earlier = 0; earlier < position; earlier++)
        if (fewHashes[earlier] === hash && tree.keyName(fewKeys[earlier]!) === tree.keyName(key)) return false
      fewHashes[position] = hash
      fewKeys[position] = key
    }
    return true
  }

  private keyHash(key: number): number {
    const { table } = this
    const isItsText = table.form(key) === PLAIN && table.has(key, IS_VERBATIM)
    return isItsText ? hashOf(table.text, table.start(key), table.end(key)) : hashOf(this.tree.keyName(key))
  }

  private checkIrregular(mapping: number): void {
    const { table, tree } = this
    table.setFlag(mapping, IS_IRREGULAR)
    tree.largeMappings?.delete(mapping)
    const seen = new Set<string>()
    let hasMerge = false
    for (const key of table.children(mapping)) {
      const at = table.start(key)
      if (tree.isMergeKey(key)) {
        if (!tree.mergedMappings(table.next(key)))
          throw new Fault('invalid YAML: a merge key (<<) takes a mapping, or a list of them', at)
        if (hasMerge)
          this.warn(new Fault('duplicate merge key (<<); both are merged, and the first one wins', at), '<<')
        hasMerge = true
        continue
      }
      const name = tree.keyName(key)
      if (seen.has(name) && this.isStrict) throw new Fault(`invalid YAML: duplicate key ${quoted(name)}`, at)
      if (seen.has(name)) this.warn(new Fault(`duplicate key ${quoted(name)}; the last one wins`, at), name)
      seen.add(name)
    }
  }
}
