/** Joins two edits of one text: the user's unsaved one ("ours"), and the one that the file has had since ("theirs"). */
import { InputError } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import { jsonText } from '../../../tree/json/writer.js'
import { equal } from '../../../tree/order.js'
import { Dict, List, type Value } from '../../../tree/value.js'

const diff = lazyModule<typeof import('diff')>('diff')

/** Whole lines are tried first. Words serve where both edits changed one line, as in JSON that has only one. */
const UNITS = [/[^\n]*\n|[^\n]+/g, /[\w\x80-\xff]+|[^]/g]
/** The search for the shortest diff is quadratic in the number of changes, and holds a string for every unit. */
const MOST_CHANGES = 4000
const LARGEST_TEXT = 16 * 1024 * 1024

export interface Versions<Version> {
  readonly base: Version
  readonly ours: Version
  readonly theirs: Version
}

/** `text` takes the place of the base's units from `start` up to `end`. */
interface Replacement {
  readonly start: number
  end: number
  text: string
}

/** The text with both edits. Undefined if the edits clash, or if `read` does not find both of them in the joined text. */
export function mergedText(texts: Versions<Buffer>, read: (text: Buffer) => Value): Buffer | undefined {
  const { base, ours, theirs } = texts
  if (ours.equals(theirs)) return ours
  if (Math.max(base.length, ours.length, theirs.length) > LARGEST_TEXT) return undefined
  for (const unit of UNITS) {
    const merged = joinedBy(unit, texts)
    try {
      if (merged && holdsBoth(read(merged), { base: read(base), ours: read(ours), theirs: read(theirs) })) return merged
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  }
  return undefined
}

function joinedBy(unit: RegExp, { base, ours, theirs }: Versions<Buffer>): Buffer | undefined {
  const unitsOf = (text: Buffer): string[] => text.toString('latin1').match(unit) ?? []
  const old = unitsOf(base)
  const [first, second] = [ours, theirs].map((text) => replacements(old, unitsOf(text)))
  if (!first || !second) return undefined
  let joined = ''
  let last: Replacement = { start: 0, end: 0, text: '' }
  for (const next of [...second, ...first].sort((a, b) => a.start - b.start || a.end - b.end)) {
    const isMadeByBoth = next.start === last.start && next.end === last.end && next.text === last.text
    if (isMadeByBoth) continue
    if (next.start < last.end) return undefined
    joined += old.slice(last.end, next.start).join('') + next.text
    last = next
  }
  return Buffer.from(joined + old.slice(last.end).join(''), 'latin1')
}

function replacements(old: string[], fresh: string[]): Replacement[] | undefined {
  const changes = diff().diffArrays(old, fresh, { maxEditLength: MOST_CHANGES })
  if (!changes) return undefined
  const found: Replacement[] = []
  let position = 0
  for (const { added, removed, value } of changes) {
    if (added || removed) {
      if (found.at(-1)?.end !== position) found.push({ start: position, end: position, text: '' })
      if (added) found.at(-1)!.text += value.join('')
      else found.at(-1)!.end += value.length
    }
    if (!added) position += value.length
  }
  return found
}

/** A node of one version. Undefined where that version lacks the key. */
type Node = Value | undefined

function isSameNode(a: Node, b: Node): boolean {
  return a === undefined || b === undefined ? a === b : equal(a, b)
}

/** Edits of different lines can still clash, as when both add one key, or one renames the parent of the other's key. */
function holdsBoth(merged: Node, { base, ours, theirs }: Versions<Node>): boolean {
  if (isSameNode(base, ours)) return isSameNode(merged, theirs)
  if (isSameNode(base, theirs) || isSameNode(ours, theirs)) return isSameNode(merged, ours)
  if (merged instanceof Dict && base instanceof Dict && ours instanceof Dict && theirs instanceof Dict) {
    return [...new Set([merged, ours, theirs].flatMap((dict) => dict.keys()))].every((key) =>
      holdsBoth(merged.get(key), { base: base.get(key), ours: ours.get(key), theirs: theirs.get(key) }),
    )
  }
  if (!(merged instanceof List && base instanceof List && ours instanceof List && theirs instanceof List)) return false
  const holdsAt = (item: Value, at: number): boolean =>
    holdsBoth(item, { base: base.at(at), ours: ours.at(at), theirs: theirs.at(at) })
  const keepsSize = [base, ours, theirs].every(({ size }) => size === merged.size)
  return (keepsSize && merged.items().every(holdsAt)) || holdsItemsOfBoth(merged, { base, ours, theirs })
}

/** Whether the merged list has gained and lost just the items that the two edits together have. */
function holdsItemsOfBoth(merged: List, { base, ours, theirs }: Versions<List>): boolean {
  const surplus = new Map<string, number>()
  const count = (list: List, sign: number): void => {
    for (const text of list.items().map((item) => jsonText(item))) surplus.set(text, (surplus.get(text) ?? 0) + sign)
  }
  for (const list of [merged, base]) count(list, 1)
  for (const list of [ours, theirs]) count(list, -1)
  return [...surplus.values()].every((difference) => difference === 0)
}
