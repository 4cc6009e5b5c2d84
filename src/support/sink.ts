import { unitAt } from './code-units.js'
import { copyBytes } from './byte-ranges.js'

const CAPACITY = 64 * 1024
/** Up to this length, encoding by hand is quicker than a call into Node. */
const SHORT_TEXT = 64
/** No UTF-16 unit takes more bytes than this. */
const UNIT_BYTES = 3
const NO_CHARACTER = -1
const REPLACEMENT_CHARACTER = 0xfffd
const QUOTE = 0x22
const BACKSLASH = 0x5c

/** Gathers output as UTF-8 and hands it on in blocks. A block is only valid during the call that receives it. */
export class Sink {
  private readonly buffer: Buffer
  private length = 0

  constructor(
    private readonly deliver: (block: Buffer) => void,
    capacity = CAPACITY,
  ) {
    this.buffer = Buffer.allocUnsafe(capacity)
  }

  write(text: string): void {
    const { buffer } = this
    const { length } = text
    if (this.length + UNIT_BYTES * length > buffer.length) {
      this.flush()
      if (UNIT_BYTES * length > buffer.length) return this.deliver(Buffer.from(text))
    }
    this.length = putText(text, buffer, this.length)
  }

  /** Writes a text in which each ASCII character with this code stands twice. */
  writeDoubling(text: string, code: number): void {
    const { length } = text
    if (this.length + UNIT_BYTES * length <= this.buffer.length)
      this.length = encode(text, length, this.buffer, this.length, code)
    else this.write(text.replaceAll(String.fromCharCode(code), '$&$&'))
  }

  /** `code` is that of an ASCII character. */
  writeCharacter(code: number): void {
    if (this.length === this.buffer.length) this.flush()
    this.buffer[this.length++] = code
  }

  writeRepeated(code: number, count: number): void {
    const { buffer, length } = this
    if (length + count > buffer.length) return this.write(String.fromCharCode(code).repeat(count))
    for (let at = 0; at < count; at++) buffer[length + at] = code
    this.length += count
  }

  /** Writes a short text in double quotes, if it is all printable ASCII with no quote or backslash. Says whether it did. */
  tryWriteQuoted(text: string): boolean {
    const { buffer } = this
    const { length } = text
    if (length > SHORT_TEXT || this.length + length + 2 > buffer.length) return false
    let end = this.length
    buffer[end++] = QUOTE
    for (let at = 0; at < length; at++) {
      const code = unitAt(text, at)
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH) return false
      buffer[end++] = code
    }
    buffer[end++] = QUOTE
    this.length = end
    return true
  }

  writeBytes(bytes: Buffer): void {
    this.writeRange(bytes, 0, bytes.length)
  }

  writeRange(bytes: Buffer, start: number, end: number): void {
    if (this.length + end - start > this.buffer.length) {
      this.flush()
      if (end - start > this.buffer.length) return this.deliver(bytes.subarray(start, end))
    }
    copyBytes(bytes, start, end, this.buffer, this.length)
    this.length += end - start
  }

  /** Writes a range that fits, if `stops` has 0 for each of its bytes. Says whether it did. */
  tryWriteRange(bytes: Buffer, start: number, end: number, stops: Uint8Array): boolean {
    const { buffer } = this
    let to = this.length
    if (to + end - start > buffer.length) return false
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!
      if (stops[byte] !== 0) return false
      buffer[to++] = byte
    }
    this.length = to
    return true
  }

  /** Lets `write` put at most `most` bytes straight into a buffer, from `at` on. It returns where it stopped. */
  writeInPlace(most: number, write: (buffer: Buffer, at: number) => number): void {
    if (this.length + most > this.buffer.length) this.flush()
    if (most <= this.buffer.length) this.length = write(this.buffer, this.length)
    else {
      const large = Buffer.allocUnsafe(most)
      this.deliver(large.subarray(0, write(large, 0)))
    }
  }

  flush(): void {
    const { length } = this
    this.length = 0
    if (length > 0) this.deliver(this.buffer.subarray(0, length))
  }
}

/** Writes UTF-8, and returns its end. The buffer must have room for three bytes for each UTF-16 unit. */
export function putText(text: string, buffer: Buffer, at: number): number {
  const { length } = text
  return length <= SHORT_TEXT ? encode(text, length, buffer, at, NO_CHARACTER) : at + buffer.write(text, at)
}

/** Writes UTF-8 as Node would, but the character `doubled` twice. Returns its end. */
function encode(text: string, length: number, buffer: Buffer, end: number, doubled: number): number {
  for (let at = 0; at < length; at++) {
    let code = unitAt(text, at)
    if (code < 0x80) {
      buffer[end++] = code
      if (code === doubled) buffer[end++] = code
      continue
    }
    if (code >= 0xd800 && code < 0xe000) {
      const low = code < 0xdc00 && at + 1 < length ? unitAt(text, at + 1) - 0xdc00 : -1
      const isPair = low >= 0 && low < 0x400
      code = isPair ? 0x10000 + ((code - 0xd800) << 10) + low : REPLACEMENT_CHARACTER
      if (isPair) at++
    }
    if (code < 0x800) buffer[end++] = 0xc0 | (code >> 6)
    else {
      if (code < 0x10000) buffer[end++] = 0xe0 | (code >> 12)
      else {
        buffer[end++] = 0xf0 | (code >> 18)
        buffer[end++] = 0x80 | ((code >> 12) & 0x3f)
      }
      buffer[end++] = 0x80 | ((code >> 6) & 0x3f)
    }
    buffer[end++] = 0x80 | (code & 0x3f)
  }
  return end
}

class TextCollector {
  text = ''
  readonly sink = new Sink((block) => (this.text += block.toString()), CAPACITY / 4)
}

/** One that is not in use, since most texts are so short that making a buffer would be the larger part of the work. */
let idleCollector: TextCollector | undefined

/** Everything that `produce` writes, as one string. */
export function collectText(produce: (sink: Sink) => void): string {
  const collector = idleCollector ?? new TextCollector()
  idleCollector = undefined
  produce(collector.sink)
  collector.sink.flush()
  const { text } = collector
  collector.text = ''
  idleCollector = collector
  return text
}

export function collectBytes(produce: (sink: Sink) => void): Buffer {
  const blocks: Buffer[] = []
  const sink = new Sink((block) => blocks.push(Buffer.from(block)))
  produce(sink)
  sink.flush()
  return Buffer.concat(blocks)
}
