/** The WebAssembly kernel, built from kernel/. */
import { readFileSync } from 'node:fs'
import { packageFile } from '../../support/package.js'
import { copyBytes } from '../../support/byte-ranges.js'
import { jqLiteralText } from '../number.js'

interface Constant {
  readonly value: number
}

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer }
  readonly CHUNK: Constant
  readonly REPORT: Constant
  readonly NODES: Constant
  readonly PATCHES: Constant
  readonly ROOTS: Constant
  readonly FIELD_NOTES: Constant
  readonly FORMAT_INPUT: Constant
  readonly FORMAT_OUTPUT: Constant
  beginScan(options: number): void
  openFrame(depth: number): number
  nextFieldName(): number
  addField(parent: number, nameLength: number): void
  reserveInput(length: number): number
  scan(input: number, length: number, checked: number, isLast: boolean): void
  beginFormat(indentByte: number, indentWidth: number, depth: number, asJq: boolean): void
  format(length: number, isLast: boolean): number
  formatted(): number
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: Exports }
}

/** The words of the kernel's report on a scan. */
export const Report = {
  consumed: 0,
  nodes: 1,
  patches: 2,
  roots: 3,
  fault: 4,
  faultAt: 5,
  openAt: 6,
  repeats: 9,
  firstRepeat: 10,
  nonFiniteEnd: 11,
  fieldNotes: 12,
} as const

/** An instance whose memory grew past this, for one huge token or object, is not worth keeping. */
const LARGEST_KEPT = 16 * 1024 * 1024

let compiled: object | undefined
const idle: Kernel[] = []

/** An instance holds the state of one scan or one formatting, so each job borrows its own. */
export class Kernel {
  readonly exports: Exports
  readonly chunk: number
  readonly formatInput: number
  readonly formatOutput: number
  /** These three are offsets into `words`. */
  readonly nodes: number
  readonly patches: number
  readonly roots: number
  private readonly reportAt: number
  bytes: Buffer = Buffer.alloc(0)
  words = new Uint32Array(0)

  private constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile('dist/kernel.wasm')))
    const respellNumber = (start: number, end: number, out: number): number =>
      out + this.bytes.write(jqLiteralText(this.bytes.toString('latin1', start, end)), out)
    const { exports } = new WebAssembly.Instance(compiled, { host: { respellNumber } })
    this.exports = exports
    this.chunk = exports.CHUNK.value
    this.formatInput = exports.FORMAT_INPUT.value
    this.formatOutput = exports.FORMAT_OUTPUT.value
    this.nodes = exports.NODES.value / 4
    this.patches = exports.PATCHES.value / 4
    this.roots = exports.ROOTS.value / 4
    this.reportAt = exports.REPORT.value / 4
    this.followMemory()
  }

  static borrow(): Kernel {
    return idle.pop() ?? new Kernel()
  }

  giveBack(): void {
    if (this.bytes.length <= LARGEST_KEPT) idle.push(this)
  }

  report(field: (typeof Report)[keyof typeof Report]): number {
    return this.words[this.reportAt + field]!
  }

  /** Growing the memory empties the views on it, so this must follow each call that can grow it. */
  followMemory(): void {
    if (this.words.length > 0) return
    this.bytes = Buffer.from(this.exports.memory.buffer)
    this.words = new Uint32Array(this.exports.memory.buffer)
  }

  copyIn(source: Buffer, start: number, end: number, to: number): void {
    copyBytes(source, start, end, this.bytes, to)
  }
}
