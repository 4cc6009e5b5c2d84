/**
 * A change as a value, which can cross to a thread that has its own copy of the old tree. The tree that is rebuilt there
 * shares all its untouched nodes with that copy, which is what keeps a save lossless.
 *
 * A script is a list: `[]` changes nothing, `[REPLACED, value]` gives a new value, and `[EDITED, ...]` changes a
 * container. `EDITED` is followed by four items for each `Part`: its `from`, `count` and `key`, and the script for its
 * value. Null stands for a missing key or script. So `{"a": 1, "b": 2}` becomes `{"a": 1, "c": 3}` by
 *
 *     [EDITED, 0, 1, null, null, ADDED, 1, "c", [REPLACED, 3]]
 */
import type { Delta } from '../../edit/compare/compare.js'
import { stretchesOf } from '../../edit/compare/rearrangement.js'
import type { Pausable } from '../../support/pausable.js'
import { EMPTY_LIST, listOf } from '../../tree/built.js'
import { withParts } from '../../tree/changes/apply.js'
import { ADDED, LONG_LIST, partWith, type Part } from '../../tree/changes/parts.js'
import type { MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { isContainer, type Container, type List, type Value } from '../../tree/value.js'

const REPLACED = 0
const EDITED = 1
const ITEMS_PER_PART = 4
/** A container below this depth is replaced whole, which keeps the recursion within the stack. */
const DEEPEST_EDITED = 200

export function* scriptOf(delta: Delta | undefined, depth = 0): Pausable<List> {
  if (!delta) return EMPTY_LIST
  if (!delta.children || depth > DEEPEST_EDITED) return listOf([REPLACED, delta.new!])
  const script: Value[] = [EDITED]
  for (const { from, count, child } of stretchesOf(delta.children, (delta.new as Container).size)) {
    const key = typeof child?.newStep === 'string' && child.newStep !== child.oldStep ? child.newStep : null
    const isValueKept = !child || child.children?.length === 0
    script.push(from, count, key, isValueKept ? null : yield* scriptOf(child, depth + 1))
    if (child) yield
  }
  return listOf(script)
}

/** The value that the script makes of `before`. */
export function* withScriptRun(before: MarkedValue, script: List): Pausable<MarkedValue> {
  if (script.size === 0) return before
  if (script.at(0) === REPLACED) return script.markedAt(1)
  const container = before as Container
  const parts: Part[] = []
  for (let at = 1; at < script.size; at += ITEMS_PER_PART) {
    const from = script.at(at) as number
    const count = script.at(at + 1) as number
    const key = (script.at(at + 2) as string | null) ?? undefined
    const inner = script.at(at + 3) as List | null
    if (!inner) parts.push({ from, count, key })
    else parts.push(partWith(from, yield* withScriptRun(from === ADDED ? null : container.markedAt(from), inner), key))
    if (script.size >= LONG_LIST) yield at / script.size
    else if (inner) yield
  }
  return withParts(container, parts)
}

/**
 * Whether every new container was made by updates from the old container in whose place it stands. Only then does a
 * script lose nothing. A container that was moved in from elsewhere crosses as bare data, without the link to its
 * comments; and one that was built anew would be spliced as if it were an update, where it should be written anew.
 */
export function isOfUpdatesOnly(root: Delta): boolean {
  const pending = [root]
  for (let delta; (delta = pending.pop());) {
    const { old, new: fresh, children } = delta
    if (!isContainer(fresh)) continue
    if (!children || !identical((old as Container).origin, fresh.origin)) return false
    for (const child of children) pending.push(child)
  }
  return true
}
