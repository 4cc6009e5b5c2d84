/** A file's blocks in order. If they take long, a second thread joins in, and each takes the next block as it comes free. */
import type { MessagePort, Worker } from 'node:worker_threads'
import { threadLimits } from '../../support/address-space.js'
import { lazyModule, packageFile } from '../../support/package.js'
import { Console } from '../console/console.js'
import type { ExploreFlags } from '../options/flags.js'
import { requestOf, type Request } from '../options/request.js'
import { BLOCK_BYTES, type BlockFile } from './block-file.js'
import { BlockPrinter, type PrintedBlock } from './block-printer.js'

const os = lazyModule<typeof import('node:os')>('node:os')
const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')

/** No block is begun further than this past the next one that is due, which bounds the output that waits in memory. */
const MOST_AHEAD = 16

/** A thread must start and compile its own code, so it only gains on work that has at least this long to go. */
const WORTHWHILE_SECONDS = 0.5
/** The first blocks are slow while the code is compiled, and tell little of the others. */
const WARM_UP_BLOCKS = 24

/** The words that the threads share: how many blocks have been taken, and how many have been handed on. */
const TAKEN = 0
const HANDED_ON = 1

interface HelperData {
  readonly file: BlockFile
  readonly flags: ExploreFlags
  readonly counts: Int32Array
  readonly port: MessagePort
}

type Message = readonly [block: number, printed: PrintedBlock | undefined]

function blockCount({ size }: BlockFile): number {
  return Math.ceil(size / BLOCK_BYTES)
}

/** The second thread, as the first sees it. */
class Helper {
  isGone = false
  private readonly worker: Worker
  private readonly inbox: MessagePort
  private wake = (): void => {}

  constructor(
    data: Omit<HelperData, 'port'>,
    private readonly take: (...message: Message) => void,
  ) {
    const { MessageChannel, Worker } = threads()
    const { port1: inbox, port2: port } = new MessageChannel()
    const options = {
      workerData: { ...data, port },
      resourceLimits: threadLimits(),
      transferList: [port],
      stdout: true,
      stderr: true,
    }
    // Whatever stops it also closes its port, and its block is then printed by the first thread.
    this.worker = new Worker(packageFile('bin/block-helper.cjs'), options).on('error', () => {})
    this.inbox = inbox
    inbox.on('message', (message: Message) => {
      take(...message)
      this.wake()
    })
    inbox.on('close', () => {
      this.isGone = true
      this.wake()
    })
  }

  takeWhatHasCome(): void {
    for (let mail; (mail = threads().receiveMessageOnPort(this.inbox));) this.take(...(mail.message as Message))
  }

  /** Waits for a block, or for the thread's end. */
  news(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve))
  }

  stop(): void {
    this.inbox.close()
    void this.worker.terminate()
  }
}

/** An undefined block could not be printed apart, and is the last. */
export async function* printedBlocks(
  file: BlockFile,
  { flags }: Request,
  printer: BlockPrinter,
): AsyncGenerator<PrintedBlock | undefined, void> {
  const total = blockCount(file)
  const counts = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))
  const done = new Map<number, PrintedBlock | undefined>()
  let helper: Helper | undefined
  let quickest = Infinity
  const printHere = (block: number): void => {
    const start = process.uptime()
    done.set(block, printer.print(block))
    quickest = Math.min(quickest, process.uptime() - start)
    const isLong = block >= WARM_UP_BLOCKS && quickest * (total - block) > WORTHWHILE_SECONDS
    if (isLong && !helper && os().availableParallelism() > 1 && threadLimits())
      helper = new Helper({ file, flags, counts }, (...message) => done.set(...message))
  }
  try {
    for (let due = 0; due < total; due++) {
      for (helper?.takeWhatHasCome(); !done.has(due); helper?.takeWhatHasCome()) {
        if (Atomics.load(counts, TAKEN) < Math.min(due + MOST_AHEAD, total)) {
          const block = Atomics.add(counts, TAKEN, 1)
          if (block < total) printHere(block)
        } else if (helper!.isGone) printHere(due)
        else await helper!.news()
      }
      const printed = done.get(due)
      done.delete(due)
      yield printed
      if (!printed) return
      Atomics.store(counts, HANDED_ON, due + 1)
      Atomics.notify(counts, HANDED_ON)
    }
  } finally {
    helper?.stop()
  }
}

/** What the first thread has said of the command line is not said again. */
class MuteConsole extends Console {
  override say(): void {}
}

/** The second thread's work, which bin/block-helper.cjs starts. */
export function helpWithBlocks({ file, flags, counts, port }: HelperData): void {
  const printer = new BlockPrinter(file, requestOf(flags, new MuteConsole()))
  for (let block; (block = Atomics.add(counts, TAKEN, 1)) < blockCount(file);) {
    for (let due; block >= (due = Atomics.load(counts, HANDED_ON)) + MOST_AHEAD;) Atomics.wait(counts, HANDED_ON, due)
    const message: Message = [block, printer.print(block)]
    port.postMessage(
      message,
      message[1]?.output.map(({ buffer }) => buffer as ArrayBuffer),
    )
  }
}
