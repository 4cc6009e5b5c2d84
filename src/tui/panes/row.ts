/** The rows of a tree, made on demand. A row knows its parent, so a step costs the same in any size of file. */
import type { MarkedValue } from '../../tree/marks.js'
import { compareStrings } from '../../tree/order.js'
import { stepAt, type Path, type Step } from '../../tree/path.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'
import { isSamePath } from '../state/paths.js'
import type { Arrangement } from './arrangement.js'

/** A longer list is shown as batch rows of this many items, or of this many batches. */
export const BATCH = 100
const keyOrders = new WeakMap<Dict, number[]>()

/** The top row is never shown: its children are the documents. So a path here starts with a document's number. */
export class Row {
  /** How far it is indented. A document's is 0. */
  readonly depth: number
  /** The length of its path. Batch rows add to the depth, but not to this. */
  readonly level: number
  private cachedOrder: readonly number[] | null | undefined = undefined

  private constructor(
    readonly parent: Row | undefined,
    readonly arrangement: Arrangement,
    readonly value: Value,
    /** Its place among the rows directly under its parent row, which may be a batch. */
    readonly index: number,
    /** Its place in its container, as the file has it. */
    readonly position: number,
    /** Its place among the children of its container that are shown, in the order in which they are shown. */
    readonly shownIndex: number,
    /** Set for a batch row, whose value is the whole list: how many items it stands for, from `shownIndex` on. */
    readonly batchSize?: number,
  ) {
    this.depth = parent ? parent.depth + 1 : -1
    this.level = parent ? parent.level + (batchSize ? 0 : 1) : 0
  }

  static top(documents: List, arrangement: Arrangement): Row {
    return new Row(undefined, arrangement, documents, 0, 0, 0)
  }

  /** This row, or for a batch the row of its list. */
  get node(): Row {
    return this.batchSize ? this.parent!.node : this
  }

  /** The row of the container that holds this node. */
  get owner(): Row | undefined {
    return this.node.parent?.node
  }

  /** Its value, with the marks of a scalar. */
  get marked(): MarkedValue {
    return this.parent && !this.batchSize ? (this.parent.value as Container).markedAt(this.position) : this.value
  }

  get step(): Step {
    return stepAt(this.parent!.value as Container, this.position)
  }

  /** From a document down to this row, batches included. */
  lineage(): Row[] {
    const rows: Row[] = this.parent ? [this] : []
    for (let row = this.parent; row?.parent; row = row.parent) rows.push(row)
    return rows.reverse()
  }

  get path(): Path {
    return this.lineage().flatMap((row) => (row.batchSize ? [] : [row.step]))
  }

  /** The positions of the children that are shown; undefined if that is all of them, in order. */
  get order(): readonly number[] | undefined {
    if (this.batchSize) return this.node.order
    if (this.cachedOrder === undefined) this.cachedOrder = this.findOrder() ?? null
    return this.cachedOrder ?? undefined
  }

  /** The number of items or entries that are shown. */
  get itemCount(): number {
    return this.batchSize ?? (isContainer(this.value) ? (this.order?.length ?? this.value.size) : 0)
  }

  get childCount(): number {
    return Math.ceil(this.itemCount / this.stride)
  }

  child(index: number): Row {
    const { stride } = this
    const first = (this.batchSize ? this.shownIndex : 0) + index * stride
    const position = this.order?.[first] ?? first
    if (stride === 1)
      return new Row(this, this.arrangement, childAt(this.value as Container, position), index, position, first)
    return new Row(
      this,
      this.arrangement,
      this.value,
      index,
      position,
      first,
      Math.min(stride, this.itemCount - index * stride),
    )
  }

  /** The row of a shown item, through any batches. */
  item(shownIndex: number): Row {
    const child = this.child(Math.floor((shownIndex - (this.batchSize ? this.shownIndex : 0)) / this.stride))
    return child.batchSize ? child.item(shownIndex) : child
  }

