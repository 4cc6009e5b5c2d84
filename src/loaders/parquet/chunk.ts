/** One leaf column of one row group: a run of pages, each read and decoded only when it is asked for. */
import type { ColumnMetaData, SchemaTree } from 'hyparquet'
import type { ColumnDecoder, PageHeader } from 'hyparquet/src/types.js'
import { zlib } from '../../sources/packed/gzip-members.js'
import { checkUnpackedSize } from '../../sources/packed/limits.js'
import type { SeekableBytes } from '../../sources/seekable.js'
import { claimMemory } from '../../support/memory.js'
import type { Scalar } from '../../tree/value.js'
import { doublesOf, scaleOf } from './doubles.js'
import { byteStrings, dictionaryCodes, valuesOfFullPage } from './full-pages.js'
import { CODECS, dataPages, pageHeaders, plainValues } from './library.js'
import type { Convert, Stored } from './scalars.js'

export interface ParquetBytes {
  readonly bytes: SeekableBytes
  /** The source, as messages name it. */
  readonly name: string
}

export interface PagePlace {
  readonly header: PageHeader
  /** Where its data starts in the file. */
  readonly start: number
  /** How many entries it has, nulls included. In a flat column an entry is a row. */
  readonly count: number
}

export interface Page {
  /** For each entry, how many of the optional and repeated fields on its path are there. May be empty if no entry is null. */
  readonly definitionLevels: ArrayLike<number>
  /** For each entry, which repeated field on its path goes on; 0 starts a row. Empty if the path has none. */
  readonly repetitionLevels: ArrayLike<number>
  /** How many entries are not null. */
  readonly valueCount: number
  /** `position` counts only those. */
  value(position: number): Scalar
  /** All those values, with NaN for any that `value` must be asked for. Undefined if the column holds no plain numbers. */
  doubles(): Float64Array | undefined
}

/** The values of one page as they are stored, and what they stand for. */
type Values = Pick<Page, 'value' | 'doubles'>

/** A header is longer only if it has the statistics of long texts. */
const USUAL_HEADER_BYTES = 512
const BYTES_PER_ENTRY = 16

const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
})

/** Its methods throw plain errors for damaged data, to which the column adds the place. */
export class Chunk {
  private readonly places: PagePlace[] = []
  private dictionaryPlace: PagePlace | undefined
  private dictionary: Values | undefined
  private nextHeader: number
  private entriesLeft: number
  private readonly decoder: ColumnDecoder

  /** `schemaPath` leads from the root to the leaf. */
  constructor(
    private readonly file: ParquetBytes,
    metadata: ColumnMetaData,
    schemaPath: SchemaTree[],
    private readonly convert: Convert,
  ) {
    const { type, codec, dictionary_page_offset: dictionaryStart, data_page_offset: dataStart } = metadata
    this.nextHeader = Number(
      dictionaryStart && (dictionaryStart < dataStart || !dataStart) ? dictionaryStart : dataStart,
    )
    this.entriesLeft = Number(metadata.num_values)
    this.decoder = {
      type,
      codec,
      schemaPath,
      element: schemaPath.at(-1)!.element,
      compressors: CODECS,
    } as ColumnDecoder
  }

  /** The data page with this number, from 0. Only headers are read. Undefined past the last page. */
  place(number: number): PagePlace | undefined {
    while (number >= this.places.length && this.entriesLeft > 0) {
      const place = this.readHeader()
      this.nextHeader = place.start + place.header.compressed_page_size
      if (place.header.type === 'DICTIONARY_PAGE') this.dictionaryPlace = place
      else if (place.count > 0) {
        if ((this.entriesLeft -= place.count) < 0) throw new Error('its pages have more values than the footer says')
        this.places.push(place)
      }
    }
    return this.places[number]
  }

  decode(place: PagePlace): Page {
    const { header } = place
    const { decoder } = this
    const packed = this.bytesOf(place)
    const older = header.data_page_header
    const page = older && this.unpacked(packed, header)
    const full = page && this.fullPage(page, older.encoding, place.count)
    if (full) return { definitionLevels: [], repetitionLevels: [], valueCount: place.count, ...full }
    const { definitionLevels, repetitionLevels, dataPage } = page
      ? dataPages().readDataPage(page, older, decoder)
      : dataPages().readDataPageV2(packed, header, decoder)
    const stored = dataPage as ArrayLike<Stored>
    const isCoded = (older ?? header.data_page_header_v2!).encoding.endsWith('_DICTIONARY')
    const values = isCoded ? lookedUp(stored as ArrayLike<number>, this.readDictionary()) : this.valuesOf(stored)
    return { definitionLevels, repetitionLevels, valueCount: stored.length, ...values }
  }

