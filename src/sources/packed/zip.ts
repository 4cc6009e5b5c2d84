/** The files of a zip, each unpacked in pieces and checked against its size and its checksum. */
import { InputError, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { quoted } from '../../support/words.js'
import { Backlog, type ByteStream } from '../byte-stream.js'
import { ByteWindow } from '../byte-window.js'
import type { SeekableBytes } from '../seekable.js'
import { unpackBzip2 } from './bzip2.js'
import { zlib } from './gzip-members.js'
import { checkUnpackedSize } from './limits.js'
import { CUT_SHORT, DamagedData, holds, piecesOf, type Unpacker, type Unpacking } from './unpacker.js'
import { unpackXz } from './xz.js'
import { zipEntries, type ZipEntry } from './zip-directory.js'
import { unpackZstd } from './zstd.js'

const fflate = lazyModule<typeof import('fflate')>('fflate')

const HEADER = { mark: 0x04034b50, bytes: 30 }
/** Deflate makes at most 1,032 bytes of one, so this bounds a piece. */
const DEFLATED_PIECE = 16 * 1024

function* unpackStored(packed: ByteWindow): Unpacking {
  while (yield* holds(packed, 1)) {
    const { bytes } = packed
    packed.release(bytes.length)
    yield bytes
  }
}

/** Node's zlib has no blocking way to unpack a stream bit by bit. */
function* unpackDeflated(packed: ByteWindow): Unpacking {
  const pieces: Uint8Array[] = []
  const inflater = new (fflate().Inflate)((piece) => pieces.push(piece))
  for (let isLast = false; !isLast;) {
    isLast = !(yield* holds(packed, DEFLATED_PIECE + 1))
    const piece = packed.bytes.subarray(0, DEFLATED_PIECE)
    packed.release(piece.length)
    try {
      inflater.push(piece, isLast)
    } catch (error) {
      throw error instanceof RangeError ? error : new DamagedData(reasonOf(error))
    }
    yield* pieces.splice(0)
  }
}

/** By the numbers that the format gives them. */
const METHODS: Readonly<Record<number, Unpacker | string>> = {
  0: unpackStored,
  8: unpackDeflated,
  9: 'Deflate64',
  12: unpackBzip2,
  14: 'LZMA',
  93: unpackZstd,
  95: unpackXz,
  98: 'PPMd',
}

/** The name as it is, unless it could disturb a message. */
export function shownName({ name }: ZipEntry): string {
  return /[\p{Cc}\p{Cf},]/u.test(name) || name.length > 200 ? quoted(name) : name
}

export class Zip {
  readonly entries: readonly ZipEntry[]

  /** Throws an `InputError` for a damaged archive. */
  constructor(
    private readonly bytes: SeekableBytes,
    readonly name: string,
  ) {
    try {
      this.entries = zipEntries(bytes)
    } catch (error) {
      throw error instanceof DamagedData ? error.asFailure(name, 'its zip data') : error
    }
  }

  /** Throws an `InputError` for a file that is damaged, encrypted or past the limit. The last two are known at the start. */
  *pieces(entry: ZipEntry): Generator<Uint8Array, void, void> {
    const what = `its file ${shownName(entry)}`
    if (entry.isEncrypted)
      throw new InputError(`cannot read ${this.name}: ${what} is encrypted`, {
        hint: 'unpack it with its password first',
      })
    checkUnpackedSize(this.name, entry.size, entry.packedSize)
    try {
      const unpack = METHODS[entry.method] ?? `method ${entry.method}`
      if (typeof unpack === 'string') throw new DamagedData(`it is packed with ${unpack}`, true)
      let [size, checksum] = [0, 0]
      for (const piece of piecesOf(unpack, new ByteWindow(this.packedData(entry), this.name))) {
        // The limit was checked against the stated size, so the data is held to that size.
        if ((size += piece.length) > entry.size) throw new DamagedData('it is larger than the archive says')
        if (piece.length === 0) continue
        checksum = zlib().crc32(piece, checksum)
        if (size === entry.size && checksum !== entry.checksum) throw new DamagedData('its checksum is wrong')
        yield piece
      }
      if (size < entry.size) throw new DamagedData(CUT_SHORT)
    } catch (error) {
      throw error instanceof DamagedData ? error.asFailure(this.name, what) : error
    }
  }

  /** Closing the stream calls `close`. */
  open(entry: ZipEntry, close: () => void): ByteStream {
    const pieces = this.pieces(entry)
    const backlog = new Backlog()
    const readSync = (target: Buffer): number => {
      if (backlog.isEmpty) backlog.bytes = pieces.next().value ?? backlog.bytes
      return backlog.moveTo(target)
    }
    return {
      size: entry.size,
      isPrompt: true,
      read: async (target) => readSync(target),
      readSync,
      close() {
        pieces.return()
        close()
      },
    }
  }

  private packedData({ headerStart, packedSize }: ZipEntry): ByteStream {
    const { bytes } = this
    const header = bytes.read(Math.min(headerStart, bytes.size), headerStart + HEADER.bytes)
    if (header.length < HEADER.bytes || header.readUInt32LE(0) !== HEADER.mark)
      throw new DamagedData('it is not where the archive says')
    let position = headerStart + HEADER.bytes + header.readUInt16LE(26) + header.readUInt16LE(28)
    const end = position + packedSize
    if (end > bytes.size) throw new DamagedData(CUT_SHORT)
    const readSync = (target: Buffer): number => {
      const count = bytes.read(position, Math.min(end, position + target.length)).copy(target)
      position += count
      return count
    }
    return { size: packedSize, isPrompt: true, read: async (target) => readSync(target), readSync, close() {} }
  }
}
