/** Lists and objects as views on indexed JSON. A child is decoded when it is asked for, and not kept. */
import { viewOf } from '../../support/byte-ranges.js'
import { claimMemory } from '../../support/memory.js'
import { DictBuilder } from '../built.js'
import { Dict, List, type Container, type Value } from '../value.js'
import type { Syntax } from '../written.js'
import {
  END,
  IRREGULAR,
  NEXT,
  NODE_WORDS,
  REPEATS_KEY,
  SIZE,
  SIZE_MASK,
  START,
  type IndexedText,
} from './index-format.js'
import { OUTLINE_LIMIT } from './outline.js'
import { RecordView } from './record-view.js'
import {
  CAPITAL_I,
  CAPITAL_N,
  decodeNumber,
  decodeString,
  isOpening,
  OPEN_DICT,
  OPEN_LIST,
  QUOTE,
  skipFiller,
  skipScalar,
  skipString,
  spells,
} from './tokens.js'

/** A container with this many children has one lasting view, so that its lookup tables are built once. */
const LARGE = 128
/** A cursor notes where every such child is, to come back to it. */
const MARK_STRIDE = 32
/** An object builds a table of its keys after this many lookups. */
const SCANS_BEFORE_TABLE = 24

let textCount = 0

export class JsonText implements IndexedText {
  readonly id = textCount++
  syntax: Syntax<Container> | undefined = undefined
  private largeViews: Map<number, List | Dict> | undefined = undefined
  private knownView: DataView | undefined = undefined

  constructor(
    readonly bytes: Buffer,
    readonly nodes: Uint32Array,
    readonly offset: number = 0,
  ) {}

  get view(): DataView {
    return (this.knownView ??= viewOf(this.bytes))
  }

  valueAt(at: number, node: number): Value {
    claimMemory()
    const first = this.bytes[at]!
    if (first === QUOTE) return decodeString(this.bytes, at)
    if (first <= 0x39) return decodeNumber(this.bytes, at)
    if (first === OPEN_DICT || first === OPEN_LIST) return this.container(node)
    if (first === CAPITAL_N || first === CAPITAL_I) return first === CAPITAL_N ? NaN : Infinity
    return first === 0x6e ? null : first === 0x74
  }

  container(node: number): List | Dict {
    const sizeWord = this.nodes[node * NODE_WORDS + SIZE]!
    const size = sizeWord & SIZE_MASK
    let view = size < LARGE ? undefined : this.largeViews?.get(node)
    if (view) return view
    if (this.bytes[this.startOf(node)] === OPEN_LIST) view = new ListView(this, node, size)
    else if (sizeWord & REPEATS_KEY) view = new DedupedDictView(this, node)
    else view = size < OUTLINE_LIMIT ? new RecordView(this, node, size) : new DictView(this, node, size)
    if (size >= LARGE) (this.largeViews ??= new Map()).set(node, view)
    return view
  }

  startOf(node: number): number {
    return this.nodes[node * NODE_WORDS + START]!
  }

  endOf(node: number): number {
    return this.nodes[node * NODE_WORDS + END]!
  }

  sizeOf(node: number): number {
    return this.nodes[node * NODE_WORDS + SIZE]! & SIZE_MASK
  }

  isRegular(node: number): boolean {
    return (this.nodes[node * NODE_WORDS + SIZE]! & IRREGULAR) === 0
  }
}

/** Walks the children of one container as they are written. Offsets are into `text.bytes`. */
export class Cursor {
  position = 0
  /** Where the child starts: at its key, in an object. After the last child, at the closing bracket. */
  start: number
  /** The first container that opens at or after `start`. */
  private nextNode: number
  private readonly isDict: boolean
  private marks: number[] | undefined = undefined

  constructor(
    private readonly text: IndexedText,
    private readonly node: number,
  ) {
    const opening = text.startOf(node)
    this.isDict = text.bytes[opening] === OPEN_DICT
    this.start = skipFiller(text.bytes, opening + 1)
    this.nextNode = node + 1
  }

  get valueStart(): number {
    const { bytes } = this.text
    return this.isDict ? skipFiller(bytes, skipString(bytes, this.start)) : this.start
  }

  get valueEnd(): number {
    const at = this.valueStart
    return isOpening(this.text.bytes[at]!) ? this.text.endOf(this.nextNode) : skipScalar(this.text.bytes, at)
  }

  get key(): string {
    claimMemory()
    return decodeString(this.text.bytes, this.start)
  }

  get value(): Value {
    return this.text.valueAt(this.valueStart, this.nextNode)
  }

  advance(): void {
    const { bytes, nodes } = this.text
    let at = this.valueStart
    if (isOpening(bytes[at]!)) {
      at = nodes[this.nextNode * NODE_WORDS + END]!
      this.nextNode = nodes[this.nextNode * NODE_WORDS + NEXT]!
    } else at = skipScalar(bytes, at)
    this.start = skipFiller(bytes, at)
    if (++this.position % MARK_STRIDE === 0) {
      this.marks ??= []
      if (this.marks.length < (2 * this.position) / MARK_STRIDE) this.marks.push(this.start, this.nextNode)
    }
  }

