/** What a loader gives, and the user's say in it. */
import type { ColumnarList, FieldPath } from '../rows/columns/columnar-list.js'
import type { Marked } from '../tree/marks.js'
import type { Value } from '../tree/value.js'

export interface Sheets {
  readonly names: readonly string[]
  readonly current: string
}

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

/** Some of a stream's records, with the wanted fields as columns. A record is only made a document if it must be. */
export interface RecordBatch {
  readonly rows: ColumnarList
  documentAt(position: number): Document
}

/** Documents that became whole together. With `records`, which only `wantedFields` brings, the list has just the last. */
export type DocumentBatch = readonly Document[] & { readonly records?: RecordBatch }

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
  /**
   * The fields that the run reads of each record, for a stream that must know them before it is scanned. A table need not
   * ask: its list is a `ColumnarList`, and is asked for each column that is needed.
   */
  readonly wantedFields?: () => readonly FieldPath[]
}

/** Yielded to have the window filled. Never yielded once the window has ended. */
export const MORE = Symbol('more bytes')

/** Yields documents in batches, as soon as they are whole. Bad input throws an `InputError`. */
export type Loading<Loaded extends Document = Document> = Generator<readonly Loaded[] | typeof MORE, void, void>
