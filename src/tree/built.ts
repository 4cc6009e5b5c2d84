import { claimMemory } from '../support/memory.js'
import { KeyList, positionsOf, SCAN_LIMIT, scanFor } from './key-list.js'
import {
  allUnmarked,
  hasMarked,
  Marked,
  marksOf,
  NO_MARKS,
  seenMarks,
  unmarked,
  type Comments,
  type MarkedKey,
  type MarkedValue,
  type Marks,
} from './marks.js'
import { Dict, isContainer, List, type Container, type Value } from './value.js'

export { KeyList }

/** V8 ends the whole process when an array grows much past this. */
const MAX_ITEMS = 100_000_000

/** For a list whose length an expression decides, perhaps without end. */
export function checkListSize(size: number): void {
  if (size > MAX_ITEMS) throw new RangeError('a list may have at most 100 million items')
}

/** V8 makes room for this many items when the first is pushed to an array. */
const FIRST_CAPACITY = 17

/** An array that was filled by `push`, without the spare room that would multiply the memory of a short one. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length < FIRST_CAPACITY / 2 ? items.slice() : items
}

class BuiltList extends List {
  readonly size: number

  constructor(
    private readonly array: readonly Value[],
    private readonly ancestor: List | undefined,
  ) {
    super()
    this.size = array.length
  }

  at(position: number): Value | undefined {
    return this.array[position]
  }

  override items(): readonly Value[] {
    return this.array
  }

  override markedAt(position: number): MarkedValue {
    return this.array[position]!
  }

  override markedItems(): readonly MarkedValue[] {
    return this.array
  }

  override get origin(): List {
    return this.ancestor ?? this
  }
}

class BuiltDict extends Dict {
  readonly size: number

  constructor(
    readonly keyList: KeyList,
    private readonly array: readonly Value[],
    private readonly ancestor: Dict | undefined,
  ) {
    super()
    this.size = array.length
  }

  get(key: string): Value | undefined {
    const position = this.keyList.positionOf(key)
    return position < 0 ? undefined : this.array[position]
  }

  positionOf(key: string): number {
    return this.keyList.positionOf(key)
  }

  keyAt(position: number): string {
    return this.keyList.names[position]!
  }

  valueAt(position: number): Value {
    return this.array[position]!
  }

  override markedAt(position: number): MarkedValue {
    return this.array[position]!
  }

  override getMarked(key: string): MarkedValue | undefined {
    const position = this.keyList.positionOf(key)
    return position < 0 ? undefined : this.array[position]
  }

  override get sharedKeys(): KeyList {
    return this.keyList
  }

  override keys(): readonly string[] {
    return this.keyList.names
  }

  override values(): readonly Value[] {
    return this.array
  }

  override markedValues(): readonly MarkedValue[] {
    return this.array
  }

  override get addedKeyMarks(): ReadonlyMap<string, Marked<string>> | undefined {
    return this.keyList.marked
  }

  override get origin(): Dict {
    return this.ancestor ?? this
  }
}

/** A list that has marks, or whose items have. It holds the items twice, so that plain access costs no more. */
class MarkedList extends BuiltList {
  constructor(
    private readonly marked: readonly MarkedValue[],
    ancestor: List | undefined,
    private readonly ownMarks?: Marks,
  ) {
    super(allUnmarked(marked), ancestor)
  }

  override markedAt(position: number): MarkedValue {
    return this.marked[position]!
  }

  override markedItems(): readonly MarkedValue[] {
    return this.marked
  }

  override get marks(): Marks | undefined {
    return this.ownMarks ?? super.marks
  }
}

class MarkedDict extends BuiltDict {
  constructor(
    keyList: KeyList,
    private readonly marked: readonly MarkedValue[],
    ancestor: Dict | undefined,
    private readonly ownMarks?: Marks,
  ) {
    super(keyList, allUnmarked(marked), ancestor)
  }

  override markedAt(position: number): MarkedValue {
    return this.marked[position]!
  }

  override getMarked(key: string): MarkedValue | undefined {
    return this.marked[this.keyList.positionOf(key)]
  }

  override markedValues(): readonly MarkedValue[] {
    return this.marked
  }

  override get marks(): Marks | undefined {
    return this.ownMarks ?? super.marks
  }
}

/** Takes the array over: the caller must not change it afterwards. `madeFrom` is the list that this one revises. */
export function listOf(items: readonly MarkedValue[], madeFrom?: List): List {
  claimMemory()
  const ancestor = madeFrom?.origin
  if (seenMarks.comments && madeFrom?.marks?.comments) return new MarkedList(items, ancestor, madeFrom.marks)
  return hasMarked(items) ? new MarkedList(items, ancestor) : new BuiltList(items as readonly Value[], ancestor)
}

