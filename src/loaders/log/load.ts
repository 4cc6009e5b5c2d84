/** A log: a record for each line. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { colorCodesNote, hasColorCodes, withoutColorCodes } from '../../sources/encoding/color-codes.js'
import { InputError } from '../../support/errors.js'
import { counted } from '../../support/words.js'
import { dictFromEntries, dictOf, KeyList } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { nonFiniteNote } from '../json/errors.js'
import { MORE, type Document, type LoadContext, type Loading } from '../loader.js'
import { CriJoiner, opensAsCri, type JoinedLine } from './cri.js'
import { EVENT_FIELD, EventReader, type Line } from './events.js'
import { openingBrace, readObjectLines, type ObjectLine } from './json-lines.js'
import { parseLogfmt, parsePrefixedLogfmt, type Pairs } from './logfmt.js'

const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
const COLON = 0x3a
const EQUALS = 0x3d
/** Records are handed on after about this many bytes, so that few are alive at once. */
const BATCH_BYTES = 128 * 1024
/** The colon of an event's field is within this many bytes. */
const FIELD_BYTES = 'event:'.length

export function* loadLog(window: ByteWindow, context: LoadContext): Loading {
  const reader = new LogReader(context)
  try {
    for (let searched = 0; ;) {
      const { bytes, ended } = window
      const end = endOfWholeLines(bytes, searched) || (ended ? bytes.length : 0)
      searched = end > 0 ? 0 : Math.max(0, bytes.length - 1)
      if (end === 0 && !ended) {
        yield MORE
        continue
      }
      const documents = end > 0 ? reader.read(bytes.subarray(0, end)) : reader.finish()
      window.release(end)
      if (documents.length > 0) yield documents
      if (reader.refusal) throw reader.refusal
      if (end === 0) return
    }
  } finally {
    reader.warnOfPlainLines()
  }
}

/** Past a line end near `BATCH_BYTES`; 0 if no line is whole. None ends before `searched`. */
function endOfWholeLines(bytes: Buffer, searched: number): number {
  const fresh = bytes.subarray(searched)
  const near = (byte: number, text: Buffer): number => text.lastIndexOf(byte, BATCH_BYTES) + 1 || text.indexOf(byte) + 1
  // A carriage return that comes last may be half of a line end.
  const end = near(LF, fresh) || near(CR, fresh.subarray(0, -1))
  return end && searched + end
}

/** A line's bytes without the space around them. `brace` is -1 unless the line may end in a JSON object. */
interface LineSpan extends ObjectLine {
  readonly lineStart: number
  readonly lineEnd: number
}

class LogReader {
  /** Under `--strict`, the error for the first plain line. No record after that line is given. */
  refusal: InputError | undefined
  private lineCount = 0
  private documents: Document[] = []
  private plainCount = 0
  private firstPlainLine = 0
  /** Those of the last logfmt record, which the next one probably shares. */
  private keys = new KeyList([])
  private readonly said = new Set<'colors' | 'repeat' | 'nonFinite'>()
  private readonly joiner = new CriJoiner()
  private isCri = false
  private readonly events = new EventReader({
    record: (value, line) => this.add(value, line),
    other: (line) => this.addPlain(line),
  })

  constructor(private readonly context: LoadContext) {}

  /** `given` are whole lines. */
  read(given: Buffer): Document[] {
    const bytes = this.cleaned(given)
    const lines = linesOf(bytes)
    const firstLine = this.lineCount + 1
    this.lineCount += lines.length
    this.isCri ||= opensAsCri(bytes)
    const hasParts = this.isCri && (this.joiner.isHolding || bytes.includes(' P'))
    this.readLines(bytes, lines, firstLine, hasParts)
    return this.takeDocuments()
  }

  private readJoined({ bytes, line }: JoinedLine): void {
    this.readLines(bytes, linesOf(bytes), line, false)
  }

  private readLines(bytes: Buffer, lines: readonly LineSpan[], firstLine: number, hasParts: boolean): void {
    const objectLines = lines.filter(({ brace }) => brace >= 0)
    const { records, repeating, nonFinite } = readObjectLines(bytes, objectLines, !this.context.strict)
    let taken = 0
    let line = firstLine - 1
    for (const span of lines) {
      line++
      const record = span.brace >= 0 ? records[taken++] : undefined
      const joined = hasParts ? this.joiner.take(bytes.subarray(span.lineStart, span.lineEnd), line) : undefined
      if (joined === 'held') continue
      if (joined) this.readJoined(joined)
      else if (span.start === span.end) this.events.endEvent()
      else if (record === undefined) this.readText({ text: bytes.toString('utf8', span.lineStart, span.lineEnd), line })
      else {
        if (this.events.isHolding) this.events.flush()
        if (span === repeating) this.warnOfRepeat(line)
        if (span === nonFinite && this.isFirst('nonFinite'))
          this.context.reporter.note(nonFiniteNote(this.context.name, line))
        this.add(record, line)
      }
    }
  }

