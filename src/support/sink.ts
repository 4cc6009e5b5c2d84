const CAPACITY = 64 * 1024
const SHORT_TEXT = 32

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
    if (this.length + 3 * text.length > buffer.length) {
      this.flush()
      if (3 * text.length > buffer.length) return this.deliver(Buffer.from(text))
    }
    // Copying short ASCII by hand is several times quicker than a call into Node.
    if (text.length <= SHORT_TEXT) {
      let at = 0
      for (let code; at < text.length && (code = text.charCodeAt(at)) < 0x80; at++) buffer[this.length + at] = code
      if (at === text.length) {
        this.length += at
        return
      }
    }
    this.length += buffer.write(text, this.length)
  }

  writeBytes(bytes: Buffer): void {
    if (this.length + bytes.length > this.buffer.length) {
      this.flush()
      if (bytes.length > this.buffer.length) return this.deliver(bytes)
    }
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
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

/** Everything that `produce` writes, as one string. */
export function collectText(produce: (sink: Sink) => void): string {
  let text = ''
  const sink = new Sink((block) => (text += block.toString()), 1024)
  produce(sink)
  sink.flush()
  return text
}

export function collectBytes(produce: (sink: Sink) => void): Buffer {
  const blocks: Buffer[] = []
  const sink = new Sink((block) => blocks.push(Buffer.from(block)))
  produce(sink)
  sink.flush()
  return Buffer.concat(blocks)
}