  /** Lets go of the dictionary, which is read again if it is needed. */
  forget(): void {
    this.dictionary = undefined
  }

  /** Undefined unless the page has no nulls, and one of the two usual encodings. */
  private fullPage(page: Uint8Array, encoding: string, count: number): Values | undefined {
    const { type, element, schemaPath } = this.decoder
    const values = valuesOfFullPage(Buffer.from(page.buffer, page.byteOffset, page.length), count, schemaPath)
    if (values && encoding.endsWith('_DICTIONARY'))
      return lookedUp(dictionaryCodes(values, count), this.readDictionary())
    if (!values || encoding !== 'PLAIN') return undefined
    if (type !== 'BYTE_ARRAY')
      return this.valuesOf(
        plainValues().readPlain(readerOf(values), type, count, element.type_length) as ArrayLike<Stored>,
      )
    const bytesAt = byteStrings(values, count)
    return { value: (position) => this.convert(bytesAt(position)), doubles: () => undefined }
  }

  private valuesOf(stored: ArrayLike<Stored>): Values {
    const { convert } = this
    const scale = scaleOf(this.decoder.element)
    let doubles: Float64Array | undefined
    return {
      value: (position) => convert(stored[position] ?? missing()),
      doubles: () => (scale === undefined ? undefined : (doubles ??= doublesOf(stored, scale))),
    }
  }

  private readDictionary(): Values {
    if (this.dictionary) return this.dictionary
    const { dictionaryPlace: place, decoder } = this
    if (!place) throw new Error('its dictionary is missing')
    const reader = readerOf(this.unpacked(this.bytesOf(place), place.header))
    const stored = plainValues().readPlain(reader, decoder.type, place.count, decoder.element.type_length)
    const { value, doubles } = this.valuesOf(stored as ArrayLike<Stored>)
    const known = new Array<Scalar | undefined>(stored.length)
    return (this.dictionary = { value: (code) => (known[code] ??= value(code)), doubles })
  }

  private readHeader(): PagePlace {
    const { bytes } = this.file
    const start = this.nextHeader
    if (!(start > 0 && start < bytes.size)) throw new Error('a page lies outside the file')
    for (let length = USUAL_HEADER_BYTES; ; length *= 64) {
      const reader = readerOf(bytes.read(start, start + length))
      const mayBeCut = length < USUAL_HEADER_BYTES * 64 * 64 && start + length < bytes.size
      try {
        const header = pageHeaders().parquetHeader(reader)
        if (mayBeCut && reader.offset >= length) continue
        const count = (header.data_page_header ?? header.data_page_header_v2 ?? header.dictionary_page_header)
          ?.num_values
        const isSound = header.compressed_page_size >= 0 && (count! >= 0 || header.type === 'INDEX_PAGE')
        if (isSound) return { header, start: start + reader.offset, count: count ?? 0 }
      } catch (error) {
        if (mayBeCut && error instanceof RangeError) continue
      }
      throw new Error("a page's header makes no sense")
    }
  }

  private bytesOf({ header, start, count }: PagePlace): Buffer {
    const { compressed_page_size: packedSize, uncompressed_page_size: size, crc } = header
    checkUnpackedSize(`a page of ${this.file.name}`, Math.max(size, count), packedSize)
    claimMemory(count * BYTES_PER_ENTRY)
    const packed = this.file.bytes.read(start, start + packedSize)
    if (packed.length < packedSize) throw new Error('a page is cut short')
    if (crc !== undefined && zlib().crc32(packed) !== crc >>> 0) throw new Error("a page's checksum is wrong")
    return packed
  }

  private unpacked(packed: Buffer, { uncompressed_page_size: size }: PageHeader): Uint8Array {
    return dataPages().decompressPage(packed, size, this.decoder.codec, CODECS)
  }
}

function lookedUp(codes: ArrayLike<number>, dictionary: Values): Values {
  return {
    value: (position) => dictionary.value(codes[position]!),
    doubles() {
      const known = dictionary.doubles()
      if (!known) return undefined
      const doubles = new Float64Array(codes.length)
      for (let at = 0; at < doubles.length; at++) doubles[at] = known[codes[at]!] ?? NaN
      return doubles
    },
  }
}

function missing(): never {
  throw new Error('a value is missing from its page')
}
