/** Finding the rows that criteria leave: predicates first, then the span of time and the sort, and the text filter last. */
import { searchPattern } from '../../../query/search.js'
import { bareText } from '../../../printing/summary.js'
import { listOf } from '../../../tree/built.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../../../tree/value.js'
import { allPositions } from '../../../tree/changes/remapped.js'
import type { EffectOf, Message, MessageOf } from '../../effects.js'
import type { Narrowing } from '../../panes/arrangement.js'
import { holdsRecords } from '../../panes/columns.js'
import { haveSameTests, type Criteria } from '../../panes/criteria.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import type { QueryRunner } from '../queries/query-runner.js'
import { inSlices, letKeysIn, type JobControl } from '../time-slices.js'
import { sorted, withinSpan, withRowsAdded, type Positions } from './row-steps.js'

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

/** A loop is many times quicker at this than `Array.from`. */
function asArray(positions: Int32Array): number[] {
  const array = new Array<number>(positions.length)
  for (let at = 0; at < positions.length; at++) array[at] = positions[at]!
  return array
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
  const { predicates, sortBy, filter } = criteria
  const applied = previous?.positions && previous.criteria
  const keepsTests = applied !== undefined && haveSameTests(applied, criteria)
  const keepsSort = applied !== undefined && applied.sortBy === sortBy
  let doubts: readonly string[] | undefined
  let failed = keepsTests && previous!.failed
  const done = (rows: Pick<Narrowing, 'positions' | 'unfiltered'>): MessageOf<'narrowed'> => ({
    kind: 'narrowed',
    pane: effect.pane,
    narrowing: { path: row.path, criteria, covered: container.size, failed, ...rows },
    wasAsked: effect.job !== 'catching up',
    doubts,
  })
  await letKeysIn() // The key that asked for this is answered first.
  const candidates = row.order ?? asArray(allPositions(container.size))

  if (keepsTests && keepsSort && applied.filter === filter) {
    const arrived = candidates.filter((position) => position >= previous!.covered)
    const input = listOf(arrived.map((position) => container.markedAt(position)))
    const task = { kind: 'keep', predicates, positions: allPositions(input.size) } as const
    const outcome = predicates.length > 0 ? await runner.run(task, input, control, true) : undefined
    failed ||= outcome?.failed
    const held = outcome ? Array.from(outcome.kept!, (at) => arrived[at]!) : arrived
    const timely = await inSlices(withinSpan(container, held, criteria, false), control)
    const added = await inSlices(filtered(container, timely, filter), control)
    return done({ positions: await inSlices(withRowsAdded(container, previous!.positions!, added, sortBy), control) })
  }

  // A sort leaves plain lines out, so its rows serve only another sort.
  const isReusable = keepsTests && previous!.covered === container.size && (sortBy !== undefined || keepsSort)
  const known = isReusable ? (applied.filter ? previous!.unfiltered : previous!.positions) : undefined
  let unfiltered = known
  if (!unfiltered) {
    const task = { kind: 'keep', predicates, positions: new Int32Array(candidates) } as const
    const outcome = predicates.length > 0 ? await runner.run(task, container, control) : undefined
    failed = outcome?.failed
    if (applied?.predicates !== predicates && !predicates.at(-1)?.isByKey) doubts = outcome?.doubts
    const held = outcome ? asArray(outcome.kept!) : candidates
    unfiltered = await inSlices(withinSpan(container, held, criteria, !outcome), control)
  }
  if (!known || !keepsSort) unfiltered = await inSlices(sorted(container, unfiltered, sortBy), control)
  return done({ unfiltered, positions: await inSlices(filtered(container, unfiltered, filter), control) })
}
