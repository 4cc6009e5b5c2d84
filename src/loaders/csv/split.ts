/** A table is indexed, not parsed: one pass of the kernel in kernel/csv/ notes where each cell ends. */
import { readFileSync } from 'node:fs'
import { packageFile } from '../../support/package.js'
import type { Dialect } from './layout/dialect.js'
import { ODD_CELL_WORDS, Records, SUMMARY_WORDS } from './records.js'

type Constant =
  'CHUNK' | 'REPORT' | 'CELL_ENDS' | 'CELL_COUNTS' | 'ODD_CELLS' | 'SUMMARIES' | 'SUMMED_COLUMNS' | 'SEPARATOR'

interface Kernel extends Readonly<Record<Constant, { readonly value: number }>> {
  readonly memory: { readonly buffer: ArrayBuffer }
  begin(separatorLength: number, hasQuotes: boolean, escape: number, isSpaced: boolean, isPadded: boolean): void
  reserve(end: number): void
  split(input: number, length: number, offset: number, isLast: boolean): number
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: Kernel }
}

/** An instance whose memory grew past this, for one huge cell, is not worth keeping. */
const LARGEST_KEPT = 16 * 1024 * 1024
/** V8 copies shared memory a byte at a time, unless both sides are aligned alike. */
const ALIGNMENT = 8

let compiled: object | undefined
const idle: Kernel[] = []

function loadKernel(): Kernel {
  compiled ??= new WebAssembly.Module(readFileSync(packageFile('dist/csv.wasm')))
  return new WebAssembly.Instance(compiled).exports
}

/** Numbers outside the heap, so that a table's size is not bound by Node's heap limit. */
class Words {
  private array = new Uint32Array(1)

  /** It starts with `length` zeros, at most one. */
  constructor(private length = 0) {}

  get all(): Uint32Array {
    return this.array.subarray(0, this.length)
  }

  /** `progress` is the share of the text that has been split, which tells how much room the rest will need. */
  append(words: Uint32Array, progress: number): void {
    const needed = this.length + words.length
    if (needed > this.array.length) {
      const grown = new Uint32Array(Math.ceil((1.25 * needed) / Math.max(progress, 1 / 1024)))
      grown.set(this.all)
      this.array = grown
    }
    this.array.set(words, this.length)
    this.length = needed
  }
}

/** Splits a text as it arrives. Any text can be split: quotes that are out of place show in the records' `oddCells`. */
export class Splitter {
  private readonly kernel = idle.pop() ?? loadKernel()
  private readonly cellEnds = new Words()
  private readonly firstCells = new Words(1)
  private readonly oddCells = new Words()
  /** Where the kernel takes its input, and how much of it in one call. */
  private readonly input: number
  private readonly usualFeed: number
  private feed: number
  private offset = 0

  constructor(private readonly dialect: Dialect) {
    const { kernel } = this
    const separator = Buffer.from(dialect.separator)
    this.input = ALIGNMENT * Math.ceil((kernel.SEPARATOR.value + separator.length) / ALIGNMENT)
    this.feed = this.usualFeed = kernel.CHUNK.value + separator.length
    kernel.reserve(this.input)
    new Uint8Array(kernel.memory.buffer).set(separator, kernel.SEPARATOR.value)
    kernel.begin(separator.length, dialect.hasQuotes, dialect.escape.charCodeAt(0), dialect.isSpaced, dialect.isPadded)
  }

  /** `bytes` are those of the last call and more, and are not yet the whole text. */
  advance(bytes: Buffer): void {
    // The rest of their buffer is the best hint at how many will follow.
    while (this.offset + this.feed < bytes.length) this.splitChunk(bytes, bytes.buffer.byteLength - bytes.byteOffset)
  }

  /** The records that are whole so far. Nothing is known yet of their columns or their odd cells. */
  soFar(bytes: Buffer): Records {
    const none = new Uint32Array(0)
    const index = { cellEnds: this.cellEnds.all, firstCells: this.firstCells.all, oddCells: none, summaries: none }
    return new Records(bytes, this.dialect, index)
  }

  finish(bytes: Buffer): Records {
    const { kernel } = this
    while (this.offset < bytes.length) this.splitChunk(bytes, bytes.length)
    const summaries = this.wordsAt('SUMMARIES', SUMMARY_WORDS * kernel.SUMMED_COLUMNS.value).slice()
    if (kernel.memory.buffer.byteLength <= LARGEST_KEPT) idle.push(kernel)
    const index = {
      cellEnds: this.cellEnds.all,
      firstCells: this.firstCells.all,
      oddCells: this.oddCells.all,
      summaries,
    }
    return new Records(bytes, this.dialect, index)
  }

  private splitChunk(bytes: Buffer, expectedLength: number): void {
    const { kernel, offset } = this
    const piece = bytes.subarray(offset, offset + this.feed)
    const input = this.input + (piece.byteOffset % ALIGNMENT)
    kernel.reserve(input + piece.length)
    new Uint8Array(kernel.memory.buffer).set(piece, input)
    const consumed = kernel.split(input, piece.length, offset, offset + piece.length === bytes.length)
    this.offset += consumed
    this.feed = consumed === 0 ? 2 * this.feed : this.usualFeed
    const [cells, records, odd] = this.wordsAt('REPORT', 3)
    const progress = this.offset / expectedLength
    this.cellEnds.append(this.wordsAt('CELL_ENDS', cells!), progress)
    this.firstCells.append(this.wordsAt('CELL_COUNTS', records!), progress)
    this.oddCells.append(this.wordsAt('ODD_CELLS', ODD_CELL_WORDS * odd!), progress)
  }

  private wordsAt(address: Constant, count: number): Uint32Array {
    return new Uint32Array(this.kernel.memory.buffer, this.kernel[address].value, count)
  }
}

export function splitRecords(bytes: Buffer, dialect: Dialect): Records {
  return new Splitter(dialect).finish(bytes)
}
