/** Anchors as they stand at the point that the new text has reached, and what that means for aliases and merge keys. */
import { alignMarked, alignWritten } from '../../../edit/align.js'
import { isUnchanged } from '../../../edit/difference.js'
import { DictBuilder, dictFromEntries, listOf } from '../../../tree/built.js'
import { ADDED, type Part } from '../../../tree/changes/parts.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { Dict, List } from '../../../tree/value.js'
import type { YamlTree } from '../index/tree.js'
import type { Slot } from './slots.js'

export function markedEntries(dict: Dict): [string, MarkedValue][] {
  return dict.keys().map((key, position) => [key, dict.markedAt(position)])
}

/** What the values of some merge keys bring in: the first object to have a key gives it. Undefined if one is invalid. */
export function inherited(mergeValues: readonly (MarkedValue | undefined)[]): Dict | undefined {
  const builder = new DictBuilder()
  for (const source of mergeValues.flatMap<MarkedValue | undefined>((value) =>
    value instanceof List ? value.items() : [value],
  )) {
    if (!(source instanceof Dict)) return undefined
    for (const [key, field] of markedEntries(source)) if (builder.get(key) === undefined) builder.set(key, field)
  }
  return builder.build()
}

interface WrittenAnchor {
  readonly node: number
  /** Undefined while the node itself is being written. */
  value?: MarkedValue
}

export class Anchors {
  /** The aliases that now mean something else, because their anchor was edited. */
  carried = 0
  /** The aliases whose anchor is gone, or comes later now. */
  readonly orphans = new Set<number>()
  private readonly written = new Map<string, WrittenAnchor>()

  constructor(private readonly tree: YamlTree) {}

  /** Whether a node must be gone through even if it is unchanged, to follow its anchors and aliases. */
  concern({ node }: Slot): boolean {
    return this.tree.hasAliases && this.tree.hasLinks(node)
  }

  /** Runs what writes a node, and notes its anchor with the value that it will read back as. */
  around<Written extends { value: MarkedValue }>({ node, anchor: name }: Slot, write: () => Written): Written {
    if (name === undefined) return write()
    const anchor: WrittenAnchor = { node }
    this.written.set(name, anchor)
    const written = write()
    anchor.value = written.value
    return written
  }

  /** What an alias means here. Undefined if its anchor is gone, or comes later now. */
  meaning({ node, start, end }: Slot): MarkedValue | undefined {
    const { table } = this.tree
    const anchor = this.written.get(table.text.slice(start + '*'.length, end))
    if (anchor?.node === table.resolved(node)) return anchor.value
    this.orphans.add(node)
    return undefined
  }

  /** What the alias will read back as, if it can stay. */
  keep(alias: Slot, wanted: MarkedValue): MarkedValue | undefined {
    const meaning = this.meaning(alias)
    if (meaning === undefined || isUnchanged(meaning, wanted)) return meaning
    if (!isUnchanged(alias.marked, wanted)) return undefined
    this.carried++
    return meaning
  }

  /** The entries to write for a mapping. A merge key stays unless it would bring back a key that was deleted. */
  alignMapping(map: Slot, after: Dict): Part[] {
    const before = map.value as Dict
    const names = map.entries.map(({ name }) => name)
    const merges = map.entries.filter(({ name }) => name === undefined).map(({ slot }) => slot)
    if (merges.length === 0) return alignWritten(names, before, after, alignMarked)
    const own = new Set(names)
    const ownBefore = dictFromEntries(markedEntries(before).filter(([key]) => own.has(key)))
    const mergedBefore = inherited(merges.map(({ value }) => value))!
    const mergedNow = inherited(merges.map((merge) => this.mergeMeaning(merge, map)))
    if (!mergedNow || mergedBefore.keys().some((key) => mergedNow.has(key) && !after.has(key))) {
      const isMerge = ({ from }: Part): boolean => from !== ADDED && names[from] === undefined
      return alignWritten(names, ownBefore, after, alignMarked).filter((part) => !isMerge(part))
    }
    const isIn = (dict: Dict, key: string, value: MarkedValue): boolean =>
      dict.has(key) && isUnchanged(dict.getMarked(key)!, value)
    const wanted = markedEntries(after).filter(
      ([key, value]) => own.has(key) || !(isIn(mergedBefore, key, value) || isIn(mergedNow, key, value)),
    )
    const parts = alignWritten(names, ownBefore, dictFromEntries(wanted), alignMarked)
    // A key that overrides a merged one reads best after the merge.
    const isOverride = ({ from, key }: Part): boolean => from === ADDED && mergedNow.has(key!)
    return [...parts.filter((part) => !isOverride(part)), ...parts.filter(isOverride)]
  }

  private mergeMeaning(merge: Slot, map: Slot): MarkedValue | undefined {
    if (merge.form === 'alias') {
      const isAnchoredInside = this.tree.table.resolved(merge.node) > map.node
      return isAnchoredInside ? merge.value : this.meaning(merge)
    }
    return merge.value instanceof List
      ? listOf(merge.entries.map(({ slot }) => this.mergeMeaning(slot, map) ?? null))
      : merge.value
  }
}
