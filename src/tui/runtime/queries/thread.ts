/** The screen's side of a worker: one request at a time, each of which can be abandoned. */
import { ChangedOnDisk } from '../../../edit/write.js'
import { threadLimits } from '../../../support/address-space.js'
import { errorCode, reasonOf, RunError } from '../../../support/errors.js'
import { LARGE_STACK_MB } from '../../../support/large-stack.js'
import { systemMemoryError } from '../../../support/memory.js'
import { lazyModule, packageFile } from '../../../support/package.js'
import type { WorkerReply, WorkerRequest } from './query-worker.js'

const os = lazyModule<typeof import('node:os')>('node:os')
const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')

type Worker = import('node:worker_threads').Worker

/** A request that is no longer wanted gets this long to end, since that is cheaper than a new worker. */
const GRACE_MS = 60
const MOST_MEMORY = 4e9
const MEMORY_CHECK_MS = 100
const OUT_OF_MEMORY = 'the query ran out of memory'

/** A worker that reaches V8's own limit can take the process with it, so it is stopped from outside, sooner. */
function memoryBudget(): number {
  return Math.min(MOST_MEMORY, os().totalmem() / 3)
}

export class Thread {
  /** Counts the workers that were started. What one was told to keep is gone when this changes. */
  generation = 0
  private worker: Worker | undefined
  private idle: Promise<unknown> = Promise.resolve()

  /** Only an expression can take memory without end. A save must not be stopped for what others take. */
  constructor(private readonly limitsMemory: boolean) {}

  /** Starts the worker, so that it is ready by the time it is asked. Undefined if there is no room for one. */
  start(): Worker | undefined {
    if (this.worker) return this.worker
    const resourceLimits = threadLimits({
      stackSizeMb: LARGE_STACK_MB,
      maxOldGenerationSizeMb: (4 * memoryBudget()) / 1e6,
    })
    if (!resourceLimits) return undefined
    // Its stdout and stderr are kept from the screen.
    const worker = new (threads().Worker)(packageFile('dist/bundle/query-worker.cjs'), {
      stdout: true,
      stderr: true,
      execArgv: [],
      resourceLimits,
    })
    this.generation++
    return (this.worker = worker.on('error', () => this.worker === worker && this.stop()))
  }

  stop(): void {
    void this.worker?.terminate()
    this.worker = undefined
  }

  /** The request is made when its turn comes. Throws a `Failure` for the user, or the signal's reason. */
  async ask(makeRequest: () => WorkerRequest, signal: AbortSignal): Promise<WorkerReply> {
    const replied = this.idle.then(() => {
      if (signal.aborted) return {}
      const worker = this.start()
      if (!worker) throw systemMemoryError()
      return this.exchange(worker, makeRequest(), signal)
    })
    this.idle = replied.catch(() => {})
    const reply: WorkerReply = await replied
    signal.throwIfAborted()
    if (reply.failure) throw new (reply.failure.isChangedOnDisk ? ChangedOnDisk : RunError)(reply.failure.text)
    return reply
  }

  private exchange(worker: Worker, request: WorkerRequest, signal: AbortSignal): Promise<WorkerReply> {
    return new Promise((resolve) => {
      let grace: NodeJS.Timeout | undefined
      const finish = (reply: WorkerReply): void => {
        clearTimeout(grace)
        clearInterval(memoryWatch)
        signal.removeEventListener('abort', abandon)
        worker.off('message', finish).off('error', fail)
        resolve(reply)
      }
      const giveUp = (text: string): void => {
        this.stop()
        finish({ failure: { text } })
      }
      const fail = (error: unknown): void =>
        giveUp(errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : reasonOf(error))
      const abandon = (): void => void (grace = setTimeout(giveUp, GRACE_MS, 'cancelled'))
      const ceiling = this.limitsMemory ? process.memoryUsage.rss() + memoryBudget() : Infinity
      const memoryWatch = setInterval(
        () => process.memoryUsage.rss() > ceiling && giveUp(OUT_OF_MEMORY),
        MEMORY_CHECK_MS,
      )
      signal.addEventListener('abort', abandon)
      worker.on('message', finish).on('error', fail).postMessage(request)
    })
  }
}
