/** The main thread's side of the query worker. */
import { totalmem } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { QueryOptions } from '../../query/query.js'
import { errorCode, reasonOf } from '../../support/errors.js'
import { LARGE_STACK_MB } from '../../support/large-stack.js'
import { packageFile } from '../../support/package.js'
import { dictFromEntries } from '../../tree/built.js'
import type { List } from '../../tree/value.js'
import { answer, type Answer, type Question } from './answer.js'
import { pack, unpack, type Packed } from './packing.js'
import type { WorkerReply, WorkerRequest } from './query-worker.js'
import { inSlices } from './time-slices.js'

/** A query that is no longer wanted gets this long to end, since that is cheaper than a new worker. */
const GRACE_MS = 60
/** A worker that reaches V8's own limit can take the process with it, so it is stopped from outside, sooner. */
const MEMORY_BUDGET = Math.min(4e9, totalmem() / 3)
const MEMORY_CHECK_MS = 100
const OUT_OF_MEMORY = 'the query ran out of memory'

export class QueryRunner {
  private worker: Worker | undefined
  /** The documents that the worker holds. */
  private held: List | undefined
  private readonly packed = new WeakMap<List, Packed>()
  private idle: Promise<unknown> = Promise.resolve()

  constructor(private readonly options: QueryOptions) {}

  /** Throws the signal's reason if that is aborted. */
  async run(question: Question, documents: List, signal: AbortSignal, wantsResults = true): Promise<Answer> {
    // A caller's own functions cannot cross to another thread. CEL always ends, so it can run on this one.
    if (this.options.functions?.length && question.expression.language === 'cel')
      return answer(question, documents, this.options)
    this.worker ??= this.start()
    const packed = this.packed.get(documents) ?? (await inSlices(pack(documents), signal))
    this.packed.set(documents, packed)
    const variables = await inSlices(pack(dictFromEntries(this.options.variables ?? [])), signal)
    await this.idle
    signal.throwIfAborted()
    const worker = (this.worker ??= this.start())
    const replied = this.exchange(
      worker,
      { question, documents: this.held === documents ? undefined : packed, variables, wantsResults },
      signal,
    )
    this.held = documents
    this.idle = replied
    const { results, ...rest } = await replied
    signal.throwIfAborted()
    return { ...rest, results: results && (unpack(results) as List) }
  }

  stop(): void {
    void this.worker?.terminate()
    this.worker = this.held = undefined
  }

  private start(): Worker {
    // Its stdout and stderr are kept from the screen.
    const worker = new Worker(packageFile('dist/bundle/query-worker.cjs'), {
      stdout: true,
      stderr: true,
      execArgv: [],
      resourceLimits: { stackSizeMb: LARGE_STACK_MB, maxOldGenerationSizeMb: (4 * MEMORY_BUDGET) / 1e6 },
    })
    return worker.on('error', () => this.worker === worker && this.stop())
  }

  private exchange(worker: Worker, request: WorkerRequest, signal: AbortSignal): Promise<WorkerReply> {
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined
      const finish = (reply: WorkerReply): void => {
        clearTimeout(timer)
        clearInterval(watch)
        signal.removeEventListener('abort', abandon)
        worker.off('message', finish).off('error', fail)
        resolve(reply)
      }
      const fail = (error: unknown): void =>
        finish({
          isCut: false,
          error: errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : reasonOf(error),
        })
      const abandon = (): void => {
        timer = setTimeout(() => {
          this.stop()
          finish({ isCut: false })
        }, GRACE_MS)
      }
      const ceiling = process.memoryUsage.rss() + MEMORY_BUDGET
      const watch = setInterval(() => {
        if (process.memoryUsage.rss() < ceiling) return
        this.stop()
        finish({ isCut: false, error: OUT_OF_MEMORY })
      }, MEMORY_CHECK_MS)
      signal.addEventListener('abort', abandon)
      worker.on('message', finish).on('error', fail).postMessage(request)
    })
  }
}
