/**
 * hyparquet decodes the footer and the pages. Its own reader is asynchronous, rounds decimals and times, and reorders
 * keys, so the steps from a page to exact values are taken in this folder.
 */
import type { CompressionCodec } from 'hyparquet'
import { zlib } from '../../sources/packed/gzip-members.js'
import { unpackZstdBlock } from '../../sources/packed/zstd.js'
import { lazyModule } from '../../support/package.js'

export const footers = lazyModule<typeof import('hyparquet/src/metadata.js')>('hyparquet/src/metadata.js')
export const pageHeaders = lazyModule<typeof import('hyparquet/src/column.js')>('hyparquet/src/column.js')
export const dataPages = lazyModule<typeof import('hyparquet/src/datapage.js')>('hyparquet/src/datapage.js')
export const plainValues = lazyModule<typeof import('hyparquet/src/plain.js')>('hyparquet/src/plain.js')
export const runs = lazyModule<typeof import('hyparquet/src/encoding.js')>('hyparquet/src/encoding.js')
export const conversions = lazyModule<typeof import('hyparquet/src/convert.js')>('hyparquet/src/convert.js')
const snappy = lazyModule<typeof import('hysnappy')>('hysnappy')
const lz4 = lazyModule<typeof import('hyparquet-compressors')>('hyparquet-compressors')

type Codec = (packed: Uint8Array, size: number) => Uint8Array

let unsnappy: Codec | undefined

export const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  SNAPPY: (packed, size) => (unsnappy ??= snappy().snappyUncompressor())(packed, size),
  GZIP: (packed, size) => zlib().gunzipSync(packed, { maxOutputLength: size || 1 }),
  BROTLI: (packed, size) => zlib().brotliDecompressSync(packed, { maxOutputLength: size || 1 }),
  ZSTD: unpackZstdBlock,
  LZ4: (packed, size) => lz4().decompressLz4(packed, size),
  LZ4_RAW: (packed, size) => lz4().decompressLz4Raw(packed, size),
}
