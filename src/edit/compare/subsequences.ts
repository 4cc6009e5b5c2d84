/** Which items of two lists keep their order. All of it takes time near linear. */
import { lazyModule } from '../../support/package.js'
import { ADDED } from '../../tree/changes/parts.js'
import { fingerprintOfRun } from './fingerprints.js'

const diff = lazyModule<typeof import('diff')>('diff')

const NONE = -1

/**
 * Given the old position of each new child, or `ADDED`, tells which children stay: the most that are still in their old
 * order. The others that have an old position have moved. This is the longest increasing subsequence, by patience sorting.
 */
export function stayingInOrder(sources: readonly number[]): boolean[] {
  /** At index n: of the rising sequences of n + 1 children so far, the last child of the one that ends lowest. */
  const lastOfLength: number[] = []
  const previous = new Int32Array(sources.length)
  sources.forEach((from, to) => {
    if (from === ADDED) return
    let low = 0
    let high = lastOfLength.length
    while (low < high) {
      const middle = (low + high) >>> 1
      if (sources[lastOfLength[middle]!]! < from) low = middle + 1
      else high = middle
    }
    previous[to] = lastOfLength[low - 1] ?? NONE
    lastOfLength[low] = to
  })
  const staying: number[] = []
  for (let to = lastOfLength.at(-1) ?? NONE; to !== NONE; to = previous[to]!) staying.push(to)
  preferSamePosition(staying.reverse(), sources)
  const stays = sources.map(() => false)
  for (const to of staying) stays[to] = true
  return stays
}

/** Where either of two children could be the one that stays, it is the one that has its old position. */
function preferSamePosition(staying: number[], sources: readonly number[]): void {
  staying.forEach((own, index) => {
    if (sources[own] === own) return
    const [above, below] = [staying[index - 1] ?? NONE, staying[index + 1] ?? sources.length]
    const end = Math.min(below, sources[below] ?? below)
    for (let to = Math.max(above, sources[above] ?? above) + 1; to < end; to++) {
      if (sources[to] !== to) continue
      staying[index] = to
      return
    }
  })
}

/** Myers's search takes the square of the number of edits. So for n items it stops at this many times √n, */
const EDITS_PER_ROOT = 8
/** and never goes past this, since in the worst case each edit also costs a pass over the list. */
const MAX_EDITS = 1000
/** Where single items repeat, a run of this many seldom does. */
const ANCHOR_LENGTH = 24

type OnPair = (from: number, to: number) => void

/**
 * Pairs equal numbers of two lists without crossing, as a line diff does. That settles which of several equal items is
 * the inserted one. It finds the most pairs if the lists are alike, and otherwise may find fewer.
 */
export function pairInOrder(before: readonly number[], after: readonly number[], onPair: OnPair): void {
  // What only one side has cannot be paired, and would use up the edits that the search is allowed.
  const oldPositions = positionsOfShared(before, after)
  const newPositions = positionsOfShared(after, before)
  const old = oldPositions.map((from) => before[from]!)
  const fresh = newPositions.map((to) => after[to]!)
  const onSharedPair: OnPair = (from, to) => onPair(oldPositions[from]!, newPositions[to]!)
  if (!pairByFewestEdits(old, fresh, onSharedPair)) pairBetweenAnchors(old, fresh, onSharedPair)
}

function positionsOfShared(own: readonly number[], other: readonly number[]): number[] {
  const inOther = new Set(other)
  return [...own.keys()].filter((position) => inOther.has(own[position]!))
}

/** False, with nothing paired, if the lists are too far apart. */
function pairByFewestEdits(before: number[], after: number[], onPair: OnPair): boolean {
  if (before.length === 0 || after.length === 0) return true
  const maxEditLength = Math.min(MAX_EDITS, Math.ceil(EDITS_PER_ROOT * Math.sqrt(before.length + after.length)))
  const runs = diff().diffArrays(before, after, { maxEditLength })
  let from = 0
  let to = 0
  for (const { added, removed, count } of runs ?? []) {
    if (!added && !removed) for (let at = 0; at < count; at++) onPair(from + at, to + at)
    if (!added) from += count
    if (!removed) to += count
  }
  return runs !== undefined
}

/** Cuts both lists at anchors, which start a run that each list has just once, and searches the short gaps between. */
function pairBetweenAnchors(before: number[], after: number[], onPair: OnPair): void {
  const oldRuns = uniqueRuns(before)
  const sources = after.map(() => ADDED)
  for (const [run, to] of uniqueRuns(after)) {
    const from = oldRuns.get(run) ?? NONE
    if (from !== NONE && to !== NONE) sources[to] = from
  }
  let oldStart = 0
  let newStart = 0
  const pairGap = (oldEnd: number, newEnd: number): void => {
    const onGapPair: OnPair = (from, to) => onPair(oldStart + from, newStart + to)
    pairByFewestEdits(before.slice(oldStart, oldEnd), after.slice(newStart, newEnd), onGapPair)
  }
  stayingInOrder(sources).forEach((isAnchor, to) => {
    if (!isAnchor) return
    const from = sources[to]!
    pairGap(from, to)
    onPair(from, to)
    oldStart = from + 1
    newStart = to + 1
  })
  const hasAnchors = newStart > 0
  if (hasAnchors) pairGap(before.length, after.length)
}

/** Where each run of `ANCHOR_LENGTH` items starts, by its fingerprint; `NONE` for a run that occurs twice. */
function uniqueRuns(items: readonly number[]): Map<number, number> {
  const starts = new Map<number, number>()
  for (let start = 0; start + ANCHOR_LENGTH <= items.length; start++) {
    const run = fingerprintOfRun(items, start, start + ANCHOR_LENGTH)
    starts.set(run, starts.has(run) ? NONE : start)
  }
  return starts
}
