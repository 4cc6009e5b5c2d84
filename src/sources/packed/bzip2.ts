/** bzip2, a block at a time. A file may be several streams, as pbzip2 writes it. */
import { lazyModule } from '../../support/package.js'
import type { ByteStream, UnpackedStream } from '../byte-stream.js'
import type { ByteWindow } from '../byte-window.js'
import { CUT_SHORT, DamagedData, holds, unpackedStream, type STARVED, type Unpacking } from './unpacker.js'

/** seek-bzip's decoder of one stream. Its `decode` would run through all the blocks without a pause. */
interface Bunzip {
  readonly reader: { read(bits: number): number }
  readonly streamCRC: number
  /** Reads the next block. False at the end of the stream, before the stream's checksum. */
  _init_block(): boolean
  /** Writes that block out, and checks its checksum. */
  _read_bunzip(): void
}

const seekBzip = lazyModule<new (input: BlockInput, output: BlockOutput) => Bunzip>('seek-bzip')

/** The decoder cannot wait for bytes, so a whole block must be at hand: 900,000 symbols of up to 20 bits, and tables. */
const LARGEST_BLOCK = 2_400_000
const PIECE = 256 * 1024

class BlockInput {
  bytes: Buffer = Buffer.alloc(0)
  position = 0

  readByte(): number {
    if (this.position === this.bytes.length) throw new DamagedData(CUT_SHORT)
    return this.bytes[this.position++]!
  }

  read(target: Buffer, offset: number, length: number): number {
    for (let at = 0; at < length; at++) target[offset + at] = this.readByte()
    return length
  }
}

class BlockOutput {
  private full: Uint8Array[] = []
  private piece = Buffer.allocUnsafe(PIECE)
  private length = 0

  writeByte(byte: number): void {
    this.piece[this.length++] = byte
    if (this.length === PIECE) this.endPiece()
  }

  take(): Uint8Array[] {
    this.endPiece()
    return this.full.splice(0)
  }

  private endPiece(): void {
    this.full.push(Buffer.from(this.piece.subarray(0, this.length)))
    this.length = 0
  }
}

export function* unpackBzip2(packed: ByteWindow): Unpacking {
  const [input, output] = [new BlockInput(), new BlockOutput()]
  const decoding = <Result>(work: () => Result): Result => {
    input.bytes = packed.bytes
    input.position = 0
    try {
      return work()
    } catch (error) {
      const isDecoders = error instanceof TypeError && 'errorCode' in error
      throw isDecoders ? new DamagedData('a block or its checksum is wrong') : error
    } finally {
      packed.release(input.position)
    }
  }
  do {
    yield* holds(packed, LARGEST_BLOCK)
    const decoder = decoding(() => new (seekBzip())(input, output))
    while (decoding(() => decoder._init_block())) {
      decoding(() => decoder._read_bunzip())
      yield* output.take()
      yield* holds(packed, LARGEST_BLOCK)
    }
    if (decoding(() => decoder.reader.read(32)) >>> 0 !== decoder.streamCRC)
      throw new DamagedData('its checksum is wrong')
  } while (yield* hasMoreAfterPadding(packed))
}

/** Drops the zeros that may pad a stream. Gives whether anything follows them. */
function* hasMoreAfterPadding(packed: ByteWindow): Generator<typeof STARVED, boolean, void> {
  while (yield* holds(packed, 1)) {
    const zeros = packed.bytes.findIndex((byte) => byte !== 0)
    packed.release(zeros < 0 ? packed.bytes.length : zeros)
    if (zeros >= 0) return true
  }
  return false
}

export function openBzip2(packed: ByteStream, name: string): UnpackedStream {
  return unpackedStream(unpackBzip2, packed, name, 'its bzip2 data')
}
