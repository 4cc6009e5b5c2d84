/** From the `Delta` of the documents to the rows: which mark a row has in the margin, and where the next marked row is. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { unmarked } from '../../tree/marks.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, type Container, type Value } from '../../tree/value.js'
import type { Row } from '../panes/row.js'

export interface RowChange {
  /** `inside` is for a container with changes below it. */
  readonly kind?: 'added' | 'changed' | 'moved' | 'inside'
  /** The row's own delta. Missing for a row inside a container that was added or replaced whole. */
  readonly delta?: ChildDelta
  /** The siblings that were removed directly above the row. */
  readonly removedAbove: readonly ChildDelta[]
  /** Removed nodes that have no row after them: the siblings after a last child, and the children of an emptied row. */
  readonly removedBelow: readonly ChildDelta[]
}

const UNCHANGED: RowChange = { removedAbove: [], removedBelow: [] }

/** `children` are in the order of their positions. This is the index of the first whose position is `position` or more. */
function firstIndexAt(children: readonly ChildDelta[], position: number): number {
  let [low, high] = [0, children.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (children[middle]!.position < position) low = middle + 1
    else high = middle
  }
  return low
}

/** Of a great many removed children, only the first few can be shown anyway. */
const MOST_REMOVED = 1000

/** The children that were removed just before the child that is now at `position`. */
function removedAt(children: readonly ChildDelta[], position: number): ChildDelta[] {
  const first = firstIndexAt(children, position)
  const end = Math.min(firstIndexAt(children, position + 1), first + MOST_REMOVED)
  return children.slice(first, end).filter((child) => child.new === undefined)
}

/** The delta of the child that is now at `position`. Removed children share that position, and are listed before it. */
function presentAt(children: readonly ChildDelta[], position: number): ChildDelta | undefined {
  const child = children[firstIndexAt(children, position + 1) - 1]
  return child?.position === position && child.new !== undefined ? child : undefined
}

const sizeOf = (delta: Delta): number => (unmarked(delta.new!) as Container).size
const isRenamed = ({ oldStep, newStep }: ChildDelta): boolean => typeof newStep === 'string' && oldStep !== newStep

function kindOf(delta: ChildDelta): RowChange['kind'] {
  if (delta.old === undefined) return 'added'
  if (!delta.children || isRenamed(delta)) return 'changed'
  return delta.isMoved ? 'moved' : 'inside'
}

export function changeAt(documents: Delta | undefined, row: Row): RowChange {
  // Walks down to the delta of the row's parent. It stops early at a container that is unchanged or wholly new.
  let parent = documents
  for (const { position, batchSize } of row.lineage().slice(0, -1)) {
    if (!parent?.children) break
    if (!batchSize) parent = presentAt(parent.children, position)
  }
  if (!parent) return UNCHANGED
  const { children } = parent
  if (!children) return { ...UNCHANGED, kind: parent.old === undefined ? 'added' : 'changed' }
  if (row.batchSize) return batchHasChanges(parent, row) ? { ...UNCHANGED, kind: 'inside' } : UNCHANGED
  const delta = presentAt(children, row.position)
  const emptied =
    delta?.children && delta.children.length > 0 && sizeOf(delta) === 0 ? removedAt(delta.children, 0) : []
  const afterLast = row.position === sizeOf(parent) - 1 ? removedAt(children, row.position + 1) : []
  return {
    kind: delta && kindOf(delta),
    delta,
    removedAbove: removedAt(children, row.position),
    removedBelow: [...emptied, ...afterLast],
  }
}

/** A batch is one row for many items. One of a filtered or sorted list gets no mark: its items may come from anywhere. */
function batchHasChanges(list: Delta, { order, position, batchSize }: Row): boolean {
  const next = order ? undefined : list.children![firstIndexAt(list.children!, position)]
  return next !== undefined && Math.min(next.position, sizeOf(list) - 1) < position + batchSize!
}

/** A node, as its position in each container from the list of documents down. */
type Place = readonly number[]

/** Negative if `a` comes first in the file. A container comes before its children. */
function comparePlaces(a: Place, b: Place): number {
  const level = a.findIndex((position, at) => position !== b[at])
  return level < 0 || level >= b.length ? a.length - b.length : a[level]! - b[level]!
}

/** Deeper than this, a container counts as one change, which keeps the search within the stack. */
const DEEPEST_VISITED = 200

/**
 * The marked place that is nearest to `start` in this direction, and is not `start` itself. Both places are counted from
 * `container` down. With no start, it is the container's first marked place, or going backwards, its last.
 */
function nearestPlace(container: Delta, start: Place | undefined, direction: 1 | -1, depth: number): Place | undefined {
  const children = container.children!
  const last = sizeOf(container) - 1
  let best: Place | undefined
  for (let index = direction > 0 ? 0 : children.length - 1; children[index] && last >= 0; index += direction) {
    const child = children[index]!
    // Children that were removed from the end are marked on the last row.
    const position = Math.min(child.position, last)
    if (start?.length && (position - start[0]!) * direction < 0) continue
    if (best && position !== best[0]) break
    const hasInner = child.new !== undefined && child.children?.length && sizeOf(child) > 0 && depth < DEEPEST_VISITED
    const innerStart = position === start?.[0] ? start.slice(1) : undefined
    const inner = hasInner ? nearestPlace(child, innerStart, direction, depth + 1) : undefined
    // A container that has only changes inside is passed over in favour of those.
    const isMarked = !hasInner || kindOf(child) !== 'inside'
    for (const place of [isMarked && [position], inner && [position, ...inner]]) {
      if (!place || (start && comparePlaces(place, start) * direction <= 0)) continue
      if (!best || comparePlaces(place, best) * direction < 0) best = place
    }
  }
  return best
}

/** The path of the next marked row in the order of the file. After the last comes the first again. */
export function nextChange(documents: Delta | undefined, from: Row, direction: 1 | -1): Path | undefined {
  if (!documents?.children) return undefined
  const start = from.lineage().flatMap((row) => (row.batchSize ? [] : row.position))
  const place = nearestPlace(documents, start, direction, 0) ?? nearestPlace(documents, undefined, direction, 0)
  let node: Value = unmarked(documents.new!)
  return place?.map((position) => {
    const container = node as Container
    node = childAt(container, position)
    return stepAt(container, position)
  })
}
