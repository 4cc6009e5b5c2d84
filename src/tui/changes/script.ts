/**
 * Changes as a value, which can cross to a thread that has its own copy of the old tree. The tree that is rebuilt there
 * shares all its untouched nodes with that copy, which is what keeps a save lossless.
 *
 * A script is `[REPLACED, value]`, or `[EDITED, children]`. Each child is `[position, oldStep, newKey, script]`, where an
 * added one has no old step, an item no key, and a removed one no script. Children that are not listed keep their order.
 */
import type { Delta } from '../../edit/compare/compare.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { ADDED } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { stepAt, type Step } from '../../tree/path.js'
import { ShortenedList } from '../../tree/changes/revised.js'
import { withEntry, withItem } from '../../tree/update.js'
import { Dict, isContainer, List, type Container } from '../../tree/value.js'
import { NUMBERS_PER_PAUSE, type Pausable } from '../../support/pausable.js'
import { LONG_LIST, remapped } from '../../tree/changes/remapped.js'

const REPLACED = 0
const EDITED = 1
/** A container below this depth is replaced whole, which keeps the recursion within the stack. */
const DEEPEST_EDITED = 200

/** With no delta, the script changes nothing. */
export function* scriptOf(delta: Delta | undefined, depth = 0): Pausable<List> {
  if (delta && (!delta.children || depth > DEEPEST_EDITED)) return listOf([REPLACED, delta.new!])
  const children: List[] = []
  for (const child of delta?.children ?? []) {
    const script = child.new === undefined ? null : yield* scriptOf(child, depth + 1)
    children.push(
      listOf([child.position, child.oldStep ?? null, typeof child.newStep === 'string' ? child.newStep : null, script]),
    )
    yield
  }
  return listOf([EDITED, listOf(children)])
}

interface ChangedChild {
  readonly position: number
  readonly from: number
  readonly key: string | null
  /** Undefined if it was removed. */
  readonly value: MarkedValue | undefined
}

export function* withScriptRun(before: MarkedValue, script: List): Pausable<MarkedValue> {
  if (script.at(0) === REPLACED) return script.markedAt(1)
  const listed = script.at(1) as List
  if (listed.size === 0) return before
  const container = unmarked(before) as Container
  const children: ChangedChild[] = []
  for (let at = 0; at < listed.size; at++) {
    const [position, oldStep, key, inner] = (listed.at(at) as List).items() as [
      number,
      Step | null,
      string | null,
      List | null,
    ]
    const from = typeof oldStep === 'string' ? (container as Dict).positionOf(oldStep) : (oldStep ?? ADDED)
    const value = inner ? yield* withScriptRun(from === ADDED ? null : container.markedAt(from), inner) : undefined
    children.push({ position, from, key, value })
    yield listed.size >= LONG_LIST ? at / listed.size : undefined
  }
  return updatedInPlace(container, children) ?? (yield* rebuilt(container, children))
}

/** The plain updates leave a journal, from which a save sees at once what has changed. Undefined if they will not do. */
function updatedInPlace(container: Container, children: readonly ChangedChild[]): Container | undefined {
  if (children.length > LONG_LIST) return undefined
  if (container instanceof List && children.every(({ value }) => value === undefined))
    return ShortenedList.without(
      container,
      children.map(({ from }) => from),
    )
  const isInPlace = ({ position, from, key, value }: ChangedChild): boolean =>
    value !== undefined && from === position && (key ?? position) === stepAt(container, position)
  if (!children.every(isInPlace)) return undefined
  return children.reduce(
    (updated, { position, key, value }) =>
      updated instanceof List ? withItem(updated, position, value!) : withEntry(updated, key!, value!),
    container,
  )
}

function* rebuilt(container: Container, children: readonly ChangedChild[]): Pausable<Container> {
  const isListed = new Uint8Array(container.size)
  let size = container.size
  for (const { from, value } of children) {
    if (from !== ADDED) isListed[from] = 1
    size += from === ADDED ? 1 : value === undefined ? -1 : 0
  }
  const sources = new Int32Array(size)
  const values = new Array<MarkedValue | undefined>(size)
  const keys: (string | null)[] = []
  for (let position = 0, next = 0, unlisted = 0; position < size; position++) {
    while (children[next] && children[next]!.value === undefined) next++
    const child = children[next]?.position === position ? children[next++] : undefined
    while (isListed[unlisted]) unlisted++
    sources[position] = child ? child.from : unlisted++
    values[position] = child?.value
    if (container instanceof Dict) keys.push(child ? child.key : container.keyAt(sources[position]!))
    if (position % NUMBERS_PER_PAUSE === 0) yield
  }
  if (container instanceof List) return remapped(container, { sources, values })
  const valueAt = (at: number): MarkedValue =>
    values[at] === undefined ? container.markedAt(sources[at]!) : values[at]
  return dictFromEntries(
    keys.map((key, at) => [key!, valueAt(at)]),
    container,
  )
}

/**
 * Whether every new container was made by updates from the one in whose place it stands. Only then does a script lose
 * nothing: any other may have comments of its own somewhere else in the file, or is meant to be written anew.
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
