/** Undoes the Content-Encoding of a response. */
import type { IncomingMessage } from 'node:http'
import type { Transform } from 'node:stream'
import { errorCode, reasonOf } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import type { Reporter } from '../../support/reporter.js'
import { chunkedStream, chunksOf, type ByteStream } from '../byte-stream.js'
import { zlib } from '../packed/gzip-members.js'
import { PACKINGS } from '../packed/packings.js'

const stream = lazyModule<typeof import('node:stream')>('node:stream')

/** Servers put other words in the header too, such as `identity`, `utf-8` and `aws-chunked`. Those pack nothing. */
const CODINGS = /^((x-)?(gzip|compress)|deflate|br|zstd|dcb|dcz)$/

/** The body as it was before the server packed it. */
export function bodyOf(response: IncomingMessage, name: string, reporter: Reporter): ByteStream {
  const codings = response.headers['content-encoding']?.toLowerCase().split(/\s*,\s*/) ?? []
  const sent: ByteStream = {
    ...chunkedStream(response[Symbol.asyncIterator](), () => {}),
    size: Number(response.headers['content-length']) || undefined,
  }
  return codings
    .filter((coding) => CODINGS.test(coding))
    .reduceRight((packed, coding) => {
      const packing = PACKINGS.find((known) => coding.endsWith(known.name))
      return packing?.open(packed, name, reporter) ?? chunkedStream(unpacked(packed, coding), () => {})
    }, sent)
}

async function* unpacked(packed: ByteStream, coding: string): AsyncGenerator<Uint8Array> {
  const chunks = chunksOf(packed)
  const first = await chunks.next()
  if (first.done) return
  const createUnpacker = unpackerFor(coding, first.value[0]!)
  const all = (async function* () {
    yield first.value
    yield* chunks
  })()
  try {
    // The pipeline hands an error of either side to the loop that reads it.
    yield* stream().pipeline(all, createUnpacker(), () => {})
  } catch (error) {
    if (errorCode(error) === 'ECONNRESET') throw error
    throw new Error(`its ${coding} data is broken (${reasonOf(error)})`, { cause: error })
  }
}

function unpackerFor(coding: string, firstByte: number): () => Transform {
  if (coding === 'br') return zlib().createBrotliDecompress
  // Some servers leave out zlib's header, whose first byte ends in the number of the method, 8.
  if (coding === 'deflate') return (firstByte & 0x0f) === 8 ? zlib().createInflate : zlib().createInflateRaw
  throw new Error(`lazy-json cannot unpack Content-Encoding ${coding}; leave it out of the Accept-Encoding header`)
}
