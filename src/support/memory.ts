/**
 * V8 aborts the process when its heap is full, with no error to catch. So code whose memory grows with the data calls
 * `claimMemory` as it goes, and is stopped by an error while there is still room to report one.
 */
import { addressSpaceLeft, addressSpaceLimit } from './address-space.js'
import { errorCode, Failure } from './errors.js'
import { lazyModule } from './package.js'
import { formatBytes } from './words.js'

const v8 = lazyModule<typeof import('node:v8')>('node:v8')
const vm = lazyModule<typeof import('node:vm')>('node:vm')
const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')

const MB = 1024 * 1024
/** About what one value or one node of syntax takes. */
const USUAL_CLAIM = 256
const CLAIMED_BETWEEN_CHECKS = MB
/** V8 chooses no smaller limit by itself, so a heap below this size needs no look at the limit. */
const ALWAYS_FITS = 128 * MB
/** Garbage is collected when the heap is this full. */
const CROWDED = 0.85
/** Work is refused if the heap is then still this full. V8 itself may give up from 80%. */
const FULL = 0.75
/** What the collector and its threads may map at any moment. */
const SPARE_ADDRESS_SPACE = 96 * MB

export class MemoryError extends Failure {
  override readonly name: string = 'MemoryError'
  readonly exitStatus: number = 1

  /** `need` ends a sentence about the work, as in "needs more memory than the system gives". */
  constructor(
    readonly need: string,
    hint?: string,
  ) {
    super(`the work ${need}`, { hint })
  }
}

/** The error as a `MemoryError`, if it is one, or is Node's word that something cannot be made so large. */
export function asMemoryError(error: unknown): MemoryError | undefined {
  if (error instanceof MemoryError) return error
  const said = error instanceof RangeError ? error.message : ''
  if (errorCode(error) === 'ERR_STRING_TOO_LONG' || said === 'Invalid string length')
    return new MemoryError('needs a string longer than the limit of 512 MiB')
  if (/^(?:Map|Set) maximum size exceeded/.test(said))
    return new MemoryError('needs more keys or distinct values than the limit of 16,777,216')
  const isRefused = /allocation failed|^WebAssembly.*out of memory/i.test(said)
  return isRefused || errorCode(error) === 'ERR_MEMORY_ALLOCATION_FAILED' ? systemMemoryError() : undefined
}

let claimedSinceCheck = 0

/** Says that about this many bytes of heap are about to be taken. Throws a `MemoryError` if they are not to be had. */
export function claimMemory(bytes = USUAL_CLAIM): void {
  if ((claimedSinceCheck += bytes) < CLAIMED_BETWEEN_CHECKS) return
  claimedSinceCheck = 0
  if (!shortage(bytes, CROWDED)) return
  collectGarbage()
  const error = shortage(bytes, FULL)
  if (error) throw error()
}

/** Makes the error to throw, if `bytes` more would fill more than `share` of the room. */
function shortage(bytes: number, share: number): (() => MemoryError) | undefined {
  const needed = process.memoryUsage().heapUsed + bytes
  if (addressSpaceLeft() < SPARE_ADDRESS_SPACE + bytes + (1 - share) * needed) return systemMemoryError
  if (chosenHeapLimit() === undefined && needed < ALWAYS_FITS) return undefined
  return needed > share * heapLimit() ? heapError : undefined
}

function heapError(): MemoryError {
  return new MemoryError(
    `needs more memory than Node's heap limit of ${formatBytes(heapLimit())}`,
    'raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES',
  )
}

function systemMemoryError(): MemoryError {
  const limit = addressSpaceLimit()
  return limit === Infinity
    ? new MemoryError('needs more memory than the system gives')
    : new MemoryError(
        `needs more memory than the limit of ${formatBytes(limit)} on address space allows`,
        'raise the limit with ulimit -v',
      )
}

/** The room for objects that last. V8 reports only its sum with the room for young ones, which is small by default. */
function heapLimit(): number {
  const ofWorker = threads().resourceLimits.maxOldGenerationSizeMb
  return chosenHeapLimit() ?? (ofWorker ? ofWorker * MB : v8().getHeapStatistics().heap_size_limit)
}

function chosenHeapLimit(): number | undefined {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ')
  const megabytes = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]
  return Number(megabytes) * MB || undefined
}

let collector: (() => void) | undefined

function collectGarbage(): void {
  if (!(collector ??= globalThis.gc)) {
    // The flag holds for new contexts. It is taken back, since V8 refuses a code cache that was made under other flags.
    v8().setFlagsFromString('--expose-gc')
    collector = vm().runInNewContext('gc') as () => void
    v8().setFlagsFromString('--no-expose-gc')
  }
  collector()
}
