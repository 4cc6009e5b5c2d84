/** Views on a JSON document whose scan has not reached its end. */
import { Dict, List, type Container, type Value } from '../value.js'
import { NODE_WORDS, START } from './index-format.js'
import type { JsonScanner, OpenContainer } from './scanner.js'
import { Cursor, JsonText } from './views.js'

/** A child that is still open is shown once it is this large. Half of an ordinary record would only mislead. */
const LEAST_SHOWN_BYTES = 64 * 1024

/** The children of an open container. The last may be open too, and is then `inner`. */
interface Children {
  readonly size: number
  readonly cursor: Cursor
  readonly inner: Container | undefined
}

function childAt({ size, cursor, inner }: Children, position: number): Value {
  return inner && position === size - 1 ? inner : cursor.moveTo(position).value
}

class UnfinishedList extends List {
  readonly size: number

  constructor(private readonly children: Children) {
    super()
    this.size = children.size
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? childAt(this.children, position) : undefined
  }
}

/** A repeated key is not known until the object closes, so until then both entries show. */
class UnfinishedDict extends Dict {
  readonly size: number

  constructor(private readonly children: Children) {
    super()
    this.size = children.size
  }

  get(key: string): Value | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.valueAt(position)
  }

  positionOf(key: string): number {
    for (let position = 0; position < this.size; position++) if (this.keyAt(position) === key) return position
    return -1
  }

  keyAt(position: number): string {
    return this.children.cursor.moveTo(position).key
  }

  valueAt(position: number): Value {
    return childAt(this.children, position)
  }
}

interface Known {
  readonly text: JsonText
  /** By node. A cursor remembers the way to the children that it has passed, so the next view need not walk there again. */
  readonly cursors: Map<number, Cursor>
}

const knownOf = new WeakMap<JsonScanner, Known>()

/** The same text serves until the bytes or the index have moved to a larger buffer. */
function known(scanner: JsonScanner, bytes: Buffer): Known {
  const old = knownOf.get(scanner)
  if (old?.text.bytes.buffer === bytes.buffer && old.text.nodes === scanner.nodes) return old
  const fresh = { text: new JsonText(Buffer.from(bytes.buffer, bytes.byteOffset), scanner.nodes), cursors: new Map() }
  knownOf.set(scanner, fresh)
  return fresh
}

/** The document that a scanner is in the middle of. `bytes` are those that it was last given. */
export function unfinishedDocument(scanner: JsonScanner, bytes: Buffer): Container | undefined {
  const { text, cursors } = known(scanner, bytes)
  const open = scanner.openContainers()
  const viewOf = (
    inner: Container | undefined,
    { node, start, size: begun }: OpenContainer,
    depth: number,
  ): Container | undefined => {
    const openChild = open[depth + 1]
    const showsInner = inner !== undefined && scanner.consumed - openChild!.start >= LEAST_SHOWN_BYTES
    const size = openChild && !showsInner ? begun - 1 : begun
    if (size === 0) return undefined
    // The kernel writes a node only when its container closes, and then with this same start.
    text.nodes[node * NODE_WORDS + START] = start
    const cursor = cursors.get(node) ?? cursors.set(node, new Cursor(text, node)).get(node)!
    const children = { size, cursor, inner: showsInner ? inner : undefined }
    return bytes[start] === 0x7b ? new UnfinishedDict(children) : new UnfinishedList(children)
  }
  return open.reduceRight(viewOf, undefined)
}
