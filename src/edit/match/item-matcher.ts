/** The passes that pair the items of two lists. A save and a comparison each run their own sequence of them. */
import { ADDED } from '../../tree/changes/parts.js'
import { jsonText } from '../../tree/json/writer.js'
import { childOf, stepAt } from '../../tree/path.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../../tree/value.js'
import { isSameKind, isUnchanged } from '../difference.js'

/** What items must share to be paired. It is used as the key of a `Map`. An item with an undefined one is passed over. */
export type SignatureOf = (item: Value, position: number) => unknown

/** How many of a record's first fields are tried as the one that tells the records apart. */
const FIELDS_TRIED = 4
/** How far along a run of unmatched items a better partner is looked for. The limit keeps the work linear. */
const MAX_LOOKAHEAD = 32
/** Two values that share less than this part of their content have nothing to do with each other. */
const MIN_LIKENESS = 0.5

/**
 * Each pass pairs some of the items that are still unmatched, and never undoes a pair, so the surest pass goes first.
 * Throughout, `from` is a position in the old list and `to` is one in the new list. Every pass takes linear time.
 */
export class ItemMatcher {
  /** For each new item, the position of the old item that it is paired with, or `ADDED`. */
  readonly sources: number[]
  private readonly isOldItemPaired: boolean[]
  private pairCount = 0

  constructor(
    private readonly before: readonly Value[],
    private readonly after: readonly Value[],
  ) {
    this.sources = after.map(() => ADDED)
    this.isOldItemPaired = before.map(() => false)
  }

  /** Whether both lists still have an unmatched item. */
  get canPairMore(): boolean {
    return this.pairCount < Math.min(this.before.length, this.after.length)
  }

  /** Whether there is more than one way to make the next pair. */
  get hasChoices(): boolean {
    const unmatchedOld = this.before.length - this.pairCount
    const unmatchedNew = this.after.length - this.pairCount
    return this.canPairMore && (unmatchedOld > 1 || unmatchedNew > 1)
  }

  /** Both items must be unmatched. */
  pair(from: number, to: number): void {
    this.sources[to] = from
    this.isOldItemPaired[from] = true
    this.pairCount++
  }

  /** Pairs items that have the same signature. Where several share one, the first goes with the first, and so on. */
  matchBySignature(ofOldItem: SignatureOf, ofNewItem: SignatureOf = ofOldItem): void {
    if (!this.canPairMore) return
    // The positions are stored last first, so that `pop` gives the earliest.
    const oldPositions = new Map<unknown, number[]>()
    for (let from = this.before.length - 1; from >= 0; from--) {
      const signature = this.isOldItemPaired[from] ? undefined : ofOldItem(this.before[from]!, from)
      if (signature === undefined) continue
      const positions = oldPositions.get(signature)
      if (positions) positions.push(from)
      else oldPositions.set(signature, [from])
    }
    this.after.forEach((item, to) => {
      if (!this.isUnmatchedNew(to)) return
      const from = oldPositions.get(ofNewItem(item, to))?.pop()
      if (from !== undefined) this.pair(from, to)
    })
  }

  /** Pairs records by a field that tells all the unmatched old ones apart, such as a name. */
  matchByTellingField(): void {
    const oldItems = this.before.filter((_, from) => this.isUnmatchedOld(from))
    const [sample] = oldItems
    if (!(sample instanceof Dict)) return
    for (const key of sample.keys().slice(0, FIELDS_TRIED)) {
      const fieldText = (item: Value): string | undefined => {
        const field = childOf(item, key)
        return field === undefined || isContainer(field) ? undefined : jsonText(field)
      }
      const oldTexts = new Set(oldItems.map(fieldText))
      if (oldTexts.size < oldItems.length) continue
      const newTexts = this.after.filter((_, to) => this.isUnmatchedNew(to)).map(fieldText)
      const foundCount = newTexts.filter((text) => oldTexts.has(text)).length
      // Equal strings are seldom chance. A number may have been recomputed, as when every id goes up by one, and then
      // some match by chance. So any other field is trusted only if it pairs every item of the shorter side.
      const pairsAll = foundCount >= Math.min(oldItems.length, newTexts.length)
      if (pairsAll || typeof sample.get(key) === 'string') this.matchBySignature(fieldText)
    }
  }

