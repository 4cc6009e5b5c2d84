/** Work that reads a whole document. Each is a generator that yields when keys should get their turn. */
import { nodeMatcher, searchPattern } from '../../query/search.js'
import { filesUnder } from '../../sources/resolve.js'
import { formatOfFile } from '../../loaders/formats.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { compare } from '../../tree/order.js'
import { childOf, type PathStyle } from '../../tree/path.js'
import { childAt, type Container, type Value } from '../../tree/value.js'
import type { Effect, Message } from '../effects.js'
import { filterMatcher } from '../panes/arrangement.js'
import { lastRow, nextRow, previousRow, type Row } from '../panes/row.js'

/** A yielded message is delivered at once; the last one is returned. */
export type Scan = Generator<Message | undefined, Message, void>
type EffectOf<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>

const ROWS_PER_YIELD = 64
/** A subtree up to this size is first looked at as bytes, which is much quicker than walking it. */
const LARGEST_TESTED_AS_BYTES = 64 * 1024

/** Goes through the rows in order, as if everything were unfolded, and passes over subtrees that cannot match. */
class Finder {
  private readonly matchesNode: ReturnType<typeof nodeMatcher>
  private readonly bytesPattern: RegExp | undefined

  constructor(text: string, style: PathStyle) {
    this.matchesNode = nodeMatcher(text, style)
    const isAsWritten = !/["\\/[\]\x00-\x1f]|(?<!\d)\.|\.(?!\d)/.test(text)
    this.bytesPattern = isAsWritten
      ? new RegExp(`${searchPattern(text).source}|\\\\u`, searchPattern(text).flags)
      : undefined
  }

  readonly mayHoldMatch = ({ value, batchSize }: Row): boolean => {
    const span = this.bytesPattern && !batchSize ? jsonSpanOf(value) : undefined
    if (!span) return true
    const [start, end] = [span.text.startOf(span.node), span.text.endOf(span.node)]
    return (
      end - start > LARGEST_TESTED_AS_BYTES || this.bytesPattern!.test(span.text.bytes.toString('utf8', start, end))
    )
  }

  matches(row: Row): boolean {
    const depth = row.level - 1
    const step = (level = depth): string | number => (level === depth ? row.step : row.path[level]!)
    return !row.batchSize && this.matchesNode({ value: row.value, depth, step })
  }
}

export function* find({ text, from, direction, includesStart }: EffectOf<'find'>, style: PathStyle): Scan {
  const finder = new Finder(text, style)
  const top = from.lineage()[0]?.parent
  const answer = (hit: Row | undefined): Message => ({ kind: 'found', hit, from, direction })
  if (!top) return answer(undefined)
  if (includesStart && finder.matches(from)) return answer(from)
  let row = from
  for (let visited = 1, wraps = 0; wraps < 2; visited++) {
    const next = (direction > 0 ? nextRow : previousRow)(row, finder.mayHoldMatch)
    if (!next) wraps++
    row = next ?? (direction > 0 ? top.child(0) : lastRow(top, finder.mayHoldMatch))
    if (finder.matches(row)) return answer(row)
    if (wraps > 0 && row.is(from)) break
    if (visited % ROWS_PER_YIELD === 0) yield
  }
  return answer(undefined)
}

export function* count({ text, hit }: EffectOf<'count'>, style: PathStyle): Scan {
  const finder = new Finder(text, style)
  let ordinal = 0
  let total = 0
  for (
    let row: Row | undefined = hit.lineage()[0]!.parent!.child(0), visited = 1;
    row;
    row = nextRow(row, finder.mayHoldMatch), visited++
  ) {
    if (finder.matches(row) && ++total && ordinal === 0 && row.is(hit)) ordinal = total
    if (visited % ROWS_PER_YIELD === 0) yield
  }
  return { kind: 'counted', ordinal, total }
}

export function* filter({ container, text }: EffectOf<'filter'>): Scan {
  const value = container.value as Container
  const passes = filterMatcher(value, text)
  const positions: number[] = []
  for (let at = 0; at < container.itemCount; at++) {
    const position = container.order?.[at] ?? at
    if (passes(position)) positions.push(position)
    if (at % ROWS_PER_YIELD === 0) yield
  }
  return {
    kind: 'narrowed',
    narrowing: { path: container.path, positions, label: `filter: ${text}`, filter: text, covered: value.size },
  }
}

/** A merge sort, since the built-in one cannot pause. Rows that lack the key come last. */
export function* sort({ container, column, isDescending, label }: EffectOf<'sort'>): Scan {
  const value = container.value as Container
  const keys: (Value | undefined)[] = []
  for (let position = 0; position < value.size; position++) {
    const item = childAt(value, position)
    keys.push((column === undefined ? item : childOf(item, column)) ?? undefined)
    if (position % ROWS_PER_YIELD === 0) yield
  }
  const comesFirst = (a: number, b: number): boolean => {
    const [x, y] = [keys[a], keys[b]]
    const order =
      x === undefined || y === undefined
        ? Number(x === undefined) - Number(y === undefined)
        : compare(x, y) * (isDescending ? -1 : 1)
    return (order || a - b) < 0
  }
  let positions = container.order?.slice() ?? [...keys.keys()]
  for (let run = 1; run < positions.length; run *= 2) {
    const merged: number[] = []
    for (let start = 0; start < positions.length; start += 2 * run) {
      const [middle, end] = [Math.min(start + run, positions.length), Math.min(start + 2 * run, positions.length)]
      for (let left = start, right = middle; left < middle || right < end;) {
        merged.push(
          positions[
            right === end || (left < middle && comesFirst(positions[left]!, positions[right]!)) ? left++ : right++
          ]!,
        )
        if (merged.length % 1024 === 0) yield
      }
    }
    positions = merged
  }
  return { kind: 'narrowed', narrowing: { path: container.path, positions, label, covered: value.size } }
}

const MAX_LISTED_FILES = 20_000

export function* listFiles({ folder }: EffectOf<'list-files'>): Scan {
  const files: string[] = []
  let seen = 0
  // Every file is taken from the walk, so that a large folder with no data files still lets keys through.
  for (const path of filesUnder(folder, () => true, true)) {
    if (formatOfFile(path) && files.push(path) === MAX_LISTED_FILES) break
    yield ++seen % 2000 === 0 ? { kind: 'listed', files: [...files] } : undefined
  }
  return { kind: 'listed', files }
}
