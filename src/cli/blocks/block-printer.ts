/** Reads, queries and prints one block of a file's lines, apart from all the others. */
import { isUtf8 } from 'node:buffer'
import { readSync } from 'node:fs'
import { lostMark } from '../../edit/losses.js'
import { formatNamed } from '../../loaders/formats.js'
import { MORE, type LoadContext } from '../../loaders/loader.js'
import { runSteps } from '../../query/pipeline.js'
import type { Sightings } from '../../query/predicate/predicate.js'
import type { EmitResult, QueryHost } from '../../query/query.js'
import type { PrintOptions } from '../../printing/options.js'
import type { Output } from '../../run/outputs.js'
import { ByteWindow } from '../../sources/byte-window.js'
import { silentReporter, type Reporter } from '../../support/reporter.js'
import { Sink } from '../../support/sink.js'
import { listOf } from '../../tree/built.js'
import { Dict, type Value } from '../../tree/value.js'
import { chosenOutput, printOptions } from '../options/print-options.js'
import type { Request } from '../options/request.js'
import { BLOCK_BYTES, type BlockFile } from './block-file.js'

/** How much is read past a block for the end of its last line: first a little, and then as much as it may take. */
const OVERHANGS = [BLOCK_BYTES / 64, 4 * BLOCK_BYTES]
/** A block's output is held in memory, and a program may give results without end. */
const MOST_OUTPUT = 32 * BLOCK_BYTES
const MOST_ROWS = BLOCK_BYTES
const LF = 0x0a

export interface PrintedBlock {
  readonly output: readonly Uint8Array[]
  readonly documentCount: number
  readonly resultCount: number
  /** The printer's. */
  readonly notes: readonly string[]
  /** What `--where` has seen on the block's thread. */
  readonly sightings: Sightings | undefined
}

const UNUSUAL = Symbol('an unusual block')

function giveUp(): never {
  throw UNUSUAL
}

export class BlockPrinter {
  private readonly buffer = Buffer.allocUnsafeSlow(1 + BLOCK_BYTES + OVERHANGS.at(-1)!)
  private readonly output: Output
  private readonly options: PrintOptions
  private readonly context: LoadContext
  private readonly host: QueryHost

  constructor(
    private readonly file: BlockFile,
    private readonly request: Request,
  ) {
    this.output = chosenOutput(request)
    this.options = printOptions(request)
    const reporter: Reporter = { ...silentReporter, note: giveUp, warn: giveUp }
    const format = formatNamed(file.load.format)!
    this.context = { ...file.load, name: file.path, format, isGuessed: false, reporter }
    this.host = { inputName: () => file.path, inputLine: giveUp, writeDiagnostic: giveUp }
  }

  /**
   * Undefined for a block with anything that needs its place in the whole: an error, a warning, a line number, or a
   * record that goes on in the next block. With `isAlone`, its results are printed as if they were the file's only ones.
   */
  print(block: number, isAlone = false): PrintedBlock | undefined {
    try {
      return this.printLines(this.linesOf(block), isAlone)
    } catch {
      return undefined
    }
  }

  private printLines(lines: Buffer, isAlone: boolean): PrintedBlock {
    const output: Uint8Array[] = []
    const notes: string[] = []
    let outputBytes = 0
    const sink = new Sink((bytes) => {
      if ((outputBytes += bytes.length) > MOST_OUTPUT) giveUp()
      output.push(new Uint8Array(bytes))
    })
    const reporter: Reporter = { ...silentReporter, note: (note) => notes.push(note), warn: giveUp }
    const printer = this.output.write(sink, { ...this.options, reporter })
    const rows: Value[] | undefined = printer.pushItems && !isAlone ? [] : undefined
    let documentCount = 0
    let resultCount = 0
    const emit: EmitResult = (result, marked) => {
      resultCount++
      if (lostMark(marked) !== undefined) giveUp()
      if (!rows) printer.push(result)
      else if (result instanceof Dict && result.size > 0 && resultCount < MOST_ROWS) rows.push(result)
      else giveUp()
    }
    for (const batch of this.context.format.read(ByteWindow.of(lines, this.file.path), this.context)) {
      for (const { value } of batch === MORE ? [] : batch) {
        documentCount++
        runSteps(this.request.steps, value, emit, this.host)
      }
    }
    if (rows && rows.length > 0) printer.pushItems!(listOf(rows))
    printer.end()
    sink.flush()
    return { output, documentCount, resultCount, notes, sightings: this.request.steps.where?.sightings }
  }

  /** They are valid until the next call. */
  private linesOf(block: number): Buffer {
    // The byte before the block tells whether a line starts at its first.
    const from = Math.max(0, block * BLOCK_BYTES - 1)
    const lastByte = (block + 1) * BLOCK_BYTES - 1 - from
    for (const overhang of OVERHANGS) {
      const length = Math.min(lastByte + 1 + overhang, this.file.size - from)
      if (readSync(this.file.fd, this.buffer, 0, length, from) < length) giveUp()
      const bytes = this.buffer.subarray(0, length)
      const lineEnd = bytes.indexOf(LF, lastByte)
      if (lineEnd < 0 && from + length < this.file.size) continue
      const end = lineEnd < 0 ? length : lineEnd + 1
      const start = block === 0 ? 0 : bytes.indexOf(LF) + 1 || end
      const lines = bytes.subarray(start, end)
      return isUtf8(lines) ? lines : giveUp()
    }
    giveUp()
  }
}
