/** TOML's tables as values. A table keeps only where each of its pairs is, and parses one again when it is asked for. */
import { quoted } from '../../support/words.js'
import { KeyList } from '../../tree/built.js'
import { Marked, unmarked, type MarkedValue } from '../../tree/marks.js'
import { Dict, isContainer, List, MAX_TEXT_DEPTH, type Container, type Value } from '../../tree/value.js'
import type { Syntax } from '../../tree/written.js'
import { TOO_DEEP } from '../loader.js'
import { tomlMarks } from './marks.js'
import { TomlParser } from './parser.js'
import {
  invalid,
  isLong,
  TomlFault,
  type ArrayNode,
  type InlineTableNode,
  type KeyPart,
  type PairNode,
  type SectionNode,
  type ValueNode,
} from './nodes.js'

/** A table; a list of `[[tables]]`; or for a pair, where the blank and comment lines before it start. */
type Member = TomlTable | TomlTable[] | number

/** What the containers of one text share. */
export interface TomlText {
  readonly text: string
  readonly syntax?: Syntax<Container>
}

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
  /** The start of the line after the statement that is before its header. */
  headerFloor: number | undefined
  /** Where its brace is, if it is an inline table. */
  bracketAt: number | undefined
  /** The start of the line after the last statement of its section. */
  sectionEnd: number | undefined
  readonly members = new Map<string, Member>()
  private keyList: KeyList | undefined
  /** By offset, the pairs that would take long to parse again. */
  private longPairs: Map<number, PairNode> | undefined
  /** By position, so that a container is the same one each time. */
  private decoded: MarkedValue[] | undefined

  constructor(
    private readonly home: TomlText,
    private readonly depth: number,
    /** Whether its pairs stand between braces. */
    readonly isInline = false,
  ) {
    super()
  }

  get text(): string {
    return this.home.text
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.home.syntax
  }

  get isRoot(): boolean {
    return this.depth === 1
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
      ? new TomlList(this.home, member.length, (at) => member[at]!)
      : this.decode(this.pairAt(member).value, this.depth + 1))
  }

  pairAt(offset: number): PairNode {
    return this.longPairs?.get(offset) ?? new TomlParser(this.text, offset).pair(0)
  }

  /** The table that a header opens. Call it on the root. */
  open({ key: { keys }, isListItem, range }: SectionNode, floor: number): TomlTable {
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
    table.headerFloor = floor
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
    return new TomlTable(this.home, this.depth + levels, this.isInline)
  }

  /** Finds the clashes inside inline tables. */
  private check(node: ValueNode, depth: number): void {
    if (node.type === 'scalar') return
    if (depth > MAX_TEXT_DEPTH) throw new TomlFault(TOO_DEEP, node.range[0])
    if (node.type === 'array') for (const element of node.elements) this.check(element, depth + 1)
    else this.inlineTable(node, depth)
  }

  private inlineTable({ body, range }: InlineTableNode, depth: number, isChecked = false): TomlTable {
    const table = new TomlTable(this.home, depth, true)
    table.bracketAt = range[0]
    for (const pair of body)
      if (table.add(pair, pair.range[0], isChecked) !== undefined) throw clash(pair.key.keys.at(-1)!)
    return table
  }

  private decode(node: ValueNode, depth: number): MarkedValue {
    if (node.type === 'inline-table') return this.inlineTable(node, depth, true)
    if (node.type === 'array') {
      if (isLong(node))
        return new TomlList(
          this.home,
          node.elements.length,
          (at) => this.decode(node.elements.at(at)!, depth + 1),
          node,
        )
      return shortArray(
        this.home,
        Array.from(node.elements, (element) => this.decode(element, depth + 1)),
        node.range[0],
      )
    }
    const marks = tomlMarks(node, this.text)
    return marks ? new Marked(node.value, marks) : node.value
  }

  private ownKeys(): KeyList {
    return (this.keyList ??= new KeyList([...this.members.keys()]))
  }
}

/** The nodes of a short array would take many times the room of its items, and are quickly parsed again. */
function shortArray(home: TomlText, items: readonly MarkedValue[], start: number): TomlList {
  return new TomlList(home, items.length, (at) => items[at]!, start)
}

/** An array, or a list of `[[tables]]`. */
export class TomlList extends List {
  /** By position, so that a container is the same one each time. */
  private containers: (MarkedValue | undefined)[] | undefined

  /** For an array, `written` is its node, or the offset from which that can be parsed. */
  constructor(
    readonly home: TomlText,
    readonly size: number,
    private readonly decodeAt: (position: number) => MarkedValue,
    private readonly written?: ArrayNode | number,
  ) {
    super()
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.home.syntax
  }

  get bracketAt(): number | undefined {
    return typeof this.written === 'object' ? this.written.range[0] : this.written
  }

  get node(): ArrayNode | undefined {
    const { written, home } = this
    return typeof written === 'number' ? (new TomlParser(home.text, written).value(0) as ArrayNode) : written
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
