/** Finding the rows that criteria leave: predicates first, then the sort, and the text filter last. */
import { parseLoose } from '../../../loaders/csv/types/loose-numbers.js'
import { searchPattern } from '../../../query/search.js'
import { bareText } from '../../../printing/summary.js'
import { listOf } from '../../../tree/built.js'
import { numberFromText } from '../../../tree/number.js'
import { compare } from '../../../tree/order.js'
import { childAt, Dict, isContainer, isNumber, type Container, type Value } from '../../../tree/value.js'
import { allPositions } from '../../../tree/changes/remapped.js'
import type { EffectOf, Message, MessageOf } from '../../effects.js'
import type { Narrowing } from '../../panes/arrangement.js'
import { cellOf, holdsRecords } from '../../panes/columns.js'
import type { Criteria } from '../../panes/criteria.js'
import { NUMBERS_PER_PAUSE, ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import type { QueryRunner } from '../queries/query-runner.js'
import { inSlices, letKeysIn, type JobControl } from '../time-slices.js'

type Positions = readonly number[]
type Sort = NonNullable<Criteria['sort']>

/** Up to this many new rows are each put in their place among the sorted ones. With more, all are sorted anew. */
const MOST_INSERTED = 200

function* filtered(container: Container, positions: Positions, filter: Criteria['filter']): Pausable<Positions> {
  if (!filter) return positions
  const pattern = searchPattern(filter.text)
  const holdsText = (value: Value): boolean => pattern.test(bareText(value))
  const hasCells = filter.isOfCells && holdsRecords(container)
  const passes = (position: number): boolean => {
    if (container instanceof Dict && pattern.test(container.keyAt(position))) return true
    if (container instanceof Dict && !hasCells) return filter.isOfCells && isMatchingScalar(container.valueAt(position))
    const row = childAt(container, position)
    return hasCells && row instanceof Dict
      ? row.values().some((cell) => cell !== null && holdsText(cell))
      : holdsText(row)
  }
  const isMatchingScalar = (value: Value): boolean => !isContainer(value) && holdsText(value)
  const kept: number[] = []
  for (const [at, position] of positions.entries()) {
    if (passes(position)) kept.push(position)
    if (at % ROWS_PER_PAUSE === 0) yield at / positions.length
  }
  return kept
}

const NUMERAL = /^\s*-?\d+(?:\.\d+)?(?:e[-+]?\d+)?\s*$/i

/** One `n/a` makes a table's whole column text, and the other cells should still be in the order of their numbers. */
function sortKeyOf(row: Value, { column }: Sort): Value | undefined {
  const cell = cellOf(row, column)
  if (typeof cell !== 'string') return cell
  if (NUMERAL.test(cell)) return numberFromText(cell.trim().replace(/^(-?)0+(?=\d)/, '$1'))
  return (parseLoose(cell, '.') ?? parseLoose(cell, ','))?.value ?? cell
}

/**
 * In both directions, text comes after numbers, and rows that lack the cell or have null in it come last. Equal rows keep
 * the order of the file.
 */
function rowOrder(
  keyOf: (position: number) => Value | undefined,
  { isDescending }: Sort,
): (a: number, b: number) => boolean {
  return (a, b) => {
    const x = keyOf(a) ?? undefined
    const y = keyOf(b) ?? undefined
    if (x === undefined || y === undefined) return (Number(x === undefined) - Number(y === undefined) || a - b) < 0
    const isTextAndNumber = typeof x === 'string' ? isNumber(y) : typeof y === 'string' && isNumber(x)
    const order = compare(x, y) * (isDescending && !isTextAndNumber ? -1 : 1)
    return (order || a - b) < 0
  }
}

function flagsAt(positions: Positions, size: number): Uint8Array {
  const flags = new Uint8Array(size)
  for (let at = 0; at < positions.length; at++) flags[positions[at]!] = 1
  return flags
}

/** A loop is many times quicker at this than `Array.from`. */
function asArray(positions: Int32Array): number[] {
  const array = new Array<number>(positions.length)
  for (let at = 0; at < positions.length; at++) array[at] = positions[at]!
  return array
}

/** A merge sort, since the built-in one cannot pause. Reading the cells counts as the first half of the work. */
function* sorted(container: Container, rows: Positions, sort: Sort | undefined): Pausable<Positions> {
  if (!sort) return rows
  const keys = new Array<Value | undefined>(container.size)
  // In the order of the file, in which an index is quickest to walk.
  const isRow = flagsAt(rows, container.size)
  for (let position = 0; position < container.size; position++) {
    if (isRow[position]) keys[position] = sortKeyOf(childAt(container, position), sort)
    if (position % ROWS_PER_PAUSE === 0) yield position / container.size / 2
  }
  const comesFirst = rowOrder((position) => keys[position], sort)
  // Two buffers take turns, which leaves the garbage collector nothing to stop the keys for.
  let positions = new Int32Array(rows)
  let merged = new Int32Array(rows.length)
  for (let run = 1; run < positions.length; run *= 2) {
    for (let start = 0, filled = 0; start < positions.length; start += 2 * run) {
      const middle = Math.min(start + run, positions.length)
      const end = Math.min(start + 2 * run, positions.length)
      for (let left = start, right = middle; left < middle || right < end;) {
        const takesLeft = right === end || (left < middle && comesFirst(positions[left]!, positions[right]!))
        merged[filled++] = positions[takesLeft ? left++ : right++]!
        if (filled % (NUMBERS_PER_PAUSE / 4) === 0) yield (1 + Math.log2(run) / Math.log2(positions.length)) / 2
      }
    }
    const spare = positions
    positions = merged
    merged = spare
  }
  return asArray(positions)
}

/** `known` is in order already. */
function* withRowsAdded(
  container: Container,
  known: Positions,
  added: Positions,
  sort: Sort | undefined,
): Pausable<Positions> {
  if (!sort || added.length > MOST_INSERTED) return yield* sorted(container, known.concat(added), sort)
  const comesFirst = rowOrder((position) => sortKeyOf(childAt(container, position), sort), sort)
  const positions = known.slice()
  for (const position of added) {
    let [low, high] = [0, positions.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (comesFirst(positions[middle]!, position)) low = middle + 1
      else high = middle
    }
    positions.splice(low, 0, position)
    yield
  }
  return positions
}

export async function countMatches(
  { narrowing }: EffectOf<'count-matches'>,
  runner: QueryRunner,
  control: JobControl,
): Promise<Message> {
  const { narrowing: found, doubts = [] } = await narrow(narrowing, runner, control)
  const [predicate] = narrowing.criteria.predicates
  return {
    kind: 'matched',
    predicate: predicate!,
    count: found.positions!.length,
    total: narrowing.container.itemCount,
    doubts,
  }
}

export async function narrow(
  effect: EffectOf<'narrow'>,
  runner: QueryRunner,
  control: JobControl,
): Promise<MessageOf<'narrowed'>> {
  const { container: row, criteria, previous } = effect
  const container = row.value as Container
  const { predicates, sort, filter } = criteria
  let doubts: readonly string[] | undefined
  const done = (rows: Pick<Narrowing, 'positions' | 'unfiltered'>): MessageOf<'narrowed'> => ({
    kind: 'narrowed',
    pane: effect.pane,
    narrowing: { path: row.path, criteria, covered: container.size, ...rows },
    wasAsked: effect.job !== 'catching up',
    doubts,
  })
  const keeps = (name: keyof Criteria): boolean =>
    previous?.positions !== undefined && previous.criteria[name] === criteria[name]
  await letKeysIn() // The key that asked for this is answered first.
  const candidates = row.order ?? asArray(allPositions(container.size))

  if (keeps('predicates') && keeps('sort') && keeps('filter')) {
    const arrived = candidates.filter((position) => position >= previous!.covered)
    const input = listOf(arrived.map((position) => container.markedAt(position)))
    const task = { kind: 'keep', predicates, positions: allPositions(input.size) } as const
    const held =
      predicates.length > 0
        ? Array.from((await runner.run(task, input, control, true)).kept!, (at) => arrived[at]!)
        : arrived
    const added = await inSlices(filtered(container, held, filter), control)
    return done({ positions: await inSlices(withRowsAdded(container, previous!.positions!, added, sort), control) })
  }

  const isReusable = keeps('predicates') && previous!.covered === container.size
  const known = isReusable ? (previous!.criteria.filter ? previous!.unfiltered : previous!.positions) : undefined
  let unfiltered = known && (sort || keeps('sort') ? known : undefined)
  if (!unfiltered) {
    const task = { kind: 'keep', predicates, positions: new Int32Array(candidates) } as const
    const outcome = predicates.length > 0 ? await runner.run(task, container, control) : undefined
    unfiltered = outcome ? asArray(outcome.kept!) : candidates
    if (!keeps('predicates')) doubts = outcome?.doubts
  }
  if (unfiltered !== known || !keeps('sort')) unfiltered = await inSlices(sorted(container, unfiltered, sort), control)
  return done({ unfiltered, positions: await inSlices(filtered(container, unfiltered, filter), control) })
}
