/**
 * Numbers that stand for the items of two lists, so that equal items are found in linear time. They are hashes: items
 * that share one are paired, and are then still compared, so a collision cannot hide a difference.
 */
import { jsonSpanOf } from '../../tree/json/views.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../../tree/value.js'
import { scalarSignature } from './same-scalars.js'

/** A hash has two lanes of 32 bits, each run as FNV-1a is, with its own multiplier. One would collide in a long list. */
const LOW_MULTIPLIER = 0x01000193
const HIGH_MULTIPLIER = 0x5bd1e995
const SEED = 0x811c9dc5 | 0
/** A double holds 53 bits exactly: the low lane, and all but this many of the high one. */
const DROPPED_BITS = 11
const HALF_LANE = 16

class Hash {
  low = SEED
  high = SEED

  get value(): number {
    return (this.high >>> DROPPED_BITS) * 2 ** 32 + (this.low >>> 0)
  }

  addText(text: string): this {
    for (let at = 0; at < text.length; at++) this.addUnit(text.charCodeAt(at))
    return this
  }

  addBytes(bytes: Buffer, start: number, end: number): this {
    for (let at = start; at < end; at++) this.addUnit(bytes[at]!)
    return this
  }

  /** The order of calls counts. */
  addInOrder({ low, high }: Hash): this {
    for (const lane of [low, high]) {
      this.addUnit(lane >>> HALF_LANE)
      this.addUnit(lane)
    }
    return this
  }

  /** The order of calls does not count. */
  addInAnyOrder({ low, high }: Hash): void {
    this.low = (this.low + low) | 0
    this.high = (this.high + high) | 0
  }

  private addUnit(unit: number): void {
    this.low = Math.imul(this.low ^ unit, LOW_MULTIPLIER)
    this.high = Math.imul(this.high ^ unit, HIGH_MULTIPLIER)
  }
}

/** The hash of numbers in their order. */
export function fingerprintOfRun(fingerprints: readonly number[], start: number, end: number): number {
  const hash = new Hash()
  const item = new Hash()
  for (let at = start; at < end; at++) {
    item.low = fingerprints[at]! | 0
    item.high = (fingerprints[at]! / 2 ** 32) | 0
    hash.addInOrder(item)
  }
  return hash.value
}

/** Containers deeper than this in an item count only by their size. That bounds the stack, and repeated work. */
const MAX_HASHED_DEPTH = 32

/** Values that jq's `==` takes for equal share it. Tags are left out, so an item is still paired when its tag changes. */
export function fingerprintOfData(value: MarkedValue): number {
  return dataHash(unmarked(value), 0, false).value
}

/** The same, but lists with the same items in another order share it too. */
export function fingerprintInAnyOrder(value: MarkedValue): number {
  return dataHash(unmarked(value), 0, true).value
}

function dataHash(value: Value, depth: number, isUnordered: boolean): Hash {
  const hash = new Hash()
  if (!isContainer(value)) return hash.addText(scalarSignature(value))
  hash.addText(`${value instanceof Dict ? '{' : '['}${value.size}`)
  if (depth < MAX_HASHED_DEPTH) addChildren(hash, value, depth + 1, isUnordered)
  return hash
}

function addChildren(hash: Hash, container: Container, depth: number, isUnordered: boolean): void {
  for (let position = 0; position < container.size; position++) {
    const child = dataHash(childAt(container, position), depth, isUnordered)
    if (container instanceof Dict) hash.addInAnyOrder(new Hash().addText(container.keyAt(position)).addInOrder(child))
    else if (isUnordered) hash.addInAnyOrder(new Hash().addInOrder(child))
    else hash.addInOrder(child)
  }
}

/** Undefined for anything but a container in loaded JSON. */
function fingerprintOfBytes(item: MarkedValue): number | undefined {
  const span = jsonSpanOf(unmarked(item))
  return span && new Hash().addBytes(span.text.bytes, span.text.startOf(span.node), span.text.endOf(span.node)).value
}

/** An item whose JSON bytes are in both lists is known by those, and is not decoded. Any other is known by its data. */
export function fingerprintsOf(
  before: readonly MarkedValue[],
  after: readonly MarkedValue[],
): [before: number[], after: number[]] {
  const oldByBytes = before.map(fingerprintOfBytes)
  const newByBytes = after.map(fingerprintOfBytes)
  const settle = (items: readonly MarkedValue[], own: (number | undefined)[], other: Set<unknown>): number[] =>
    own.map((ofBytes, at) => (ofBytes !== undefined && other.has(ofBytes) ? ofBytes : fingerprintOfData(items[at]!)))
  return [settle(before, oldByBytes, new Set(newByBytes)), settle(after, newByBytes, new Set(oldByBytes))]
}
