/**
 * When a command compiles a jq program that recurses deeply, the whole command line is run again on a thread with a
 * large stack. Programs are compiled before any input is read, so only warnings and option files must be carried over.
 */
import { readFileSync } from 'node:fs'
import type { ResourceLimits, Worker } from 'node:worker_threads'
import { addressSpaceLeft, threadLimits } from '../../support/address-space.js'
import { errorCode, RunError } from '../../support/errors.js'
import { handleLargeStackRequests, LARGE_STACK_MB } from '../../support/large-stack.js'
import { lazyModule, packageFile } from '../../support/package.js'
import { Console, isTerminal } from '../console/console.js'
import { type Source, fileSource, memorySource } from '../../sources/source.js'

const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')
const v8 = lazyModule<typeof import('node:v8')>('node:v8')

/** Each collection of young objects walks the whole stack. With this much room for them, collections are rare. */
const SEMI_SPACE_MB = 128
/** V8 counts the young generation as this many semi-spaces. */
const SEMI_SPACES = 3
/** With less than this left under `ulimit -v`, the semi-spaces keep their usual size. */
const AMPLE_ADDRESS_SPACE = 4e9

/** What the first run did that the second must not do again. */
interface Past {
  readonly files: Map<string, Uint8Array>
  readonly said: string[]
}

/** What bin/large-stack.cjs is given. */
interface ThreadData {
  readonly past: Past
  readonly argv: readonly string[]
  readonly columns: { readonly stdout?: number; readonly stderr?: number }
  /** Set to 1 once a `SignalWish` has been met. */
  readonly isWishMet: Int32Array
}

interface SignalWish {
  readonly signal: NodeJS.Signals
  readonly isHandled: boolean
}

/** Only the second run has this, from bin/large-stack.cjs. */
declare const lazyJsonPast: Past | undefined

/** No command says nearly this much before it compiles. */
const MOST_SAID = 1000

let isSecondRun = typeof lazyJsonPast !== 'undefined'
const past: Past = isSecondRun ? lazyJsonPast! : { files: new Map(), said: [] }

class Restart extends Error {}

/** A command calls this if it can run off the main thread. */
export function allowRestart(): void {
  if (isSecondRun) return
  handleLargeStackRequests(() => {
    throw new Restart()
  })
}

/** The bytes of a file that is read before the program is compiled. The second run gets the same, even from a pipe. */
export function readOnce(path: string): Uint8Array {
  if (!past.files.has(path)) past.files.set(path, readFileSync(path))
  return past.files.get(path)!
}

/** Does not repeat what the first run said. */
export class RestartableConsole extends Console {
  override say(text: string): void {
    if (isSecondRun && past.said[0] === text) return void past.said.shift()
    if (!isSecondRun && past.said.length < MOST_SAID) past.said.push(text)
    super.say(text)
  }
}

/** Gives the exit status of `command`, or of its second run. */
export async function restartingOnLargeStack(command: () => Promise<number> | number): Promise<number> {
  try {
    return await command()
  } catch (error) {
    if (!(error instanceof Restart)) throw error
  } finally {
    handleLargeStackRequests(undefined)
  }
  try {
    const limits = threadLimits({ stackSizeMb: LARGE_STACK_MB })
    if (limits) return await runOnThread(limits)
  } catch (error) {
    if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY') throw new RunError('the program ran out of memory')
    if (errorCode(error) !== 'ERR_WORKER_INIT_FAILED') throw error
  }
  // The system has no room for so large a stack. Most programs never need it.
  isSecondRun = true
  return command()
}

function runOnThread(limits: ResourceLimits): Promise<number> {
  const workerData: ThreadData = {
    past,
    argv: process.argv,
    columns: { stdout: columnsOf(1), stderr: columnsOf(2) },
    isWishMet: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
  }
  const { Worker } = threads()
  const hasRoomForYoung = addressSpaceLeft() > AMPLE_ADDRESS_SPACE
  // A worker has no option for this. It takes the flag back as it starts.
  if (hasRoomForYoung) v8().setFlagsFromString(`--min-semi-space-size=${SEMI_SPACE_MB}`)
  const worker = new Worker(packageFile('bin/large-stack.cjs'), {
    workerData,
    resourceLimits: hasRoomForYoung ? { ...limits, maxYoungGenerationSizeMb: SEMI_SPACES * SEMI_SPACE_MB } : limits,
    // Commands write to the descriptors. Piping the thread's streams would make those non-blocking.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
  })
  relaySignals(worker, workerData.isWishMet)
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject))
}

function columnsOf(fd: 1 | 2): number | undefined {
  return isTerminal(fd) ? (fd === 1 ? process.stdout : process.stderr).columns : undefined
}

/** Only the main thread gets signals. It handles one for just as long as the command does. */
function relaySignals(worker: Worker, isWishMet: Int32Array): void {
  const relay = (signal: NodeJS.Signals): void => worker.postMessage(signal)
  worker.on('message', ({ signal, isHandled }: SignalWish) => {
    if (isHandled) process.on(signal, relay)
    else process.off(signal, relay)
    Atomics.store(isWishMet, 0, 1)
    Atomics.notify(isWishMet, 0)
  })
}

/** A file that is read before the filter is compiled. It may be a pipe, which a restart could not read again. */
export function optionFile(path: string): Source {
  return { ...fileSource(path), open: (staysAwake) => memorySource(readOnce(path), path).open(staysAwake) }
}
