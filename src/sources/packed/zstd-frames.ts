/** Finds where the frames of zstd data end (RFC 8878), since Node's unpacker stops at the end of the first. */

const MAGIC = 0xfd2fb528
/** A frame that holds no content starts with this number, and any value in the lowest four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50
const BLOCK_HEADER_BYTES = 3
/** The type of a block that holds one byte, however many it stands for. */
const RUN_BLOCK = 1
const CHECKSUM_BYTES = 4

export class ZstdFrames {
  private unread: Buffer = Buffer.alloc(0)

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Each frame with content, as its bytes. One frame must be read to its end before the next is asked for. */
  async *[Symbol.asyncIterator](): AsyncGenerator<AsyncGenerator<Buffer, void>, void> {
    while (await this.hasMore()) {
      const magic = await this.take(4)
      if (magic.readUInt32LE() === MAGIC) yield this.frame(magic)
      else if ((magic.readUInt32LE() & ~0xf) === SKIPPABLE_MAGIC) await this.skip((await this.take(4)).readUInt32LE())
      else throw new Error('no frame starts where one should')
    }
  }

  private async *frame(magic: Buffer): AsyncGenerator<Buffer, void> {
    const descriptor = await this.take(1)
    const flags = descriptor[0]!
    const isOneSegment = (flags & 0x20) !== 0
    const windowBytes = isOneSegment ? 0 : 1
    const dictionaryBytes = [0, 1, 2, 4][flags & 3]!
    const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]!
    yield Buffer.concat([magic, descriptor, await this.take(windowBytes + dictionaryBytes + sizeBytes)])
    for (let isLast = false; !isLast;) {
      const header = await this.take(BLOCK_HEADER_BYTES)
      const bits = header.readUIntLE(0, BLOCK_HEADER_BYTES)
      isLast = (bits & 1) === 1
      const contentBytes = ((bits >> 1) & 3) === RUN_BLOCK ? 1 : bits >> 3
      const checksumBytes = isLast && flags & 4 ? CHECKSUM_BYTES : 0
      yield Buffer.concat([header, await this.take(contentBytes + checksumBytes)])
    }
  }

  private async hasMore(): Promise<boolean> {
    while (this.unread.length === 0) {
      const chunk = await this.chunks.next()
      if (chunk.done) return false
      this.unread = chunk.value
    }
    return true
  }

  private async *pieces(length: number): AsyncGenerator<Buffer, void> {
    for (let left = length; left > 0;) {
      if (!(await this.hasMore())) throw new Error('unexpected end of file')
      const piece = this.unread.subarray(0, left)
      this.unread = this.unread.subarray(piece.length)
      left -= piece.length
      yield piece
    }
  }

  private async skip(length: number): Promise<void> {
    const pieces = this.pieces(length)
    while (!(await pieces.next()).done);
  }

  private async take(length: number): Promise<Buffer> {
    const pieces: Buffer[] = []
    for await (const piece of this.pieces(length)) pieces.push(piece)
    return Buffer.concat(pieces)
  }
}
