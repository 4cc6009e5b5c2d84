import { InputError } from '../support/errors.js'
import type { ByteStream } from './byte-stream.js'
import { seekableBuffer, type SeekableBytes } from './seekable.js'

export const MAX_DOCUMENT_BYTES = 2 ** 31

export function tooLarge(name: string): InputError {
  return new InputError(`${name}: one document may be at most 2 GiB, and this one is larger`, {
    hint: 'a stream of smaller documents, such as NDJSON, has no limit',
  })
}

const MIB = 1024 * 1024
/** Streams of small documents live in buffers of this size, which are collected as their documents are dropped. */
const BLOCK = MIB / 4
/** A larger buffer is shared memory, so that a worker can read its documents without a copy. */
const LARGEST_PRIVATE = 4 * MIB
const LARGEST_READ = 16 * MIB

/**
 * The bytes of a stream that a loader has been given and has not yet released. Bytes are never overwritten, so views
 * on them stay valid; the window moves on to a new buffer instead.
 */
export class ByteWindow {
  /** Whether `bytes` reach the end of the stream. */
  ended = false
  /** Where `bytes` start in the stream. */
  offset = 0
  private buffer: Buffer = Buffer.alloc(0)
  private start = 0
  private end = 0
  private unread: SeekableBytes | undefined

  /** With `keepsAll`, released bytes stay available through `all`, as editing needs. */
  constructor(
    private readonly stream: ByteStream | undefined,
    private readonly name: string,
    private readonly keepsAll = false,
  ) {}

  /** A window on bytes that are all there. */
  static of(bytes: Buffer, name: string): ByteWindow {
    const window = new ByteWindow(undefined, name, true)
    window.buffer = bytes
    window.end = bytes.length
    window.ended = true
    return window
  }

  /** A window for a binary format. It holds nothing, and the loader reads what it needs from `seekable`. */
  static over(bytes: SeekableBytes, name: string): ByteWindow {
    const window = ByteWindow.of(Buffer.alloc(0), name)
    window.unread = bytes
    return window
  }

  /** All of the source, for a window that was made by `over` or `of`. */
  get seekable(): SeekableBytes {
    return this.unread ?? seekableBuffer(this.all)
  }

  get bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end)
  }

  /** Everything read so far, if the window keeps all. */
  get all(): Buffer {
    return this.buffer.subarray(0, this.end)
  }

  /** The size of all of the stream, or 0 if that is not known. */
  get expectedSize(): number {
    return this.stream?.size ?? 0
  }

  /** Refuses at once a stream that is one document, if its size is known to be past the limit. */
  expectOneDocument(): void {
    if ((this.stream?.size ?? 0) > MAX_DOCUMENT_BYTES) throw tooLarge(this.name)
  }

  /** Drops `count` bytes from the front of `bytes`. */
  release(count: number): void {
    this.start += count
    this.offset += count
  }

  /** Waits for more bytes, or the end. */
  async fill(): Promise<void> {
    this.accept(await this.stream!.read(this.room()))
  }

  /** Blocks for more bytes, or the end. The stream must have `readSync`, and no read may be under way. */
  fillSync(): void {
    this.accept(this.stream!.readSync!(this.room()))
  }

  private accept(count: number): void {
    this.end += count
    this.ended = count === 0
  }

  private room(): Buffer {
    if (this.end === this.buffer.length) this.moveToNewBuffer()
    return this.buffer.subarray(this.end, Math.min(this.buffer.length, this.end + LARGEST_READ))
  }

  private moveToNewBuffer(): void {
    const keptFrom = this.keepsAll ? 0 : this.start
    const kept = this.end - keptFrom
    const expected = this.stream?.size ?? -1
    const unread = expected - (this.offset + this.end - this.start)
    if (kept > MAX_DOCUMENT_BYTES || (kept >= LARGEST_PRIVATE && this.keepsAll && expected > MAX_DOCUMENT_BYTES)) {
      throw tooLarge(this.name)
    }
    // One spare byte lets the read that finds the end happen without another move.
    const whole = unread >= 0 ? kept + unread + 1 : Infinity
    const grown = Math.max(BLOCK, kept * (kept < LARGEST_PRIVATE || kept >= 32 * MIB ? 4 : 32))
    // Memory that is never written costs nothing, so a large file gets all its room at once.
    const wanted = kept >= LARGEST_PRIVATE && unread > 0 ? whole : Math.min(grown, Math.max(whole, 1024))
    const capacity = Math.min(wanted, MAX_DOCUMENT_BYTES + 1)
    const buffer =
      capacity > LARGEST_PRIVATE ? Buffer.from(new SharedArrayBuffer(capacity)) : Buffer.allocUnsafeSlow(capacity)
    this.buffer.copy(buffer, 0, keptFrom, this.end)
    this.buffer = buffer
    this.start -= keptFrom
    this.end = kept
  }
}
