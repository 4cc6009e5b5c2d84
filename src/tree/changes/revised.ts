/**
 * Large containers are updated without copying. A revision is a base and the first `length` writes of a journal that
 * all revisions in a line share. Revising the newest one appends to the journal, in constant time. An older one that
 * is used again first replays its own writes into a journal of its own, so no holder ever sees a change.
 */
import { dictOf, KeyList, keyListOf, listOf } from '../built.js'
import { unmarked, Marked, type MarkedValue, type MarkedKey, type Marks } from '../marks.js'
import { Dict, List, type Container, type Value } from '../value.js'
import { ADDED, keep, partWith, type Derivation, type Derived, type Part } from './parts.js'

/** A journal that outgrows its container by this much is folded into a new base, which frees overwritten values. */
const SLACK = 64

/** The parts of a base in which only the rising positions `touched` changed. An undefined new value is a deletion. */
function partsAround(
  base: Container,
  touched: readonly number[],
  newValueAt: (position: number) => MarkedValue | undefined,
): Part[] {
  const parts: Part[] = []
  let next = 0
  for (const position of touched) {
    keep(parts, next, position - next)
    const value = newValueAt(position)
    if (value !== undefined) parts.push(partWith(position, value))
    next = position + 1
  }
  keep(parts, next, base.size - next)
  return parts
}

class ListJournal {
  readonly positions: number[] = []
  readonly values: MarkedValue[] = []
  /** By position. It has holes, which V8 does not store where they are many. */
  readonly replaced: MarkedValue[] = []
  readonly appended: MarkedValue[] = []

  constructor(readonly base: List) {}

  write(position: number, value: MarkedValue): void {
    this.positions.push(position)
    this.values.push(value)
    if (position < this.base.size) this.replaced[position] = value
    else this.appended[position - this.base.size] = value
  }
}

export class RevisedList extends List implements Derived {
  readonly size: number
  private readonly length: number

  private constructor(private journal: ListJournal) {
    super()
    this.size = journal.base.size + journal.appended.length
    this.length = journal.positions.length
  }

  /** Writes `values` from `position` on, which is at most the list's size. */
  static write(list: List, position: number, values: readonly MarkedValue[]): List {
    const journal = RevisedList.journalOf(list)
    for (const value of values) journal.write(position++, value)
    return new RevisedList(journal)
  }

  /** Writes each value at its own position. */
  static writeEach(list: List, positions: readonly number[], values: readonly MarkedValue[]): List {
    const journal = RevisedList.journalOf(list)
    for (let at = 0; at < positions.length; at++) journal.write(positions[at]!, values[at]!)
    return new RevisedList(journal)
  }

  private static journalOf(list: List): ListJournal {
    const journal = list instanceof RevisedList ? list.current() : new ListJournal(list)
    return journal.positions.length > 2 * list.size + SLACK
      ? new ListJournal(listOf(list.markedItems(), list))
      : journal
  }

  at(position: number): Value | undefined {
    const { base, replaced, appended } = this.current()
    const written = position >= base.size ? appended[position - base.size] : replaced[position]
    return written === undefined ? base.at(position) : unmarked(written)
  }

  override markedAt(position: number): MarkedValue {
    const { base, replaced, appended } = this.current()
    const written = position >= base.size ? appended[position - base.size] : replaced[position]
    return written === undefined ? base.markedAt(position) : written
  }

  override get marks(): Marks | undefined {
    return this.journal.base.marks
  }

  override get origin(): List {
    return this.journal.base.origin
  }

  get derivation(): Derivation {
    return { base: this.journal.base, parts: () => this.parts() }
  }

  private parts(): Part[] {
    const { base, positions, replaced, appended } = this.current()
    const inOrder = positions.toSorted((a, b) => a - b)
    const touched = inOrder.filter((position, at) => position < base.size && position !== inOrder[at + 1])
    const parts = partsAround(base, touched, (position) => replaced[position])
    for (const value of appended) parts.push(partWith(ADDED, value))
    return parts
  }

  private current(): ListJournal {
    const { base, positions, values } = this.journal
    if (positions.length !== this.length) {
      this.journal = new ListJournal(base)
      for (let write = 0; write < this.length; write++) this.journal.write(positions[write]!, values[write]!)
    }
    return this.journal
  }
}