  /**
   * Pairs an unmatched new item with the unmatched old item that stood after the same neighbour: it took that one's
   * place. If the list's length changed, it may as well be an insertion, so then the two must resemble each other.
   */
  matchByPlace(): void {
    const isSameLength = this.before.length === this.after.length
    /** The old position just after the partner of the last new item that has one. */
    let place = 0
    this.after.forEach((item, to) => {
      if (this.isUnmatchedNew(to) && this.isUnmatchedOld(place)) {
        const from = this.likeliestPartner(place, to)
        if (from !== ADDED && (isSameLength || couldReplace(this.before[from]!, item))) this.pair(from, to)
      }
      if (!this.isUnmatchedNew(to)) place = this.sources[to]! + 1
    })
  }

  /**
   * The old item for the new one at `to`, given that a run of unmatched items starts at each of the two positions.
   * Runs of one length are paired in order. If the old run is longer, some of its items were deleted, and the new item
   * takes the most alike of those that it could be. If the new run is longer, some of its items were inserted: this is
   * one of them, and gets `ADDED`, if a later one is more like the old item.
   */
  private likeliestPartner(from: number, to: number): number {
    let oldRunLength = 0
    let newRunLength = 0
    while (oldRunLength < MAX_LOOKAHEAD && this.isUnmatchedOld(from + oldRunLength)) oldRunLength++
    while (newRunLength < MAX_LOOKAHEAD && this.isUnmatchedNew(to + newRunLength)) newRunLength++
    if (oldRunLength === newRunLength) return from

    let partner = from
    let bestLikeness = likeness(this.before[from]!, this.after[to]!)
    for (let skipped = 1; skipped <= newRunLength - oldRunLength; skipped++) {
      if (likeness(this.before[from]!, this.after[to + skipped]!) > bestLikeness) return ADDED
    }
    for (let skipped = 1; skipped <= oldRunLength - newRunLength; skipped++) {
      const candidateLikeness = likeness(this.before[from + skipped]!, this.after[to]!)
      if (candidateLikeness <= bestLikeness) continue
      partner = from + skipped
      bestLikeness = candidateLikeness
    }
    return partner
  }

  /** False past the end of the list. */
  private isUnmatchedOld(from: number): boolean {
    return from < this.before.length && !this.isOldItemPaired[from]
  }

  /** False past the end of the list. */
  private isUnmatchedNew(to: number): boolean {
    return this.sources[to] === ADDED
  }
}

/** Any scalar could replace a scalar, and any list a list. Two objects must have an entry in common. */
function couldReplace(before: Value, after: Value): boolean {
  if (before instanceof Dict && after instanceof Dict) return commonChildCount(before, after) > 0
  return isSameKind(before, after) || (!isContainer(before) && !isContainer(after))
}

/**
 * The part of their content that two values share, from `MIN_LIKENESS` to 1; or 0 if it is less. Strings share a common
 * start and end, and containers share the children that are the same under the same key or position.
 */
export function likeness(a: Value, b: Value): number {
  let share = 0
  if (typeof a === 'string' && typeof b === 'string') share = (2 * commonEndsLength(a, b)) / (a.length + b.length)
  else if (isContainer(a) && isContainer(b)) share = (2 * commonChildCount(a, b)) / (a.size + b.size)
  return share >= MIN_LIKENESS ? share : 0
}

function commonEndsLength(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length)
  let start = 0
  let end = 0
  while (start < shorter && a[start] === b[start]) start++
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++
  return start + end
}

function commonChildCount(before: Container, after: Container): number {
  let count = 0
  for (let position = 0; position < after.size; position++) {
    const old = childOf(before, stepAt(after, position))
    if (old !== undefined && isUnchanged(old, childAt(after, position))) count++
  }
  return count
}
