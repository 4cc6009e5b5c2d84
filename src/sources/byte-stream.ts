import { seekableBuffer, type SeekableBytes } from './seekable.js'

/** Bytes on demand. Both reads fill the front of `target` and return how many bytes they gave; 0 is the end. */
export interface ByteStream {
  /** The number of bytes to expect, where that is known. Only a hint. */
  readonly size?: number
  /** Whether a read always returns promptly, as a regular file's does. Such a stream is read ahead. */
  readonly isPrompt: boolean
  /** The encoding that a server gave for the text. Known once the first read has returned. */
  readonly charset?: string
  /** All of its bytes, where those lie in a file or in memory. Reading them does not move the stream. */
  readonly seekable?: SeekableBytes
  read(target: Buffer): Promise<number>
  /** Blocks until there are bytes. Missing where they can only arrive through the event loop. */
  readonly readSync?: (target: Buffer) => number
  /** Lets go of the source, and leaves nothing that keeps the process alive. */
  close(): void
}

/** What a packed stream holds. */
export interface UnpackedStream extends ByteStream {
  /** New content, packed as the source was. Missing for a packing that is only read. */
  repack?(content: Buffer): Buffer
  /** Throws an `InputError` if this many unpacked bytes are too many to hold at once. */
  checkHeld?(count: number): void
}

/** Bytes that came before a reader had room for them. */
export class Backlog {
  bytes: Uint8Array = Buffer.alloc(0)

  get isEmpty(): boolean {
    return this.bytes.length === 0
  }

  moveTo(target: Buffer): number {
    const count = Math.min(target.length, this.bytes.length)
    target.set(this.bytes.subarray(0, count))
    this.bytes = this.bytes.subarray(count)
    return count
  }
}

export function chunkedStream(chunks: AsyncIterator<Uint8Array>, close: () => void): ByteStream {
  const backlog = new Backlog()
  return {
    isPrompt: false,
    async read(target) {
      while (backlog.isEmpty) {
        const chunk = await chunks.next()
        if (chunk.done) return 0
        backlog.bytes = chunk.value
      }
      return backlog.moveTo(target)
    },
    close,
  }
}

const CHUNK_BYTES = 64 * 1024

/** The rest of a stream. The chunks are the caller's to keep. */
export async function* chunksOf(stream: ByteStream): AsyncGenerator<Buffer, void> {
  const target = Buffer.allocUnsafe(CHUNK_BYTES)
  for (let count; (count = await stream.read(target)) > 0;) yield Buffer.from(target.subarray(0, count))
}

export function memoryStream(bytes: Uint8Array): ByteStream {
  const backlog = new Backlog()
  backlog.bytes = bytes
  const readSync = (target: Buffer): number => backlog.moveTo(target)
  return {
    size: bytes.length,
    isPrompt: true,
    seekable: seekableBuffer(bytes),
    read: async (target) => readSync(target),
    readSync,
    close() {},
  }
}
