/** JSON: one value, several in a row, or a log with one on each line. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInBytes } from '../../support/place.js'
import { counted, quoted } from '../../support/words.js'
import { startWithin } from '../../syntax/source-text.js'
import { JsonScanner, ROOT_WORDS, type Fault, type ScanOptions } from '../../tree/json/scanner.js'
import { unfinishedDocument } from '../../tree/json/unfinished.js' // deferred
import { Cursor } from '../../tree/json/views.js'
import type { FieldTree } from '../../tree/json/wanted-fields.js'
import { isContainer } from '../../tree/value.js'
import { MORE, type Document, type LoadContext, type Loading } from '../loader.js'
import { offersSoFar } from '../so-far.js'
import { jsonError, nonFiniteNote } from './errors.js'
import type { IndexedText } from '../../tree/json/index-format.js'
import { fieldTreeOf, recordRows } from './rows.js' // deferred
import { reportRepeats } from './repeats.js' // deferred
import { JsonSyntax } from './syntax.js'

/** `start` and `end` are offsets into the whole input. */
export interface JsonDocument extends Document {
  readonly start: number
  readonly end: number
  readonly lastLine: number
  /** Whether this is a line of a log that is not JSON, taken as a string. */
  readonly isPlainLine: boolean
}

const LF = 0x0a
const CR = 0x0d
/** RFC 7464 puts this before each record of a sequence. */
export const RECORD_SEPARATOR = 0x1e
/** A stream's fields are noted from this many records on. A shorter one is done before the code for that is loaded. */
const LEAST_FOR_COLUMNS = 256
/** The few records between two plain lines of a log are quicker one by one. */
const LEAST_IN_BATCH = 16
const EXCERPT_BYTES = 1024
/** What may stand before a record: the byte-order mark of a file that `cat` joined on. */
const RECORD_LEAD = /^\ufeff(?=\{)/
const PREFIXED_RECORD = /^[^{]+\{\s*".*\}\s*$/

export function* loadJson(window: ByteWindow, context: LoadContext): Loading<JsonDocument> {
  const reader = new JsonReader(window, context)
  if (yield* reader.opensSequence()) return yield* reader.readRecords()
  if (context.strict) return yield* reader.readOnlyValue()
  if (context.isGuessed && (yield* reader.readFirstRecord())) return yield* reader.readLog()
  yield* reader.readValues({ lenient: true, nonFinite: true })
}

export function* loadNdjson(window: ByteWindow, context: LoadContext): Loading<JsonDocument> {
  const reader = new JsonReader(window, context)
  if (yield* reader.opensSequence()) return yield* reader.readRecords()
  yield* context.strict ? reader.readLines() : reader.readLog()
}

/** RFC 8259 values in a row, as jq reads them. */
export function loadJsonSequence(window: ByteWindow, context: LoadContext): Loading<JsonDocument> {
  return new JsonReader(window, context).readValues({})
}

interface Batch {
  readonly documents: JsonDocument[]
  /** What ended the batch, if it was not the end of the bytes. The window has not moved. */
  readonly fault: Fault | undefined
}

type Reading<Result> = Generator<typeof MORE, Result, void>

class JsonReader {
  /** The line on which the window starts. */
  private line = 1
  /** The bytes that were released last, for an error on the line where they end. */
  private released: Buffer = Buffer.alloc(0)
  /** Whether records follow separators, which are then read as spaces. */
  private isSequence = false
  private documentCount = 0
  private fields: FieldTree | undefined
  private hasWarnedOfRepeat = false
  private hasNotedNonFinite = false
  private wasAskedSoFar = false

  constructor(
    private readonly window: ByteWindow,
    private readonly context: LoadContext,
  ) {}

  *opensSequence(): Reading<boolean> {
    yield* this.find(0, () => true)
    return (this.isSequence = this.window.bytes[0] === RECORD_SEPARATOR)
  }

  /** A sequence's record that is cut off is read as a plain line, unless that is refused. */
  readRecords(): Loading<JsonDocument> {
    return this.context.strict ? this.readValues({}) : this.readLog()
  }

  *readValues(options: ScanOptions): Loading<JsonDocument> {
    for (;;) {
      const { documents, fault } = yield* this.scan(options)
      if (documents.length > 0) yield documents
      if (fault) throw this.error(fault)
      if (documents.length === 0) return
      this.releaseThrough(documents.at(-1)!)
    }
  }

  /** One value on each line, and nothing else. */
  *readLines(): Loading<JsonDocument> {
    for (const batch of this.readValues({ lines: true })) {
      const spread = batch === MORE ? undefined : batch.find(({ line, lastLine }) => lastLine > line)
      if (batch === MORE || !spread) {
        yield batch
        continue
      }
      yield batch.slice(0, batch.indexOf(spread))
      const { bytes, offset } = this.window
      const place = placeInBytes(this.context.name, bytes, spread.start - offset, this.line)
      throw new InputError('invalid NDJSON: this record goes on past the end of its line', { place })
    }
  }

  *readOnlyValue(): Loading<JsonDocument> {
    const { documents, fault } = yield* this.scan({ one: true })
    const only = documents[0]
    const end = this.window.bytes.length
    if (!only) throw this.error(fault ?? { kind: 'cut-off', at: end, openAt: end })
    const extra = yield* this.find(only.end - this.window.offset, (byte) => !isBlank(byte))
    if (extra < this.window.bytes.length) throw this.error({ kind: 'extra-text', at: extra, openAt: 0 })
    yield documents
  }

  /** Reads one value. If that is a container alone on its line, what follows is taken for a log. */
  *readFirstRecord(): Generator<JsonDocument[] | typeof MORE, boolean, void> {
    const { documents, fault } = yield* this.scan({ lenient: true, one: true, nonFinite: true })
    if (fault) throw this.error(fault)
    const first = documents[0]
    if (!first) return false
    yield documents
    const next = yield* this.find(first.end - this.window.offset, (byte) => byte !== 0x20 && byte !== 0x09)
    const endsLine = isLineBreak(this.window.bytes[next])
    this.releaseThrough(first)
    return first.lastLine === first.line && endsLine && isContainer(first.value)
  }

  *readLog(): Loading<JsonDocument> {
    const { context } = this
    let plainCount = 0
    let firstPlainLine = 0
    let hasPrefixes = false
    try {
      for (;;) {
        const { documents, fault } = yield* this.scan({ lines: true, nonFinite: true })
        const last = documents.at(-1)
        if (last) yield documents
        else if (!fault) return
        // Unless a name or a flag says "log", a last line that breaks off means a cut-off download.
        const isCutOff = fault?.kind === 'cut-off' && context.isGuessed
        if (fault && (isCutOff || fault.kind === 'too-deep')) throw this.error(fault)
        if (last) this.releaseThrough(last)
        if (!fault) continue
        if (!this.isSequence && this.window.bytes[yield* this.find(0, (byte) => !isBlank(byte))] === RECORD_SEPARATOR) {
          this.isSequence = true
          continue
        }
        const line = yield* this.readOddLine()
        if (line[0]!.isPlainLine && plainCount++ === 0) firstPlainLine = line[0]!.line
        hasPrefixes ||= line[0]!.isPlainLine && PREFIXED_RECORD.test(line[0]!.value as string)
        yield line
        this.releaseThrough(line.at(-1)!)
      }
    } finally {
      if (plainCount > 0) {
        const lines = counted(
          plainCount,
          'line is not JSON and was read as a string',
          'lines are not JSON and were read as strings',
        )
        const flags = hasPrefixes ? '-f log reads JSON behind a prefix' : '--strict refuses them'
        context.reporter.warn(`${context.name}: ${lines}; the first is line ${firstPlainLine} (${flags})`)
      }
    }
  }

  /** The next line that is not blank: several objects side by side, or else plain text. */
  private *readOddLine(): Reading<JsonDocument[]> {
    const { window } = this
    const endsLine = (byte: number | undefined): boolean =>
      isLineBreak(byte) || (this.isSequence && byte === RECORD_SEPARATOR)
    const first = yield* this.find(0, (byte) => !isBlank(byte) && !endsLine(byte))
    let start = first
    const { bytes } = window
    while (start > 0 && !endsLine(bytes[start - 1])) start--
    this.line += countLineFeeds(bytes.subarray(0, start))
    window.release(start)
    const end = yield* this.find(0, endsLine)
    const line = window.bytes.subarray(0, end)
    const lead = Buffer.byteLength(RECORD_LEAD.exec(line.toString('utf8', 0, 4))?.[0] ?? '')
    if (line[first - start + lead] === 0x7b) {
      const scanner = new JsonScanner({ lenient: true, nonFinite: true })
      scanner.advance(line.subarray(lead), true)
      const { documents, fault } = this.finish(scanner, line.subarray(lead), window.offset + lead)
      if (!fault) return documents
    }
    const span = { start: window.offset, end: window.offset + end, line: this.line, lastLine: this.line }
    return [{ value: line.toString(), ...span, isPlainLine: true }]
  }

  /** Scans from the window's start until there are documents, a fault or the end. */
  private *scan(options: ScanOptions): Reading<Batch> {
    const scanner = new JsonScanner(options, this.fields)
    for (;;) {
      const { ended } = this.window
      const bytes = this.isSequence ? withSpacesForSeparators(this.window.bytes) : this.window.bytes
      scanner.advance(bytes, ended)
      // After a fault the part before it can still be shown, so it is taken while the scanner has its kernel.
      const beforeFault = scanner.fault && this.wasAskedSoFar ? unfinishedDocument(scanner, bytes) : undefined
      offersSoFar.set(this.window, () => beforeFault)
      if (ended || scanner.fault || scanner.roots.length > 0) return this.finish(scanner, bytes)
      offersSoFar.set(this.window, () => {
        this.wasAskedSoFar = true
        return unfinishedDocument(scanner, bytes)
      })
      yield MORE
    }
  }

  private finish(scanner: JsonScanner, bytes: Buffer, offset = this.window.offset): Batch {
    const text = scanner.finish(bytes, offset)
    text.syntax = new JsonSyntax(text, startWithin(this.context.start, { line: this.line, byte: offset }))
    const { roots, fault, repeats } = scanner
    const documents = this.documentsOf(scanner, text)
    const isInDocuments = repeats && roots.length > 0 && text.startOf(repeats.node) < roots.at(1 - ROOT_WORDS)!
    if (isInDocuments && this.context.reporter.repeatedKey)
      reportRepeats(text, repeats.count, roots.at(1 - ROOT_WORDS)!, this.line, this.context.reporter)
    else if (isInDocuments && !this.hasWarnedOfRepeat) this.warnOfRepeat(text, repeats.node, repeats.count)
    const { nonFiniteEnd = Infinity } = scanner
    if (!this.hasNotedNonFinite && nonFiniteEnd <= (roots.at(1 - ROOT_WORDS) ?? 0)) {
      this.hasNotedNonFinite = true
      const { name, reporter } = this.context
      reporter.note(nonFiniteNote(name, placeInBytes(name, bytes, nonFiniteEnd, this.line).line))
    }
    return { documents, fault }
  }

  private documentsOf({ roots, fieldNotes }: JsonScanner, text: IndexedText): JsonDocument[] {
    const { line } = this
    const count = roots.length / ROOT_WORDS
    const documentAt = (position: number): JsonDocument => {
      const root = ROOT_WORDS * position
      return {
        value: text.valueAt(roots[root]!, roots[root + 2]!),
        line: line + roots[root + 3]!,
        lastLine: line + roots[root + 4]!,
        start: text.offset + roots[root]!,
        end: text.offset + roots[root + 1]!,
        isPlainLine: false,
      }
    }
    const rows = fieldNotes.length > 0 && count >= LEAST_IN_BATCH && recordRows(text, roots, this.fields!, fieldNotes)
    if (rows) return Object.assign([documentAt(count - 1)], { records: { rows, documentAt } })
    this.countDocuments(count)
    const documents: JsonDocument[] = []
    for (let position = 0; position < count; position++) documents.push(documentAt(position))
    return documents
  }

  private countDocuments(count: number): void {
    const wasShort = this.documentCount < LEAST_FOR_COLUMNS
    this.documentCount += count
    // A strict reading looks at the lines of each document.
    if (!wasShort || this.documentCount < LEAST_FOR_COLUMNS || this.context.strict) return
    const paths = this.context.wantedFields?.() ?? []
    if (paths.length > 0) this.fields = fieldTreeOf(paths)
  }

  private warnOfRepeat(text: IndexedText, node: number, count: number): void {
    const seen = new Set<string>()
    const cursor = new Cursor(text, node)
    for (; cursor.position < text.sizeOf(node) && !seen.has(cursor.key); cursor.advance()) seen.add(cursor.key)
    if (cursor.position === text.sizeOf(node)) return
    this.hasWarnedOfRepeat = true
    const place = formatPlace(placeInBytes(this.context.name, text.bytes, cursor.start, this.line))
    const others = count > 1 ? ` (${counted(count - 1, 'more object repeats', 'more objects repeat')} a key)` : ''
    this.context.reporter.warn(`${place}: duplicate key ${quoted(cursor.key)}; the last one wins${others}`)
  }

  /** The offset in the window of the first such byte from `at` on, or of the input's end. */
  private *find(at: number, isWanted: (byte: number) => boolean): Reading<number> {
    for (;;) {
      const { bytes, ended } = this.window
      while (at < bytes.length && !isWanted(bytes[at]!)) at++
      if (at < bytes.length || ended) return at
      yield MORE
    }
  }

  private releaseThrough(document: JsonDocument): void {
    this.line = document.lastLine
    this.released = this.window.bytes.subarray(0, document.end - this.window.offset)
    this.window.release(this.released.length)
  }

  private error(fault: Fault): Error {
    const { bytes } = this.window
    const lead = this.released.subarray(this.released.lastIndexOf(LF) + 1)
    if (lead.length === 0) return jsonError(fault, this.context.name, bytes, this.line)
    const moved = { ...fault, at: lead.length + fault.at, openAt: lead.length + fault.openAt }
    const shown = Buffer.concat([lead, bytes.subarray(0, fault.at + EXCERPT_BYTES)])
    return jsonError(moved, this.context.name, shown, this.line)
  }
}

/** A copy, in which every byte keeps its offset. */
function withSpacesForSeparators(bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes)
  for (let at = copy.indexOf(RECORD_SEPARATOR); at >= 0; at = copy.indexOf(RECORD_SEPARATOR, at + 1)) {
    // Elsewhere than at the start of a line, a separator follows a record that is cut off, and must stop the scan.
    if (at === 0 || isBlank(copy[at - 1]!)) copy[at] = 0x20
  }
  return copy
}

function isLineBreak(byte: number | undefined): boolean {
  return byte === LF || byte === CR
}

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09 || isLineBreak(byte)
}

function countLineFeeds(bytes: Buffer): number {
  let count = 0
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++
  return count
}
