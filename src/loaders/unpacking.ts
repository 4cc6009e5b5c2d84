/** From a source's bytes to what they hold: through any packings and archives, to a text or a binary format. */
import { memoryStream, type ByteStream, type UnpackedStream } from '../sources/byte-stream.js'
import { ByteWindow } from '../sources/byte-window.js'
import { PACKINGS, SIGNATURE_BYTES, ZIP_SIGNATURE } from '../sources/packed/packings.js'
import { PeekedStream, type Fillable } from '../sources/peeked-stream.js'
import { seekableBuffer, type SeekableBytes } from '../sources/seekable.js'
import type { Source } from '../sources/source.js'
import { InputError } from '../support/errors.js'
import type { Reporter } from '../support/reporter.js'
import { contentOfZip } from './detection/zip-content.js' // deferred
import type { Format } from './format.js'
import { allFormats } from './formats.js'

/** Such as a Parquet file in gzip in a zip. An archive can be made to hold itself. */
const MOST_LAYERS = 4
/** No signature starts so or has a line break, so a short record in an open pipe need not wait for more bytes. */
const IS_TEXT = /^[[{"\d\s]|\n/

export class Unpacked {
  /** The innermost stream so far. Closing it closes the source. */
  stream: ByteStream
  /** The name of the innermost file, if it was taken from an archive. */
  fileName: string | undefined
  /** Set if the content is no text. */
  binary: { readonly format: Format; readonly bytes: SeekableBytes } | undefined
  /** From the outermost inwards. */
  private readonly layers: { readonly packing: string; readonly stream: UnpackedStream }[] = []

  constructor(
    private readonly source: Source,
    raw: ByteStream,
  ) {
    this.stream = raw
  }

  get isPacked(): boolean {
    return this.layers.length > 0
  }

  /** The name of a packing that new content cannot be put back into. */
  get readOnlyPacking(): string | undefined {
    return this.layers.find(({ stream }) => !stream.repack)?.packing
  }

  /** Yields what must be filled before it can go on. `keepsAll` is needed for `repack`. */
  *open(reporter: Reporter, keepsAll: boolean | undefined): Generator<Fillable, void, void> {
    const { name } = this.source
    let { member } = this.source
    while (this.layers.length <= MOST_LAYERS) {
      const head = yield* this.peek()
      const packing = PACKINGS.find(({ signature }) => signature.test(head))
      if (packing) {
        this.addLayer(packing.name, packing.open(this.stream, name, reporter, keepsAll))
        continue
      }
      let format = allFormats().find(({ binary }) => binary?.signature.test(head))
      if (ZIP_SIGNATURE.test(head)) {
        const outer = this.stream
        const content = contentOfZip(yield* this.seekable(), this.source, member, reporter, () => outer.close())
        if ('stream' in content) {
          this.addLayer('zip', content.stream)
          this.fileName = content.fileName
          member = content.innerMember
          continue
        }
        format = content.format
      }
      if (member !== undefined)
        throw new InputError(`cannot read ${name}: what stands before /${member} is no folder or zip`)
      if (format) this.binary = { format, bytes: yield* this.seekable() }
      return
    }
    throw new InputError(`${name} is packed more than ${MOST_LAYERS} times over, which is the limit`)
  }

  /** New content, packed as the source was. Without a way to do that, the content stays bare. */
  repack(content: Buffer): Buffer {
    if (this.readOnlyPacking !== undefined) return content
    return this.layers.reduceRight((inner, { stream }) => stream.repack!(inner), content)
  }

  /** Throws an `InputError` if this many bytes of the content are too many to hold at once. */
  checkHeld(count: number): void {
    this.layers.at(-1)?.stream.checkHeld?.(count)
  }

  private addLayer(packing: string, stream: UnpackedStream): void {
    this.layers.push({ packing, stream })
    this.stream = stream
  }

  /** The first bytes, as Latin-1. */
  private *peek(): Generator<Fillable, string, void> {
    const peeked = (this.stream = new PeekedStream(this.stream))
    const head = (): string => peeked.head.toString('latin1', 0, SIGNATURE_BYTES)
    while (!peeked.ended && peeked.head.length < SIGNATURE_BYTES && !IS_TEXT.test(head())) yield peeked
    return head()
  }

  /** A file is read where it lies. Anything else is first read to its end. */
  private *seekable(): Generator<Fillable, SeekableBytes, void> {
    const outer = this.stream
    if (outer.seekable) return outer.seekable
    const window = new ByteWindow(outer, this.source.name, true)
    while (!window.ended) {
      yield window
      this.checkHeld(window.all.length)
    }
    this.stream = { ...memoryStream(window.all), close: () => outer.close() }
    return seekableBuffer(window.all)
  }
}
