/** Reading the children of two containers, and passing over those at each end that have the same JSON bytes. */
import { Cursor, jsonSpanOf } from '../../tree/json/views.js'
import type { MarkedValue } from '../../tree/marks.js'
import { stepAt, type Step } from '../../tree/path.js'
import { List, type Container } from '../../tree/value.js'

/** With fewer children than this, comparing them one by one is as quick as comparing the container's bytes. */
const MANY_CHILDREN = 128
/** Bytes are compared natively in blocks of this size, and then one by one in the block that differs. */
const BLOCK_BYTES = 16 * 1024

/** How many children at the start, and how many at the end, two containers have in common. They never overlap. */
export interface CommonEnds {
  readonly head: number
  readonly tail: number
}

/** A container in loaded JSON: its bytes, the offset of those in the text, and a cursor on its children. */
interface Written {
  readonly bytes: Buffer
  readonly offset: number
  readonly cursor: Cursor
}

/** A container's children. Those of a large JSON container are read with one cursor, so that it is walked only once. */
export class Children {
  readonly size: number
  readonly written: Written | undefined

  /** Without `isWalked`, only a few children will be read, and the container itself finds those more quickly. */
  constructor(
    readonly container: Container,
    isWalked: boolean,
  ) {
    this.size = container.size
    const span = isWalked && this.size >= MANY_CHILDREN ? jsonSpanOf(container) : undefined
    // An object that repeats a key has more children in its text than in the tree.
    if (!span || span.text.sizeOf(span.node) !== this.size) return
    const { text, node } = span
    const offset = text.startOf(node)
    this.written = { bytes: text.bytes.subarray(offset, text.endOf(node)), offset, cursor: new Cursor(text, node) }
  }

  stepAt(position: number): Step {
    if (this.container instanceof List || !this.written) return stepAt(this.container, position)
    return this.written.cursor.moveTo(position).key
  }

  at(position: number): MarkedValue {
    return this.written ? this.written.cursor.moveTo(position).value : this.container.markedAt(position)
  }

  between({ head, tail }: CommonEnds): MarkedValue[] {
    const children: MarkedValue[] = []
    for (let position = head; position < this.size - tail; position++) children.push(this.at(position))
    return children
  }
}

/** The children at each end that are written with the same bytes. None is decoded. It may find fewer than there are. */
export function endsWithSameBytes(before: Children, after: Children): CommonEnds {
  const [old, fresh] = [before.written, after.written]
  if (!old || !fresh) return { head: 0, tail: 0 }
  const mostChildren = Math.min(before.size, after.size)
  const mostBytes = Math.min(old.bytes.length, fresh.bytes.length)
  /** Where a child starts in the container's bytes. One past the last child is the closing bracket. */
  const startOf = ({ cursor, offset }: Written, position: number): number => cursor.moveTo(position).start - offset

  // A child is the same if the common start reaches into the next one. To its own end is not enough: 12 starts as 1 does.
  const prefixLength = commonPrefixLength(old.bytes, fresh.bytes, mostBytes)
  let head = 0
  while (head < mostChildren && startOf(old, head + 1) < prefixLength) head++

  const suffixLength = commonSuffixLength(old.bytes, fresh.bytes, mostBytes - prefixLength)
  const bytesFrom = (written: Written, position: number): number => written.bytes.length - startOf(written, position)
  let tail = mostChildren - head
  while (tail > 0 && bytesFrom(old, before.size - tail) > suffixLength) tail--
  // The same bytes are the same children only if a child starts there on both sides, and not, say, inside a string.
  while (tail > 0 && bytesFrom(old, before.size - tail) !== bytesFrom(fresh, after.size - tail)) tail--
  return { head, tail }
}

function commonPrefixLength(a: Buffer, b: Buffer, limit: number): number {
  let length = 0
  const isBlockSame = (start: number): boolean =>
    a.compare(b, start, start + BLOCK_BYTES, start, start + BLOCK_BYTES) === 0
  while (length + BLOCK_BYTES <= limit && isBlockSame(length)) length += BLOCK_BYTES
  while (length < limit && a[length] === b[length]) length++
  return length
}

function commonSuffixLength(a: Buffer, b: Buffer, limit: number): number {
  let length = 0
  const isBlockSame = (aEnd: number, bEnd: number): boolean =>
    a.compare(b, bEnd - BLOCK_BYTES, bEnd, aEnd - BLOCK_BYTES, aEnd) === 0
  while (length + BLOCK_BYTES <= limit && isBlockSame(a.length - length, b.length - length)) length += BLOCK_BYTES
  while (length < limit && a[a.length - 1 - length] === b[b.length - 1 - length]) length++
  return length
}
