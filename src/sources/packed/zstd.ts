/** zstd, through the reference decoder. Node 20 has none of its own. */
import { systemMemoryError } from '../../support/memory.js'
import type { ByteStream, UnpackedStream } from '../byte-stream.js'
import type { ByteWindow } from '../byte-window.js'
import { CUT_SHORT, DamagedData, embeddedWasm, holds, unpackedStream, type Unpacking } from './unpacker.js'

/** As zstd.h declares them. A pointer is an offset in `memory`. */
interface Libzstd {
  readonly memory: { readonly buffer: ArrayBuffer }
  malloc(size: number): number
  free(pointer: number): void
  ZSTD_createDCtx(): number
  ZSTD_freeDCtx(context: number): void
  /** Gives 0 at the end of a frame, and the negative of an error's number. */
  ZSTD_decompressStream(context: number, output: number, input: number): number
  /** Gives the size of the output, or the negative of an error's number. */
  ZSTD_decompress(output: number, capacity: number, input: number, size: number): number
}

const PIECE = 128 * 1024
/** Two records of pointer, size and position: the input's, and then the output's. */
const FIELDS = 6
const [INPUT_POSITION, OUTPUT_POSITION] = [2, 5]

let loaded: Libzstd | undefined

function libzstd(): Libzstd {
  return (loaded ??= embeddedWasm<Libzstd>('zstddec/stream', { env: { emscripten_notify_memory_growth() {} } }))
}

function allocated(size: number): number {
  const pointer = libzstd().malloc(size) >>> 0
  if (pointer === 0) throw systemMemoryError()
  return pointer
}

/** The numbers are those of zstd_errors.h. */
function errorOf(status: number): Error {
  if (status === -16) return new DamagedData('it was packed with a window of more than 128 MiB', true)
  if (status === -32) return new DamagedData('it was packed with a dictionary', true)
  if (status === -64) return systemMemoryError()
  const reasons: Record<number, string> = { 10: 'no frame starts where one should', 22: 'its checksum is wrong' }
  return new DamagedData(reasons[-status] ?? 'a block makes no sense')
}

export function* unpackZstd(packed: ByteWindow): Unpacking {
  const zstd = libzstd()
  const records = allocated(4 * FIELDS + 2 * PIECE)
  const [input, output] = [records + 4 * FIELDS, records + 4 * FIELDS + PIECE]
  const context = zstd.ZSTD_createDCtx()
  // Memory that grows gets a new buffer, so no view of it is kept.
  const fields = (): Uint32Array => new Uint32Array(zstd.memory.buffer, records, FIELDS)
  try {
    let isInFrame = false
    let mayHoldOutput = false
    while (mayHoldOutput || (yield* holds(packed, 1))) {
      const piece = packed.bytes.subarray(0, PIECE)
      new Uint8Array(zstd.memory.buffer).set(piece, input)
      fields().set([input, piece.length, 0, output, PIECE, 0])
      const status = zstd.ZSTD_decompressStream(context, records + 2 * FIELDS, records)
      if (status < 0) throw errorOf(status)
      packed.release(fields()[INPUT_POSITION]!)
      const count = fields()[OUTPUT_POSITION]!
      isInFrame = status !== 0
      mayHoldOutput = isInFrame && count === PIECE
      if (count > 0) yield new Uint8Array(zstd.memory.buffer, output, count).slice()
    }
    if (isInFrame) throw new DamagedData(CUT_SHORT)
  } finally {
    zstd.ZSTD_freeDCtx(context)
    zstd.free(records)
  }
}

export function openZstd(packed: ByteStream, name: string): UnpackedStream {
  return unpackedStream(unpackZstd, packed, name, 'its zstd data')
}

/** For a block whose unpacked size is known, such as a page of Parquet. */
export function unpackZstdBlock(packed: Uint8Array, size: number): Uint8Array {
  const zstd = libzstd()
  const input = allocated(packed.length + size + 1)
  try {
    new Uint8Array(zstd.memory.buffer).set(packed, input)
    const count = zstd.ZSTD_decompress(input + packed.length, size, input, packed.length)
    if (count < 0) throw errorOf(count)
    return new Uint8Array(zstd.memory.buffer, input + packed.length, count).slice()
  } finally {
    zstd.free(input)
  }
}
