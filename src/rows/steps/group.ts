/** `--group-by` and `--agg`. Rows come a batch at a time, and only the groups are kept. */
import { bareText } from '../../printing/summary.js'
import { claimMemory, USUAL_CLAIM } from '../../support/memory.js'
import type { Reporter } from '../../support/reporter.js'
import { counted, quoted } from '../../support/words.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import type { List, Value } from '../../tree/value.js'
import { freeName, identityOf } from '../columns/cell-keys.js'
import { columnOf, type Column } from '../columns/column.js'
import { ColumnPresence } from '../columns/presence.js'
import { tallyOf, type Tally } from '../figures/tallies.js'
import { WHOLE_ROW, type Figure, type GroupKey, type RowSteps } from '../row-steps.js'
import { bucketName, bucketStart } from '../times.js'
import { TimeCells } from './time-cells.js'

const COUNT: readonly Figure[] = [{ name: 'count' }]

/** The column `.peer.host` is headed `peer.host`. */
function headingOf(column: string): string {
  return column === WHOLE_ROW ? 'value' : column.replace(/^\.(?=\w)/, '')
}

/** The columns of the grouped rows: the keys, then the figures, such as `shop`, `count` and `sum_qty`. */
export function groupedColumns({ groupBy = [], agg }: RowSteps): string[] {
  const figures = (agg?.length ? agg : COUNT).map(({ name, column }) =>
    column === undefined ? name : `${name}_${headingOf(column)}`,
  )
  const names: string[] = []
  for (const name of [...groupBy.map(({ column }) => headingOf(column)), ...figures])
    names.push(freeName(name, (free) => names.includes(free)))
  return names
}

/** Gives each different cell of one key a number, in order of first appearance. Times are first put in their buckets. */
class KeyNumbers {
  /** By number: the cell, or the start of the bucket, or null. */
  readonly values: Value[] = []
  private readonly numbers = new Map<unknown, number>()
  private readonly times: TimeCells

  constructor(readonly key: GroupKey) {
    this.times = new TimeCells(`--group-by ${key.column}:${key.unit}`)
  }

  numbersOf(column: Column): Uint32Array {
    const { unit } = this.key
    const { codes, cells } = column.coded()
    const ofCode = cells.map((cell) => {
      const time = unit && this.times.read(cell)
      return this.numberOf(unit ? (Number.isNaN(time) ? null : bucketStart(time!, unit)) : (cell ?? null))
    })
    const numbers = new Uint32Array(codes.length)
    for (let row = 0; row < codes.length; row++) numbers[row] = ofCode[codes[row]!]!
    const timeless = unit && this.numbers.get(null)
    if (timeless !== undefined) this.times.countUnread(numbers.filter((number) => number === timeless).length)
    return numbers
  }

  cellOf(number: number): Value {
    const value = this.values[number] as Value
    return this.key.unit && value !== null ? bucketName(value as number, this.key.unit) : value
  }

  end(reporter: Reporter): void {
    const remark = this.times.remark(this.key.column)
    if (remark) reporter.note(`${remark}, and come last, with no ${this.key.unit}`)
  }

  private numberOf(value: Value): number {
    const identity = identityOf(value)
    let number = this.numbers.get(identity)
    if (number === undefined) {
      claimMemory()
      this.numbers.set(identity, (number = this.values.push(value) - 1))
    }
    return number
  }
}

/** More than a `Map` can hold, so that two numbers of keys make one double. */
const PAIR_BASE = 2 ** 26

/** Numbers the different pairs of a group by the keys so far and a number of the next key. */
class PairNumbers {
  readonly pairs: number[] = []
  private readonly numbers = new Map<number, number>()

  numbersOf(groups: Uint32Array, next: Uint32Array): Uint32Array {
    for (let row = 0; row < groups.length; row++) {
      const pair = groups[row]! + PAIR_BASE * next[row]!
      let number = this.numbers.get(pair)
      if (number === undefined) this.numbers.set(pair, (number = this.pairs.push(pair) - 1))
      groups[row] = number
    }
    return groups
  }
}

