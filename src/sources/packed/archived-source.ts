/** A path that leads into an archive, such as `a.zip/inner.csv`. */
import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { dirname, sep } from 'node:path'
import { fileSource, type Source } from '../source.js'
import { isPacked, SIGNATURE_BYTES } from './packings.js'

/** Undefined unless a part of the path is a packed file. The source has no `path`, since it cannot be written. */
export function archivedSource(path: string): Source | undefined {
  for (let outer = dirname(path); outer !== dirname(outer); outer = dirname(outer)) {
    if (!isPackedFile(outer)) continue
    const member = path.slice(outer.length).replaceAll(sep, '/').replace(/^\/+/, '') || undefined
    return { name: path, fileName: path, member, open: fileSource(outer).open }
  }
  return undefined
}

function isPackedFile(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false
    const [fd, head] = [openSync(path, 'r'), Buffer.alloc(SIGNATURE_BYTES)]
    try {
      return isPacked(head.subarray(0, readSync(fd, head)))
    } finally {
      closeSync(fd)
    }
  } catch {
    return false // There is no such file.
  }
}
