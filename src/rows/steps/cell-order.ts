/** The order of filled cells: numbers, then dates, then other text, then booleans, lists and objects. */
import { parseLoose } from '../../tree/loose-numbers.js'
import { compare } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import { numberIn } from '../columns/cell-keys.js'
import { timeOfText, type DateOrder } from '../times.js'

export interface RankedCell {
  readonly cell: Value
  readonly rank: number
  /** What is compared among the cells of one rank. */
  readonly key: Value
}

export function ranked(cell: Value, order?: DateOrder): RankedCell {
  const number = numberIn(cell)
  if (number !== undefined) return { cell, rank: 0, key: number }
  if (typeof cell !== 'string') return { cell, rank: 3, key: cell }
  const time = timeOfText(cell, order)
  if (time !== undefined) return { cell, rank: 1, key: time }
  const amount = (parseLoose(cell, '.') ?? parseLoose(cell, ','))?.value
  return amount === undefined ? { cell, rank: 2, key: cell } : { cell, rank: 0, key: amount }
}

/** `isDescending` reverses the order within each kind, so that a stray `n/a` never leads the greatest numbers. */
export function compareRanked(a: RankedCell, b: RankedCell, isDescending = false): number {
  return a.rank - b.rank || (isDescending ? compare(b.key, a.key) : compare(a.key, b.key))
}
