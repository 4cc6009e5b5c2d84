/** How a YAML document is written, so that new text can follow: its indents, and the old nodes that serve as models. */
import { isSameKind } from '../../../edit/difference.js'
import { columnOf } from '../../../edit/text/lines.js'
import { type Value } from '../../../tree/value.js'
import { isMapForm, BLOCK_LIST, BLOCK_MAP, IS_EXPLICIT, PLAIN } from '../index/table.js'
import type { YamlTree } from '../index/tree.js'
import { lookalike, yamlString } from '../write-scalars.js'
import { isFilled, type YamlLayout } from '../write.js'
import type { Entry, Slot } from './slots.js'

const NEIGHBOURS = 8

/** Each key of a document's mappings. */
function* allKeys({ table }: YamlTree): Generator<number> {
  for (let node = 0; node < table.count; node++) if (isMapForm(table.form(node))) yield* table.children(node)
}

/** The indents that a document uses, where it shows them. */
export function layoutOf(tree: YamlTree, fallback: YamlLayout): YamlLayout {
  const { table } = tree
  let indent: number | undefined
  let listIndent: number | undefined
  for (const key of allKeys(tree)) {
    const child = table.next(key)
    const form = table.form(child)
    if (form !== BLOCK_LIST && form !== BLOCK_MAP) continue
    const keyStart = table.from(key) - (table.has(key, IS_EXPLICIT) ? '?'.length : 0)
    const step = columnOf(table.text, table.start(child)) - columnOf(table.text, keyStart)
    if (form === BLOCK_LIST) listIndent ??= step
    else indent ??= step
    if (indent !== undefined && listIndent !== undefined) break
  }
  return {
    ...fallback,
    indent: indent ?? (listIndent || fallback.indent),
    listIndent: listIndent ?? indent ?? fallback.listIndent,
  }
}

/** The keys that the document writes with no quotes, although a YAML 1.1 reader might want some: `on`, `y`. */
export function bareKeysOf(tree: YamlTree): Set<string> {
  const names = new Set<string>()
  for (const key of allKeys(tree)) {
    if (tree.table.form(key) === PLAIN && !tree.isMergeKey(key) && lookalike(tree.keyName(key)))
      names.add(tree.keyName(key))
  }
  return names
}

/** The siblings that a new entry at a position looks to: those above it, or the first few. */
export function neighbours(siblings: readonly Entry[], position: number): readonly Entry[] {
  const end = Math.min(siblings.length, Math.max(position, NEIGHBOURS))
  return siblings.slice(Math.max(0, end - NEIGHBOURS), end)
}

/** The one among some nodes whose style a new value should have, if they agree on one. */
export function modelFor(value: Value, candidates: readonly Slot[]): Slot | undefined {
  if (typeof value === 'string') return quotingModel(value, candidates)
  if (isFilled(value)) {
    const alike = candidates.filter((slot) => isFilled(slot.value) && isSameKind(slot.value, value))
    const isFlow = alike.every(({ form }) => form === 'flow')
    return isFlow ? alike.at(-1) : alike.findLast(({ form }) => form === 'block')
  }
  if (value === null) return candidates.findLast((slot) => slot.value === null && slot.form !== 'alias')
  return typeof value === 'boolean' ? candidates.findLast((slot) => typeof slot.value === 'boolean') : undefined
}

/** Quotes that a sibling's text needed are no habit of the file's, but show which kind it prefers. */
function quotingModel(text: string, candidates: readonly Slot[]): Slot | undefined {
  const needsQuotes = (value: Value): boolean => yamlString(value as string) !== value
  const strings = candidates.filter(({ value }) => typeof value === 'string')
  const quoted = strings.findLast(({ form }) => form === 'single' || form === 'double')
  if (!quoted || text.includes('\n')) return undefined
  const isHabit = strings.every(({ form }) => form === quoted.form) && !strings.every(({ value }) => needsQuotes(value))
  return isHabit || needsQuotes(text) ? quoted : undefined
}
