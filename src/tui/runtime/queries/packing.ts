/**
 * Values across threads. Loaded JSON in shared memory crosses as a reference, and a small edit of it as that reference
 * and the edit. Anything else crosses as annotated JSON.
 */
import { Sink } from '../../../support/sink.js'
import { dictOf, KeyList, listOf } from '../../../tree/built.js'
import { withParts } from '../../../tree/changes/apply.js'
import { derivationOf, partWith, type Part } from '../../../tree/changes/parts.js'
import { JsonScanner } from '../../../tree/json/scanner.js'
import { jsonSpanOf, JsonText, type JsonSpan } from '../../../tree/json/views.js'
import { type MarkedValue } from '../../../tree/marks.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../../tree/value.js'
import { firstVersionOf, flattened, RemappedList } from '../../../tree/changes/remapped.js'
import type { Pausable } from '../../../support/pausable.js'
import { readAnnotated, writeAnnotated } from '../files/annotated-json.js'

export type Packed =
  | {
      readonly kind: 'view'
      readonly bytes: Uint8Array
      readonly nodes: Uint32Array
      readonly node: number
      readonly isAnnotated: boolean
    }
  | { readonly kind: 'text'; readonly blocks: readonly Uint8Array[]; readonly isAnnotated: boolean }
  | { readonly kind: 'children'; readonly keys: readonly string[] | undefined; readonly children: readonly Packed[] }
  /** An object that was derived from `base`. */
  | { readonly kind: 'entries'; readonly base: Packed; readonly parts: readonly PackedPart[] }
  /** A `RemappedList`. */
  | {
      readonly kind: 'items'
      readonly base: Packed
      readonly sources: Int32Array
      readonly slots: Int32Array
      readonly children: readonly Packed[]
    }

type PackedPart = Pick<Part, 'from' | 'count' | 'key'> & { readonly child?: Packed }

/** A container with more children or writes than this crosses as text. */
const FEW = 256
/** So does one that is nested deeper than this. */
const SHALLOW = 64
/** How many nodes of a new container are searched for one in shared memory. */
const NODES_SEARCHED = 1000
const BLOCK_BYTES = 1024 * 1024
const SCALAR_BYTES = 64
/** Text of this size and more is put in shared memory, so that it is not copied again. */
const SHARED_BYTES = BLOCK_BYTES / 2

export function inSharedMemory(bytes: Uint8Array): Buffer {
  const copy = Buffer.from(new SharedArrayBuffer(bytes.length))
  copy.set(bytes)
  return copy
}

/** Bytes that came from another thread have lost their class. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

function isShared(value: Value): boolean {
  return jsonSpanOf(value)?.text.bytes.buffer instanceof SharedArrayBuffer
}

/** Whether it or one of its first few nodes is, or was made from, a container in shared memory. */
function leadsToShared(container: Container): boolean {
  const found = [container]
  for (let at = 0; at < Math.min(found.length, NODES_SEARCHED); at++) {
    const node = found[at]!
    if (isShared(node.origin)) return true
    if (node.size > FEW || jsonSpanOf(node) || found.length > NODES_SEARCHED) continue
    for (let position = 0; position < node.size; position++) {
      const child = childAt(node, position)
      if (isContainer(child)) found.push(child)
    }
  }
  return false
}

function viewOf({ text, node }: JsonSpan, isAnnotated = false): Packed {
  return { kind: 'view', bytes: text.bytes, nodes: text.nodes, node, isAnnotated }
}

function* packedItems(list: List, depth: number): Pausable<Packed | undefined> {
  if (list.size <= FEW || !isShared(firstVersionOf(list))) return undefined
  const { base, sources, slots, written } = flattened(list)
  if (written.length > FEW) return undefined
  const children: Packed[] = []
  for (const value of written) children.push(yield* pack(value, depth + 1))
  return { kind: 'items', base: viewOf(jsonSpanOf(base)!), sources, slots, children }
}

