/** Which old child each child of an edited container continues. For a long list this can be paused, as `align` cannot. */
import { align } from '../../edit/align.js'
import { isSame } from '../../edit/difference.js'
import { ADDED, continues, identityOf } from '../../edit/match-items.js'
import { identical } from '../../tree/order.js'
import { isContainer, List, type Container } from '../../tree/value.js'
import { NUMBERS_PER_PAUSE, ROWS_PER_PAUSE, type Pausable } from '../pausable.js'
import { firstVersionOf, flattened, LONG_LIST } from './remapped-list.js'

/** Both arrays have one element for each new child. */
export interface Pairs {
  /** Its old position, or `ADDED`. */
  readonly sources: Int32Array
  /** 1 if it is known to be just as it was. */
  readonly isUntouched: Uint8Array
}

/** Up to this size, `align` is quick enough even for lists that share no history. */
const LARGEST_ALIGNED = 8 * LONG_LIST

/** Both must be lists, or both objects. */
export function* pairChildren(before: Container, after: Container): Pausable<Pairs> {
  const pairs = { sources: new Int32Array(after.size).fill(ADDED), isUntouched: new Uint8Array(after.size) }
  const areLists = before instanceof List && after instanceof List
  if (areLists && before.size >= LONG_LIST && identical(firstVersionOf(before), firstVersionOf(after)))
    yield* pairByHistory(before, after, pairs)
  else if (areLists && before.size + after.size > LARGEST_ALIGNED) yield* pairByIdentity(before, after, pairs)
  else pairAsAligned(before, after, pairs)
  return pairs
}

function pairAsAligned(before: Container, after: Container, { sources, isUntouched }: Pairs): void {
  let position = 0
  for (const { from, count, key, value } of align(before, after)) {
    if (value === undefined && key === undefined) isUntouched.fill(1, position, position + count)
    for (let offset = 0; offset < count; offset++) sources[position++] = from + offset
  }
}

/** For two versions of one list: items are paired if they come from the same item of its first version. */
function* pairByHistory(before: List, after: List, { sources, isUntouched }: Pairs): Pausable<void> {
  const old = flattened(before)
  yield
  const fresh = flattened(after)
  const oldPositions = new Int32Array(old.base.size).fill(ADDED)
  /** The old items that are not from the first version. Few lists have many. */
  const insertedEarlier: number[] = []
  for (let from = 0; from < old.size; from++) {
    if (old.sources[from] === ADDED) insertedEarlier.push(from)
    else oldPositions[old.sources[from]!] = from
    if (from % NUMBERS_PER_PAUSE === 0) yield
  }
  for (let to = 0, nextInserted = 0; to < fresh.size; to++) {
    const source = fresh.sources[to]!
    if (source !== ADDED) sources[to] = oldPositions[source]!
    else {
      const candidates = insertedEarlier.slice(nextInserted, nextInserted + ROWS_PER_PAUSE)
      const found = candidates.findIndex((from) => continues(old.at(from)!, fresh.at(to)!))
      if (found >= 0) sources[to] = candidates[found]!
      nextInserted += found + 1
    }
    if (sources[to] !== ADDED && old.values[sources[to]!] === fresh.values[to]) isUntouched[to] = 1
    if (to % NUMBERS_PER_PAUSE === 0) yield
  }
}

/** Containers are paired with those they were made from. Any other item takes the free place after its predecessor. */
function* pairByIdentity(before: List, after: List, { sources, isUntouched }: Pairs): Pausable<void> {
  const oldPositions = new Map<unknown, number>()
  for (let from = 0; from < before.size; from++) {
    const item = before.at(from)
    if (isContainer(item)) oldPositions.set(identityOf(item.origin), from)
    if (from % ROWS_PER_PAUSE === 0) yield
  }
  const isTaken = new Uint8Array(before.size)
  for (let to = 0; to < after.size; to++) {
    const item = after.at(to)
    const from = isContainer(item) ? oldPositions.get(identityOf(item.origin)) : undefined
    if (from !== undefined && !isTaken[from]) [sources[to], isTaken[from]] = [from, 1]
    if (to % ROWS_PER_PAUSE === 0) yield
  }
  for (let to = 0, next = 0; to < after.size; to++) {
    if (sources[to] === ADDED && isTaken[next] === 0) [sources[to], isTaken[next]] = [next, 1]
    const from = sources[to]!
    if (from !== ADDED) next = from + 1
    if (from !== ADDED && isSame(before.at(from)!, after.at(to)!)) isUntouched[to] = 1
    if (to % ROWS_PER_PAUSE === 0) yield
  }
}
