import { closeSync, openSync, readSync } from 'node:fs'

const SMALL_FILE_BYTES = 4 * 1024 * 1024
let scratch: Buffer | undefined

/**
 * A small file's bytes, in a buffer that the next call overwrites. Undefined for a large file, and for one that cannot be
 * read: whoever loads that file reports it.
 */
export function peekAtSmallFile(path: string): Buffer | undefined {
  scratch ??= Buffer.allocUnsafeSlow(SMALL_FILE_BYTES)
  let fd: number | undefined
  try {
    fd = openSync(path, 'r')
    for (let size = 0; size < scratch.length;) {
      const count = readSync(fd, scratch, size, scratch.length - size, null)
      if (count === 0) return scratch.subarray(0, size)
      size += count
    }
    return undefined
  } catch {
    return undefined
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}
