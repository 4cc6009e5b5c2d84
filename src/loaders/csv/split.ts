/** A table is indexed, not parsed: one pass of the kernel in kernel/csv/ notes where each cell ends. */
import { readFileSync } from 'node:fs'
import { packageFile } from '../../support/package.js'
import type { Dialect } from './dialect.js'
import { ODD_CELL_WORDS, Records } from './records.js'

type Constant = 'CHUNK' | 'REPORT' | 'CELL_ENDS' | 'CELL_COUNTS' | 'ODD_CELLS' | 'SEPARATOR'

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
let kept: Kernel | undefined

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

/** Any text can be split. Quotes that are out of place show in the records' `oddCells`. */
export function splitRecords(bytes: Buffer, dialect: Dialect): Records {
  const kernel = kept ?? loadKernel()
  const separator = Buffer.from(dialect.separator)
  const room = ALIGNMENT * Math.ceil((kernel.SEPARATOR.value + separator.length) / ALIGNMENT)
  kernel.reserve(room)
  new Uint8Array(kernel.memory.buffer).set(separator, kernel.SEPARATOR.value)
  kernel.begin(separator.length, dialect.hasQuotes, dialect.escape.charCodeAt(0), dialect.isSpaced, dialect.isPadded)
  const wordsAt = (address: Constant, count: number): Uint32Array =>
    new Uint32Array(kernel.memory.buffer, kernel[address].value, count)
  const [cellEnds, firstCells, oddCells] = [new Words(), new Words(1), new Words()]
  const usualFeed = kernel.CHUNK.value + separator.length
  for (let offset = 0, feed = usualFeed; offset < bytes.length;) {
    const piece = bytes.subarray(offset, offset + feed)
    const input = room + (piece.byteOffset % ALIGNMENT)
    kernel.reserve(input + piece.length)
    new Uint8Array(kernel.memory.buffer).set(piece, input)
    const consumed = kernel.split(input, piece.length, offset, offset + piece.length === bytes.length)
    offset += consumed
    feed = consumed === 0 ? 2 * feed : usualFeed
    const [cells, records, odd] = wordsAt('REPORT', 3)
    const progress = offset / bytes.length
    cellEnds.append(wordsAt('CELL_ENDS', cells!), progress)
    firstCells.append(wordsAt('CELL_COUNTS', records!), progress)
    oddCells.append(wordsAt('ODD_CELLS', ODD_CELL_WORDS * odd!), progress)
  }
  kept = kernel.memory.buffer.byteLength <= LARGEST_KEPT ? kernel : undefined
  return new Records(bytes, dialect, cellEnds.all, firstCells.all, oddCells.all)
}
