/** gzip, recognised by its first two bytes. */
import { errorCode } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { counted } from '../../support/words.js'
import { Backlog, chunkedStream, chunksOf, memoryStream, type ByteStream, type UnpackedStream } from '../byte-stream.js'
import { tooLarge } from '../byte-window.js'
import { CHUNK, startsMember, unpackInPieces, unpackWhole, zlib } from './gzip-members.js'

export function gzip(bytes: Buffer): Buffer {
  return zlib().gzipSync(bytes)
}

export function openGzip(packed: ByteStream, name: string, reporter: Reporter, keepsTail?: boolean): UnpackedStream {
  return new GunzipStream(packed, name, reporter, keepsTail)
}

/** Unpacks a stream if it is gzip, and passes any other through. */
export class GunzipStream implements UnpackedStream {
  private readonly head = new Backlog()
  private isSniffed = false
  private unpacked: ByteStream | undefined
  /** The bytes after the end of the gzip data. Zeros alone are padding. */
  private readonly tail = { chunks: [] as Buffer[], length: 0, hasData: false }

  /** `keepsTail` is needed for `repack`. */
  constructor(
    private readonly inner: ByteStream,
    private readonly name: string,
    private readonly reporter: Reporter,
    private readonly keepsTail = false,
  ) {}

  get isGzip(): boolean {
    return this.unpacked !== undefined
  }

  get size(): number | undefined {
    return this.unpacked || !this.isSniffed ? this.unpacked?.size : this.inner.size
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  async read(target: Buffer): Promise<number> {
    while (!this.isSniffed) {
      if (this.sniff(target.subarray(0, await this.inner.read(target))))
        this.unpacked = chunkedStream(this.unpackAsItComes(), () => {})
    }
    return this.unpacked?.read(target) ?? (this.head.isEmpty ? this.inner.read(target) : this.head.moveTo(target))
  }

  readSync(target: Buffer): number {
    while (!this.isSniffed) {
      if (this.sniff(target.subarray(0, this.inner.readSync!(target)))) this.unpacked = this.unpackAtOnce()
    }
    if (this.unpacked) return this.unpacked.readSync!(target)
    return this.head.isEmpty ? this.inner.readSync!(target) : this.head.moveTo(target)
  }

  close(): void {
    this.inner.close()
  }

  /** `content` packed as the source was, with whatever followed its gzip data. */
  repack(content: Buffer): Buffer {
    return this.isGzip ? Buffer.concat([gzip(content), ...this.tail.chunks]) : content
  }

  private sniff(bytes: Buffer): boolean {
    const head = (this.head.bytes = Buffer.concat([this.head.bytes, bytes]))
    this.isSniffed = bytes.length === 0 || head.length > 1 || head[0] !== 0x1f
    return startsMember(head)
  }

  private async *unpackAsItComes(): AsyncGenerator<Uint8Array> {
    this.addToTail(yield* unpackInPieces(Buffer.from(this.head.bytes), this.inner))
    for await (const chunk of chunksOf(this.inner)) this.addToTail(chunk)
    this.reportTail()
  }

  /** Node has no blocking way to unpack a stream bit by bit. */
  private unpackAtOnce(): ByteStream {
    const chunks = [this.head.bytes]
    while (chunks.at(-1)!.length > 0) {
      const target = Buffer.allocUnsafe(CHUNK)
      chunks.push(target.subarray(0, this.inner.readSync!(target)))
    }
    try {
      const { content, rest } = unpackWhole(Buffer.concat(chunks))
      this.addToTail(rest)
      this.reportTail()
      return memoryStream(content)
    } catch (error) {
      throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(this.name) : error
    }
  }

  private addToTail(bytes: Buffer): void {
    this.tail.length += bytes.length
    this.tail.hasData ||= bytes.some((byte) => byte !== 0)
    if (this.keepsTail) this.tail.chunks.push(Buffer.from(bytes))
  }

  private reportTail(): void {
    if (!this.tail.hasData) return
    const bytes = counted(this.tail.length, 'trailing byte was', 'trailing bytes were')
    this.reporter.warn(`${this.name}: ${bytes} not read, after the end of the gzip data`)
  }
}
