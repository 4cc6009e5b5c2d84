/** Bytes from an open file, pipe or terminal. */
import { closeSync, fstatSync, read, readSync, type Stats } from 'node:fs'
import { retryWhileBusy } from '../support/blocking.js'
import { errorCode } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { chunkedStream, type ByteStream } from './byte-stream.js'
import { seekableFile } from './seekable.js'

const net = lazyModule<typeof import('node:net')>('node:net')

/** Below this size a read is over before another thread could take it up. */
const SMALL_READ = 512 * 1024

/** The bits of a mode that give the file's type, and two of their values. */
const S_IFMT = 0o170000
const S_IFIFO = 0o010000
const S_IFSOCK = 0o140000

/** Whether it is a pipe or a socket. On Windows `isFIFO()` is always false, though the mode is right. */
export function isPipe({ mode }: Stats): boolean {
  return (mode & S_IFMT) === S_IFIFO || (mode & S_IFMT) === S_IFSOCK
}

/**
 * With `staysAwake`, waiting for a pipe leaves the event loop free. A blocking read is quicker. `stats` are those of the
 * moment at which the descriptor was opened.
 */
export function openDescriptor(fd: number, staysAwake: boolean, stats = fstatSync(fd)): ByteStream {
  if (stats.isFile()) return fileStream(fd, stats)
  if (staysAwake && isPipe(stats)) {
    const socket = new (net().Socket)({ fd, readable: true, writable: false })
    return chunkedStream(socket[Symbol.asyncIterator](), () => socket.destroy())
  }
  const blockingRead = (target: Buffer): number => {
    try {
      return retryWhileBusy(() => readSync(fd, target))
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0 // How Windows ends a pipe.
      throw error
    }
  }
  return {
    isPrompt: false,
    read: async (target) => blockingRead(target),
    readSync: blockingRead,
    close: () => close(fd),
  }
}

function fileStream(fd: number, stats: Stats): ByteStream {
  const { size } = stats
  let isTakenOver = false
  let pending: Promise<number> | undefined
  let total = 0
  const counted = (count: number): number => {
    total += count
    if (count === 0) checkNotShrunk(fd, size, total)
    return count
  }
  const readInBackground = (target: Buffer): Promise<number> =>
    new Promise((resolve, reject) =>
      read(fd, target, 0, target.length, null, (error, count) => (error ? reject(error) : resolve(count))),
    )
  return {
    size,
    isPrompt: true,
    // Standard input may have been read in part by another program.
    seekable: fd === 0 ? undefined : seekableFile(fd, stats, () => (isTakenOver = true)),
    read: async (target) =>
      counted(target.length < SMALL_READ ? readSync(fd, target) : await (pending = readInBackground(target))),
    readSync: (target) => counted(readSync(fd, target)),
    close() {
      if (isTakenOver) return
      const finish = (): void => close(fd)
      if (pending) pending.then(finish, finish)
      else finish()
    },
  }
}

/** The end of a file that was cut short would pass for the end of its data. */
function checkNotShrunk(fd: number, sizeAtStart: number, bytesRead: number): void {
  if (bytesRead === sizeAtStart) return
  const { size } = fstatSync(fd)
  // The files of /proc and /sys have a fixed size that says nothing of their content.
  if (size !== sizeAtStart && size < Math.max(sizeAtStart, bytesRead))
    throw Object.assign(new Error('it shrank while it was read'), { code: 'ERR_FILE_SHRANK' })
}

function close(fd: number): void {
  if (fd !== 0) closeSync(fd)
}
