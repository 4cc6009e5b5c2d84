/** Bytes that can be read at any position, as an archive or a Parquet file needs. */
import { closeSync, fstatSync, readSync, type Stats } from 'node:fs'
import { InputError, reasonOf } from '../support/errors.js'

export interface SeekableBytes {
  readonly size: number
  /** The bytes from `start` to `end`, or to the end of the source if that comes first. */
  read(start: number, end: number): Buffer
  /** The same bytes, in a form that can still be read once their stream is closed. `name` is for errors. */
  lasting(name: string): SeekableBytes
}

export function seekableBuffer(bytes: Uint8Array): SeekableBytes {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const seekable: SeekableBytes = {
    size: buffer.length,
    read: (start, end) => buffer.subarray(start, end),
    lasting: () => seekable,
  }
  return seekable
}

/** A smaller file is copied to memory, so that a folder of thousands does not use up the descriptors. */
const LEAST_KEPT_OPEN = 1024 * 1024

let closer: FinalizationRegistry<number> | undefined

/** `takeOver` tells the owner of the descriptor not to close it. */
export function seekableFile(fd: number, stats: Stats, takeOver: () => void): SeekableBytes {
  const { size } = stats
  const read = (start: number, end: number): Buffer => {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, size) - start))
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(fd, bytes, filled, Math.min(bytes.length - filled, 2 ** 30), start + filled)
      if (count === 0) throw Object.assign(new Error('it shrank while it was read'), { code: 'ERR_FILE_SHRANK' })
      filled += count
    }
    return bytes
  }
  const lasting = (name: string): SeekableBytes => {
    if (size < LEAST_KEPT_OPEN) return seekableBuffer(read(0, size))
    const kept: SeekableBytes = {
      size,
      lasting: () => kept,
      read(start, end) {
        try {
          const [bytes, now] = [read(start, end), fstatSync(fd)]
          if (now.size !== size || now.mtimeMs !== stats.mtimeMs) throw new Error('it changed while it was read')
          return bytes
        } catch (error) {
          throw new InputError(`cannot read ${name}: ${reasonOf(error)}`, { cause: error })
        }
      },
    }
    takeOver()
    closer ??= new FinalizationRegistry((unused) => closeSync(unused))
    closer.register(kept, fd)
    return kept
  }
  return { size, read, lasting }
}
