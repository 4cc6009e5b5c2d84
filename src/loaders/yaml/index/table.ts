/**
 * The index of one YAML document: where each node is in its text. Both readers fill it, and the tree's views, the
 * splicer and the comments read it.
 *
 * Nodes are numbered in the order of the text, so a collection is followed by its children, and a mapping's children
 * are key, value, key, value. Each node is six integers:
 *
 *   kind   one of the forms below, plus flags
 *   from   just past the `:`, `-`, `?` or `---` that introduces it; for an implicit key or an item in brackets, its start
 *   start  where its own text starts, after its anchor and tag
 *   end    where that ends, before any comment or line end
 *   next   the first node that is not inside it
 *   extra  for an alias, the node that it names; for block text, its indent; for a collection, the number of its view
 */
import type { Span } from '../../../edit/text/pieces.js'
import { claimMemory } from '../../../support/memory.js'

export const EMPTY = 0
export const PLAIN = 1
export const SINGLE = 2
export const DOUBLE = 3
export const BLOCK_TEXT = 4
export const ALIAS = 5
export const BLOCK_LIST = 6
export const FLOW_LIST = 7
export const BLOCK_MAP = 8
export const FLOW_MAP = 9
const FORM_MASK = 15

/** A scalar whose value is its text, or what is between its quotes: it has no escapes and no folds. */
export const IS_VERBATIM = 1 << 4
export const HAS_PROPERTIES = 1 << 5
/** A key that follows a `?`. */
export const IS_EXPLICIT = 1 << 6
/** The empty value of a key that has no `:`. */
export const LACKS_COLON = 1 << 7
/** A mapping whose entries are not simply those written: it has a merge key, or repeats a key. */
export const IS_IRREGULAR = 1 << 8

const [KIND, FROM, START, END, NEXT, EXTRA, FIELDS] = [0, 1, 2, 3, 4, 5, 6]

/** A first guess at the characters per node, which real files rarely go under. */
const CHARACTERS_PER_NODE = 10

/** The tables of small documents are cut from a shared array, since an array for each would cost more than its scan. */
const SLAB_LENGTH = 256 * 1024
const slab = { fields: new Int32Array(0), used: 0 }

function newFields(length: number): Int32Array {
  if (length > SLAB_LENGTH / 8) return new Int32Array(length)
  if (slab.used + length > slab.fields.length) Object.assign(slab, { fields: new Int32Array(SLAB_LENGTH), used: 0 })
  return slab.fields.subarray(slab.used, (slab.used += length))
}

export interface Properties {
  readonly anchor?: string
  /** Spelled so that it needs no `%TAG` directive: `!Ref`, `!!str` or `!<uri>`. */
  readonly tag?: string
  /** Where the anchor and the tag are written. */
  readonly spans: readonly Span[]
}

/** Invalid text that is taken anyway: putting `text` in place of the span makes it valid. */
export interface Leniency extends Span {
  readonly text: string
}

export class NodeTable {
  count = 0
  /** The text of the scalars that the reference reader decoded. */
  decoded: Map<number, string> | undefined
  /** Where comments start, in order. */
  readonly comments: number[] = []
  readonly leniencies: Leniency[] = []
  private fields: Int32Array
  private properties: Map<number, Properties> | undefined

  /** `inheritedDirectives` are those of an earlier document that hold for this one. */
  constructor(
    readonly text: string,
    readonly inheritedDirectives: string,
  ) {
    this.fields = newFields(FIELDS * (8 + Math.ceil(text.length / CHARACTERS_PER_NODE)))
  }

  /** Adds a node. A collection is to be closed once its children have been added. */
  add(kind: number, from: number, start: number, end: number, properties?: Properties): number {
    const node = this.count++
    const at = node * FIELDS
    if (at === this.fields.length) this.grow()
    const { fields } = this
    fields[at + KIND] = properties ? kind | HAS_PROPERTIES : kind
    fields[at + FROM] = from
    fields[at + START] = start
    fields[at + END] = end
    fields[at + NEXT] = node + 1
    fields[at + EXTRA] = 0
    if (properties) {
      claimMemory()
      this.properties = (this.properties ?? new Map<number, Properties>()).set(node, properties)
    }
    return node
  }

  close(node: number, end: number): void {
    this.fields[node * FIELDS + END] = end
    this.fields[node * FIELDS + NEXT] = this.count
  }

  /** Called when all nodes are there. The next table can have the room that this one did not use. */
  finish(): this {
    const { fields } = this
    const isLastOfSlab =
      fields.buffer === slab.fields.buffer && fields.byteOffset / fields.BYTES_PER_ELEMENT + fields.length === slab.used
    if (isLastOfSlab) slab.used -= fields.length - this.count * FIELDS
    return this
  }

  /** Forgets the nodes from `node` on, and what was noted from the text's `offset` on. */
  truncate(node: number, offset: number): void {
    while (this.count > node) {
      this.count--
      this.decoded?.delete(this.count)
    }
    while ((this.comments.at(-1) ?? -1) >= offset) this.comments.pop()
    while ((this.leniencies.at(-1)?.start ?? -1) >= offset) this.leniencies.pop()
  }

  form(node: number): number {
    return this.fields[node * FIELDS + KIND]! & FORM_MASK
  }

  has(node: number, flag: number): boolean {
    return (this.fields[node * FIELDS + KIND]! & flag) !== 0
  }

  from(node: number): number {
    return this.fields[node * FIELDS + FROM]!
  }

  start(node: number): number {
    return this.fields[node * FIELDS + START]!
  }

  end(node: number): number {
    return this.fields[node * FIELDS + END]!
  }

  next(node: number): number {
    return this.fields[node * FIELDS + NEXT]!
  }

  extra(node: number): number {
    return this.fields[node * FIELDS + EXTRA]!
  }

  setFlag(node: number, flag: number): void {
    this.fields[node * FIELDS + KIND]! |= flag
  }

  setExtra(node: number, extra: number): void {
    this.fields[node * FIELDS + EXTRA] = extra
  }

  propertiesOf(node: number): Properties | undefined {
    return this.has(node, HAS_PROPERTIES) ? this.properties!.get(node) : undefined
  }

  /** The node itself, or for an alias the one that it names. */
  resolved(node: number): number {
    return this.form(node) === ALIAS ? this.extra(node) : node
  }

  /** The items of a list, or the keys of a mapping. */
  children(collection: number): number[] {
    const nodesPerChild = isMapForm(this.form(collection)) ? 2 : 1
    let count = 0
    for (let node = collection + 1, last = this.next(collection); node < last; node = this.next(node)) count++
    // An array that grows by pushes has room to spare, and there is one of these for every view.
    const children = new Array<number>(count / nodesPerChild)
    for (let seen = 0, node = collection + 1; seen < count; seen++, node = this.next(node))
      if (seen % nodesPerChild === 0) children[seen / nodesPerChild] = node
    return children
  }

  private grow(): void {
    const grown = newFields(2 * this.fields.length)
    grown.set(this.fields)
    this.fields = grown
  }
}

export function isCollectionForm(form: number): boolean {
  return form >= BLOCK_LIST
}

export function isMapForm(form: number): boolean {
  return form >= BLOCK_MAP
}

/** Whether a list of numbers in order has one that is at least `from` and below `to`. */
export function hasBetween(sorted: readonly number[], from: number, to: number): boolean {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle]! < from) low = middle + 1
    else high = middle
  }
  return low < sorted.length && sorted[low]! < to
}