  moveTo(position: number): this {
    if (position < this.position || position > this.position + MARK_STRIDE) this.jumpNear(position)
    if (!this.isDict && position > this.position + MARK_STRIDE) this.leapTowards(position - 1)
    while (this.position < position) this.advance()
    return this
  }

  /** Passes items of a list by the index, for as long as they are containers. `goal` is the position of an item. */
  private leapTowards(goal: number): void {
    const { bytes, nodes } = this.text
    const marks = (this.marks ??= [])
    let { position, start, nextNode } = this
    while (position < goal && nodes[nextNode * NODE_WORDS + START] === start) {
      start = nodes[nextNode * NODE_WORDS + END]!
      nextNode = nodes[nextNode * NODE_WORDS + NEXT]!
      // With only a comma between two containers, the bytes need no look.
      start = nodes[nextNode * NODE_WORDS + START] === start + 1 ? start + 1 : skipFiller(bytes, start)
      if (++position * 2 === (marks.length + 2) * MARK_STRIDE) marks.push(start, nextNode)
    }
    this.position = position
    this.start = start
    this.nextNode = nextNode
  }

  private jumpNear(position: number): void {
    const mark = Math.min(Math.floor(position / MARK_STRIDE), (this.marks?.length ?? 0) / 2)
    this.position = mark * MARK_STRIDE
    this.start = mark ? this.marks![2 * mark - 2]! : skipFiller(this.text.bytes, this.text.startOf(this.node) + 1)
    this.nextNode = mark ? this.marks![2 * mark - 1]! : this.node + 1
  }
}

class ListView extends List {
  private cursor: Cursor | undefined = undefined

  constructor(
    readonly text: IndexedText,
    readonly node: number,
    readonly size: number,
  ) {
    super()
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.text.syntax
  }

  at(position: number): Value | undefined {
    if (!(position >= 0 && position < this.size)) return undefined
    return (this.cursor ??= new Cursor(this.text, this.node)).moveTo(position).value
  }
}

/** An object with too many entries for an outline. */
class DictView extends Dict {
  private cursor: Cursor | undefined = undefined
  private scans = 0
  private positions: Map<string, number> | undefined = undefined

  constructor(
    readonly text: IndexedText,
    readonly node: number,
    readonly size: number,
  ) {
    super()
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.text.syntax
  }

  get(key: string): Value | undefined {
    if (++this.scans > SCANS_BEFORE_TABLE) {
      const position = this.positionOf(key)
      return position < 0 ? undefined : this.valueAt(position)
    }
    // The cursor's walk, with nothing allocated.
    const { bytes, nodes } = this.text
    let at = nodes[this.node * NODE_WORDS + START]! + 1
    let nextNode = this.node + 1
    for (let left = this.size; left > 0; left--) {
      at = skipFiller(bytes, at)
      const isMatch = spells(bytes, at, key)
      at = skipFiller(bytes, skipString(bytes, at))
      if (isMatch) return this.text.valueAt(at, nextNode)
      if (isOpening(bytes[at]!)) {
        at = nodes[nextNode * NODE_WORDS + END]!
        nextNode = nodes[nextNode * NODE_WORDS + NEXT]!
      } else at = skipScalar(bytes, at)
    }
    return undefined
  }

  positionOf(key: string): number {
    if (++this.scans > SCANS_BEFORE_TABLE) {
      this.positions ??= new Map(this.keys().map((name, position) => [name, position]))
      return this.positions.get(key) ?? -1
    }
    for (let position = 0; position < this.size; position++) {
      if (spells(this.text.bytes, this.entry(position).start, key)) return position
    }
    return -1
  }

  keyAt(position: number): string {
    return this.entry(position).key
  }

  valueAt(position: number): Value {
    return this.entry(position).value
  }

  private entry(position: number): Cursor {
    return (this.cursor ??= new Cursor(this.text, this.node)).moveTo(position)
  }
}

/** An object that repeats a key has fewer entries than its text, so it is decoded at once. */
class DedupedDictView extends Dict {
  readonly size: number
  private readonly decoded: Dict

  constructor(
    readonly text: IndexedText,
    readonly node: number,
  ) {
    super()
    const builder = new DictBuilder()
    const written = text.sizeOf(node)
    for (const cursor = new Cursor(text, node); cursor.position < written; cursor.advance()) {
      builder.set(cursor.key, cursor.value)
    }
    this.decoded = builder.build()
    this.size = this.decoded.size
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.text.syntax
  }

  get(key: string): Value | undefined {
    return this.decoded.get(key)
  }

  positionOf(key: string): number {
    return this.decoded.positionOf(key)
  }

  keyAt(position: number): string {
    return this.decoded.keyAt(position)
  }

  valueAt(position: number): Value {
    return this.decoded.valueAt(position)
  }
}

/** Where a container that was loaded from JSON lies in its text. */
export interface JsonSpan {
  readonly text: IndexedText
  readonly node: number
}

export function jsonSpanOf(value: Value | undefined): JsonSpan | undefined {
  if (value instanceof RecordView || value instanceof ListView) return value
  return value instanceof DictView || value instanceof DedupedDictView ? value : undefined
}
