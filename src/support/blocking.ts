/** Blocking reads and writes on descriptors that another process may have left non-blocking. */
import { writeSync } from 'node:fs'
import { errorCode } from './errors.js'
import { lazyModule } from './package.js'

const threads = lazyModule<typeof import('node:worker_threads')>('node:worker_threads')
const tty = lazyModule<typeof import('node:tty')>('node:tty')

const LONGEST_NAP_MS = 20

/** Blocks this thread. */
export function nap(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds)
}

export function retryWhileBusy(transfer: () => number): number {
  for (let pause = 0.1; ; pause = Math.min(2 * pause, LONGEST_NAP_MS)) {
    try {
      return transfer()
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error
      nap(pause)
    }
  }
}

const consoles = new Map<number, NodeJS.WritableStream | undefined>()

/**
 * The stream for stdout or stderr, if that is a Windows console. Bytes written to its descriptor are shown in a legacy
 * code page. A terminal stream converts them, turns escape sequences on, and has written them when it returns.
 */
function windowsConsole(fd: number): NodeJS.WritableStream | undefined {
  if (process.platform !== 'win32' || (fd !== 1 && fd !== 2)) return undefined
  if (!consoles.has(fd)) consoles.set(fd, tty().isatty(fd) ? terminalStream(fd) : undefined)
  return consoles.get(fd)
}

function terminalStream(fd: 1 | 2): NodeJS.WritableStream {
  // A worker's process.stdout only passes text to the main thread, which may be busy.
  if (!threads().isMainThread) return new (tty().WriteStream)(fd)
  return fd === 1 ? process.stdout : process.stderr
}

/** Returns once the reader has taken everything, so a slow reader slows the writer. */
export function writeAll(fd: number, data: Uint8Array | string): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data
  const stream = windowsConsole(fd)
  if (stream) return void stream.write(bytes)
  for (let at = 0; at < bytes.length;) at += retryWhileBusy(() => writeSync(fd, bytes, at))
}