/** Takes `values` over. There is one for each key. */
export function dictOf(keys: KeyList, values: readonly MarkedValue[], madeFrom?: Dict): Dict {
  claimMemory()
  const ancestor = madeFrom?.origin
  if (seenMarks.comments && madeFrom?.marks?.comments) return new MarkedDict(keys, values, ancestor, madeFrom.marks)
  return hasMarked(values)
    ? new MarkedDict(keys, values, ancestor)
    : new BuiltDict(keys, values as readonly Value[], ancestor)
}

/** As `dictOf`, for an object that has marks of its own. */
export function markedDictOf(keys: KeyList, values: readonly MarkedValue[], marks: Marks): Dict {
  return new MarkedDict(keys, values, undefined, marks)
}

/** The same children under other marks. The result is its own origin, so updates of it keep these marks. */
export function containerWithMarks(container: Container, marks: Marks): Container {
  if (marks.significance !== undefined) seenMarks.significant = true
  if (container instanceof List) return new MarkedList(container.markedItems(), undefined, marks)
  const builder = new DictBuilder()
  for (const key of container.keys()) builder.set(container.markedKey(key), null)
  return new MarkedDict(keyListOf(builder.build()), container.markedValues(), undefined, marks)
}

/** The value with these comments among its marks, or with none. A container keeps its origin, and its updates keep the comments. */
export function withComments(value: MarkedValue, comments: Comments | undefined): MarkedValue {
  if (comments === marksOf(value)?.comments) return value
  const marks = { ...(marksOf(value) ?? NO_MARKS), comments }
  const plain = unmarked(value)
  if (!isContainer(plain)) return new Marked(plain, marks)
  seenMarks.comments = true
  return plain instanceof List
    ? new MarkedList(plain.markedItems(), plain.origin, marks)
    : new MarkedDict(keyListOf(plain), plain.markedValues(), plain.origin, marks)
}

/** The keys of an object, in the form that `dictOf` takes. */
export function keyListOf(dict: Dict): KeyList {
  return dict.sharedKeys ?? new KeyList(dict.keys(), undefined, dict.addedKeyMarks)
}

/** Gathers entries. A repeated key keeps its first place and takes its last value. Not to be used after `build`. */
export class DictBuilder {
  private readonly names: string[] = []
  private readonly values: MarkedValue[] = []
  private markedKeys: Map<string, Marked<string>> | undefined
  private positions: Map<string, number> | undefined

  get size(): number {
    return this.names.length
  }

  get(key: string): Value | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : unmarked(this.values[position]!)
  }

  set(key: MarkedKey, value: MarkedValue): this {
    if (typeof key !== 'string') {
      this.markedKeys = (this.markedKeys ?? new Map<string, Marked<string>>()).set(key.value, key)
      key = key.value
    }
    const position = this.positionOf(key)
    if (position >= 0) {
      this.values[position] = value
      return this
    }
    claimMemory()
    this.positions?.set(key, this.names.length)
    this.names.push(key)
    this.values.push(value)
    if (this.names.length > SCAN_LIMIT) this.positions ??= positionsOf(this.names)
    return this
  }

  build(madeFrom?: Dict): Dict {
    const { names, positions, markedKeys, values } = this
    if (positions || markedKeys) return dictOf(new KeyList(names, positions, markedKeys), values, madeFrom)
    return dictOf(sharedKeyList(names), trimmed(values), madeFrom)
  }

  private positionOf(key: string): number {
    return this.positions ? (this.positions.get(key) ?? -1) : scanFor(this.names, key)
  }
}

/** The keys of the last small object of each size that was built. The next is often of the same shape. */
const lastKeyLists: KeyList[] = []

/** These keys, in a list that the last object of the same shape has too. */
export function sharedKeyList(names: readonly string[]): KeyList {
  if (names.length > SCAN_LIMIT) return new KeyList(names)
  const last = lastKeyLists[names.length]
  if (last && names.every((name, position) => name === last.names[position])) return last
  return (lastKeyLists[names.length] = new KeyList(trimmed(names)))
}

export function dictFromEntries(entries: Iterable<readonly [MarkedKey, MarkedValue]>, madeFrom?: Dict): Dict {
  const builder = new DictBuilder()
  for (const [key, value] of entries) builder.set(key, value)
  return builder.build(madeFrom)
}

export const EMPTY_LIST: List = listOf([])
export const EMPTY_DICT: Dict = dictFromEntries([])
