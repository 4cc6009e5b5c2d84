/** Bytes on demand. Both reads fill the front of `target` and return how many bytes they gave; 0 is the end. */
export interface ByteStream {
  /** The number of bytes to expect, where that is known. Only a hint. */
  readonly size?: number
  /** Whether a read always returns promptly, as a regular file's does. Such a stream is read ahead. */
  readonly isPrompt: boolean
  read(target: Buffer): Promise<number>
  /** Blocks until there are bytes. Missing where they can only arrive through the event loop. */
  readonly readSync?: (target: Buffer) => number
  /** Lets go of the source, and leaves nothing that keeps the process alive. */
  close(): void
}
