/** Where the changes of a `Delta` of the documents are among the rows. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { unmarked } from '../../tree/marks.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, type Container, type Value } from '../../tree/value.js'
import type { Row } from '../panes/row.js'

export interface RowChange {
  /** `inside` is for a container with changes below it. */
  readonly kind?: 'added' | 'changed' | 'moved' | 'inside'
  /** Missing for a row that is only part of something added or replaced. */
  readonly delta?: ChildDelta
  /** What was removed directly above the row; and after the last child of a container, or out of one now empty. */
  readonly removedAbove: readonly ChildDelta[]
  readonly removedBelow: readonly ChildDelta[]
}

const UNCHANGED: RowChange = { removedAbove: [], removedBelow: [] }

/** The index of the first child at or after a position. */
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

function removedAt(children: readonly ChildDelta[], position: number): ChildDelta[] {
  const first = firstIndexAt(children, position)
  const end = Math.min(firstIndexAt(children, position + 1), first + MOST_REMOVED)
  return children.slice(first, end).filter((child) => child.new === undefined)
}

/** The child that is there comes after those that were removed before it. */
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

/** The batches of a filtered or sorted list are not searched: their items may come from anywhere. */
function batchHasChanges(list: Delta, { order, position, batchSize }: Row): boolean {
  const next = order ? undefined : list.children![firstIndexAt(list.children!, position)]
  return next !== undefined && Math.min(next.position, sizeOf(list) - 1) < position + batchSize!
}

/** A node, as its position in each container from the list of documents down. */
type Place = readonly number[]

function comparePlaces(a: Place, b: Place): number {
  const level = a.findIndex((position, at) => position !== b[at])
  return level < 0 || level >= b.length ? a.length - b.length : a[level]! - b[level]!
}

/** Deeper than this, a container counts as one change, which keeps the search within the stack. */
const DEEPEST_VISITED = 200

/** The nearest marked place beyond `start`, both as seen from this container. With no start, the first or the last. */
function nearestPlace(container: Delta, start: Place | undefined, direction: 1 | -1, depth: number): Place | undefined {
  const children = container.children!
  const last = sizeOf(container) - 1
  let best: Place | undefined
  for (let index = direction > 0 ? 0 : children.length - 1; children[index] && last >= 0; index += direction) {
    const child = children[index]!
    const position = Math.min(child.position, last)
    if (start?.length && (position - start[0]!) * direction < 0) continue
    if (best && position !== best[0]) break
    const hasInner = child.new !== undefined && child.children?.length && sizeOf(child) > 0 && depth < DEEPEST_VISITED
    const innerStart = position === start?.[0] ? start.slice(1) : undefined
    const inner = hasInner ? nearestPlace(child, innerStart, direction, depth + 1) : undefined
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
