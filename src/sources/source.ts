import { fstatSync, openSync, type Stats } from 'node:fs'
import type { Reporter } from '../support/reporter.js'
import { memoryStream, type ByteStream } from './byte-stream.js'
import { openDescriptor } from './descriptor.js'

/** What a server's answer says of its format. */
export interface ResponseLabels {
  /** The file name in the final address, after redirects. */
  readonly fileName?: string
  /** The Content-Type, in lower case and without parameters. */
  readonly mediaType?: string
  readonly charset?: string
  /** What a cache needs to know of the answer. */
  readonly origin?: {
    /** After redirects. */
    readonly address: string
    readonly etag?: string
    readonly lastModified?: string
    readonly isUnchanged: boolean
  }
}

export interface OpenFile {
  readonly fd: number
  readonly stats: Stats
}

/** Somewhere that bytes come from. */
export interface Source {
  /** As messages name it. It never holds a credential. */
  readonly name: string
  /** The name whose extension tells the format. */
  readonly fileName?: string
  /** Set for a regular file, the one kind of source that can be written back. */
  readonly path?: string
  /** Set for a source that is held in memory. */
  readonly bytes?: Uint8Array
  /** The file that is wanted from the archive that `open` gives, such as `inner.csv` for `a.zip/inner.csv`. */
  readonly member?: string
  /** Whether its bytes can only arrive through the event loop. */
  readonly isRemote?: boolean
  /** Known once the first read has returned. */
  readonly response?: () => ResponseLabels | undefined
  /**
   * Opens a regular file for reads that name their position. The next `open` takes the descriptor over, so that both
   * read one file even if the name has gone to another.
   */
  readonly openEarly?: () => OpenFile
  /** With `staysAwake`, timers and keys are served while a read waits. */
  open(staysAwake: boolean, reporter?: Reporter): ByteStream
}

export const STDIN: Source = { name: 'stdin', open: (staysAwake) => openDescriptor(0, staysAwake) }

export function fileSource(path: string, isRegular = true): Source {
  let early: OpenFile | undefined
  const openFile = (): OpenFile => {
    const fd = openSync(path, 'r')
    return { fd, stats: fstatSync(fd) }
  }
  return {
    name: path,
    fileName: path,
    path: isRegular ? path : undefined,
    openEarly: isRegular ? () => (early ??= openFile()) : undefined,
    open(staysAwake) {
      const { fd, stats } = early ?? openFile()
      early = undefined
      return openDescriptor(fd, staysAwake, stats)
    },
  }
}

/** A remote source whose `bytes` have all been read, with what its response said of them. */
export function localCopy({ name, fileName, response }: Source, bytes: Uint8Array): Source {
  return { name, fileName, response, open: () => ({ ...memoryStream(bytes), charset: response?.()?.charset }) }
}

export function memorySource(bytes: Uint8Array, name: string, fileName?: string): Source {
  return { name, fileName, bytes, open: () => memoryStream(bytes) }
}