/**
 * A list without some of its items. It knows which, so that a save can tell a deleted item from an equal one that stays.
 * `gaps` has, for each deleted item, how many kept ones precede it.
 */
export class ShortenedList extends List implements Derived {
  readonly size: number

  private constructor(
    private readonly base: List,
    private readonly gaps: readonly number[],
  ) {
    super()
    this.size = base.size - gaps.length
  }

  /** `positions` are distinct, in range and in order. */
  static without(list: List, positions: readonly number[]): List {
    const old = list instanceof ShortenedList ? list : new ShortenedList(list, [])
    const inBase = positions.map((position) => position + old.gapsUpTo(position))
    const deleted = [...old.deleted(), ...inBase].sort((a, b) => a - b)
    return new ShortenedList(
      old.base,
      deleted.map((position, earlier) => position - earlier),
    )
  }

  get derivation(): Derivation {
    return { base: this.base, parts: () => partsAround(this.base, this.deleted(), () => undefined) }
  }

  /** The positions in `base` that are left out, in order. */
  private deleted(): number[] {
    return this.gaps.map((gap, earlier) => gap + earlier)
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? this.base.at(position + this.gapsUpTo(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    return this.base.markedAt(position + this.gapsUpTo(position))
  }

  override markedItems(): readonly MarkedValue[] {
    const { base, gaps } = this
    const items = new Array<MarkedValue>(this.size)
    for (let position = 0, passed = 0; position < items.length; position++) {
      while (passed < gaps.length && gaps[passed]! <= position) passed++
      items[position] = base.markedAt(position + passed)
    }
    return items
  }

  override get marks(): Marks | undefined {
    return this.base.marks
  }

  override get origin(): List {
    return this.base.origin
  }

  private gapsUpTo(position: number): number {
    return countWhile(this.gaps.length, (gap) => this.gaps[gap]! <= position)
  }
}

/** In a dict's journal, an undefined value is a deletion. */
class DictJournal {
  readonly keys: MarkedKey[] = []
  readonly values: (MarkedValue | undefined)[] = []
  readonly replaced = new Map<string, MarkedValue>()
  readonly deleted = new Set<string>()
  readonly added = new Map<string, MarkedValue>()

  /** The marks of the keys that were written with some, and of those that the base had added. */
  keyMarks: Map<string, Marked<string>> | undefined

  constructor(readonly base: Dict) {}

  write(markedKey: MarkedKey, value: MarkedValue | undefined): void {
    this.keys.push(markedKey)
    this.values.push(value)
    const key = unmarked(markedKey)
    if (markedKey instanceof Marked) (this.keyMarks ??= new Map(this.base.addedKeyMarks)).set(key, markedKey)
    const isInBase = this.replaced.has(key) || (!this.deleted.has(key) && this.base.has(key))
    const entries = isInBase ? this.replaced : this.added
    if (value !== undefined) entries.set(key, value)
    else {
      entries.delete(key)
      if (isInBase) this.deleted.add(key)
    }
  }
}

/** What access by position needs: for each deleted entry, how many kept ones precede it; and the added keys. */
interface Layout {
  readonly gaps: readonly number[]
  readonly added: KeyList
}

export class RevisedDict extends Dict implements Derived {
  readonly size: number
  private readonly length: number
  private cachedLayout: Layout | undefined = undefined

  private constructor(private journal: DictJournal) {
    super()
    this.size = journal.base.size - journal.deleted.size + journal.added.size
    this.length = journal.keys.length
  }

  /** Sets a key, or deletes it if `value` is undefined. */
  static write(dict: Dict, key: MarkedKey, value: MarkedValue | undefined): Dict {
    let journal = dict instanceof RevisedDict ? dict.current() : new DictJournal(dict)
    if (journal.keys.length > 2 * dict.size + SLACK) {
      journal = new DictJournal(dictOf(keyListOf(dict), dict.markedValues(), dict))
    }
    journal.write(key, value)
    return new RevisedDict(journal)
  }

  get(key: string): Value | undefined {
    return unmarked(this.getMarked(key))
  }

  override getMarked(key: string): MarkedValue | undefined {
    const { base, replaced, deleted, added } = this.current()
    let value = replaced.get(key)
    if (value === undefined) value = added.get(key)
    return value !== undefined || deleted.has(key) ? value : base.getMarked(key)
  }

  positionOf(key: string): number {
    const { base, deleted } = this.current()
    const { gaps, added } = this.layout()
    const amongAdded = added.positionOf(key)
    if (amongAdded >= 0) return base.size - gaps.length + amongAdded
    const inBase = deleted.has(key) ? -1 : base.positionOf(key)
    return inBase - countWhile(gaps.length, (gap) => gaps[gap]! + gap < inBase)
  }

  keyAt(position: number): string {
    const { base } = this.journal
    const inBase = this.basePosition(position)
    return inBase < base.size ? base.keyAt(inBase) : this.layout().added.names[inBase - base.size]!
  }

  valueAt(position: number): Value {
    return unmarked(this.markedAt(position))
  }

  override markedAt(position: number): MarkedValue {
    const { base, replaced } = this.current()
    const key = this.keyAt(position)
    const inBase = this.basePosition(position)
    return inBase < base.size && !replaced.has(key) ? base.markedAt(inBase) : this.getMarked(key)!
  }

  override keys(): readonly string[] {
    const { base, deleted, added } = this.current()
    const kept = deleted.size > 0 ? base.keys().filter((key) => !deleted.has(key)) : base.keys()
    return added.size > 0 ? kept.concat([...added.keys()]) : kept
  }

  override markedValues(): readonly MarkedValue[] {
    const { base, replaced, deleted, added } = this.current()
    const [keys, values] = [base.keys(), base.markedValues()]
    const kept: MarkedValue[] = []
    keys.forEach((key, position) => {
      const written = replaced.get(key)
      if (!deleted.has(key)) kept.push(written === undefined ? values[position]! : written)
    })
    for (const value of added.values()) kept.push(value)
    return kept
  }

  override get addedKeyMarks(): ReadonlyMap<string, Marked<string>> | undefined {
    const { keyMarks, base } = this.current()
    return keyMarks ?? base.addedKeyMarks
  }

  override get marks(): Marks | undefined {
    return this.journal.base.marks
  }

  override get origin(): Dict {
    return this.journal.base.origin
  }

  get derivation(): Derivation {
    return { base: this.journal.base, parts: () => this.parts() }
  }

  /** A key that was deleted and set again is one removed entry and one added. */
  private parts(): Part[] {
    const { base, replaced, deleted, added } = this.current()
    const keys = new Map([...replaced.keys(), ...deleted].map((key) => [base.positionOf(key), key]))
    const touched = [...keys.keys()].sort((a, b) => a - b)
    const parts = partsAround(base, touched, (position) => replaced.get(keys.get(position)!))
    for (const [key, value] of added) parts.push(partWith(ADDED, value, key))
    return parts
  }

  private basePosition(position: number): number {
    const { gaps } = this.layout()
    return gaps.length === 0 ? position : position + countWhile(gaps.length, (gap) => gaps[gap]! <= position)
  }

  private layout(): Layout {
    if (this.cachedLayout) return this.cachedLayout
    const { base, deleted, added } = this.current()
    const positions = Array.from(deleted, (key) => base.positionOf(key)).sort((a, b) => a - b)
    const gaps = positions.map((position, earlier) => position - earlier)
    return (this.cachedLayout = { gaps, added: new KeyList([...added.keys()]) })
  }

  private current(): DictJournal {
    const { base, keys, values } = this.journal
    if (keys.length !== this.length) {
      this.journal = new DictJournal(base)
      for (let write = 0; write < this.length; write++) this.journal.write(keys[write]!, values[write])
    }
    return this.journal
  }
}

/** How many of `0…count-1` pass a test that holds up to some point and never after it. */
function countWhile(count: number, holds: (index: number) => boolean): number {
  let low = 0
  while (low < count) {
    const middle = (low + count) >>> 1
    if (holds(middle)) low = middle + 1
    else count = middle
  }
  return low
}
