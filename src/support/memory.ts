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
export const USUAL_CLAIM = 256
/** What an item takes in the larger copy that V8 makes of a growing array. */
export const GROWING_SLOT = 12
/** A long array claims room for its next copy each time that it has gained this many items. */
const GROWTH_STRIDE = 16 * 1024
const LEAST_BETWEEN_CHECKS = MB / 4
/** Claims are guesses, so the next check comes when only this fraction of the room has been claimed. */
const WORST_UNDERESTIMATE = 16
/** V8 chooses no smaller limit by itself, so a heap below this size needs no look at the limit. */
const LEAST_HEAP_LIMIT = 256 * MB
/** Garbage is collected when the heap is this full. */
const CROWDED = 0.85
/** Work is refused if the heap is then still this full. V8 itself may give up from 80%. */
const FULL = 0.75
/** What the collector and its threads may map at any moment. */
const SPARE_ADDRESS_SPACE = 96 * MB

/** With this flag of Node's, a WebAssembly instance does without the 10 GB of address space that it otherwise reserves. */
const NO_GUARD_PAGES = '--disable-wasm-trap-handler'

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
  if (/^WebAssembly.*out of memory/i.test(said) && !process.execArgv.includes(NO_GUARD_PAGES))
    return new MemoryError(systemMemoryError().need, `start node with ${NO_GUARD_PAGES}`)
  // A kernel traps only when its memory cannot grow.
  const isTrap = error instanceof Error && error.name === 'RuntimeError' && error.message === 'unreachable'
  const isRefused = isTrap || /allocation failed|^WebAssembly.*out of memory/i.test(said)
  return isRefused || errorCode(error) === 'ERR_MEMORY_ALLOCATION_FAILED' ? systemMemoryError() : undefined
}

let bytesUntilCheck = LEAST_BETWEEN_CHECKS

/** Says that about this many bytes of heap are about to be taken. Throws a `MemoryError` if they are not to be had. */
export function claimMemory(bytes = USUAL_CLAIM): void {
  if ((bytesUntilCheck -= bytes) < 0) checkRoomFor(bytes)
}

/** Called for each item that is pushed to an array, with the array's new length. */
export function claimItem(length: number): void {
  claimMemory(length % GROWTH_STRIDE === 0 ? length * GROWING_SLOT : USUAL_CLAIM)
}

function checkRoomFor(bytes: number): void {
  bytesUntilCheck = LEAST_BETWEEN_CHECKS
  const room = Math.min(roomInHeap(bytes, CROWDED), roomInAddressSpace(bytes, CROWDED))
  if (room > 0) {
    bytesUntilCheck += Math.floor(room / WORST_UNDERESTIMATE)
    return
  }
  collectGarbage()
  if (roomInHeap(bytes, FULL) < 0) throw heapError()
  if (roomInAddressSpace(bytes, FULL) < 0) throw systemMemoryError()
}

/** How much more the heap could take after `bytes`, at least, before `share` of it is full. */
function roomInHeap(bytes: number, share: number): number {
  const needed = process.memoryUsage().heapUsed + bytes
  const isSmall = needed < share * LEAST_HEAP_LIMIT && chosenHeapLimit() === undefined
  return share * (isSmall ? LEAST_HEAP_LIMIT : heapLimit()) - needed
}

function roomInAddressSpace(bytes: number, share: number): number {
  const left = addressSpaceLeft()
  return left === Infinity ? left : left - bytes - SPARE_ADDRESS_SPACE - (1 - share) * process.memoryUsage().heapUsed
}

function heapError(): MemoryError {
  return new MemoryError(
    `needs more memory than Node's heap limit of ${formatBytes(heapLimit())}`,
    'raise the limit with NODE_OPTIONS=--max-old-space-size=MEGABYTES',
  )
}

export function systemMemoryError(): MemoryError {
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
