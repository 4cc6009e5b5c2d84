import { openSync } from 'node:fs'
import { memoryStream, type ByteStream } from './byte-stream.js'
import { openDescriptor } from './descriptor.js'

/** Somewhere that bytes come from. */
export interface Source {
  /** As messages name it. It never holds a credential. */
  readonly name: string
  /** The name whose extension tells the format. */
  readonly fileName?: string
  /** Set for a regular file, the one kind of source that can be written back. */
  readonly path?: string
  /** Whether its bytes can only arrive through the event loop. */
  readonly isRemote?: boolean
  /** With `staysAwake`, timers and keys are served while a read waits. */
  open(staysAwake: boolean): ByteStream
}

export const STDIN: Source = { name: 'stdin', open: (staysAwake) => openDescriptor(0, staysAwake) }

export function fileSource(path: string, isRegular = true): Source {
  return {
    name: path,
    fileName: path,
    path: isRegular ? path : undefined,
    open: (staysAwake) => openDescriptor(openSync(path, 'r'), staysAwake),
  }
}

export function memorySource(bytes: Uint8Array, name: string, fileName?: string): Source {
  return { name, fileName, open: () => memoryStream(bytes) }
}
