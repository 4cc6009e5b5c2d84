import type { Reporter } from '../support/reporter.js'
import { Backlog, type ByteStream } from './byte-stream.js'
import { Decoder, type DecodeOptions } from './decoder.js'
import { GunzipStream, gzip } from './gzip.js'

/** A source's bytes, unpacked and decoded to UTF-8. */
export class TextStream implements ByteStream {
  private readonly inner: GunzipStream
  private readonly decoder: Decoder
  private readonly backlog = new Backlog()
  private hasEnded = false

  constructor(raw: ByteStream, name: string, options: DecodeOptions, reporter: Reporter) {
    this.inner = new GunzipStream(raw, name)
    this.decoder = new Decoder(name, options, reporter)
  }

  get size(): number | undefined {
    return this.inner.size
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  async read(target: Buffer): Promise<number> {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const held = this.decoder.giveHeldTo(target)
      const inPlace = this.decode(target, held, await this.inner.read(target.subarray(held)))
      if (inPlace > 0) return inPlace
    }
    return this.backlog.moveTo(target)
  }

  readSync(target: Buffer): number {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const held = this.decoder.giveHeldTo(target)
      const inPlace = this.decode(target, held, this.inner.readSync(target.subarray(held)))
      if (inPlace > 0) return inPlace
    }
    return this.backlog.moveTo(target)
  }

  close(): void {
    this.inner.close()
  }

  /** `after` as the source was encoded and packed. `before` is all that this stream gave. */
  encode(before: Buffer, after: Buffer): Buffer {
    const bytes = this.decoder.encode(before, after)
    return this.inner.isGzip ? gzip(bytes) : bytes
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
