/** xz, through the XZ Embedded decoder. It goes on through all the streams of a file. */
import { systemMemoryError } from '../../support/memory.js'
import type { ByteStream, UnpackedStream } from '../byte-stream.js'
import type { ByteWindow } from '../byte-window.js'
import { CUT_SHORT, DamagedData, embeddedWasm, holds, unpackedStream, type Unpacking } from './unpacker.js'

interface XzDecoder {
  readonly memory: { readonly buffer: ArrayBuffer }
  /** Gives a pointer to the `FIELD`s. */
  create_context(): number
  destroy_context(context: number): void
  supply_input(context: number, size: number): void
  /** Gives a `STATUS`. */
  get_next_output(context: number): number
}

/** A context starts with the size of its two buffers, and then has xz.h's `xz_buf`. */
const FIELD = { capacity: 0, input: 1, inputPosition: 2, output: 4, outputPosition: 5 }
/** From xz.h's `xz_ret`. */
const STATUS = { goesOn: 0, ended: 1, otherCheck: 2, noMemory: 3, overLimit: 4, noXz: 5, otherOptions: 6, stuck: 8 }

let loaded: XzDecoder | undefined

function errorOf(status: number): Error {
  if (status === STATUS.noMemory) return systemMemoryError()
  if (status === STATUS.stuck) return new DamagedData(CUT_SHORT)
  if (status === STATUS.overLimit) return new DamagedData('it was packed with a dictionary of more than 64 MiB', true)
  if (status === STATUS.otherCheck || status === STATUS.otherOptions)
    return new DamagedData("it has a filter or a checksum other than xz's usual ones", true)
  return new DamagedData(
    status === STATUS.noXz ? 'no stream starts where one should' : 'a block or its checksum is wrong',
  )
}

export function* unpackXz(packed: ByteWindow): Unpacking {
  const xz = (loaded ??= embeddedWasm<XzDecoder>('xz-decompress'))
  const context = xz.create_context()
  // Memory that grows gets a new buffer, so no view of it is kept.
  const fields = (): Uint32Array => new Uint32Array(xz.memory.buffer, context)
  const capacity = fields()[FIELD.capacity]!
  try {
    for (let status = STATUS.goesOn; status === STATUS.goesOn;) {
      // No input tells the decoder that the file has ended.
      yield* holds(packed, 1)
      const piece = packed.bytes.subarray(0, capacity)
      new Uint8Array(xz.memory.buffer).set(piece, fields()[FIELD.input])
      xz.supply_input(context, piece.length)
      fields()[FIELD.outputPosition] = 0
      status = xz.get_next_output(context)
      if (status > STATUS.ended) throw errorOf(status)
      packed.release(fields()[FIELD.inputPosition]!)
      const count = fields()[FIELD.outputPosition]!
      if (count > 0) yield new Uint8Array(xz.memory.buffer, fields()[FIELD.output], count).slice()
    }
  } finally {
    xz.destroy_context(context)
  }
}

export function openXz(packed: ByteStream, name: string): UnpackedStream {
  return unpackedStream(unpackXz, packed, name, 'its xz data')
}
