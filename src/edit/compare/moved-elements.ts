/** Comparing the order of the children of two XML elements. */
import { groupedNames, interleavedContent, TEXT_KEY, textIn } from '../../tree/element-order.js'
import { Dict, type Container } from '../../tree/value.js'
import { pairInOrder } from './subsequences.js'

/** Positions among the children of one name. */
export type PositionsOf = (name: string) => readonly number[]

/**
 * The keys whose children stand elsewhere among their siblings: from `<a/><b/><a/>` to `<a/><a/><b/>`, one of a and b.
 * Children that were removed or added do not count. Neither does order where both elements have theirs grouped by name.
 */
export function movedElementNames(
  before: Container,
  after: Container,
  removed?: PositionsOf,
  added?: PositionsOf,
): string[] {
  if (!(before instanceof Dict && after instanceof Dict) || !before.marks?.order || !after.marks?.order) return []
  if (!interleavedContent(before) && !interleavedContent(after)) return []
  // The places of two different texts cannot be compared.
  const hasSameText = before.has(TEXT_KEY) && before.get(TEXT_KEY) === after.get(TEXT_KEY)
  const old = without(sequenceOf(before, hasSameText), removed)
  const fresh = without(sequenceOf(after, hasSameText), added)
  if (old.length === fresh.length && old.every((name, at) => name === fresh[at])) return []

  const [oldCounts, newCounts] = [countsOf(old), countsOf(fresh)]
  const ids = new Map([...new Set([...old, ...fresh])].map((name, id) => [name, id]))
  const idsOf = (names: string[]): number[] => names.map((name) => ids.get(name)!)
  const staying: string[] = []
  pairInOrder(idsOf(old), idsOf(fresh), (from) => staying.push(old[from]!))
  const stayingCounts = countsOf(staying)
  const sharedCount = (name: string): number => Math.min(oldCounts.get(name) ?? 0, newCounts.get(name) ?? 0)
  return after.keys().filter((name) => before.has(name) && (stayingCounts.get(name) ?? 0) < sharedCount(name))
}

/** The name of each child in order, and with `hasText` a `#text` for each character of the text among them. */
function sequenceOf(element: Dict, hasText: boolean): string[] {
  const content = interleavedContent(element)
  if (!content) return groupedNames(element)
  const text = hasText ? String(element.get(TEXT_KEY)) : ''
  // The space around the text is in the content, but not in `#text`.
  const start = textIn(content).indexOf(text)
  const insideText = (offset: number): number => Math.max(0, Math.min(offset - start, text.length))
  let offset = 0
  return content.flatMap((part) => {
    if (typeof part === 'string') return part
    const first = insideText(offset)
    offset += part.text.length
    return Array<string>(insideText(offset) - first).fill(TEXT_KEY)
  })
}

function without(names: readonly string[], leftOut: PositionsOf | undefined): string[] {
  const positions = new Map([...new Set(names)].map((name) => [name, new Set(leftOut?.(name))]))
  const counts = new Map<string, number>()
  return names.filter((name) => {
    const position = counts.get(name) ?? 0
    counts.set(name, position + 1)
    return !positions.get(name)!.has(position)
  })
}

function countsOf(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  return counts
}
