/** A comparison as a flat list. */
import type { MarkedValue } from '../../tree/marks.js'
import type { Path, Step } from '../../tree/path.js'
import type { ChildDelta, Delta } from './compare.js'

export const OPERATIONS = ['change', 'add', 'remove', 'move'] as const
export type Operation = (typeof OPERATIONS)[number]

export interface Difference {
  readonly op: Operation
  /** Where it is in the old value. Undefined for `add`. */
  readonly oldPath: Path | undefined
  /** Where it is in the new value. Undefined for `remove`. */
  readonly newPath: Path | undefined
  readonly old: MarkedValue | undefined
  readonly new: MarkedValue | undefined
  /** The keys of the paired items that it is or lies in, outermost first. */
  readonly names: readonly string[]
}

/** In the order of the new value. An item that moved and changed gives its move, and then its changes. */
export function* differencesIn(root: Delta | undefined): Generator<Difference> {
  if (!root) return
  /** The deltas from a child of the root down to the current one. */
  const trail: ChildDelta[] = []
  const describe = (op: Operation, delta: Delta): Difference => ({
    op,
    oldPath: delta.old === undefined ? undefined : trail.map(({ oldStep }) => oldStep as Step),
    newPath: delta.new === undefined ? undefined : trail.map(({ newStep }) => newStep as Step),
    old: delta.old,
    new: delta.new,
    names: trail.flatMap(({ name }) => name ?? []),
  })
  if (!root.children) return yield describe(operationOnWhole(root), root)

  const open = [root.children.values()]
  while (open.length > 0) {
    const { done, value: delta } = open.at(-1)!.next()
    if (done) {
      open.pop()
      continue
    }
    trail.length = open.length - 1
    trail.push(delta)
    if (delta.isMoved) yield describe('move', delta)
    if (delta.children) open.push(delta.children.values())
    else yield describe(operationOnWhole(delta), delta)
  }
}

function operationOnWhole(delta: Delta): Operation {
  return delta.old === undefined ? 'add' : delta.new === undefined ? 'remove' : 'change'
}

/** The path under which a difference is listed: that in the new value, unless it is only in the old one. */
export function pathOf({ oldPath, newPath }: Difference): Path {
  return (newPath ?? oldPath)!
}
