/** Anchors as they stand at the point that the new text has reached, and what that means for aliases and merge keys. */
import type { Alias, ParsedNode } from 'yaml'
import { alignWritten, type Part } from '../../../edit/align.js'
import { isUnchanged } from '../../../edit/difference.js'
import { DictBuilder, dictFromEntries, listOf } from '../../../tree/built.js'
import { List, type Dict, type Value } from '../../../tree/value.js'
import type { YamlSyntax } from '../load.js'
import { mergeSources } from '../tree-builder.js'
import type { Slot } from './slots.js'

/** Of the objects that merge keys name, the first to have a key gives its value. */
export function inherited(mergeValues: readonly (Value | undefined)[]): Dict | undefined {
  const builder = new DictBuilder()
  for (const value of mergeValues) {
    const sources = value === undefined ? undefined : mergeSources(value)
    if (!sources) return undefined
    for (const source of sources)
      for (const [key, field] of source.entries()) if (builder.get(key) === undefined) builder.set(key, field)
  }
  return builder.build()
}

export class Anchors {
  /** The aliases that now mean something else, because their anchor was edited. */
  carried = 0
  private readonly written = new Map<string, { node: ParsedNode; value?: Value }>()

  constructor(private readonly syntax: YamlSyntax) {}

  get areInUse(): boolean {
    return this.syntax.targets.size > 0
  }

  /** Runs what writes a node, and notes its anchor with the value that it will read back as. */
  around<Written extends { value: Value }>({ node }: Slot, write: () => Written): Written {
    if (node?.anchor === undefined) return write()
    const anchor: { node: ParsedNode; value?: Value } = { node }
    this.written.set(node.anchor, anchor)
    const written = write()
    anchor.value = written.value
    return written
  }

  /** What an alias means here. Undefined if its anchor is gone, or comes later now. */
  meaning({ node }: Slot): Value | undefined {
    const anchor = this.written.get((node as Alias.Parsed).source)
    return anchor && anchor.node === this.syntax.targets.get(node!) ? anchor.value : undefined
  }

  /** What the alias will read back as, if it can stay. */
  keep(alias: Slot, wanted: Value): Value | undefined {
    const meaning = this.meaning(alias)
    if (meaning === undefined || isUnchanged(meaning, wanted)) return meaning
    if (!isUnchanged(alias.value, wanted)) return undefined
    this.carried++
    return meaning
  }

  /** The entries to write for a mapping. A merge key stays unless it would bring back a key that was deleted. */
  alignMapping(map: Slot, after: Dict): Part[] {
    const before = map.value as Dict
    const names = map.entries.map(({ name }) => name)
    const merges = map.entries.filter(({ name }) => name === undefined).map(({ slot }) => slot)
    if (merges.length === 0) return alignWritten(names, before, after)
    const own = new Set(names)
    const ownBefore = dictFromEntries([...before.entries()].filter(([key]) => own.has(key)))
    const then = inherited(merges.map(({ value }) => value))!
    const now = inherited(merges.map((merge) => this.mergeMeaning(merge, map)))
    if (!now || then.keys().some((key) => now.has(key) && !after.has(key))) {
      return alignWritten(names, ownBefore, after).filter(({ from }) => from < 0 || names[from] !== undefined)
    }
    const isIn = (dict: Dict, key: string, value: Value): boolean => dict.has(key) && isUnchanged(dict.get(key)!, value)
    const wanted = [...after.entries()].filter(
      ([key, value]) => own.has(key) || !(isIn(then, key, value) || isIn(now, key, value)),
    )
    const parts = alignWritten(names, ownBefore, dictFromEntries(wanted))
    // A key that overrides a merged one reads best after the merge.
    const isOverride = ({ from, key }: Part): boolean => from < 0 && now.has(key!)
    return [...parts.filter((part) => !isOverride(part)), ...parts.filter(isOverride)]
  }

  private mergeMeaning(merge: Slot, map: Slot): Value | undefined {
    if (merge.form === 'alias') {
      const [anchoredAt] = this.syntax.targets.get(merge.node!)!.range
      return anchoredAt > map.start ? merge.value : this.meaning(merge)
    }
    return merge.value instanceof List
      ? listOf(merge.entries.map(({ slot }) => this.mergeMeaning(slot, map) ?? null))
      : merge.value
  }
}
