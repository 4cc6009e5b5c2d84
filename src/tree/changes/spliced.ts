/**
 * A long list with runs of its items replaced. As in revised.ts, all revisions in a line share a journal, and an older
 * one that is used again replays its own part of it. The items lie on both sides of a gap where the last splice ended,
 * so splices that move along the list take linear time together.
 */
import { unmarked, type MarkedValue } from '../marks.js'
import { List, type Value } from '../value.js'

interface Splice {
  readonly position: number
  readonly count: number
  readonly values: readonly MarkedValue[]
}

class SpliceJournal {
  readonly splices: Splice[] = []
  /** How many items the splices hold, and one for each splice. */
  weight = 0
  readonly before: MarkedValue[]
  /** Last first. */
  readonly after: MarkedValue[] = []

  constructor(
    readonly base: readonly MarkedValue[],
    readonly origin: List,
  ) {
    this.before = base.slice()
  }

  apply(splice: Splice): void {
    const { before, after } = this
    const { position, count, values } = splice
    while (before.length > position) after.push(before.pop()!)
    while (before.length < position) before.push(after.pop()!)
    for (let left = count; left > 0; left--) after.pop()
    for (const value of values) before.push(value)
    this.splices.push(splice)
    this.weight += 1 + values.length
  }
}

export class SplicedList extends List {
  readonly size: number
  private readonly length: number

  private constructor(private journal: SpliceJournal) {
    super()
    this.size = journal.before.length + journal.after.length
    this.length = journal.splices.length
  }

  /** The run must lie inside the list. */
  static write(list: List, splice: Splice): List {
    let journal = list instanceof SplicedList ? list.current() : undefined
    // Starting anew frees the items that were replaced.
    if (!journal || journal.weight > 2 * list.size) journal = new SpliceJournal(list.markedItems(), list.origin)
    journal.apply(splice)
    return new SplicedList(journal)
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    const { before, after } = this.current()
    return position < before.length ? before[position]! : after[this.size - 1 - position]!
  }

  override get origin(): List {
    return this.journal.origin
  }

  private current(): SpliceJournal {
    const { base, origin, splices } = this.journal
    if (splices.length !== this.length) {
      this.journal = new SpliceJournal(base, origin)
      for (let at = 0; at < this.length; at++) this.journal.apply(splices[at]!)
    }
    return this.journal
  }
}
