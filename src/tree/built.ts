import { Dict, List, type Value } from './value.js'

/** Up to this many keys, a scan is quicker than a hash table. */
const SCAN_LIMIT = 12

/** V8 ends the whole process when an array grows much past this. */
const MAX_ITEMS = 100_000_000

/** For a list whose length an expression decides, perhaps without end. */
export function checkListSize(size: number): void {
  if (size > MAX_ITEMS) throw new RangeError('a list may have at most 100 million items')
}

/** Distinct keys in order. Objects of one shape, such as the rows of a table, share one. */
export class KeyList {
  constructor(
    readonly names: readonly string[],
    private positions?: Map<string, number>,
  ) {}

  positionOf(key: string): number {
    const { names } = this
    if (names.length <= SCAN_LIMIT) return names.indexOf(key)
    this.positions ??= positionsOf(names)
    return this.positions.get(key) ?? -1
  }
}

function positionsOf(names: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>()
  for (let position = 0; position < names.length; position++) positions.set(names[position]!, position)
  return positions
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

  override keys(): readonly string[] {
    return this.keyList.names
  }

  override values(): readonly Value[] {
    return this.array
  }

  override get origin(): Dict {
    return this.ancestor ?? this
  }
}

/** Takes the array over: the caller must not change it afterwards. `madeFrom` is the list that this one revises. */
export function listOf(items: readonly Value[], madeFrom?: List): List {
  return new BuiltList(items, madeFrom?.origin)
}

/** Takes `values` over. There is one for each key. */
export function dictOf(keys: KeyList, values: readonly Value[], madeFrom?: Dict): Dict {
  return new BuiltDict(keys, values, madeFrom?.origin)
}

/** The keys of an object, in the form that `dictOf` takes. */
export function keyListOf(dict: Dict): KeyList {
  return dict instanceof BuiltDict ? dict.keyList : new KeyList(dict.keys())
}

/** Gathers entries. A repeated key keeps its first place and takes its last value. Not to be used after `build`. */
export class DictBuilder {
  private readonly names: string[] = []
  private readonly values: Value[] = []
  private positions: Map<string, number> | undefined

  get size(): number {
    return this.names.length
  }

  get(key: string): Value | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.values[position]
  }

  set(key: string, value: Value): this {
    const position = this.positionOf(key)
    if (position >= 0) {
      this.values[position] = value
      return this
    }
    this.positions?.set(key, this.names.length)
    this.names.push(key)
    this.values.push(value)
    if (this.names.length > SCAN_LIMIT) this.positions ??= positionsOf(this.names)
    return this
  }

  build(madeFrom?: Dict): Dict {
    return dictOf(new KeyList(this.names, this.positions), this.values, madeFrom)
  }

  private positionOf(key: string): number {
    return this.positions ? (this.positions.get(key) ?? -1) : this.names.indexOf(key)
  }
}

export function dictFromEntries(entries: Iterable<readonly [string, Value]>, madeFrom?: Dict): Dict {
  const builder = new DictBuilder()
  for (const [key, value] of entries) builder.set(key, value)
  return builder.build(madeFrom)
}

export const EMPTY_LIST: List = listOf([])
export const EMPTY_DICT: Dict = dictFromEntries([])
