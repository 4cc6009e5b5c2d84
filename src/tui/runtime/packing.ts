/** Values across threads. Loaded JSON in shared memory crosses as a reference; anything else as JSON text. */
import { Sink } from '../../support/sink.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { JsonScanner } from '../../tree/json/scanner.js'
import { jsonSpanOf, JsonText } from '../../tree/json/views.js'
import { quoteString, writeJson } from '../../tree/json/writer.js'
import { RevisedDict, RevisedList } from '../../tree/revised.js'
import { withEntry, withItem, withoutKey } from '../../tree/update.js'
import { childAt, Dict, isContainer, List, type Container, type Value } from '../../tree/value.js'

export type Packed =
  | { readonly kind: 'view'; readonly bytes: Uint8Array; readonly nodes: Uint32Array; readonly node: number }
  | { readonly kind: 'text'; readonly blocks: readonly Uint8Array[] }
  | { readonly kind: 'children'; readonly keys: readonly string[] | undefined; readonly children: readonly Packed[] }
  /** An undefined value deletes its key. */
  | {
      readonly kind: 'writes'
      readonly base: Packed
      readonly writes: readonly (readonly [string | number, Packed | undefined])[]
    }

/** A container with more children or writes than this crosses as text. */
const FEW = 256
const SHALLOW = 64
const BLOCK = 1024 * 1024

function shared(bytes: Uint8Array): Buffer {
  const copy = Buffer.from(new SharedArrayBuffer(bytes.length))
  copy.set(bytes)
  return copy
}

function isInSharedMemory(value: Value | undefined): boolean {
  return jsonSpanOf(value)?.text.bytes.buffer instanceof SharedArrayBuffer
}

function isOnSharedMemory(value: Value): boolean {
  return isContainer(value) && isInSharedMemory(value.origin)
}

function writesOf(value: Value): { base: Container; written: (string | number)[]; deleted: string[] } | undefined {
  if (value instanceof RevisedDict) {
    const { base, replaced, deleted, added } = value.revision()
    return { base, written: [...replaced, ...added], deleted }
  }
  if (!(value instanceof RevisedList)) return undefined
  const { base, written: replaced } = value.revision()
  return {
    base,
    written: [...replaced, ...Array.from({ length: value.size - base.size }, (_, at) => base.size + at)],
    deleted: [],
  }
}

/** Yields often, since a large value that was built takes a while to write. */
export function* pack(value: Value, depth = 0): Generator<undefined, Packed, void> {
  const span = jsonSpanOf(value)
  if (span && isInSharedMemory(value))
    return { kind: 'view', bytes: span.text.bytes, nodes: span.text.nodes, node: span.node }
  const revision = depth < SHALLOW && isOnSharedMemory(value) ? writesOf(value) : undefined
  if (revision && revision.written.length <= FEW) {
    const writes: [string | number, Packed | undefined][] = revision.deleted.map((key) => [key, undefined])
    for (const step of revision.written)
      writes.push([
        step,
        yield* pack(
          value instanceof Dict ? value.get(step as string)! : (value as List).at(step as number)!,
          depth + 1,
        ),
      ])
    return { kind: 'writes', base: yield* pack(revision.base, depth + 1), writes }
  }
  if (!span && isContainer(value) && value.size <= FEW && depth < SHALLOW && (depth === 0 || isOnSharedMemory(value))) {
    const children: Packed[] = []
    for (let at = 0; at < value.size; at++) children.push(yield* pack(childAt(value, at), depth + 1))
    return { kind: 'children', keys: value instanceof Dict ? value.keys() : undefined, children }
  }
  const blocks: Buffer[] = []
  const sink = new Sink(
    (block) => blocks.push(block.length > BLOCK / 2 ? shared(block) : Buffer.from(new Uint8Array(block).buffer)),
    isContainer(value) ? BLOCK : 64,
  )
  yield* writeInSlices(sink, value, 0)
  sink.flush()
  return { kind: 'text', blocks }
}

function* writeInSlices(sink: Sink, value: Value, depth: number): Generator<undefined, void, void> {
  if (!isContainer(value) || jsonSpanOf(value) || depth > 3) return writeJson(sink, value)
  sink.write(value instanceof List ? '[' : '{')
  for (let at = 0; at < value.size; at++) {
    sink.write((at > 0 ? ',' : '') + (value instanceof Dict ? `${quoteString(value.keyAt(at))}:` : ''))
    yield* writeInSlices(sink, childAt(value, at), value.size > FEW ? depth + 4 : depth + 1)
    if (at % 16 === 15) yield
  }
  sink.write(value instanceof List ? ']' : '}')
}

export function unpack(packed: Packed): Value {
  switch (packed.kind) {
    case 'view':
      return new JsonText(
        Buffer.from(packed.bytes.buffer, packed.bytes.byteOffset, packed.bytes.length),
        packed.nodes,
      ).container(packed.node)
    case 'children': {
      const children = packed.children.map(unpack)
      return packed.keys ? dictOf(new KeyList(packed.keys), children) : listOf(children)
    }
    case 'writes':
      return packed.writes.reduce((container, [step, value]) => {
        if (typeof step === 'number') return withItem(container as List, step, unpack(value!))
        return value ? withEntry(container as Dict, step, unpack(value)) : withoutKey(container as Dict, step)
      }, unpack(packed.base))
    case 'text':
      return scanned(packed.blocks)
  }
}

/** A large text is indexed in shared memory, so that its views can cross back as references. */
function scanned(blocks: readonly Uint8Array[]): Value {
  const length = blocks.reduce((sum, block) => sum + block.length, 0)
  const bytes = length > BLOCK / 2 ? Buffer.from(new SharedArrayBuffer(length)) : Buffer.alloc(length)
  blocks.reduce((at, block) => (bytes.set(block, at), at + block.length), 0)
  const scanner = new JsonScanner({})
  scanner.advance(bytes, true)
  const text = scanner.finish(bytes)
  if (scanner.fault) throw new RangeError('the value is nested too deeply')
  return text.valueAt(scanner.roots[0]!, scanner.roots[2]!)
}

/** The same value with all of its texts indexed, so that unpacking it costs the other thread nothing. */
export function indexed(packed: Packed): Packed {
  if (packed.kind === 'children') return { ...packed, children: packed.children.map(indexed) }
  if (packed.kind === 'writes')
    return {
      ...packed,
      base: indexed(packed.base),
      writes: packed.writes.map(([step, value]) => [step, value && indexed(value)]),
    }
  const span =
    packed.kind === 'text' && packed.blocks[0]!.length > BLOCK / 2 ? jsonSpanOf(scanned(packed.blocks)) : undefined
  return span ? { kind: 'view', bytes: span.text.bytes, nodes: span.text.nodes, node: span.node } : packed
}
