/** The colour codes that a program writes when it takes a pipe for a terminal. */
import type { Reporter } from '../../support/reporter.js'
import { Backlog, type ByteStream } from '../byte-stream.js'

const ESCAPE = 0x1b
/** A change of colour; or "erase the rest of the line", which grep and Docker Compose write with it; or tput's reset. */
const COLOR_CODE = /\x1b(?:\[[\d;:]{0,60}[mK]|\(B)/g
const CUT_CODE = /\x1b(?:\[[\d;:]{0,60}|\()?$/
const LONGEST_CODE = 64

export function textWithoutColorCodes(text: string): string {
  return text.replace(COLOR_CODE, '')
}

export function hasColorCodes(bytes: Buffer): boolean {
  return bytes.includes(ESCAPE) && bytes.toString('latin1').search(COLOR_CODE) >= 0
}

export function withoutColorCodes(bytes: Buffer): Buffer {
  return Buffer.from(textWithoutColorCodes(bytes.toString('latin1')), 'latin1')
}

export function colorCodesNote(name: string): string {
  return `${name}: colour codes were dropped (--strict keeps them)`
}

/** A stream's UTF-8 without its colour codes. The stream must not go on filling a target after a read has returned. */
export class ColorlessStream implements ByteStream {
  private readonly backlog = new Backlog()
  /** The start of a code that the last read cut short. */
  private held = ''
  private hasEnded = false
  private hasNoted = false

  constructor(
    private readonly inner: ByteStream,
    private readonly name: string,
    private readonly reporter: Reporter,
  ) {}

  get size(): number | undefined {
    return this.inner.size
  }

  get isPrompt(): boolean {
    return this.inner.isPrompt
  }

  async read(target: Buffer): Promise<number> {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const count = await this.inner.read(target)
      if (this.isClean(target.subarray(0, count))) return count
    }
    return this.backlog.moveTo(target)
  }

  readSync(target: Buffer): number {
    while (this.backlog.isEmpty && !this.hasEnded) {
      const count = this.inner.readSync!(target)
      if (this.isClean(target.subarray(0, count))) return count
    }
    return this.backlog.moveTo(target)
  }

  close(): void {
    this.inner.close()
  }

  /** If the bytes cannot stay as they are, what is left of them goes to the backlog. */
  private isClean(bytes: Buffer): boolean {
    this.hasEnded = bytes.length === 0
    if (this.held === '' && !bytes.includes(ESCAPE)) return true
    const text = this.held + bytes.toString('latin1')
    this.held = this.hasEnded ? '' : (CUT_CODE.exec(text.slice(-LONGEST_CODE))?.[0] ?? '')
    const whole = text.slice(0, text.length - this.held.length)
    const kept = textWithoutColorCodes(whole)
    // Binary data has such codes by chance, and is refused further on.
    if (kept.length < whole.length && !this.hasNoted && !whole.includes('\0\0\0\0')) {
      this.reporter.note(colorCodesNote(this.name))
      this.hasNoted = true
    }
    this.backlog.bytes = Buffer.from(kept, 'latin1')
    return false
  }
}
