/** The list of files at the end of a zip (PKWARE's APPNOTE, 4.3). It is read here, since the libraries want all of the archive in memory, or the event loop. */
import { isUtf8 } from 'node:buffer'
import { claimMemory } from '../../support/memory.js'
import { lazyModule } from '../../support/package.js'
import type { SeekableBytes } from '../seekable.js'
import { DamagedData } from './unpacker.js'

const iconv = lazyModule<typeof import('iconv-lite')>('iconv-lite')

export interface ZipEntry {
  /** With `/` between folders. It is only ever compared and shown, and never used as a path on disk. */
  readonly name: string
  readonly method: number
  readonly isEncrypted: boolean
  readonly isLink: boolean
  readonly checksum: number
  readonly packedSize: number
  readonly size: number
  /** Where its own header starts, which the data follows. */
  readonly headerStart: number
}

const END = { mark: 'PK\x05\x06', bytes: 22, longestComment: 0xffff }
const ZIP64_LOCATOR = { mark: 0x07064b50, bytes: 20 }
const ZIP64_END_BYTES = 56
const ENTRY = { mark: 0x02014b50, bytes: 46 }
const ZIP64_FIELD = 1
/** A size or an offset that stands for the one in the entry's zip64 field. */
const SEE_ZIP64 = 0xffffffff
const UNIX = { system: 3, typeBits: 0o170000, link: 0o120000 }

/** Folders are left out. Throws a `DamagedData`. */
export function zipEntries(archive: SeekableBytes): ZipEntry[] {
  try {
    return entriesIn(directoryOf(archive)).filter(({ name }) => !name.endsWith('/'))
  } catch (error) {
    // Buffer's own check refuses a field that lies past the end.
    throw error instanceof RangeError ? wrongList() : error
  }
}

function wrongList(): DamagedData {
  return new DamagedData('its list of files makes no sense')
}

function directoryOf(archive: SeekableBytes): Buffer {
  const tail = archive.read(
    Math.max(0, archive.size - END.longestComment - END.bytes - ZIP64_LOCATOR.bytes),
    archive.size,
  )
  const end = tail.length < END.bytes ? -1 : tail.lastIndexOf(END.mark, tail.length - END.bytes, 'latin1')
  if (end < 0) throw new DamagedData('it is cut short, before its list of files')
  let [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)]
  const locator = end - ZIP64_LOCATOR.bytes
  if (locator >= 0 && tail.readUInt32LE(locator) === ZIP64_LOCATOR.mark) {
    const recordStart = Number(tail.readBigUInt64LE(locator + 8))
    const record = archive.read(recordStart, recordStart + ZIP64_END_BYTES)
    ;[length, start] = [Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))]
  } else if (tail.readUInt16LE(end + 4) !== 0) throw new DamagedData('it is one part of a split archive', true)
  if (start + length > archive.size) throw wrongList()
  return archive.read(start, start + length)
}

function entriesIn(directory: Buffer): ZipEntry[] {
  const entries: ZipEntry[] = []
  for (let at = 0; at < directory.length;) {
    claimMemory()
    if (directory.readUInt32LE(at) !== ENTRY.mark) throw wrongList()
    const nameEnd = at + ENTRY.bytes + directory.readUInt16LE(at + 28)
    const fieldsEnd = nameEnd + directory.readUInt16LE(at + 30)
    const [size, packedSize, headerStart] = widened(
      [24, 20, 42].map((offset) => directory.readUInt32LE(at + offset)),
      directory.subarray(nameEnd, fieldsEnd),
    ) as [number, number, number]
    entries.push({
      name: decodedName(directory.subarray(at + ENTRY.bytes, nameEnd)),
      method: directory.readUInt16LE(at + 10),
      isEncrypted: (directory.readUInt16LE(at + 8) & 1) !== 0,
      isLink: directory[at + 5] === UNIX.system && (directory.readUInt16LE(at + 40) & UNIX.typeBits) === UNIX.link,
      checksum: directory.readUInt32LE(at + 16),
      packedSize,
      size,
      headerStart,
    })
    at = fieldsEnd + directory.readUInt16LE(at + 32)
  }
  return entries
}

/** Replaces each number that did not fit in 32 bits by the next one of the zip64 field. */
function widened(numbers: number[], fields: Buffer): number[] {
  if (!numbers.includes(SEE_ZIP64)) return numbers
  let at = 0
  while (fields.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + fields.readUInt16LE(at + 2)
  let taken = 0
  return numbers.map((number) => (number === SEE_ZIP64 ? Number(fields.readBigUInt64LE(at + 4 + 8 * taken++)) : number))
}

/** Many programs write UTF-8 without the flag that says so. Code page 437 is the format's default. */
function decodedName(bytes: Buffer): string {
  return (isUtf8(bytes) ? bytes.toString() : iconv().decode(bytes, 'cp437')).replaceAll('\\', '/')
}