function* packedEntries(dict: Dict, depth: number): Pausable<Packed | undefined> {
  const derivation = isShared(dict.origin) ? derivationOf(dict) : undefined
  const changes = derivation?.parts()
  if (!changes || changes.filter(({ value }) => value !== undefined).length > FEW) return undefined
  const parts: PackedPart[] = []
  for (const { from, count, key, marked } of changes)
    parts.push({ from, count, key, child: marked === undefined ? undefined : yield* pack(marked, depth + 1) })
  return { kind: 'entries', base: yield* pack(derivation!.base, depth + 1), parts }
}

export function* pack(value: MarkedValue, depth = 0): Pausable<Packed> {
  if (isContainer(value) && isShared(value)) return viewOf(jsonSpanOf(value)!)
  if (isContainer(value) && depth < SHALLOW && !value.marks) {
    const asEdit = yield* value instanceof List ? packedItems(value, depth) : packedEntries(value, depth)
    if (asEdit) return asEdit
    if (value.size <= FEW && leadsToShared(value)) {
      const children: Packed[] = []
      for (let at = 0; at < value.size; at++) children.push(yield* pack(value.markedAt(at), depth + 1))
      return { kind: 'children', keys: value instanceof Dict ? value.keys() : undefined, children }
    }
  }
  const blocks: Uint8Array[] = []
  // A block is only valid during the call, and a copy from Node's pool would take the whole pool across.
  const keep = (block: Buffer): unknown =>
    blocks.push(block.length >= SHARED_BYTES ? inSharedMemory(block) : new Uint8Array(block))
  const sink = new Sink(keep, isContainer(value) ? BLOCK_BYTES : SCALAR_BYTES)
  const isAnnotated = yield* writeAnnotated(sink, value)
  sink.flush()
  return { kind: 'text', blocks, isAnnotated }
}

export function unpack(packed: Packed): MarkedValue {
  switch (packed.kind) {
    case 'view':
    case 'text': {
      const written =
        packed.kind === 'text'
          ? scanned(packed.blocks)
          : new JsonText(asBuffer(packed.bytes), packed.nodes).container(packed.node)
      return packed.isAnnotated ? readAnnotated(written) : written
    }
    case 'children': {
      const children = packed.children.map(unpack)
      return packed.keys ? dictOf(new KeyList(packed.keys), children) : listOf(children)
    }
    case 'entries':
      return withParts(
        unpack(packed.base) as Dict,
        packed.parts.map((part) => (part.child ? partWith(part.from, unpack(part.child), part.key) : part)),
      )
    case 'items':
      return new RemappedList(unpack(packed.base) as List, packed.sources, packed.slots, packed.children.map(unpack))
  }
}

const lengthOf = (blocks: readonly Uint8Array[]): number => blocks.reduce((sum, block) => sum + block.length, 0)

/** A large text is indexed in shared memory, so that its views can cross back as references. */
function scanned(blocks: readonly Uint8Array[]): Value {
  const length = lengthOf(blocks)
  const bytes = length >= SHARED_BYTES ? Buffer.from(new SharedArrayBuffer(length)) : Buffer.alloc(length)
  let filled = 0
  for (const block of blocks) {
    bytes.set(block, filled)
    filled += block.length
  }
  const scanner = new JsonScanner({})
  scanner.advance(bytes, true)
  const text = scanner.finish(bytes)
  if (scanner.fault) throw new RangeError('the value is nested too deeply')
  const [start, , node] = scanner.roots
  return text.valueAt(start!, node!)
}

/** The same value with its large texts indexed, so that unpacking it costs the other thread nothing. */
export function indexed(packed: Packed): Packed {
  switch (packed.kind) {
    case 'view':
      return packed
    case 'text': {
      const span = lengthOf(packed.blocks) >= SHARED_BYTES ? jsonSpanOf(scanned(packed.blocks)) : undefined
      return span ? viewOf(span, packed.isAnnotated) : packed
    }
    case 'children':
    case 'items':
      return { ...packed, children: packed.children.map(indexed) }
    case 'entries':
      return {
        ...packed,
        base: indexed(packed.base),
        parts: packed.parts.map((part) => ({ ...part, child: part.child && indexed(part.child) })),
      }
  }
}
