/** What `diff -i` opens: the new side, with the delta that marks it. */
import { childByChild, type ChildDelta, type Delta } from '../../edit/compare/compare.js'
import type { Comparison } from '../../run/comparison.js'
import { dictFromEntries } from '../../tree/built.js'
import { ADDED } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Value } from '../../tree/value.js'

export interface MarkedTree {
  readonly value: Value
  readonly delta: Delta | undefined
}

export function treeOfFile(comparison: Comparison): MarkedTree {
  const delta = comparison.delta && childByChild(comparison.delta)
  return { value: unmarked((delta ?? comparison).new ?? null), delta }
}

/** An object with an entry for each file that differs. */
export function treeOfFolder(files: ReadonlyMap<string, Delta>): MarkedTree {
  const oldEntries: [string, MarkedValue][] = []
  const newEntries: [string, MarkedValue][] = []
  const children: ChildDelta[] = []
  for (const [file, delta] of files) {
    const oldStep = delta.old === undefined ? undefined : file
    const newStep = delta.new === undefined ? undefined : file
    const from = delta.old === undefined ? ADDED : oldEntries.length
    children.push({ ...delta, oldStep, newStep, from, position: newEntries.length, isMoved: false, name: undefined })
    if (delta.old !== undefined) oldEntries.push([file, delta.old])
    if (delta.new !== undefined) newEntries.push([file, delta.new])
  }
  const value = dictFromEntries(newEntries)
  return { value, delta: files.size > 0 ? { old: dictFromEntries(oldEntries), new: value, children } : undefined }
}
