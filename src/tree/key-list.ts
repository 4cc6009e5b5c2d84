import { compareStrings } from './compare-strings.js'
import { Marked, type MarkedKey } from './scalar.js'

/** Up to this many keys, a scan is quicker than a hash table. */
export const SCAN_LIMIT = 12

/** A list holds those that were made from it, so a loop that adds and deletes keys must not lengthen that line forever. */
const MOST_GENERATIONS = 64

/** The keys by code point, and where each of them stands in the object. */
export interface KeyOrder {
  readonly names: readonly string[]
  readonly positions: readonly number[]
}

/**
 * Distinct keys in order. Objects of one shape, such as the rows of a table, share one, and with it whatever is worked
 * out from the keys. Rows that all gain or lose the same key still share one afterwards.
 */
export class KeyList {
  private generation = 0
  private order: KeyOrder | undefined = undefined
  private lastLonger: KeyList | undefined = undefined
  private lastShorter: { readonly position: number; readonly keys: KeyList } | undefined = undefined

  constructor(
    readonly names: readonly string[],
    private positions?: Map<string, number>,
    /** Those of the keys that have marks. */
    readonly marked?: ReadonlyMap<string, Marked<string>>,
  ) {}

  /** Other keys, which keep the marks that they have here. `added` is one of them, with its own. */
  with(names: readonly string[], added?: MarkedKey): KeyList {
    const marked = added instanceof Marked ? new Map(this.marked).set(added.value, added) : this.marked
    return new KeyList(names, undefined, marked)
  }

  /** With a new key at the end. */
  plus(key: MarkedKey): KeyList {
    if (typeof key !== 'string') return this.with([...this.names, key.value], key)
    if (this.lastLonger?.names[this.names.length] === key) return this.lastLonger
    const keys = this.descendant(this.names.concat(key))
    if (this.generation < MOST_GENERATIONS) this.lastLonger = keys
    return keys
  }

  /** Without the key at a position. */
  minus(position: number): KeyList {
    if (this.lastShorter?.position === position) return this.lastShorter.keys
    const keys = this.descendant(this.names.toSpliced(position, 1))
    if (this.generation < MOST_GENERATIONS) this.lastShorter = { position, keys }
    return keys
  }

  positionOf(key: string): number {
    const { names } = this
    if (names.length <= SCAN_LIMIT) return scanFor(names, key)
    this.positions ??= positionsOf(names)
    return this.positions.get(key) ?? -1
  }

  get sorted(): KeyOrder {
    if (this.order) return this.order
    const { names } = this
    const positions = names.map((_, position) => position).sort((a, b) => compareStrings(names[a]!, names[b]!))
    return (this.order = { names: positions.map((position) => names[position]!), positions })
  }

  private descendant(names: readonly string[]): KeyList {
    const keys = this.with(names)
    keys.generation = this.generation + 1
    return keys
  }
}

/** As `indexOf`, whose call costs more than the search among so few. */
export function scanFor(names: readonly string[], key: string): number {
  for (let position = 0; position < names.length; position++) if (names[position] === key) return position
  return -1
}

export function positionsOf(names: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>()
  for (let position = 0; position < names.length; position++) positions.set(names[position]!, position)
  return positions
}
