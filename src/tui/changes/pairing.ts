/** Which old child each child of an edited container continues. For a long list this can be paused, as `align` cannot. */
import { align } from '../../edit/align.js'
import { isSame } from '../../edit/difference.js'
import { continues, identityOf } from '../../edit/match/match-items.js'
import { ADDED } from '../../tree/changes/parts.js'
import { identical } from '../../tree/order.js'
import { RevisedList, ShortenedList } from '../../tree/changes/revised.js'
import { isContainer, List, type Container } from '../../tree/value.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../support/pausable.js'
import { firstVersionOf, flattened, LONG_LIST, type RemappedList } from '../../tree/changes/remapped.js'

/** A child of the new container, or some neighbours that are known to be just as they were. Together they cover it. */
export interface Run {
  /** The old position of the first, or `ADDED`. */
  readonly from: number
  count: number
  readonly isUntouched: boolean
}

/** Up to this many items in all, `align` is quick enough even for lists that share no history. */
const LARGEST_ALIGNED = 8 * LONG_LIST
/** An item that an earlier edit inserted is looked for among this many of those, which keeps the work linear. */
const MOST_CANDIDATES = 64
/** Comparing positions is quick, so it pauses only after this many. */
const POSITIONS_PER_PAUSE = 32_768

function addRun(runs: Run[], from: number, isUntouched: boolean): void {
  const last = runs[runs.length - 1]
  if (isUntouched && last?.isUntouched && last.from + last.count === from) last.count++
  else runs.push({ from, count: 1, isUntouched })
}

/** Whether `align` can read the changes from a short journal. */
function isJournalOf(before: List, after: List): boolean {
  if (after instanceof ShortenedList) return identical(after.base, before)
  const revision = after instanceof RevisedList ? after.revision() : undefined
  return (
    revision !== undefined &&
    identical(revision.base, before) &&
    revision.written.length + after.size - before.size < LONG_LIST
  )
}

/** Both must be lists, or both objects. */
export function* pairChildren(before: Container, after: Container): Pausable<Run[]> {
  if (before instanceof List && after instanceof List && !isJournalOf(before, after)) {
    if (before.size >= LONG_LIST && identical(firstVersionOf(before), firstVersionOf(after)))
      return yield* pairByHistory(before, after)
    if (before.size + after.size > LARGEST_ALIGNED) return yield* pairByIdentity(before, after)
  }
  return align(before, after).map(({ from, count, key, value }) => ({
    from,
    count,
    isUntouched: value === undefined && key === undefined,
  }))
}

/** For each item of the first version, where it is in this one; and the items that are not from there. */
function inverted({ base, sources }: RemappedList): { positions: Int32Array; inserted: number[] } {
  const positions = new Int32Array(base.size).fill(ADDED)
  const inserted: number[] = []
  for (let position = 0; position < sources.length; position++) {
    if (sources[position] === ADDED) inserted.push(position)
    else positions[sources[position]!] = position
  }
  return { positions, inserted }
}

/** For two versions of one list: items are paired if they come from the same item of its first version. */
function* pairByHistory(before: List, after: List): Pausable<Run[]> {
  yield 0
  const old = flattened(before)
  yield
  const fresh = flattened(after)
  yield
  const { positions, inserted } = inverted(old)
  const candidates: number[] = []
  let offered = 0
  const amongInserted = (to: number): number => {
    while (candidates.length < MOST_CANDIDATES && offered < inserted.length) candidates.push(inserted[offered++]!)
    const found = candidates.findIndex((from) => continues(old.at(from)!, fresh.at(to)!))
    return found < 0 ? ADDED : candidates.splice(found, 1)[0]!
  }
  const runs: Run[] = []
  const pairSome = (start: number): void => {
    for (let to = start; to < Math.min(start + POSITIONS_PER_PAUSE, fresh.size); to++) {
      const source = fresh.sources[to]!
      const from = source === ADDED ? amongInserted(to) : positions[source]!
      addRun(runs, from, from !== ADDED && old.writtenAt(from) === fresh.writtenAt(to))
    }
  }
  for (let start = 0; start < fresh.size; start += POSITIONS_PER_PAUSE) {
    yield
    pairSome(start)
  }
  return runs
}

/** Containers are paired with those they were made from. Any other item takes the free place after its predecessor. */
function* pairByIdentity(before: List, after: List): Pausable<Run[]> {
  const oldPositions = new Map<unknown, number>()
  for (let from = 0; from < before.size; from++) {
    if (from % ROWS_PER_PAUSE === 0) yield 0
    const item = before.at(from)
    if (isContainer(item)) oldPositions.set(identityOf(item.origin), from)
  }
  const sources = new Int32Array(after.size).fill(ADDED)
  const isTaken = new Uint8Array(before.size)
  for (let to = 0; to < after.size; to++) {
    const item = after.at(to)
    const from = isContainer(item) ? oldPositions.get(identityOf(item.origin)) : undefined
    if (from !== undefined && !isTaken[from]) [sources[to], isTaken[from]] = [from, 1]
    if (to % ROWS_PER_PAUSE === 0) yield
  }
  const runs: Run[] = []
  for (let to = 0, next = 0; to < after.size; to++) {
    if (sources[to] === ADDED && isTaken[next] === 0) [sources[to], isTaken[next]] = [next, 1]
    const from = sources[to]!
    if (from !== ADDED) next = from + 1
    addRun(runs, from, from !== ADDED && isSame(before.at(from)!, after.at(to)!))
    if (to % ROWS_PER_PAUSE === 0) yield
  }
  return runs
}

/** The old position of each new child, or `ADDED`. */
export function sourcesOf(runs: readonly Run[]): number[] {
  const sources: number[] = []
  for (const { from, count } of runs) for (let offset = 0; offset < count; offset++) sources.push(from + offset)
  return sources
}
