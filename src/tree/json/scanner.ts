import { isUtf8 } from 'node:buffer'
import type { Value } from '../value.js'
import { NODE_WORDS } from './index-format.js'
import { Kernel, Report } from './kernel.js'
import { JsonText } from './views.js'
import type { FieldTree } from './wanted-fields.js'

export interface ScanOptions {
  /** Allow comments and trailing commas. */
  readonly lenient?: boolean
  /** A document must be the last thing on its line. */
  readonly lines?: boolean
  /** Stop after the first document. */
  readonly one?: boolean
  /** Allow `NaN`, `Infinity` and `-Infinity`. */
  readonly nonFinite?: boolean
}

/** In the order of the kernel's codes, from 1. */
const FAULTS = [
  'expected-value',
  'expected-key',
  'expected-colon',
  'expected-comma-in-list',
  'expected-comma-in-dict',
  'control-character',
  'bad-escape',
  'bad-utf8',
  'bad-number',
  'too-deep',
  'cut-off',
  'trailing-comma',
  'comment',
  'extra-text',
] as const

export interface Fault {
  readonly kind: (typeof FAULTS)[number]
  readonly at: number
  /** Where the innermost open container starts. */
  readonly openAt: number
}

/** A container whose end the scan has not reached. */
export interface OpenContainer {
  readonly node: number
  readonly start: number
  /** Its children so far: the whole ones, and a container that is open. */
  readonly size: number
}

/** `roots` holds for each document its start, its end, its first node, and the line feeds before its start and its end. */
export const ROOT_WORDS = 5

const FIRST_FEED = 1024
/** Past this length, a token that is still arriving is not scanned again for every few bytes more. */
const LONG_TOKEN = 1024 * 1024
const NO_NODES: Uint32Array = new Uint32Array(0)

/** Checks and indexes JSON as it arrives. All offsets count from the first byte that it is given. */
export class JsonScanner {
  readonly roots: number[] = []
  /** Where the wanted fields lie, in order. */
  readonly fieldNotes: Uint32Array[] = []
  fault: Fault | undefined = undefined
  /** The first object that seems to repeat a key, and how many do. */
  repeats: { readonly node: number; readonly count: number } | undefined = undefined
  /** Where the first NaN or infinity ends. */
  nonFiniteEnd: number | undefined = undefined
  /** The index so far. The words of a container that is still open are not set. */
  nodes = NO_NODES
  /** How many bytes have been checked. */
  consumed = 0
  private readonly kernel = Kernel.borrow()
  private nodeCount = 0
  private seen = 0
  private feed = FIRST_FEED

  constructor(
    private readonly options: ScanOptions,
    private readonly fields?: FieldTree,
  ) {
    const { lenient, lines, one, nonFinite } = options
    this.kernel.exports.beginScan((lenient ? 1 : 0) | (lines ? 2 : 0) | (one ? 4 : 0) | (nonFinite ? 8 : 0))
    fields?.tell(this.kernel)
  }

  /** `bytes` are those of the last call and more. Stops at their end, at a fault, or when `one` has its document. */
  advance(bytes: Buffer, isLast: boolean): void {
    if (!isLast && this.isInLongToken(bytes)) return
    this.seen = bytes.length
    const { chunk } = this.kernel
    for (;;) {
      const from = this.consumed
      const to = Math.min(bytes.length, from + this.feed)
      this.scanChunk(bytes, from, to, isLast && to === bytes.length)
      if (this.fault || (this.options.one && this.roots.length > 0)) return
      const isStuck = this.consumed === from
      if (to === bytes.length && (isStuck || to - from < chunk)) return
      this.feed = isStuck ? this.feed * 2 : Math.min(this.feed * 4, chunk)
    }
  }

  /** From the root inwards. Not to be called after `finish`. */
  openContainers(): OpenContainer[] {
    const { exports, words } = this.kernel
    const open: OpenContainer[] = []
    for (let frame; (frame = exports.openFrame(open.length) / Uint32Array.BYTES_PER_ELEMENT) > 0;)
      open.push({ node: words[frame]!, start: words[frame + 1]!, size: words[frame + 2]! })
    return open
  }

  /** Ends the scan. The text holds the documents of `roots`. */
  finish(bytes: Buffer, offset = 0): JsonText {
    const count = this.kernel.report(Report.repeats)
    if (count > 0) this.repeats = { node: this.kernel.report(Report.firstRepeat), count }
    this.nonFiniteEnd = this.kernel.report(Report.nonFiniteEnd) || undefined
    this.kernel.giveBack()
    return new JsonText(bytes, this.nodes, offset)
  }

  private isInLongToken(bytes: Buffer): boolean {
    const scanned = this.seen - this.consumed
    const mayHaveEnded = '"]}\r\n'.includes(String.fromCharCode(bytes[bytes.length - 1]!))
    return scanned > LONG_TOKEN && bytes.length - this.seen < scanned && !mayHaveEnded
  }

