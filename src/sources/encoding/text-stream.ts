import type { Reporter } from '../../support/reporter.js'
import { Backlog, type ByteStream } from '../byte-stream.js'
import { Decoder, type DecodeOptions } from './decoder.js'

const PIECE = 2 * 1024 * 1024
const LEAST_AHEAD = PIECE / 4

/** A source's bytes, decoded to UTF-8. */
export class TextStream implements ByteStream {
  private readonly decoder: Decoder
  private readonly backlog = new Backlog()
  private readAhead: Promise<number> | undefined
  /** What was read ahead into a place that the text then did not reach, or passed. */
  private readonly unread = new Backlog()
  private hasEnded = false

  constructor(
    private readonly inner: ByteStream,
    name: string,
    options: DecodeOptions,
    reporter: Reporter,
  ) {
    this.decoder = new Decoder(name, options, reporter, () => inner.charset)
  }

  get size(): number | undefined {
    return this.inner.size
  }

  /** Whether the bytes so far were the text as they stood. */
  get isBare(): boolean {
    return this.decoder.isBare
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  /** It may go on filling `target`, so the next call's must start where this one's bytes end. */
  async read(target: Buffer): Promise<number> {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const held = this.decoder.giveHeldTo(target)
      const room = target.subarray(held)
      const count = await (this.readAhead ?? this.readRaw(room))
      // The next piece is read on another core while this one is decoded and scanned.
      const isWorthIt =
        count > 0 && this.isPrompt && this.isBare && this.unread.isEmpty && room.length - count >= LEAST_AHEAD
      this.readAhead = isWorthIt ? this.readRaw(room.subarray(count)) : undefined
      this.readAhead?.catch(() => {}) // The next read reports it, if there is one.
      const inPlace = this.decode(target, held, count)
      if (inPlace > 0 && this.isBare) return inPlace
      if (this.readAhead) this.unread.bytes = Buffer.from(room.subarray(count, count + (await this.readAhead)))
      this.readAhead = undefined
      if (inPlace > 0) return inPlace
    }
    return this.backlog.moveTo(target)
  }

  readSync(target: Buffer): number {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const held = this.decoder.giveHeldTo(target)
      const inPlace = this.decode(target, held, this.inner.readSync!(target.subarray(held, held + PIECE)))
      if (inPlace > 0) return inPlace
    }
    return this.backlog.moveTo(target)
  }

  close(): void {
    this.inner.close()
  }

  /** `after` as the source was encoded. `before` is all that this stream gave. */
  encode(before: Buffer, after: Buffer): Buffer {
    return this.decoder.encode(before, after)
  }

  private async readRaw(room: Buffer): Promise<number> {
    return this.unread.isEmpty ? this.inner.read(room.subarray(0, PIECE)) : this.unread.moveTo(room)
  }

  /** Returns how many bytes at the front of `target` are text as they stand. Any other text goes to the backlog. */
  private decode(target: Buffer, held: number, count: number): number {
    this.hasEnded = count === 0
    const text = this.decoder.push(target.subarray(0, held + count), this.hasEnded)
    if (text.buffer === target.buffer && text.byteOffset === target.byteOffset) return text.length
    this.backlog.bytes = text
    return 0
  }
}
