import { closeSync, openSync, readSync } from 'node:fs'

const SMALL_FILE_BYTES = 4 * 1024 * 1024
/** A read that is cut short before the end of a file gives whole blocks. After any other, no second read need ask. */
const BLOCK_BYTES = 512
let scratch: Buffer | undefined

/**
 * A small file's bytes, each as one character, ready for a regular expression. Undefined for a large file, and for one that cannot be
 * read: whoever loads that file reports it.
 */
export function peekAtSmallFile(path: string): string | undefined {
  scratch ??= Buffer.allocUnsafeSlow(SMALL_FILE_BYTES)
  let fd: number | undefined
  try {
    fd = openSync(path, 'r')
    for (let size = 0; size < scratch.length;) {
      const count = readSync(fd, scratch, size, scratch.length - size, null)
      size += count
      if (count === 0 || count % BLOCK_BYTES !== 0) return scratch.toString('latin1', 0, size)
    }
    return undefined
  } catch {
    return undefined
  } finally {
    if (fd !== undefined) closeSync(fd)
  }
}