export class Grouper {
  private readonly keys: readonly KeyNumbers[]
  /** One for each key but the first. */
  private readonly pairs: readonly PairNumbers[]
  private readonly figures: readonly (Figure & { readonly tally?: Tally })[]
  private readonly counts: number[]
  readonly presences: readonly ColumnPresence[]

  constructor(private readonly steps: RowSteps) {
    const { groupBy = [], agg } = steps
    const columnsOf = (items: readonly { column?: string }[] = []): string[] =>
      items.flatMap(({ column }) => column ?? [])
    this.keys = groupBy.map((key) => new KeyNumbers(key))
    this.pairs = groupBy.slice(1).map(() => new PairNumbers())
    this.figures = (agg?.length ? agg : COUNT).map((figure) =>
      figure.column === undefined ? figure : { ...figure, tally: tallyOf(figure.name) },
    )
    this.counts = groupBy.length > 0 ? [] : [0]
    this.presences = [new ColumnPresence('--group-by', columnsOf(groupBy)), new ColumnPresence('--agg', columnsOf(agg))]
  }

  /** Gives the group of each row. Groups are numbered from 0, in order of first appearance. */
  add(batch: List): Uint32Array {
    for (const presence of this.presences) presence.look(batch)
    const columns = new Map<string, Column>()
    const column = (name: string): Column => columns.get(name) ?? columns.set(name, columnOf(batch, name)).get(name)!
    const [first, ...later] = this.keys.map((key) => key.numbersOf(column(key.key.column)))
    const start = first ?? new Uint32Array(batch.size)
    const groups = later.reduce((sofar, next, at) => this.pairs[at]!.numbersOf(sofar, next), start)
    const { counts } = this
    const known = counts.length
    for (let row = 0; row < groups.length; row++) {
      if (groups[row] === counts.length) counts.push(1)
      else counts[groups[row]!]!++
    }
    claimMemory((counts.length - known) * this.figures.length * USUAL_CLAIM)
    for (const figure of this.figures) figure.tally?.add(column(figure.column!), groups)
    return groups
  }

  /** Only where there are no keys. */
  addRowsWithoutColumns(count: number): void {
    this.counts[0]! += count
  }

  /** The groups' numbers in the order of their rows: by time if a key has buckets, and else as they appeared. */
  order(): number[] {
    const groups = this.counts.map((_, group) => group)
    for (const [at, { key, values }] of [...this.keys.entries()].reverse()) {
      if (!key.unit) continue
      const starts = this.counts.map((_, group) => (values[this.keyNumbersOf(group)[at]!] ?? Infinity) as number)
      groups.sort((a, b) => starts[a]! - starts[b]! || 0)
    }
    return groups
  }

  /** A row for each group. Throws a `RunError` for a column that no row had. */
  end(reporter: Reporter): List {
    for (const presence of this.presences) presence.check()
    for (const key of this.keys) key.end(reporter)
    this.noteSkipped(reporter)
    const names = new KeyList(groupedColumns(this.steps))
    const rowOf = (group: number): Value => {
      claimMemory()
      const cells = this.keyNumbersOf(group).map((number, at) => this.keys[at]!.cellOf(number))
      const figures = this.figures.map(({ tally }) => (tally ? tally.figureOf(group) : this.counts[group]!))
      return dictOf(names, [...cells, ...figures])
    }
    return listOf(this.order().map(rowOf))
  }

  private keyNumbersOf(group: number): number[] {
    const numbers: number[] = []
    for (const { pairs } of this.pairs.toReversed()) {
      numbers.unshift(Math.floor(pairs[group]! / PAIR_BASE))
      group = pairs[group]! % PAIR_BASE
    }
    return this.keys.length > 0 ? [group, ...numbers] : []
  }

  private noteSkipped(reporter: Reporter): void {
    const notes = this.figures.flatMap(({ column, tally }) => {
      if (!tally?.skipped) return []
      const cells = counted(
        tally.skipped.count,
        `cell of ${column} that is not a number`,
        `cells of ${column} that are not numbers`,
      )
      return `--agg skipped ${cells}, such as ${quoted(bareText(tally.skipped.first))}`
    })
    for (const note of new Set(notes)) reporter.note(note)
  }
}
