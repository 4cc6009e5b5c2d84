/** The table of the ways in which one stream can be packed. */
import type { Reporter } from '../../support/reporter.js'
import type { ByteStream, UnpackedStream } from '../byte-stream.js'
import { openBzip2 } from './bzip2.js' // deferred
import { openGzip } from './gzip.js' // deferred
import { openXz } from './xz.js' // deferred
import { openZstd } from './zstd.js' // deferred

export interface Packing {
  readonly name: string
  /** For the first bytes, read as Latin-1. */
  readonly signature: RegExp
  /** `keepsAll` is needed for `repack`. */
  readonly open: (packed: ByteStream, name: string, reporter: Reporter, keepsAll?: boolean) => UnpackedStream
}

export const PACKINGS: readonly Packing[] = [
  { name: 'gzip', signature: /^\x1f\x8b/, open: openGzip },
  // The second form is a frame with no content, with which pzstd starts.
  { name: 'zstd', signature: /^(?:\(\xb5\/\xfd|[P-_]\*M\x18)/, open: openZstd },
  { name: 'bzip2', signature: /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, open: openBzip2 },
  { name: 'xz', signature: /^\xfd7zXZ\0/, open: openXz },
]

/** A zip is no stream: its list of files is at its end. */
export const ZIP_SIGNATURE = /^PK(?:\x03\x04|\x05\x06)/

/** The most bytes that a signature looks at. */
export const SIGNATURE_BYTES = 10

/** Whether a file that starts with these bytes is packed, or is a zip. */
export function isPacked(head: Buffer): boolean {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES)
  return ZIP_SIGNATURE.test(start) || PACKINGS.some(({ signature }) => signature.test(start))
}

const PACKED_EXTENSION = /\.(?:gz|zstd?|bz2|xz|zip)$/i

export function isPackedName(path: string): boolean {
  return PACKED_EXTENSION.test(path)
}

/** `app.log.zst` gives `app.log`. */
export function withoutPackedExtension(path: string): string {
  return path.replace(PACKED_EXTENSION, '')
}

/** Whether a file's name says that it is packed in a way that is read and not written. */
export function hasReadOnlyPacking(path: string): boolean {
  return PACKED_EXTENSION.test(path) && !/\.gz$/i.test(path)
}
