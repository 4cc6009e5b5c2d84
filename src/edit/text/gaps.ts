/**
 * What stands between two children and belongs to neither, such as a blank line or a section's comment, stays where it
 * is while the children move or go. Gap `n` is the one before old child `n`; the last one is after them all.
 */
import { ADDED, type Part } from '../../tree/changes/parts.js'

export interface GapRange {
  readonly first: number
  readonly last: number
}

/** The old gaps that fall before each part, which for an added one are none, and those that fall after the last. */
export function placeGaps(
  parts: readonly Part[],
  oldCount: number,
): { before: (GapRange | undefined)[]; after: GapRange } {
  // The gaps keep their order whatever the children do: the nth kept child, in the new order, gets the gaps that led
  // up to the nth kept child in the old order.
  const inOldOrder = parts.filter(({ from }) => from !== ADDED).sort((a, b) => a.from - b.from)
  let next = 0
  let taken = 0
  const before = parts.map((part) => {
    if (part.from === ADDED) return undefined
    const { from, count } = inOldOrder[taken++]!
    const range = { first: next, last: from }
    next = from + count
    return range
  })
  return { before, after: { first: next, last: oldCount } }
}

/**
 * If most children keep their order, the few that moved past them count as added, and so disturb no gap. Those that
 * keep it are the longest run whose old positions rise, which patience sorting finds.
 */
export function withMoversAsAdded(parts: readonly Part[]): readonly Part[] {
  const kept = parts.filter(({ from }) => from !== ADDED)
  /** For each length, the last part of the rising run of that length that ends lowest. */
  const ends: Part[] = []
  const previous = new Map<Part, Part | undefined>()
  for (const part of kept) {
    let [low, high] = [0, ends.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (ends[middle]!.from < part.from) low = middle + 1
      else high = middle
    }
    previous.set(part, ends[low - 1])
    ends[low] = part
  }
  if (2 * ends.length <= kept.length) return parts
  const staying = new Set<Part>()
  for (let part = ends.at(-1); part; part = previous.get(part)) staying.add(part)
  return parts.map((part) => (staying.has(part) ? part : { ...part, from: ADDED }))
}

/** Gaps that meet keep all their comments, but their blank lines do not add up. At an edge they leave none. */
export function mergeGaps({ first, last }: GapRange, textOf: (gap: number) => string, isAtEdge: boolean): string {
  let comments = ''
  let blank = ''
  for (let gap = first; gap <= last; gap++) {
    const text = textOf(gap)
    if (text.trim() !== '') comments += text
    else if (text.length > blank.length) blank = text
  }
  return comments || (isAtEdge ? '' : blank)
}
