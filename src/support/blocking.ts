/** Blocking reads and writes on descriptors that another process may have left non-blocking. */
import { writeSync } from 'node:fs'
import { errorCode } from './errors.js'

const LONGEST_NAP_MS = 20

export function retryWhileBusy(transfer: () => number): number {
  for (let nap = 0.1; ; nap = Math.min(2 * nap, LONGEST_NAP_MS)) {
    try {
      return transfer()
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, nap)
    }
  }
}

/** Returns once the reader has taken everything, so a slow reader slows the writer. */
export function writeAll(fd: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  for (let at = 0; at < bytes.length;) at += retryWhileBusy(() => writeSync(fd, bytes, at))
}