  private scanChunk(bytes: Buffer, from: number, to: number, isLast: boolean): void {
    const { kernel } = this
    const input = kernel.exports.reserveInput(to - from)
    kernel.followMemory()
    kernel.copyIn(bytes, from, to, input)
    kernel.exports.scan(input, to - from, validUtf8Length(kernel.bytes, input, input + to - from), isLast)
    kernel.followMemory()
    this.consumed = kernel.report(Report.consumed)
    this.takeNodes(bytes)
    if (this.fields) this.fieldNotes.push(this.fields.notesOf(kernel))
    const rootsEnd = kernel.roots + ROOT_WORDS * kernel.report(Report.roots)
    for (let word = kernel.roots; word < rootsEnd; word++) this.roots.push(kernel.words[word]!)
    const kind = FAULTS[kernel.report(Report.fault) - 1]
    if (kind) this.fault = { kind, at: kernel.report(Report.faultAt), openAt: kernel.report(Report.openAt) }
  }

  private takeNodes(bytes: Buffer): void {
    const { kernel } = this
    const { words } = kernel
    const held = this.nodeCount * NODE_WORDS
    this.nodeCount = kernel.report(Report.nodes)
    const needed = this.nodeCount * NODE_WORDS
    if (needed > this.nodes.length) this.growIndex(needed, held, bytes)
    if (needed > held) this.nodes.set(words.subarray(kernel.nodes, kernel.nodes + needed - held), held)
    for (let left = kernel.report(Report.patches), patch = kernel.patches; left > 0; left--, patch += 1 + NODE_WORDS) {
      this.nodes.set(words.subarray(patch + 1, patch + 1 + NODE_WORDS), words[patch]! * NODE_WORDS)
    }
  }

  /** Makes room for the rest of the buffer at the density so far. The index is shared memory if the bytes are. */
  private growIndex(needed: number, held: number, bytes: Buffer): void {
    const isShared = bytes.buffer instanceof SharedArrayBuffer
    const expectedBytes = isShared ? bytes.buffer.byteLength - bytes.byteOffset : bytes.length
    const isSampled = this.consumed >= 4 * FIRST_FEED && !this.options.one
    const growth = isSampled || this.consumed > LONG_TOKEN ? (1.25 * expectedBytes) / this.consumed : 2
    const size = 4 * Math.min(Math.ceil(needed * Math.max(growth, 1.25)), 2 ** 32 - 1)
    const nodes = isShared ? new Uint32Array(new SharedArrayBuffer(size)) : privateIndex(size)
    if (held > 0) nodes.set(this.nodes.subarray(0, held))
    this.nodes = nodes
  }
}

/** A shorter text is not worth a call into Node. */
const LEAST_CHECKED = 4096

/**
 * How many of the first bytes Node finds to be UTF-8: all but the last character, which may be cut short, or none.
 * Node's check is quicker than the kernel's, but does not tell where a fault is.
 */
function validUtf8Length(bytes: Buffer, start: number, end: number): number {
  if (end - start < LEAST_CHECKED) return 0
  let last = end - 1
  while (last > end - 4 && (bytes[last]! & 0xc0) === 0x80) last--
  return isUtf8(bytes.subarray(start, last)) ? last - start : 0
}

const POOL_BYTES = 16 * 1024
const LARGEST_POOLED = 1024
let pool = new ArrayBuffer(0)
let pooled = 0

/** Small ones share a buffer, since allocating one takes longer than scanning a short text. */
function privateIndex(size: number): Uint32Array {
  if (size > LARGEST_POOLED) return new Uint32Array(new ArrayBuffer(size))
  if (pooled + size > pool.byteLength) [pool, pooled] = [new ArrayBuffer(POOL_BYTES), 0]
  pooled += size
  return new Uint32Array(pool, pooled - size, size / Uint32Array.BYTES_PER_ELEMENT)
}

/** The value of exactly one JSON text, or the first fault in it. */
export function parseJson(source: Buffer | string, options: ScanOptions = {}): { value: Value } | { fault: Fault } {
  const bytes = typeof source === 'string' ? Buffer.from(source) : source
  const scanner = new JsonScanner(options)
  scanner.advance(bytes, true)
  const text = scanner.finish(bytes)
  const [start, , node] = scanner.roots
  const secondStart = scanner.roots[ROOT_WORDS]
  if (secondStart !== undefined) return { fault: { kind: 'extra-text', at: secondStart, openAt: 0 } }
  if (scanner.fault) return { fault: scanner.fault }
  if (start === undefined) return { fault: { kind: 'cut-off', at: bytes.length, openAt: bytes.length } }
  return { value: text.valueAt(start, node!) }
}

/** The value of exactly one JSON text, or undefined if it is not that. */
export function tryParseJson(source: Buffer | string): Value | undefined {
  const parsed = parseJson(source)
  return 'value' in parsed ? parsed.value : undefined
}
