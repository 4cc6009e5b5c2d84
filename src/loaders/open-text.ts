/** From a source's unpacked bytes to the text that a loader is given. */
import type { ByteStream } from '../sources/byte-stream.js'
import { ColorlessStream } from '../sources/encoding/color-codes.js'
import type { DecodeOptions } from '../sources/encoding/decoder.js'
import { byteOrderMark } from '../sources/encoding/encodings.js'
import { STDIN, type Source } from '../sources/source.js'
import { TextStream } from '../sources/encoding/text-stream.js'
import type { Reporter } from '../support/reporter.js'
import { refuseKnownBinary, seemsBinary } from './detection/binary.js'

const HEAD_BYTES = 512

export interface OpenText {
  readonly stream: ByteStream
  /** The part of it that knows how to encode new text. */
  readonly decoded: TextStream
}

/** A binary file that no format reads is refused at the first read. What comes down a pipe loses its colour codes, unless it is `strict`. */
export function openText(
  source: Source,
  raw: ByteStream,
  options: DecodeOptions & { readonly isPacked?: boolean },
  reporter: Reporter,
): OpenText {
  const { name } = source
  const isPiped = source === STDIN || (!raw.isPrompt && !source.isRemote)
  const dropsColors = isPiped && !options.strict
  let isBinary: boolean | undefined
  const inspect = (target: Buffer, count: number): number => {
    if (isBinary !== undefined) return count
    const head = target.subarray(0, count)
    refuseKnownBinary(head, name)
    const text = head.toString('latin1', 0, HEAD_BYTES)
    isBinary = seemsBinary(text) && !byteOrderMark(head) && !options.encoding
    return count
  }
  const inspected: ByteStream = {
    get size() {
      return raw.size
    },
    get charset() {
      return raw.charset
    },
    // A prompt stream is read ahead, into the place that dropping colours needs. Unpacking gains nothing by it.
    isPrompt: raw.isPrompt && !dropsColors && !options.isPacked,
    read: async (target) => inspect(target, await raw.read(target)),
    readSync: raw.readSync && ((target) => inspect(target, raw.readSync!(target))),
    close: () => raw.close(),
  }
  // Of binary data, a remark on its encoding or its colours would mislead.
  const textReporter: Reporter = {
    note: (message) => !isBinary && reporter.note(message),
    warn: (message) => !isBinary && reporter.warn(message),
    progress: (...progress) => reporter.progress(...progress),
  }
  const decoded = new TextStream(inspected, name, options, textReporter)
  return { stream: dropsColors ? new ColorlessStream(decoded, name, textReporter) : decoded, decoded }
}