  finish(): Document[] {
    for (const joined of this.joiner.unfinished()) {
      this.context.reporter.warn(`${this.context.name}:${joined.line}: the log ends before the last part of this line`)
      this.readJoined(joined)
    }
    this.events.flush()
    return this.takeDocuments()
  }

  warnOfPlainLines(): void {
    if (this.plainCount === 0) return
    const { name, reporter } = this.context
    const lines = counted(
      this.plainCount,
      'line holds no record and was read as a string',
      'lines hold no record and were read as strings',
    )
    reporter.warn(`${name}: ${lines}; the first is line ${this.firstPlainLine} (--strict refuses them)`)
  }

  /** Without colour codes, and with a line feed for each lone carriage return. */
  private cleaned(bytes: Buffer): Buffer {
    const { name, reporter, strict } = this.context
    if (!strict && hasColorCodes(bytes)) {
      if (this.isFirst('colors')) reporter.note(colorCodesNote(name))
      bytes = withoutColorCodes(bytes)
    }
    let at = bytes.indexOf(CR)
    while (at >= 0 && bytes[at + 1] === LF) at = bytes.indexOf(CR, at + 1)
    return at < 0 ? bytes : Buffer.from(bytes.toString('latin1').replace(/\r+\n|\r/g, '\n'), 'latin1')
  }

  private readText(line: Line): void {
    if (EVENT_FIELD.test(line.text)) return this.events.take(line)
    this.events.flush()
    const isTyped = !this.context.strings
    const pairs = parseLogfmt(line.text.trim(), isTyped) ?? parsePrefixedLogfmt(line.text, isTyped)
    if (pairs) this.add(this.recordOf(pairs, line.line), line.line)
    else this.addPlain(line)
  }

  private recordOf({ keys, values }: Pairs, line: number): Value {
    const { names } = this.keys
    if (keys.length === names.length && keys.every((key, at) => key === names[at])) return dictOf(this.keys, values)
    const record = dictFromEntries(keys.map((key, at) => [key, values[at]!]))
    if (record.size < keys.length) this.warnOfRepeat(line)
    else this.keys = new KeyList(keys)
    return record
  }

  private addPlain({ text, line }: Line): void {
    if (this.context.strict) {
      const place = { source: this.context.name, line }
      const hint = 'leave out --strict to read it as a string'
      this.refusal ??= new InputError('this line is no JSON object, logfmt or event', { place, hint })
    } else if (this.plainCount++ === 0) this.firstPlainLine = line
    this.add(text, line)
  }

  private add(value: Value, line: number): void {
    if (!this.refusal) this.documents.push({ value, line })
  }

  private takeDocuments(): Document[] {
    const { documents } = this
    this.documents = []
    return documents
  }

  private warnOfRepeat(line: number): void {
    const { reporter } = this.context
    if (reporter.repeatedKey) reporter.repeatedKey(undefined, { line, column: 1 })
    else if (this.isFirst('repeat')) reporter.warn(`${this.context.name}:${line}: duplicate key; the last one wins`)
  }

  private isFirst(remark: 'colors' | 'repeat' | 'nonFinite'): boolean {
    return !this.said.has(remark) && Boolean(this.said.add(remark))
  }
}

function linesOf(bytes: Buffer): LineSpan[] {
  const lines: LineSpan[] = []
  for (let lineStart = 0, next; lineStart < bytes.length; lineStart = next) {
    next = bytes.indexOf(LF, lineStart) + 1 || bytes.length + 1
    const lineEnd = bytes[next - 2] === CR ? next - 2 : next - 1
    let [start, end] = [lineStart, lineEnd]
    while (start < end && bytes[start]! <= SPACE) start++
    while (end > start && bytes[end - 1]! <= SPACE) end--
    const brace = start < end ? openingBrace(bytes, start, end) : -1
    const isObject = brace >= 0 && !isPartOfOther(bytes, lineStart, brace, end)
    lines.push({ lineStart, lineEnd, start, brace: isObject ? brace : -1, end })
  }
  return lines
}

/** Whether the object at `brace` is an event's field, or the value of a logfmt pair. */
function isPartOfOther(bytes: Buffer, start: number, brace: number, end: number): boolean {
  if (brace > start && bytes[brace - 1] === EQUALS) {
    const text = bytes.toString('utf8', start, end)
    // Behind a prefix, `body={…}` alone is JSON behind a longer prefix.
    return parseLogfmt(text.trim()) !== undefined || (parsePrefixedLogfmt(text)?.keys.length ?? 0) > 2
  }
  for (let at = start; at < Math.min(brace, start + FIELD_BYTES); at++) {
    if (bytes[at] === COLON) return EVENT_FIELD.test(bytes.toString('latin1', start, at + 1))
  }
  return false
}
