/** The figures of `--agg`. A tally takes a column a batch at a time, and keeps one figure for each group. */
import { claimMemory, GROWING_SLOT } from '../../support/memory.js'
import { compareNumbers, toDouble, type Numeric } from '../../tree/number.js'
import type { Value } from '../../tree/value.js'
import { identityOf, numberIn } from '../columns/cell-keys.js'
import { isEmptyCell, type Cell, type Column } from '../columns/column.js'
import type { FigureName } from '../row-steps.js'
import { compareRanked, ranked, type RankedCell } from '../steps/cell-order.js'
import { DecimalSum } from './decimal-sum.js'
import { percentileOf } from './percentile.js'

/** The filled cells that a figure has left out, as they are no numbers. */
export interface Skipped {
  readonly count: number
  readonly first: Value
}

export interface Tally {
  /** `groups` has the group of each row. */
  add(column: Column, groups: Uint32Array): void
  figureOf(group: number): Value
  readonly skipped?: Skipped
}

class CountTally implements Tally {
  private readonly counts: number[] = []

  add(column: Column, groups: Uint32Array): void {
    const { codes, cells } = column.coded()
    for (let row = 0; row < groups.length; row++)
      if (!isEmptyCell(cells[codes[row]!])) this.counts[groups[row]!] = (this.counts[groups[row]!] ?? 0) + 1
  }

  figureOf(group: number): Value {
    return this.counts[group] ?? 0
  }
}

class DistinctTally implements Tally {
  private readonly seen: (Set<unknown> | undefined)[] = []

  add(column: Column, groups: Uint32Array): void {
    const { codes, cells } = column.coded()
    const identities = cells.map((cell) => (isEmptyCell(cell) ? undefined : identityOf(cell)))
    claimMemory(groups.length * GROWING_SLOT)
    for (let row = 0; row < groups.length; row++) {
      const identity = identities[codes[row]!]
      if (identity !== undefined) (this.seen[groups[row]!] ??= new Set()).add(identity)
    }
  }

  figureOf(group: number): Value {
    return this.seen[group]?.size ?? 0
  }
}

abstract class NumberTally implements Tally {
  protected others: { count: number; first: Value } | undefined

  abstract figureOf(group: number): Value
  protected abstract addDouble(group: number, double: number, column: Column, row: number): void
  protected abstract addNumber(group: number, number: Numeric): void

  get skipped(): Skipped | undefined {
    return this.others
  }

  add(column: Column, groups: Uint32Array): void {
    const doubles = column.doubles()
    for (let row = 0; row < groups.length; row++) {
      const double = doubles[row]!
      if (double === double) this.addDouble(groups[row]!, double, column, row)
      else this.addCell(groups[row]!, column.at(row))
    }
  }

  protected addOther(_group: number, cell: Value): void {
    this.others ??= { count: 0, first: cell }
    this.others.count++
  }

  private addCell(group: number, cell: Cell): void {
    if (isEmptyCell(cell)) return
    const number = numberIn(cell)
    if (number === undefined) this.addOther(group, cell)
    else this.addNumber(group, number)
  }
}

class SumTally extends NumberTally {
  private readonly sums: (DecimalSum | undefined)[] = []

  constructor(private readonly name: 'sum' | 'mean') {
    super()
  }

  protected addDouble(group: number, double: number): void {
    const sum = (this.sums[group] ??= new DecimalSum())
    sum.addDouble(double)
  }

  protected addNumber(group: number, number: Numeric): void {
    const sum = (this.sums[group] ??= new DecimalSum())
    sum.add(number)
  }

  figureOf(group: number): Value {
    return this.sums[group]?.[this.name] ?? null
  }
}

/** The least or greatest number. In a column with no number at all, the first or last text or date, as they sort. */
class ExtremeTally extends NumberTally {
  private readonly numbers: (Numeric | undefined)[] = []
  private readonly texts: (RankedCell | undefined)[] = []

  /** `sign` is 1 for the greatest, and -1 for the least. */
  constructor(private readonly sign: 1 | -1) {
    super()
  }

  override get skipped(): Skipped | undefined {
    return this.numbers.length > 0 ? this.others : undefined
  }

  protected addDouble(group: number, double: number, column: Column, row: number): void {
    const best = this.numbers[group]
    // Only a new best is read from its cell, for its spelling.
    if (best === undefined || this.sign * double > this.sign * toDouble(best))
      this.numbers[group] = column.at(row) as Numeric
  }

  protected addNumber(group: number, number: Numeric): void {
    const best = this.numbers[group]
    if (best === undefined || this.sign * compareNumbers(number, best) > 0) this.numbers[group] = number
  }

  protected override addOther(group: number, cell: Value): void {
    super.addOther(group, cell)
    const [best, next] = [this.texts[group], ranked(cell)]
    if (best === undefined || this.sign * compareRanked(next, best) > 0) this.texts[group] = next
  }

  figureOf(group: number): Value {
    return (this.numbers.length > 0 ? this.numbers[group] : this.texts[group]?.cell) ?? null
  }
}

class PercentileTally extends NumberTally {
  private readonly numbers: (number[] | undefined)[] = []

  constructor(private readonly percent: number) {
    super()
  }

  override add(column: Column, groups: Uint32Array): void {
    claimMemory(groups.length * GROWING_SLOT)
    super.add(column, groups)
  }

  protected addDouble(group: number, double: number): void {
    const numbers = (this.numbers[group] ??= [])
    numbers.push(double)
  }

  protected addNumber(group: number, number: Numeric): void {
    this.addDouble(group, toDouble(number))
  }

  figureOf(group: number): Value {
    const numbers = this.numbers[group]
    return numbers ? percentileOf(new Float64Array(numbers).sort(), this.percent) : null
  }
}

export function tallyOf(name: FigureName): Tally {
  if (name === 'count') return new CountTally()
  if (name === 'distinct') return new DistinctTally()
  if (name === 'sum' || name === 'mean') return new SumTally(name)
  if (name === 'min' || name === 'max') return new ExtremeTally(name === 'max' ? 1 : -1)
  return new PercentileTally(name === 'median' ? 50 : Number(name.slice(1)))
}
