/** TOML's tables as values. A table keeps only where each of its pairs is, and parses one again when it is asked for. */
import { quoted } from '../../support/words.js'
import { KeyList, listOf } from '../../tree/built.js'
import { Marked, unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict, isContainer, List, MAX_TEXT_DEPTH, type Value } from '../../tree/value.js'
import { TOO_DEEP } from '../loader.js'
import { tomlMarks } from './marks.js'
import { TomlParser } from './parser.js'
import { invalid, isLong, TomlFault, type KeyPart, type PairNode, type SectionNode, type ValueNode } from './nodes.js'

/** A table; a list of `[[tables]]`; or for a pair, where the blank and comment lines before it start. */
type Member = TomlTable | TomlTable[] | number

/** Where each decoded array that has comments inside it is written. */
export const commentedArrays = new WeakMap<List, { text: string; node: Extract<ValueNode, { type: 'array' }> }>()

/** A `#` in a string may be taken for one. */
export function hasInnerComments(text: string, { type, range }: ValueNode): boolean {
  const written = text.slice(...range)
  const hash = written.indexOf('#')
  return type !== 'scalar' && hash >= 0 && written.includes('\n', hash)
}

export class TomlTable extends Dict {
  /** An implied table is only named by a deeper header, and may still get one of its own. */
  definedBy: 'header' | 'dots' | 'implication' = 'implication'
  headerStart: number | undefined
  /** The start of the line after the last statement of its section. */
  sectionEnd: number | undefined
  readonly members = new Map<string, Member>()
  private keyList: KeyList | undefined
  /** By offset, the pairs that would take long to parse again. */
  private longPairs: Map<number, PairNode> | undefined
  /** By position, so that a container is the same one each time. */
  private decoded: MarkedValue[] | undefined

  constructor(
    readonly text: string,
    private readonly depth: number,
  ) {
    super()
  }

  get size(): number {
    return this.members.size
  }

  get(key: string): Value | undefined {
    return unmarked(this.getMarked(key))
  }

  override getMarked(key: string): MarkedValue | undefined {
    const member = this.members.get(key)
    return member === undefined || member instanceof TomlTable ? member : this.markedAt(this.positionOf(key))
  }

  positionOf(key: string): number {
    return this.ownKeys().positionOf(key)
  }

  keyAt(position: number): string {
    return this.ownKeys().names[position]!
  }

  valueAt(position: number): Value {
    return unmarked(this.markedAt(position))
  }

  override markedAt(position: number): MarkedValue {
    const member = this.members.get(this.keyAt(position))!
    if (member instanceof TomlTable) return member
    this.decoded ??= new Array<MarkedValue>(this.size)
    return (this.decoded[position] ??= Array.isArray(member)
      ? listOf(member)
      : this.decode(this.pairAt(member).value, this.depth + 1))
  }

  pairAt(offset: number): PairNode {
    return this.longPairs?.get(offset) ?? new TomlParser(this.text, offset).pair(0)
  }

  /** The table that a header opens. Call it on the root. */
  open({ key: { keys }, isListItem, range }: SectionNode): TomlTable {
    const parent = this.descend(keys, 'implication')
    const last = keys.at(-1)!
    const member = parent.members.get(last.name)
    const isImplied = member instanceof TomlTable && member.definedBy === 'implication'
    if (member !== undefined && !(isListItem ? Array.isArray(member) : isImplied)) throw clash(last)
    const table = isImplied ? member : parent.newTable(last, isListItem ? 2 : 1)
    if (Array.isArray(member)) member.push(table)
    else parent.members.set(last.name, isListItem ? [table] : table)
    table.definedBy = 'header'
    table.headerStart = range[0]
    return table
  }

  /** Adds a pair that can be parsed again from `offset`. If that repeats a key, it gives the earlier pair's offset. */
  add(pair: PairNode, offset: number, isChecked = false): number | undefined {
    const { keys } = pair.key
    const parent = this.descend(keys, 'dots')
    const last = keys[keys.length - 1]!
    const earlier = parent.members.get(last.name)
    if (typeof earlier === 'object') throw clash(last)
    parent.members.set(last.name, offset)
    if (isLong(pair)) (parent.longPairs ??= new Map()).set(offset, pair)
    if (!isChecked) parent.check(pair.value, parent.depth + 1)
    return earlier
  }

  /** Adds a pair whose key has no dots and whose value has no tables. False, with nothing done, if more must be checked. */
  addPlain(key: string, offset: number): boolean {
    if (this.members.has(key) || this.depth === MAX_TEXT_DEPTH) return false
    this.members.set(key, offset)
    return true
  }

  /** Goes down all but the last part of a key, and makes the tables that are missing. */
  private descend(keys: readonly KeyPart[], by: 'dots' | 'implication', position = 0): TomlTable {
    if (position === keys.length - 1) return this
    const part = keys[position]!
    const member = this.members.get(part.name) ?? this.newTable(part, 1)
    if (typeof member === 'number') throw clash(part)
    if (by === 'dots' && (Array.isArray(member) || member.definedBy === 'header')) throw clash(part)
    this.members.set(part.name, member)
    const table = Array.isArray(member) ? member.at(-1)! : member
    if (by === 'dots') table.definedBy = by
    return table.descend(keys, by, position + 1)
  }

  private newTable({ range }: KeyPart, levels: number): TomlTable {
    if (this.depth + levels > MAX_TEXT_DEPTH) throw new TomlFault(TOO_DEEP, range[0])
    return new TomlTable(this.text, this.depth + levels)
  }

  /** Finds the clashes inside inline tables. */
  private check(node: ValueNode, depth: number): void {
    if (node.type === 'scalar') return
    if (depth > MAX_TEXT_DEPTH) throw new TomlFault(TOO_DEEP, node.range[0])
    if (node.type === 'array') for (const element of node.elements) this.check(element, depth + 1)
    else this.inlineTable(node.body, depth)
  }

  private inlineTable(pairs: readonly PairNode[], depth: number, isChecked = false): TomlTable {
    const table = new TomlTable(this.text, depth)
    for (const pair of pairs)
      if (table.add(pair, pair.range[0], isChecked) !== undefined) throw clash(pair.key.keys.at(-1)!)
    return table
  }

  private decode(node: ValueNode, depth: number): MarkedValue {
    if (node.type === 'inline-table') return this.inlineTable(node.body, depth, true)
    if (node.type === 'array') {
      const decodeAt = (position: number): MarkedValue => this.decode(node.elements.at(position)!, depth + 1)
      const list = isLong(node)
        ? new LongArray(node.elements.length, decodeAt)
        : listOf(Array.from(node.elements, (element) => this.decode(element, depth + 1)))
      if (hasInnerComments(this.text, node)) commentedArrays.set(list, { text: this.text, node })
      return list
    }
    const marks = tomlMarks(node, this.text)
    return marks ? new Marked(node.value, marks) : node.value
  }

  private ownKeys(): KeyList {
    return (this.keyList ??= new KeyList([...this.members.keys()]))
  }
}

/** Decodes an item when it is asked for. */
class LongArray extends List {
  /** By position, so that a container is the same one each time. */
  private containers: (MarkedValue | undefined)[] | undefined

  constructor(
    readonly size: number,
    private readonly decodeAt: (position: number) => MarkedValue,
  ) {
    super()
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    const item = this.containers?.[position] ?? this.decodeAt(position)
    if (isContainer(item)) (this.containers ??= new Array<undefined>(this.size))[position] = item
    return item
  }
}

export function clash({ name, range }: KeyPart): TomlFault {
  return invalid(`duplicate key ${quoted(name)}: it is already defined`, range[0])
}
