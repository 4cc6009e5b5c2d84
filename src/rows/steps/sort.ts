/** `--sort-by`. Each column becomes one double for each row, and the rows are sorted by those without comparing any two. */
import { claimMemory, USUAL_CLAIM } from '../../support/memory.js'
import type { Pausable } from '../../support/pausable.js'
import { silentReporter, type Reporter } from '../../support/reporter.js'
import type { List, Value } from '../../tree/value.js'
import { batchesOf, columnOf, isEmptyCell, positionsFrom } from '../columns/column.js'
import type { SortKey } from '../row-steps.js'
import { ambiguousDateMessage, dateOrderOf, type DateOrder } from '../times.js'
import { compareRanked, ranked, type RankedCell } from './cell-order.js'
import { mergeSorted, radixSorted } from './sorting.js'

const CELLS_PER_PAUSE = 256

/** The rows' positions in sorted order. The sort is stable, and empty cells go last in either direction. */
export function* sortedPositions(
  rows: List,
  keys: readonly SortKey[],
  reporter: Reporter = silentReporter,
): Pausable<Uint32Array> {
  let positions = positionsFrom(0, rows.size)
  for (const key of keys.toReversed()) {
    const numbers = yield* numbersOf(rows, key.column)
    const doubles = numbers ?? (yield* ranksOf(rows, key, reporter))
    positions = yield* radixSorted(positions, doubles, numbers !== undefined && key.isDescending)
  }
  return positions
}

/** NaN stands for an empty cell. Undefined if some cell is neither that nor a double. */
function* numbersOf(rows: List, name: string): Pausable<Float64Array | undefined> {
  const all = new Float64Array(rows.size)
  let first = 0
  for (const batch of batchesOf(rows)) {
    const column = columnOf(batch, name)
    const doubles = column.doubles()
    for (let row = 0; row < doubles.length; row++)
      if (Number.isNaN(doubles[row]) && !isEmptyCell(column.at(row))) return undefined
    all.set(doubles, first)
    yield (first += batch.size) / rows.size
  }
  return all
}

/** For each row, how many different cells of the column sort before its own. NaN stands for an empty cell. */
function* ranksOf(rows: List, { column: name, isDescending }: SortKey, reporter: Reporter): Pausable<Float64Array> {
  const ranks = new Float64Array(rows.size)
  const known = new Map<Value, number>()
  let first = 0
  for (const batch of batchesOf(rows)) {
    const { codes, cells } = columnOf(batch, name).coded()
    claimMemory(cells.length * USUAL_CLAIM)
    const ids = cells.map((cell) =>
      isEmptyCell(cell) ? NaN : (known.get(cell) ?? known.set(cell, known.size).size - 1),
    )
    for (let row = 0; row < codes.length; row++) ranks[first + row] = ids[codes[row]!]!
    yield (first += batch.size) / rows.size
  }
  const order = yield* dateOrderAmong(known.keys(), name, reporter)
  const cells: RankedCell[] = []
  for (const cell of known.keys()) if (cells.push(ranked(cell, order)) % CELLS_PER_PAUSE === 0) yield
  const compareIds = (a: number, b: number): number => compareRanked(cells[a]!, cells[b]!, isDescending)
  const sorted = yield* mergeSorted(positionsFrom(0, cells.length), compareIds)
  const rankOfId = new Uint32Array(cells.length)
  for (let at = 1; at < sorted.length; at++) {
    rankOfId[sorted[at]!] = compareIds(sorted[at - 1]!, sorted[at]!) === 0 ? rankOfId[sorted[at - 1]!]! : at
    if (at % CELLS_PER_PAUSE === 0) yield
  }
  for (let row = 0; row < ranks.length; row++) if (!Number.isNaN(ranks[row])) ranks[row] = rankOfId[ranks[row]!]!
  return ranks
}

/** A `25/03/2031` in the column tells how its `03/04/2031` is meant. */
function* dateOrderAmong(cells: Iterable<Value>, name: string, reporter: Reporter): Pausable<DateOrder | undefined> {
  const orders = new Set<DateOrder>()
  let ambiguous: string | undefined
  let count = 0
  for (const cell of cells) {
    const order = typeof cell === 'string' ? dateOrderOf(cell) : undefined
    if (order === 'either') ambiguous ??= cell as string
    else if (order) orders.add(order)
    if (++count % CELLS_PER_PAUSE === 0) yield
  }
  if (orders.size === 1) return [...orders][0]
  if (ambiguous) reporter.warn(`--sort-by ${name}: ${ambiguousDateMessage(ambiguous)}; such dates are sorted as text`)
  return undefined
}
