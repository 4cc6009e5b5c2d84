/** Which old item each item of a changed list continues, so that it can keep that one's text and comments. */
import { jsonSpanOf } from '../tree/json/views.js'
import { jsonText } from '../tree/json/writer.js'
import { toDouble } from '../tree/number.js'
import { identical } from '../tree/order.js'
import { Dict, isContainer, isNumber, type Value } from '../tree/value.js'
import { isSame, isSameKind, isUnchanged } from './difference.js'

export const ADDED = -1

/** Whether `after` is `before`, or was made from it by updates. */
export function continues(before: Value, after: Value): boolean {
  return isSame(before, after) || (isContainer(after) && identical(before, after.origin))
}

/** For each new item the position of an old one, or `ADDED`. Linear in the two lists. */
export function matchItems(before: readonly Value[], after: readonly Value[]): number[] {
  const matcher = new Matcher(before, after)
  if (before.length === after.length) matcher.matchInPlace()
  matcher.matchBy((value) => (isContainer(value) ? identityOf(value) : jsonText(value)))
  matcher.matchBy((value) => (isContainer(value) ? identityOf(value.origin) : undefined))
  if (matcher.isOpen && isArithmetic(before, after, matcher.sources)) return after.map((_, at) => at)
  if (matcher.hasChoices) matcher.matchByField()
  if (matcher.hasChoices) matcher.matchBy((value) => jsonText(value, { sortKeys: true }))
  matcher.matchNeighbours()
  return matcher.sources
}

/** Arithmetic on a list of numbers makes chance matches. Real ones are most of the list, and keep their order. */
function isArithmetic(before: readonly Value[], after: readonly Value[], sources: readonly number[]): boolean {
  if (before.length !== after.length || !before.every(isNumber) || !after.every(isNumber)) return false
  const matches = sources.filter((from) => from !== ADDED)
  const steps = new Set(after.map((number, at) => toDouble(number) - toDouble(before[at]!)))
  const ratios = new Set(after.map((number, at) => toDouble(number) / toDouble(before[at]!)))
  const isInOrder = matches.every((from, at) => at === 0 || matches[at - 1]! < from)
  return steps.size === 1 || ratios.size === 1 || !isInOrder || 2 * matches.length <= before.length
}

/** The same for all views of one loaded container. */
export function identityOf(container: Value): unknown {
  const span = jsonSpanOf(container)
  return span ? span.text.offset + span.text.startOf(span.node) : container
}

const FIELDS_TRIED = 4
const RUN_LIMIT = 32

class Matcher {
  readonly sources: number[]
  private readonly isTaken: boolean[]
  private matched = 0

  constructor(
    private readonly before: readonly Value[],
    private readonly after: readonly Value[],
  ) {
    this.sources = after.map(() => ADDED)
    this.isTaken = before.map(() => false)
  }

  /** Whether both lists still have unmatched items. */
  get isOpen(): boolean {
    return this.matched < Math.min(this.before.length, this.after.length)
  }

  get hasChoices(): boolean {
    return this.isOpen && this.before.length + this.after.length > 2 * this.matched + 2
  }

  matchInPlace(): void {
    this.after.forEach((value, at) => continues(this.before[at]!, value) && this.take(at, at))
  }

  /** Pairs items with the same signature, in order. An item whose signature is undefined is passed over. */
  matchBy(signatureOf: (value: Value) => unknown): void {
    if (!this.isOpen) return
    const waiting = new Map<unknown, number[]>()
    for (let from = this.before.length - 1; from >= 0; from--) {
      const signature = this.isTaken[from] ? undefined : signatureOf(this.before[from]!)
      if (signature !== undefined && !waiting.get(signature)?.push(from)) waiting.set(signature, [from])
    }
    this.after.forEach((value, to) => {
      const from = this.sources[to] === ADDED ? waiting.get(signatureOf(value))?.pop() : undefined
      if (from !== undefined) this.take(from, to)
    })
  }

  /** Records that were rebuilt are known by a field that tells them all apart, such as a name. */
  matchByField(): void {
    const free = this.before.filter((_, from) => !this.isTaken[from])
    const [sample] = free
    if (!(sample instanceof Dict)) return
    for (const key of sample.keys().slice(0, FIELDS_TRIED)) {
      const signatureOf = (value: Value): string | undefined => {
        const field = value instanceof Dict ? value.get(key) : undefined
        return field === undefined || isContainer(field) ? undefined : jsonText(field)
      }
      const known = new Set(free.map(signatureOf))
      const wanted = this.after.filter((_, to) => this.sources[to] === ADDED).map(signatureOf)
      // A field that was recomputed, such as a shifted number, matches only some by chance.
      const isStable = wanted.filter((signature) => known.has(signature)).length >= Math.min(free.length, wanted.length)
      if (known.size === free.length && (isStable || typeof sample.get(key) === 'string')) this.matchBy(signatureOf)
    }
  }

  /** An unmatched item takes the place of the unmatched old one that stood after the same neighbour. */
  matchNeighbours(): void {
    const isRegular = this.before.length === this.after.length
    let from = 0
    this.after.forEach((value, to) => {
      const isFree = this.sources[to] === ADDED && this.isTaken[from] === false
      const chosen = isFree ? this.likeliest(from, to) : undefined
      if (chosen !== undefined && (isRegular || resembles(this.before[chosen]!, value))) this.take(chosen, to)
      if (this.sources[to] !== ADDED) from = this.sources[to]! + 1
    })
  }

  /**
   * The old item for the new one at `to`, where unmatched runs start at both positions. If one run is longer, the
   * likeness of strings tells which of its items are the surplus.
   */
  private likeliest(from: number, to: number): number | undefined {
    let [oldRun, newRun] = [0, 0]
    while (oldRun < RUN_LIMIT && this.isTaken[from + oldRun] === false) oldRun++
    while (newRun < RUN_LIMIT && this.sources[to + newRun] === ADDED) newRun++
    let chosen: number | undefined = from
    let best = likeness(this.before[from]!, this.after[to]!)
    for (let skip = 1; skip <= Math.abs(oldRun - newRun); skip++) {
      const [old, item] = oldRun > newRun ? [from + skip, to] : [from, to + skip]
      const score = likeness(this.before[old]!, this.after[item]!)
      if (score > best) [best, chosen] = [score, item === to ? old : undefined]
    }
    return chosen
  }

  private take(from: number, to: number): void {
    this.sources[to] = from
    this.isTaken[from] = true
    this.matched++
  }
}

function resembles(before: Value, after: Value): boolean {
  if (!(before instanceof Dict && after instanceof Dict))
    return isSameKind(before, after) || (!isContainer(before) && !isContainer(after))
  return [...after.entries()].some(([key, value]) => before.has(key) && isUnchanged(before.get(key)!, value))
}

/** The share of two strings that is a common start and end; 0 if that is under a half. */
function likeness(a: Value, b: Value): number {
  if (typeof a !== 'string' || typeof b !== 'string') return 0
  const shorter = Math.min(a.length, b.length)
  let [start, end] = [0, 0]
  while (start < shorter && a[start] === b[start]) start++
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++
  const share = (2 * (start + end)) / (a.length + b.length)
  return share >= 0.5 ? share : 0
}
