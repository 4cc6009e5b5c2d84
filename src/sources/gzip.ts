/** gzip, recognised by its first two bytes. */
import type { Gunzip } from 'node:zlib'
import { errorCode } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { Backlog, chunkedStream, memoryStream, type ByteStream } from './byte-stream.js'
import { MAX_DOCUMENT_BYTES, tooLarge } from './byte-window.js'

const zlib = lazyModule<typeof import('node:zlib')>('node:zlib')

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
    const gunzip = zlib().createGunzip({ chunkSize: CHUNK })
    return chunkedStream(unpacked(gunzip, this.head.bytes, this.inner), () => gunzip.destroy())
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

/** A read of a pipe may block the event loop, so none starts until all that came before is unpacked and taken. */
async function* unpacked(gunzip: Gunzip, head: Uint8Array, packed: ByteStream): AsyncGenerator<Uint8Array> {
  let wake = (): void => {}
  let isBusy: boolean
  const onDone = (): void => {
    isBusy = false
    wake()
  }
  gunzip.on('readable', () => wake())
  for (const event of ['error', 'end']) gunzip.on(event, onDone)
  const target = Buffer.allocUnsafe(CHUNK)
  for (let chunk = head; ; chunk = target.subarray(0, await packed.read(target))) {
    isBusy = !gunzip.readableEnded
    if (chunk.length > 0) gunzip.write(chunk, onDone)
    else gunzip.end()
    while (isBusy || gunzip.readableLength > 0) {
      const bytes = gunzip.read() as Buffer | null
      if (bytes) yield bytes
      else if (isBusy) await new Promise<void>((resolve) => (wake = resolve))
      else break
    }
    if (gunzip.errored) throw gunzip.errored
    if (chunk.length === 0 || gunzip.readableEnded) return
  }
}
