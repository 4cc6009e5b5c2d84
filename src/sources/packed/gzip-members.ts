/**
 * A gzip file is a row of members, each a header, deflated data and a trailer (RFC 1952). Node's gunzip stops in
 * silence at a zero after a member, and fails at any other stray byte, so the members are told apart here.
 */
import type { InflateRaw, Zlib } from 'node:zlib'
import { errorCode } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import type { ByteStream } from '../byte-stream.js'
import { MAX_DOCUMENT_BYTES } from '../byte-window.js'

export const zlib = lazyModule<typeof import('node:zlib')>('node:zlib')

export const CHUNK = 256 * 1024

const MAGIC = Buffer.of(0x1f, 0x8b)
const DEFLATE = 8
const MEMBER_START = Buffer.of(...MAGIC, DEFLATE)
const FIXED_HEADER_BYTES = 10
const TRAILER_BYTES = 8
const FLAGS = { headerCheck: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 }
/** The most that a run of small members may unpack to in one blocking call. */
const LARGEST_RUN = 16 * CHUNK

/** What zlib's blocking calls return under the option `info`. */
interface Inflated {
  readonly buffer: Buffer
  readonly engine: Zlib
}

export function startsMember(bytes: Uint8Array): boolean {
  return bytes[0] === MAGIC[0] && bytes[1] === MAGIC[1]
}

/** The members' content, and the bytes that follow the last of them. */
export function unpackWhole(packed: Buffer): { content: Buffer; rest: Buffer } {
  const run = unpackRun(packed, MAX_DOCUMENT_BYTES)
  if (run) return { content: run.buffer, rest: packed.subarray(run.engine.bytesWritten) }
  const parts: Buffer[] = []
  let rest = packed
  let room = MAX_DOCUMENT_BYTES
  while (startsMember(rest)) {
    rest = afterHeader(rest)
    const options = { info: true, maxOutputLength: Math.max(1, room) }
    const { buffer, engine } = zlib().inflateRawSync(rest, options) as unknown as Inflated
    rest = afterTrailer(rest.subarray(engine.bytesWritten), zlib().crc32(buffer), buffer.length)
    parts.push(buffer)
    room -= buffer.length
  }
  return { content: Buffer.concat(parts), rest }
}

/** Yields the members' content, and returns what it read past them. `head` was already read from `packed`. */
export async function* unpackInPieces(head: Buffer, packed: ByteStream): AsyncGenerator<Buffer, Buffer> {
  let bytes = head
  let isFresh = true
  const readMore = async (): Promise<boolean> => {
    const target = Buffer.allocUnsafe(CHUNK)
    const chunk = target.subarray(0, await packed.read(target))
    bytes = bytes.length > 0 ? Buffer.concat([bytes, chunk]) : chunk
    isFresh = true
    return chunk.length > 0
  }

  async function* member(): AsyncGenerator<Buffer> {
    while (headerLength(bytes) > bytes.length && (await readMore()));
    bytes = afterHeader(bytes)
    const inflater = zlib().createInflateRaw({ chunkSize: CHUNK })
    let checksum = 0
    let length = 0
    try {
      // The inflater takes all that it is given, until its data ends.
      do {
        if (bytes.length === 0 && !(await readMore())) throw cutShort()
        const taken = inflater.bytesWritten
        for await (const piece of inflated(inflater, bytes)) {
          checksum = zlib().crc32(piece, checksum)
          length += piece.length
          yield piece
        }
        bytes = bytes.subarray(inflater.bytesWritten - taken)
      } while (bytes.length === 0)
    } finally {
      inflater.destroy()
    }
    while (bytes.length < TRAILER_BYTES && (await readMore()));
    bytes = afterTrailer(bytes, checksum, length)
  }

  while (startsMember(bytes)) {
    // A log may have a member for each line. Those that a read brought whole are unpacked in one call.
    const lastStart = isFresh ? bytes.lastIndexOf(MEMBER_START) : 0
    const run = lastStart > 0 ? unpackRun(bytes.subarray(0, lastStart), LARGEST_RUN) : undefined
    isFresh = false
    if (run) {
      bytes = bytes.subarray(run.engine.bytesWritten)
      yield run.buffer
    } else yield* member()
    while (bytes.length < MAGIC.length && (await readMore()));
  }
  return bytes
}

/** The quick way, for whole members with at most zeros after them. Undefined leaves the verdict to the slow way. */
function unpackRun(bytes: Buffer, maxOutputLength: number): Inflated | undefined {
  try {
    return zlib().gunzipSync(bytes, { info: true, maxOutputLength }) as unknown as Inflated
  } catch (error) {
    if (errorCode(error) === undefined) throw error
    return undefined
  }
}

/** All that one more chunk unpacks to. A read of a pipe may block the event loop, so this must end before the next. */
async function* inflated(inflater: InflateRaw, chunk: Buffer): AsyncGenerator<Buffer> {
  let wake = (): void => {}
  let isBusy = true
  const onReadable = (): void => wake()
  const onDone = (): void => {
    isBusy = false
    wake()
  }
  inflater.on('readable', onReadable).on('error', onDone).write(chunk, onDone)
  for (;;) {
    const piece = inflater.read() as Buffer | null
    if (piece) yield piece
    else if (isBusy) await new Promise<void>((resolve) => (wake = resolve))
    else break
  }
  if (inflater.errored) throw inflater.errored
  inflater.off('readable', onReadable).off('error', onDone)
}

/** More than the length of `bytes` if they do not hold the whole header. */
function headerLength(bytes: Buffer): number {
  const flags = bytes[3] ?? 0
  let length = FIXED_HEADER_BYTES
  if (flags & FLAGS.extra) length += length + 2 > bytes.length ? Infinity : 2 + bytes.readUInt16LE(length)
  for (const text of [FLAGS.name, FLAGS.comment]) {
    if (!(flags & text)) continue
    const zero = bytes.indexOf(0, length)
    length = zero < 0 ? Infinity : zero + 1
  }
  return flags & FLAGS.headerCheck ? length + 2 : length
}

function afterHeader(bytes: Buffer): Buffer {
  const length = headerLength(bytes)
  if (length > bytes.length) throw cutShort()
  if (bytes[2] !== DEFLATE || bytes[3]! & FLAGS.reserved) throw damaged('unknown method or flags')
  return bytes.subarray(length)
}

function afterTrailer(bytes: Buffer, checksum: number, length: number): Buffer {
  if (bytes.length < TRAILER_BYTES) throw cutShort()
  if (bytes.readUInt32LE(0) !== checksum) throw damaged('incorrect data check')
  if (bytes.readUInt32LE(4) !== length % 2 ** 32) throw damaged('incorrect length check')
  return bytes.subarray(TRAILER_BYTES)
}

/** Coded as zlib's own errors are, so that it is reported as they are. */
function damaged(reason: string): Error {
  return Object.assign(new Error(reason), { code: 'Z_DATA_ERROR' })
}

function cutShort(): Error {
  return damaged('unexpected end of file')
}
