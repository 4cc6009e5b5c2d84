import { Backlog, type ByteStream } from './byte-stream.js'
import type { SeekableBytes } from './seekable.js'

const PEEKED_BYTES = 256 * 1024

/** Something that a reader without I/O of its own waits for. Its driver calls one of the two. */
export interface Fillable {
  fill(): Promise<void>
  fillSync(): void
}

/** A stream whose first bytes can be looked at, and are then still read. */
export class PeekedStream implements ByteStream, Fillable {
  head: Buffer = Buffer.alloc(0)
  /** Whether the head is all that there is. */
  ended = false
  private readonly unread = new Backlog()

  constructor(private readonly inner: ByteStream) {}

  get size(): number | undefined {
    return this.inner.size
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  get charset(): string | undefined {
    return this.inner.charset
  }

  get seekable(): SeekableBytes | undefined {
    return this.inner.seekable
  }

  /** Lengthens the head. Not after a read. */
  async fill(): Promise<void> {
    const room = this.room()
    this.accept(room.subarray(0, await this.inner.read(room)))
  }

  fillSync(): void {
    const room = this.room()
    this.accept(room.subarray(0, this.inner.readSync!(room)))
  }

  async read(target: Buffer): Promise<number> {
    return this.unread.isEmpty && !this.ended ? this.inner.read(target) : this.unread.moveTo(target)
  }

  readSync(target: Buffer): number {
    return this.unread.isEmpty && !this.ended ? this.inner.readSync!(target) : this.unread.moveTo(target)
  }

  close(): void {
    this.inner.close()
  }

  private room(): Buffer {
    // The files of /proc have a size of 0, whatever they hold.
    return Buffer.allocUnsafe(Math.min(PEEKED_BYTES, this.inner.size || Infinity))
  }

  private accept(bytes: Buffer): void {
    this.ended = bytes.length === 0
    this.unread.bytes = this.head = this.head.length === 0 ? bytes : Buffer.concat([this.head, bytes])
  }
}
