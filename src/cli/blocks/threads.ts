/** Two threads take a file's blocks as they come free, and the first hands them on in order. */
import type { MessagePort } from 'node:worker_threads'
import { lazyModule, packageFile } from '../../support/package.js'
import { Console } from '../console.js'
import type { ExploreFlags } from '../flags.js'
import { requestOf, type Request } from '../request.js'
import { BLOCK_BYTES, type BlockFile } from './block-file.js'
import { BlockPrinter, type PrintedBlock } from './block-printer.js'

const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')

/** No block is begun further than this past the next one that is due, which bounds the output that waits in memory. */
const MOST_AHEAD = 8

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

/** Every block in order. An undefined one could not be printed apart, and is the last. */
export async function* printedBlocks(
  file: BlockFile,
  { flags }: Request,
  printer: BlockPrinter,
): AsyncGenerator<PrintedBlock | undefined, void> {
  const { MessageChannel, receiveMessageOnPort, Worker } = threads()
  const counts = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT))
  const { port1: inbox, port2: port } = new MessageChannel()
  const workerData: HelperData = { file, flags, counts, port }
  const options = { workerData, transferList: [port], stdout: true, stderr: true }
  // Whatever stops the helper also closes its port, and its block is then printed here.
  const helper = new Worker(packageFile('bin/block-helper.cjs'), options).on('error', () => {})
  const done = new Map<number, PrintedBlock | undefined>()
  let isHelperGone = false
  let wake = (): void => {}
  inbox.on('message', (message: Message) => {
    done.set(...message)
    wake()
  })
  inbox.on('close', () => {
    isHelperGone = true
    wake()
  })
  try {
    for (let due = 0; due < blockCount(file); due++) {
      for (;;) {
        for (let mail; (mail = receiveMessageOnPort(inbox));) done.set(...(mail.message as Message))
        if (done.has(due)) break
        if (Atomics.load(counts, TAKEN) < Math.min(due + MOST_AHEAD, blockCount(file))) {
          const block = Atomics.add(counts, TAKEN, 1)
          if (block < blockCount(file)) done.set(block, printer.print(block))
        } else if (isHelperGone) done.set(due, printer.print(due))
        else await new Promise<void>((resolve) => (wake = resolve))
      }
      const printed = done.get(due)
      done.delete(due)
      yield printed
      if (!printed) return
      Atomics.store(counts, HANDED_ON, due + 1)
      Atomics.notify(counts, HANDED_ON)
    }
  } finally {
    inbox.close()
    void helper.terminate()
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
