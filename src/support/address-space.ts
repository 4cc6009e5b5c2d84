/** The limit that `ulimit -v` sets. Only Linux tells of it; elsewhere there is taken to be none. */
import { readFileSync } from 'node:fs'
import type { ResourceLimits } from 'node:worker_threads'

const MB = 1024 * 1024
/** A thread needs this much beside its stack. V8 aborts the process if the room for a thread's code is refused. */
const THREAD_BYTES = 320 * MB
/** In place of V8's own choice, which may be 512 MB. */
const THREAD_CODE_MB = 32
const USUAL_STACK_MB = 4
/** The share of the address space that a thread's stack may take. */
const STACK_SHARE = 1 / 3

let limit: number | undefined

/** In bytes, or Infinity. */
export function addressSpaceLimit(): number {
  return (limit ??= numberIn('/proc/self/limits', /^Max address space +(\d+)/m) ?? Infinity)
}

/** How many more bytes this process may map, or Infinity. */
export function addressSpaceLeft(): number {
  if (addressSpaceLimit() === Infinity) return Infinity
  return addressSpaceLimit() - 1024 * (numberIn('/proc/self/status', /^VmSize:\s+(\d+) kB/m) ?? 0)
}

/** The wanted limits of a new thread, cut down to the address space that is left. Undefined if no thread fits. */
export function threadLimits(wanted: ResourceLimits = {}): ResourceLimits | undefined {
  const spare = addressSpaceLeft() - THREAD_BYTES
  if (spare === Infinity) return wanted
  const stackSizeMb = Math.min(wanted.stackSizeMb ?? USUAL_STACK_MB, Math.floor((spare * STACK_SHARE) / MB))
  if (stackSizeMb < USUAL_STACK_MB) return undefined
  return { ...wanted, stackSizeMb, codeRangeSizeMb: THREAD_CODE_MB }
}

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    return Number(pattern.exec(readFileSync(path, 'latin1'))?.[1]) || undefined
  } catch {
    return undefined
  }
}