  /** Undefined if there is no such child, or it is hidden. `hint` is where it probably is. */
  childByStep(step: Step, hint = -1): Row | undefined {
    const { value } = this
    let position = value instanceof List && typeof step === 'number' && step < value.size ? step : -1
    if (value instanceof Dict && typeof step === 'string') {
      position = hint >= 0 && hint < value.size && value.keyAt(hint) === step ? hint : value.positionOf(step)
    }
    const shownIndex = position < 0 ? -1 : (this.order?.indexOf(position) ?? position)
    return shownIndex < 0 ? undefined : this.item(shownIndex)
  }

  /** Whether both stand at the same place of the same tree. */
  is(other: Row): boolean {
    if (this.depth !== other.depth || this.index !== other.index) return false
    for (let a = this.parent, b = other.parent; a !== b; a = a!.parent, b = b!.parent)
      if (a!.index !== b!.index) return false
    return true
  }

  /** How many items each child row stands for. */
  private get stride(): number {
    let stride = 1
    if (this.parent && this.value instanceof List) while (this.itemCount > stride * BATCH) stride *= BATCH
    return stride
  }

  private findOrder(): readonly number[] | undefined {
    const { value, level } = this
    const { narrowings, cut, kept, keyOrder } = this.arrangement
    const isOwn = ({ path }: { path: Path }): boolean => path.length === level && isSamePath(path, this.path)
    const selected = narrowings.find(isOwn)?.positions ?? (cut && isOwn(cut) ? cut : kept.find(isOwn))?.positions
    if (selected || !keyOrder || !(value instanceof Dict)) return selected
    if (!keyOrders.has(value)) {
      const keys = value.keys()
      keyOrders.set(
        value,
        [...keys.keys()].sort((a, b) => compareStrings(keys[a]!, keys[b]!)),
      )
    }
    return keyOrder === 'ascending' ? keyOrders.get(value) : keyOrders.get(value)!.toReversed()
  }
}

type IsOpen = (row: Row) => boolean

export function nextRow(row: Row, isOpen: IsOpen): Row | undefined {
  return row.childCount > 0 && isOpen(row) ? row.child(0) : rowAfter(row)
}

/** The next sibling of the row, or else of its nearest ancestor that has one. */
export function rowAfter(row: Row): Row | undefined {
  for (; row.parent; row = row.parent) if (row.index + 1 < row.parent.childCount) return row.parent.child(row.index + 1)
  return undefined
}

export function previousRow(row: Row, isOpen: IsOpen): Row | undefined {
  if (row.index === 0) return row.depth > 0 ? row.parent : undefined
  return lastRow(row.parent!.child(row.index - 1), isOpen)
}

export function lastRow(row: Row, isOpen: IsOpen): Row {
  while (row.childCount > 0 && (!row.parent || isOpen(row))) row = row.child(row.childCount - 1)
  return row
}

/** The row at a path, or that of its nearest ancestor. */
export function rowAt(top: Row, path: Path): Row {
  let row = top
  for (const step of path) {
    const child = row.childByStep(step)
    if (!child) break
    row = child
  }
  return row === top && top.childCount > 0 ? top.child(0) : row
}

/** As `rowAt`, but the empty path gives the top row, which stands for the list of documents. */
export function containerAt(top: Row, path: Path): Row {
  return path.length === 0 ? top : rowAt(top, path)
}

/** The same node in a changed tree; or, if it is gone, what took its place. */
export function relocated(old: Row, top: Row): Row {
  let row = top
  for (const { step, position, shownIndex } of old.lineage().filter(({ batchSize }) => !batchSize)) {
    const child = row.childByStep(step, position)
    if (!child) return row.itemCount > 0 ? row.item(Math.min(shownIndex, row.itemCount - 1)) : row
    row = child
  }
  if (row === top) return rowAt(top, [])
  if (!old.batchSize || old.shownIndex >= row.itemCount) return row
  return (
    row
      .item(old.shownIndex)
      .lineage()
      .findLast(({ batchSize, depth }) => batchSize && depth <= old.depth && depth > row.depth) ?? row
  )
}
