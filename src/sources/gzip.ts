/** gzip, recognised by its first two bytes. */
import { lazyModule } from '../support/package.js'
import { Backlog, chunkedStream, memoryStream, type ByteStream } from './byte-stream.js'
import { MAX_DOCUMENT_BYTES, tooLarge } from './byte-window.js'
import { errorCode } from '../support/errors.js'

const zlib = lazyModule<typeof import('node:zlib')>('node:zlib')
const streams = lazyModule<typeof import('node:stream')>('node:stream')

const CHUNK = 256 * 1024

export function gzip(bytes: Buffer): Buffer {
  return zlib().gzipSync(bytes)
}

/** Unpacks a stream if it is gzip, and passes any other through. */
export class GunzipStream implements ByteStream {
  private readonly head = new Backlog()
  private isSniffed = false
  private unpacked: ByteStream | undefined

  constructor(
    private readonly inner: ByteStream,
    private readonly name: string,
  ) {}

  get isGzip(): boolean {
    return this.unpacked !== undefined
  }

  get size(): number | undefined {
    return this.unpacked ? this.unpacked.size : this.inner.size
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  async read(target: Buffer): Promise<number> {
    while (!this.isSniffed) {
      if (this.sniff(target.subarray(0, await this.inner.read(target)))) this.unpacked = this.unpackAsItComes()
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
    this.unpacked?.close()
    this.inner.close()
  }

  private sniff(bytes: Buffer): boolean {
    const head = (this.head.bytes = Buffer.concat([this.head.bytes, bytes]))
    this.isSniffed = bytes.length === 0 || head.length > 1 || head[0] !== 0x1f
    return head[0] === 0x1f && head[1] === 0x8b
  }

  private unpackAsItComes(): ByteStream {
    const { head, inner } = this
    async function* packed(): AsyncGenerator<Uint8Array> {
      for (let chunk = head.bytes; chunk.length > 0;) {
        yield chunk
        const target = Buffer.allocUnsafe(CHUNK)
        chunk = target.subarray(0, await inner.read(target))
      }
    }
    const gunzip = zlib().createGunzip({ chunkSize: CHUNK })
    streams().pipeline(packed(), gunzip, () => {}) // An error reaches the reader through `gunzip`.
    return chunkedStream(gunzip[Symbol.asyncIterator](), () => gunzip.destroy())
  }

  /** Node has no blocking way to unpack a stream bit by bit. */
  private unpackAtOnce(): ByteStream {
    const chunks = [this.head.bytes]
    while (chunks.at(-1)!.length > 0) {
      const target = Buffer.allocUnsafe(CHUNK)
      chunks.push(target.subarray(0, this.inner.readSync!(target)))
    }
    try {
      return memoryStream(zlib().gunzipSync(Buffer.concat(chunks), { maxOutputLength: MAX_DOCUMENT_BYTES }))
    } catch (error) {
      throw errorCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooLarge(this.name) : error
    }
  }
}
