/**
 * Values that know their entry. A program that asks for places is given these in place of the plain values, and they are
 * taken off its results again, so that no other program pays for them.
 */
import { cellPlace } from '../../syntax/cell-places.js'
import { entryAt, placeOf, wholeEntry } from '../../syntax/entries.js'
import { dictOf, keyListOf, listOf, withComments } from '../../tree/built.js'
import { Marked, marksOf, NO_MARKS, unmarked, type MarkedKey, type MarkedValue, type Marks } from '../../tree/marks.js'
import { stepAt, type Path, type Step } from '../../tree/path.js'
import { Dict, isContainer, List, MAX_DEPTH, type Container, type Value } from '../../tree/value.js'
import type { Entry, LineAndColumn } from '../../tree/written.js'

/** A value together with the way to it from the root that the program was given. */
export class Node {
  /** Told of each node whose value is used, while the cause of a failure is looked for. */
  static onUse: ((node: Node) => void) | undefined

  /** For a root, `position` is the line of its document, or 0 if that is not known. */
  constructor(
    readonly value: MarkedValue,
    private readonly parent: Node | undefined,
    private readonly position: number,
  ) {}

  get entry(): Entry | undefined {
    const { parent } = this
    // A document in a list of documents has no entry there, but is written as a whole.
    return (parent && entryAt(parent.value as Container, this.position)) ?? wholeEntry(unmarked(this.value))
  }

  /** In a format with no positions, such as logfmt, every node has the place of its document. */
  get place(): LineAndColumn | undefined {
    const { entry, parent, position } = this
    if (entry) return placeOf(entry)
    if (!parent) return position > 0 ? { line: position, column: 1 } : undefined
    const table = parent.parent ?? parent
    const inSheet = cellPlace(table.value, () => this.path.slice(table === parent ? -1 : -2))
    if (inSheet) return inSheet
    return parent.hasPositions ? undefined : parent.place
  }

  get path(): Path {
    const steps: Step[] = []
    for (let { parent, position } = this as Node; parent; { parent, position } = parent)
      steps.push(stepAt(parent.value as Container, position))
    return steps.reverse()
  }

  private get hasPositions(): boolean {
    return (this.value as Container).origin.syntax !== undefined
  }
}

interface PlacedMarks extends Marks {
  readonly node: Node
}

/** The node that a value was, if the program only passed it along or updated it. */
export function nodeOf(value: MarkedValue): Node | undefined {
  return (marksOf(value) as Partial<PlacedMarks> | undefined)?.node
}

/** `line` is that of the document, if the value is one. */
export function placed(root: MarkedValue, line = 0): MarkedValue {
  // Asking the root first lets a format that was read without positions find them.
  wholeEntry(unmarked(root))
  return placedChild(root, undefined, line)
}

function placedChild(value: MarkedValue, parent: Node | undefined, position: number): MarkedValue {
  if (nodeOf(value)) return value
  const node = new Node(value, parent, position)
  const marks: PlacedMarks = { ...(marksOf(value) ?? NO_MARKS), node }
  const plain = unmarked(value)
  if (isContainer(plain)) return plain instanceof List ? new PlacedList(plain, marks) : new PlacedDict(plain, marks)
  const box = new Marked(plain, marks)
  return Node.onUse ? Object.defineProperty(box, 'value', { get: () => (Node.onUse?.(node), plain) }) : box
}

class PlacedList extends List {
  constructor(
    private readonly plain: List,
    private readonly ownMarks: PlacedMarks,
  ) {
    super()
  }

  get size(): number {
    Node.onUse?.(this.ownMarks.node)
    return this.plain.size
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? unmarked(this.markedAt(position)) : undefined
  }

  override markedAt(position: number): MarkedValue {
    return placedChild(this.plain.markedAt(position), this.ownMarks.node, position)
  }

  override get marks(): Marks {
    return this.ownMarks
  }
}

class PlacedDict extends Dict {
  constructor(
    private readonly plain: Dict,
    private readonly ownMarks: PlacedMarks,
  ) {
    super()
  }

  get size(): number {
    Node.onUse?.(this.ownMarks.node)
    return this.plain.size
  }

  get(key: string): Value | undefined {
    return unmarked(this.getMarked(key))
  }

  override getMarked(key: string): MarkedValue | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.markedAt(position)
  }

  positionOf(key: string): number {
    Node.onUse?.(this.ownMarks.node)
    return this.plain.positionOf(key)
  }

  keyAt(position: number): string {
    return this.plain.keyAt(position)
  }

  valueAt(position: number): Value {
    return unmarked(this.markedAt(position))
  }

  override markedAt(position: number): MarkedValue {
    return placedChild(this.plain.markedAt(position), this.ownMarks.node, position)
  }

  override markedKey(key: string): MarkedKey {
    return this.plain.markedKey(key)
  }

  override get marks(): Marks {
    return this.ownMarks
  }
}

/** The plain value again. What the program did not touch is the very container that was loaded, as a save needs. */
export function unplaced(value: MarkedValue, depth = 0): MarkedValue {
  const node = nodeOf(value)
  const comments = marksOf(value)?.comments
  if (value instanceof PlacedList || value instanceof PlacedDict) return node!.value
  if (!isContainer(value)) return node ? withComments(node.value, comments) : value
  if (value.syntax || depth > MAX_DEPTH) return value
  const children = value instanceof List ? value.markedItems() : value.markedValues()
  const plain = new Array<MarkedValue>(children.length)
  for (let at = 0; at < plain.length; at++) plain[at] = unplaced(children[at]!, depth + 1)
  if (!node && plain.every((child, at) => child === children[at])) return value
  const madeFrom = node ? node.value : value.origin === value && !value.marks ? undefined : value
  const rebuilt =
    value instanceof List ? listOf(plain, madeFrom as List) : dictOf(keyListOf(value), plain, madeFrom as Dict)
  return withComments(rebuilt, comments)
}
