/** `align` for the TUI, where aligning a long list must let keys in. It trades the search for moved scalars for that. */
import { ROWS_PER_PAUSE, type Pausable } from '../support/pausable.js'
import { ADDED, keep, LONG_LIST, partWith, type Part } from '../tree/changes/parts.js'
import { firstVersionOf, flattened, type RemappedList } from '../tree/changes/remapped.js'
import { seenMarks } from '../tree/marks.js'
import { identical } from '../tree/order.js'
import { isContainer, List, type Container } from '../tree/value.js'
import { align, alignMarked, recordedParts } from './align.js'
import { isAsItWas } from './difference.js'
import { continues, identityOf } from './match/match-items.js'

/** Up to this many items in all, `align` is quick enough even for lists that share no history. */
const LARGEST_ALIGNED = 8 * LONG_LIST
/** An item that an earlier edit inserted is looked for among this many such items, which keeps the work linear. */
const MOST_CANDIDATES = 64
/** Comparing positions is quick, so it pauses only after this many. */
const POSITIONS_PER_PAUSE = 32_768

/** Both must be lists, or both objects. A child whose marks differ counts as changed. */
export function* alignPausably(before: Container, after: Container): Pausable<Part[]> {
  if (before instanceof List && after instanceof List && !hasFewRecordedWrites(before, after)) {
    if (before.size >= LONG_LIST && identical(firstVersionOf(before), firstVersionOf(after)))
      return yield* alignByHistory(before, after)
    if (before.size + after.size > LARGEST_ALIGNED) return yield* alignByIdentity(before, after)
  }
  return seenMarks.any ? alignMarked(before, after) : align(before, after)
}

function hasFewRecordedWrites(before: List, after: List): boolean {
  const writes = recordedParts(before, after)?.filter(({ value }) => value !== undefined)
  return writes !== undefined && writes.length < LONG_LIST
}

/** For each item of the list's base, its position in the list or `ADDED`; and the positions of the inserted items. */
function inverted({ base, sources }: RemappedList): { positions: Int32Array; inserted: number[] } {
  const positions = new Int32Array(base.size).fill(ADDED)
  const inserted: number[] = []
  for (let position = 0; position < sources.length; position++) {
    if (sources[position] === ADDED) inserted.push(position)
    else positions[sources[position]!] = position
  }
  return { positions, inserted }
}

/** For two versions of one list: two items are paired if both come from the same item of the first version. */
function* alignByHistory(before: List, after: List): Pausable<Part[]> {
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
  const parts: Part[] = []
  const alignSome = (start: number): void => {
    for (let to = start; to < Math.min(start + POSITIONS_PER_PAUSE, fresh.size); to++) {
      const source = fresh.sources[to]!
      const from = source === ADDED ? amongInserted(to) : positions[source]!
      if (from !== ADDED && old.writtenAt(from) === fresh.writtenAt(to)) keep(parts, from, 1)
      else parts.push(partWith(from, fresh.markedAt(to)))
    }
  }
  for (let start = 0; start < fresh.size; start += POSITIONS_PER_PAUSE) {
    yield
    alignSome(start)
  }
  return parts
}

/** A container is paired with the one that it was made from. Any other item takes the free place after its predecessor. */
function* alignByIdentity(before: List, after: List): Pausable<Part[]> {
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
  const parts: Part[] = []
  for (let to = 0, next = 0; to < after.size; to++) {
    if (sources[to] === ADDED && isTaken[next] === 0) [sources[to], isTaken[next]] = [next, 1]
    const [from, item] = [sources[to]!, after.markedAt(to)]
    if (from !== ADDED) next = from + 1
    if (from !== ADDED && isAsItWas(before.markedAt(from), item)) keep(parts, from, 1)
    else parts.push(partWith(from, item))
    if (to % ROWS_PER_PAUSE === 0) yield
  }
  return parts
}
