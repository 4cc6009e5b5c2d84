/** The smallest entries that hold all of a change, so that a save need not look at the rest of the text. */
import { alignMarked } from '../edit/align.js'
import { isSameKind } from '../edit/difference.js'
import { isInPlace, type Part } from '../tree/changes/parts.js'
import type { MarkedValue } from '../tree/marks.js'
import { stepAt, type Path } from '../tree/path.js'
import { childAt, isContainer, type Container, type Value } from '../tree/value.js'

/** The child at a position of a loaded container, and its new value. */
export interface ChangedEntry {
  readonly container: Container
  readonly position: number
  readonly path: Path
  readonly after: MarkedValue
}

/** What a format's text lets an edit do in one place. */
export interface Limits {
  /** Whether the entries of this loaded container can change one by one. */
  canEnter(container: Container, path: Path): boolean
  /** Whether this entry can change by itself. With `isEntered`, only entries inside it change. */
  canChange(container: Container, position: number, isEntered: boolean): boolean
}

/** The children whose values changed. Undefined if a child came, went, moved or was renamed. */
export function changedChildren(before: Value, after: MarkedValue): Part[] | undefined {
  if (!isContainer(before) || !isContainer(after) || !isSameKind(before, after) || before.size !== after.size)
    return undefined
  const parts = alignMarked(before, after)
  const keepsPlaces = isInPlace(parts, before.size) && parts.every(({ key }) => key === undefined)
  return keepsPlaces ? parts.filter(({ marked }) => marked !== undefined) : undefined
}

/** Undefined if `before` must be written as a whole. */
export function changedEntries(
  before: Value,
  after: MarkedValue,
  limits: Limits,
  path: Path = [],
): ChangedEntry[] | undefined {
  const isUpdate = isContainer(before) && isContainer(after) && after.origin === before
  const changed = isUpdate && limits.canEnter(before, path) ? changedChildren(before, after) : undefined
  if (!changed) return undefined
  const container = before as Container
  const found: ChangedEntry[] = []
  for (const { from: position, marked } of changed) {
    const own = { container, position, path: [...path, stepAt(container, position)], after: marked! }
    const inner = changedEntries(childAt(container, position), own.after, limits, own.path)
    if (!limits.canChange(container, position, inner !== undefined)) return undefined
    for (const entry of inner ?? [own]) found.push(entry)
  }
  return found
}
