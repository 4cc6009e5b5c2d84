/** What every format's loader is given and gives. Loaders do no I/O: they ask their driver for more bytes. */
import type { ByteWindow } from '../sources/byte-window.js'
import { InputError } from '../support/errors.js'
import { claimMemory } from '../support/memory.js'
import type { Reporter } from '../support/reporter.js'
import type { TextStart } from '../syntax/source-text.js'
import type { Marked } from '../tree/marks.js'
import { MAX_TEXT_DEPTH, type Value } from '../tree/value.js'
import type { Format } from './format.js'

export interface Document {
  readonly value: Value
  /** Set if the value is a scalar with marks. */
  readonly marked?: Marked
  /** Whether it is empty or all comments, and has other documents beside it. An edit leaves it alone. */
  readonly isBlank?: boolean
  /** The line on which it starts, from 1. */
  readonly line: number
  /** For a sheet of a workbook: the names of all the sheets, and its own. */
  readonly sheets?: Sheets
}

export interface Sheets {
  readonly names: readonly string[]
  readonly current: string
}

/** The user's say in how input is read. */
export interface LoadOptions {
  /** A format's name. */
  readonly format?: string
  /** Take only what the format's own specification allows. */
  readonly strict?: boolean
  readonly encoding?: string
  /** CSV, logfmt, INI, .env and properties: leave every value as text. */
  readonly strings?: boolean
  readonly delimiter?: string
  readonly headerless?: boolean
  /** CSV: the ASCII character that escapes a quote inside quotes. */
  readonly escape?: string
  /** CSV: quotes are text. */
  readonly noQuotes?: boolean
  /** CSV: `1,250.50`, `12,50 €` and `(3.50)` are numbers. */
  readonly looseNumbers?: boolean
  /** CSV: the cells that stand for `null`. */
  readonly nulls?: readonly string[]
  /** CSV: drop the space around names and cells. */
  readonly trim?: boolean
  /** CSV: leave out this many rows at the end. */
  readonly skipFooter?: number
  /** xlsx: the sheet to read, by its name or its number from 1. Without this, the first that is not hidden. */
  readonly sheet?: string
  /** INI and .env: whose rules to read and write by, such as `systemd`. Without this, the name or the content tells. */
  readonly dialect?: string
  /** XML, INI, .env and properties: the elements, keys and sections that are lists even where there is one. */
  readonly list?: readonly string[]
  /** Another name for `list`. */
  readonly xmlList?: readonly string[]
  /** Have each document remember where its nodes are in the text, as editing needs. */
  readonly keepsSyntax?: boolean
  /** What to note of an input that turns out to be no table, since the user gave flags for one. */
  readonly noteIfNoTable?: string
}

export interface LoadContext extends Omit<LoadOptions, 'format'> {
  /** The source, as messages name it. */
  readonly name: string
  readonly format: Format
  /** Whether the format was told from the content, rather than by a flag or an extension. */
  readonly isGuessed: boolean
  /** Where the text starts in its file, if it is only a part of one, as front matter is. */
  readonly start?: TextStart
  readonly reporter: Reporter
}

/** Yielded to have the window filled. Never yielded once the window has ended. */
export const MORE = Symbol('more bytes')

/** Yields documents in batches, as soon as they are whole. Bad input throws an `InputError`. */
export type Loading<Loaded extends Document = Document> = Generator<readonly Loaded[] | typeof MORE, void, void>

/** The window holds UTF-8 with no byte-order mark. */
export type Loader = (window: ByteWindow, context: LoadContext) => Loading

/** For formats that cannot stream: `const bytes = yield* wholeInput(window)`. */
export function* wholeInput(window: ByteWindow): Generator<typeof MORE, Buffer, void> {
  window.expectOneDocument()
  while (!window.ended) yield MORE
  return window.bytes
}

/** The longest string that Node can hold, a little under 512 MiB. */
const MAX_STRING_BYTES = 2 ** 29 - 24

/** Refuses a document that its parser could not be given as a string. */
export function expectTextFits(bytes: { readonly length: number }, { name, format }: LoadContext): void {
  if (bytes.length <= MAX_STRING_BYTES) return
  const limit = `one ${format.title} document may be at most 512 MiB (in JSON or CSV, 2 GiB)`
  throw new InputError(`${name}: ${limit}, and this one is larger`)
}

/** For the parsers that take a string. Lone carriage returns, as old Macs ended lines, become line feeds. */
export function textOf(bytes: Buffer, context: LoadContext, takesLoneCr = true): string {
  expectTextFits(bytes, context)
  claimMemory(bytes.length)
  const text = bytes.toString()
  return endsLinesWithCr(bytes) && takesLoneCr ? text.replaceAll('\r', '\n') : text
}

/** The reverse of `textOf`: new text as bytes, with lone carriage returns again if the old bytes had them. */
export function bytesLike(old: Buffer, text: string): Buffer {
  return Buffer.from(endsLinesWithCr(old) ? text.replaceAll('\n', '\r') : text)
}

function endsLinesWithCr(bytes: Buffer): boolean {
  return !bytes.includes(0x0a) && bytes.includes(0x0d)
}

export const TOO_DEEP = `the nesting is deeper than the limit of ${MAX_TEXT_DEPTH} levels`

/** An input that was read whole, with what an edit needs to write it back. */
export interface LoadedFile {
  readonly context: LoadContext
  /** The bytes that the loader saw. */
  readonly text: Buffer
  /** The loader's own documents, which know where in `text` their nodes are. */
  readonly documents: readonly Document[]
  /**
   * Dresses new text as the input was: code fence, encoding, byte-order mark and gzip. Throws an `OutputError` for a
   * character that the encoding cannot hold.
   */
  encode(text: Buffer): Buffer
  /** Whether `encode` changes nothing. */
  readonly isBare: boolean
  /** Set if the input was packed in a way that is not written, such as `zstd`. `encode` then leaves the packing out. */
  readonly readOnlyPacking?: string
}
