/** From the bytes of any encoding to UTF-8 with no byte-order mark, and back. */
import { isAscii, isUtf8 } from 'node:buffer'
import { InputError, OutputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { counted, quoted } from '../../support/words.js'
import { likeliestCodePage } from './code-pages.js' // deferred
import {
  byteOrderMark,
  iconv,
  isInXmlDeclaration,
  knownEncoding,
  namedEncoding,
  unmarkedUtf16,
  UTF8,
  WESTERN,
  xmlEncodingName,
} from './encodings.js'
import { encoderLike, type Encode } from './respellings.js'
import { mendStrays, restoreStrays, sequenceLength, surveyUtf8, type Stray } from './stray-bytes.js'

export interface DecodeOptions {
  readonly encoding?: string
  /** Guess nothing: bytes that are not UTF-8 are an error. */
  readonly strict?: boolean
  /** UTF-16 and UTF-32 are errors, unless `encoding` names one. */
  readonly refusesWide?: boolean
  /** Remember what `encode` needs. */
  readonly keepsText?: boolean
}

const NOTHING: Buffer = Buffer.alloc(0)

/** Servers put these charsets on any file, so the bytes are judged as if there were none. */
const BLANKET_CHARSET = /^(utf-?8|(us-)?ascii|binary)$/
/** HTTP's old default, which is still put on UTF-8 too. Browsers read it as Windows-1252. */
const LATIN1_CHARSET = /^(iso[-_]?8859-1|latin-?1)$/

export class Decoder {
  encoding = UTF8
  mark = NOTHING
  private isSniffed = false
  /** The start of a sequence, or of a mark, that the last chunk cut short. */
  private held = NOTHING
  private transcoder: { write(bytes: Buffer): string; end(): string | undefined } | undefined
  /** The first half of a surrogate pair that the last chunk cut in two. */
  private halfPair = ''
  private hasSeenUtf8 = false
  private hasNotedStrays = false
  private isLossy = false
  /** What the server says that the text is, should it not be UTF-8. */
  private fallback: string | undefined
  private produced = 0
  private readonly strays: Stray[] = []
  /** The bytes that the transcoder was given, if the text is kept. */
  private readonly transcoded: Buffer[] = []
  private encoder: Encode | undefined

  constructor(
    private readonly name: string,
    private readonly options: DecodeOptions,
    private readonly reporter: Reporter,
    private readonly charset: () => string | undefined = () => undefined,
  ) {}

  /** Whether the bytes so far were the text as they stood. */
  get isBare(): boolean {
    return this.encoding === UTF8 && this.mark.length === 0 && !this.hasNotedStrays
  }

  /** The UTF-8 for one more chunk. Where nothing changes it is a part of `chunk` itself. */
  push(chunk: Buffer, isLast: boolean): Buffer {
    let bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk
    this.held = NOTHING
    if (!this.isSniffed) {
      const mayBeWide = bytes.length === 1 || bytes.some((byte) => byte === 0 || byte >= 0xef)
      if (!isLast && ((bytes.length < 4 && mayBeWide) || isInXmlDeclaration(bytes))) return this.hold(bytes, 0)
      bytes = this.sniff(bytes)
    }
    if (!this.transcoder) bytes = this.checked(isLast ? bytes : this.hold(bytes, wholeSequences(bytes)))
    if (this.transcoder) {
      if (this.options.keepsText) this.transcoded.push(Buffer.from(bytes))
      let text = this.halfPair + this.transcoder.write(bytes) + ((isLast && this.transcoder.end()) || '')
      this.halfPair = !isLast && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : ''
      if (this.halfPair) text = text.slice(0, -1)
      if (text.includes('\ufffd') || !text.isWellFormed()) this.noteLoss()
      bytes = Buffer.from(text)
    }
    this.produced += bytes.length
    return bytes
  }

  /** Moves the held bytes to the front of `target` if they leave room, so that the next chunk needs no joining. */
  giveHeldTo(target: Buffer): number {
    if (this.held.length >= target.length) return 0
    const count = this.held.copy(target)
    this.held = NOTHING
    return count
  }

  /** `after` as the input was encoded. `before` is what this decoder gave. */
  encode(before: Buffer, after: Buffer): Buffer {
    let bytes = this.strays.length > 0 ? restoreStrays(before, after, this.strays) : after
    if (this.encoding !== UTF8) {
      if (this.isLossy) {
        throw new OutputError(`${this.name} has bytes that are not ${this.encoding}, and writing it would lose them`, {
          hint: 'name its encoding with --encoding',
        })
      }
      const text = after.toString()
      this.encoder ??= encoderLike(Buffer.concat(this.transcoded), this.encoding)
      bytes = this.encoder(text)
      if (this.decoded(bytes) !== text) {
        const lost = [...new Set(text)].find(
          (character) => this.decoded(iconv().encode(character, this.encoding)) !== character,
        )
        throw new OutputError(
          `${this.name} is encoded as ${this.encoding}, which cannot hold ${quoted(lost ?? text)}`,
          {
            hint: 'convert the file to UTF-8 first',
          },
        )
      }
    }
    return this.mark.length > 0 ? Buffer.concat([this.mark, bytes]) : bytes
  }

  private decoded(bytes: Buffer): string {
    return iconv().decode(bytes, this.encoding, { stripBOM: false })
  }

  private hold(bytes: Buffer, from: number): Buffer {
    if (from < bytes.length) this.held = Buffer.from(bytes.subarray(from))
    return bytes.subarray(0, from)
  }

  private sniff(head: Buffer): Buffer {
    this.isSniffed = true
    const marked = byteOrderMark(head)
    const { encoding } = this.options
    const named = encoding !== undefined ? namedEncoding(encoding) : marked ? undefined : this.statedEncoding(head)
    if (this.options.refusesWide && named === undefined && marked && marked.encoding !== UTF8) {
      throw new InputError(`${this.name} is ${marked.encoding}, and its format allows only UTF-8`, {
        hint: 'leave out --strict to read it',
      })
    }
    this.mark = marked?.mark ?? NOTHING
    this.hasSeenUtf8 = marked !== undefined || named !== undefined
    this.use(marked?.encoding ?? named ?? (this.options.strict ? undefined : unmarkedUtf16(head)) ?? UTF8)
    return head.subarray(this.mark.length)
  }

  /** What the server, or else the text itself, says that its encoding is. */
  private statedEncoding(head: Buffer): string | undefined {
    const served = this.servedEncoding(head)
    const name = served === undefined ? xmlEncodingName(head) : undefined
    if (name === undefined) return served
    const declared = knownEncoding(name)
    if (!declared) this.reporter.note(`${this.name}: the declared encoding ${quoted(name)} is unknown, and was ignored`)
    // Editors leave UTF-8 declared whatever they save, so those bytes are judged as if nothing were.
    return declared === UTF8 ? undefined : declared
  }

  /** The encoding that the server's charset settles, if it does. */
  private servedEncoding(head: Buffer): string | undefined {
    const charset = this.charset()
    if (charset === undefined || BLANKET_CHARSET.test(charset)) return undefined
    if (LATIN1_CHARSET.test(charset)) {
      this.fallback = WESTERN
      return undefined
    }
    const encoding = (charset === 'utf-16' ? unmarkedUtf16(head) : undefined) ?? knownEncoding(charset)
    if (!encoding) this.reporter.note(`${this.name}: the charset ${quoted(charset)} is unknown, and was ignored`)
    return encoding
  }

  private use(encoding: string): void {
    this.encoding = encoding
    if (encoding !== UTF8) this.transcoder = iconv().getDecoder(encoding, { stripBOM: false })
  }

  /** UTF-8, mended if it has a few stray bytes. Text of another encoding is left for a transcoder. */
  private checked(bytes: Buffer): Buffer {
    if (!this.hasSeenUtf8 && isAscii(bytes)) return bytes
    if (isUtf8(bytes)) {
      this.hasSeenUtf8 = true
      return bytes
    }
    if (this.fallback && !this.hasSeenUtf8) return this.switchTo(this.fallback, bytes)
    const { invalid, sequences } = surveyUtf8(bytes)
    const offset = this.mark.length + this.produced + invalid[0]!
    if (this.options.strict) {
      throw new InputError(`${this.name}: the byte at offset ${offset} is not UTF-8`, {
        hint: 'name the encoding with --encoding',
      })
    }
    // Double-byte text forms a valid sequence now and then, but its other bytes are not lone ones.
    const hasRuns = invalid.some((at) => bytes[at - 1]! >= 0x80 || bytes[at + 1]! >= 0x80)
    if (this.hasSeenUtf8 || sequences >= (hasRuns ? 4 : 1) * invalid.length) {
      if (!this.hasNotedStrays) {
        const strays = counted(invalid.length, 'byte is not UTF-8 and was', 'bytes are not UTF-8 and were')
        this.reporter.note(`${this.name}: ${strays} read as ${WESTERN}, from offset ${offset} (--encoding overrides)`)
      }
      this.hasSeenUtf8 = this.hasNotedStrays = true
      return mendStrays(bytes, invalid, this.produced, this.options.keepsText ? this.strays : [])
    }
    const guess = likeliestCodePage(bytes.subarray(Math.max(0, invalid[0]! - 30)))
    if (!bytes.includes(0)) this.reporter.note(`${this.name} is not UTF-8; read as ${guess} (--encoding overrides)`)
    return this.switchTo(guess, bytes)
  }

  /** Returns all that the new transcoder has to read: `bytes`, and those held back from them. */
  private switchTo(encoding: string, bytes: Buffer): Buffer {
    this.use(encoding)
    const rest = Buffer.concat([bytes, this.held])
    this.held = NOTHING
    return rest
  }

  private noteLoss(): void {
    if (!this.isLossy)
      this.reporter.warn(`${this.name}: some bytes are not ${this.encoding}, and show as \ufffd (try --encoding)`)
    this.isLossy = true
  }
}

/** The length of the bytes without a last UTF-8 sequence that is cut short. */
function wholeSequences(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at]! >= 0x80; at--) {
    if (bytes[at]! >= 0xc0) return at + sequenceLength(bytes[at]!) > bytes.length ? at : bytes.length
  }
  return bytes.length
}
