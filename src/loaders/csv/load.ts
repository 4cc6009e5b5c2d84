/** CSV and TSV: a list of objects, typed by column. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import { counted, quoted } from '../../support/words.js'
import { listOf } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { refuseForeign } from '../foreign.js'
import { wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { refuseWithoutRoom } from '../memory.js'
import { indexRecords } from './cell-index.js'
import { dialectOf, headerPosition, likeliestSeparator, SAMPLE_ROWS } from './dialect.js'
import {
  csvParse,
  isBlankRecord,
  isBlankRow,
  readRecords,
  rowOf,
  runawayQuote,
  type Dialect,
  type ParsedRecords,
  type Records,
} from './records.js'
import { Column, type ColumnType } from './typing.js'
import { TableView } from './views.js'

export interface CsvSyntax {
  /** Every record, blank ones too. */
  readonly rows: readonly (readonly string[])[]
  /** The byte offset just past each record's line end. */
  readonly ends: readonly number[]
  readonly dialect: Dialect
  /** Where the records start: past a `sep=` line. Their `ends` count from here. */
  readonly offset: number
  /** The position of the header among the records; -1 if there is none. */
  readonly header: number
  /** The record of each item of the list. */
  readonly items: readonly number[]
  readonly names: readonly string[]
  readonly types: readonly ColumnType[]
}

export interface CsvDocument extends Document {
  readonly syntax?: CsvSyntax
}

const SAMPLE_BYTES = 64 * 1024
/** From this size on, a table is indexed if it can be. */
const LARGE_BYTES = 256 * 1024
/** The least heap that a parsed cell takes. */
const BYTES_PER_CELL = 24
const MAX_COLUMN_NOTES = 5
const NEVER_CLOSES = 'a quote opens here and never closes'

export function* loadCsv(window: ByteWindow, context: LoadContext): Loading<CsvDocument> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context)
  if (
    !context.strict &&
    /^(\{|\[\s*\{)\s*"/.test(bytes.toString('latin1', 0, 64)) &&
    tryParseJson(bytes) !== undefined
  ) {
    throw new InputError(`${context.name} is JSON, not ${context.format.title}`, {
      hint: 'read it with -f json',
    })
  }
  const document = new CsvReader(bytes, context).read()
  if (document) yield [document]
}

class CsvReader {
  private offset = 0
  private columnNotes = 0
  private dialect: Dialect
  private readonly records: Records
  /** The record of each item of the list. */
  private readonly items: number[] = []

  constructor(
    private readonly bytes: Buffer,
    private readonly context: LoadContext,
  ) {
    const { strict = false, delimiter, format } = context
    let sample = bytes.toString('utf8', 0, SAMPLE_BYTES)
    const [sepLine = '', declared] = (!strict && /^"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)/i.exec(sample)) || []
    this.offset = Buffer.byteLength(sepLine)
    sample = sample.slice(sepLine.length)
    const usual = format.name === 'tsv' ? '\t' : ','
    const isSettled = strict || (usual === '\t' && sample.includes('\t'))
    const separator = delimiter ?? declared ?? (isSettled ? usual : (likeliestSeparator(sample) ?? usual))
    if (separator !== usual && !(delimiter ?? declared))
      this.note(`the separator is ${quoted(separator)}`, '--delimiter')
    this.dialect = dialectOf(sample, separator, strict)
    if (this.dialect.isSpaced) this.note('the space after each separator was dropped', '--strict')
    const body = bytes.subarray(this.offset)
    this.records = (body.length >= LARGE_BYTES && indexRecords(body, this.dialect, strict)) || this.parse()
  }

  read(): CsvDocument | undefined {
    const { records, items, dialect, offset } = this
    const { headerless, strict, keepsSyntax } = this.context
    let first = 0
    while (first < records.size && isBlankRecord(records, first)) first++
    if (first === records.size) return undefined
    const header = headerless ? -1 : this.findHeader(first)
    for (let record = header + 1; record < records.size; record++) {
      if (!isBlankRecord(records, record) || (strict && records.widthOf(record) > 1)) items.push(record)
    }
    const names = headerless ? this.positionNames() : this.names(rowOf(records, header))
    const types = names.map((name, column) => this.typeOf(name, column))
    const unsaid = this.columnNotes - MAX_COLUMN_NOTES
    if (unsaid > 0)
      this.note(`${counted(unsaid, 'more column has', 'more columns have')} a note like these`, '--strings')
    const table = new TableView(records, items, types, headerless ? undefined : names)
    if (!keepsSyntax) return { value: table, line: 1 }
    const everyRecord = <Item>(itemOf: (record: number) => Item): Item[] =>
      Array.from({ length: records.size }, (_, record) => itemOf(record))
    let rows: string[][] | undefined
    let ends: number[] | undefined
    const syntax: CsvSyntax = {
      dialect,
      offset,
      header,
      items,
      names,
      types,
      // Only a save needs these.
      get rows() {
        return (rows ??= everyRecord((record) => rowOf(records, record)))
      },
      get ends() {
        return (ends ??= everyRecord((record) => records.endOf(record)))
      },
    }
    // An edit tells the rows that it left alone by their identity.
    return { value: listOf(table.items()), line: 1, syntax }
  }

  private findHeader(first: number): number {
    const length = Math.min(SAMPLE_ROWS, this.records.size - first)
    const sample = Array.from({ length }, (_, at) => rowOf(this.records, first + at))
    const header = this.context.strict ? 0 : headerPosition(sample)
    if (header > 0) {
      const titles = counted(sample.slice(0, header).filter((row) => !isBlankRow(row)).length, 'title row')
      const start = quoted(sample[0]!.join(this.dialect.separator))
      this.note(`skipped ${titles} above the header, from ${start}`, '--headerless')
    }
    if (sample[header]!.every((cell) => /^[\d\s.,:/+-]+$/.test(cell)))
      this.note('the first row holds no names, but was taken as the header', '--headerless')
    return first + header
  }

  private parse(): Records {
    const { strict, keepsSyntax: ends } = this.context
    const body = this.bytes.subarray(this.offset)
    const head = body.toString('utf8', 0, SAMPLE_BYTES)
    const cellsInHead = head.split(this.dialect.separator).length + head.split('\n').length
    refuseWithoutRoom(body.length * (1 + (BYTES_PER_CELL * cellsInHead) / SAMPLE_BYTES), this.context)
    let records: ParsedRecords
    try {
      records = readRecords(body, this.dialect, { ends, strict })
    } catch (error) {
      if (!(error instanceof csvParse().CsvError)) throw error
      const problem = error.code === 'CSV_QUOTE_NOT_CLOSED' ? NEVER_CLOSES : 'a quote is out of place'
      return this.recordsAfterBadQuote(problem, Number(error.bytes))
    }
    const runaway = this.dialect.hasQuotes && !strict ? runawayQuote(body, records.rows) : undefined
    return runaway === undefined ? records : this.recordsAfterBadQuote(NEVER_CLOSES, runaway)
  }

  /** Tab-separated text often has no quoting at all. For any other this throws. The quote is the next from `at`. */
  private recordsAfterBadQuote(problem: string, at: number): Records {
    const { strict, name } = this.context
    if (this.dialect.separator === '\t' && this.dialect.hasQuotes && !strict) {
      this.dialect = { ...this.dialect, hasQuotes: false }
      this.note('a quote never closes, so all quotes were read as text', '--strict')
      return this.parse()
    }
    const from = this.offset + at
    throw new InputError(`invalid CSV: ${problem}`, {
      place: placeInBytes(name, this.bytes, Math.max(from, this.bytes.indexOf('"', from))),
      hint: 'a quote inside a quoted cell is written twice ("")',
    })
  }

  private positionNames(): string[] {
    const length = this.items.reduce((widest, record) => Math.max(widest, this.records.widthOf(record)), 0)
    return Array.from({ length }, (_, at) => String(at + 1))
  }

  private names(header: readonly string[]): string[] {
    const { records } = this
    const { strict, name: source } = this.context
    const named = filledWidth(header)
    let width = named
    let firstLong: number | undefined
    let firstShort: number | undefined
    for (const record of this.items) {
      const cells = records.widthOf(record)
      if (strict && cells !== header.length) {
        throw new InputError(
          `invalid CSV: this row has ${counted(cells, 'cell')}, and the header has ${header.length}`,
          {
            place: { source, line: this.lineOf(record) },
          },
        )
      }
      if (cells < named) firstShort ??= record
      if (cells > width) width = Math.max(width, filledWidth(rowOf(records, record)))
      if (width > header.length) firstLong ??= record
    }
    if (firstLong !== undefined) {
      const kept = `kept as column_${header.length + 1} and on`
      this.note(`line ${this.lineOf(firstLong)} has cells past the header, ${kept}`, '--headerless')
    }
    if (firstShort !== undefined)
      this.note(`line ${this.lineOf(firstShort)} has fewer cells than the header; the rest are empty`, '--strict')
    const names = distinctNames(Array.from({ length: width }, (_, column) => header[column] ?? ''))
    const padded = header.find((name) => name.trim() !== '' && name.trim() !== name)
    if (padded && !strict) this.note(`the name ${quoted(padded)} keeps the space around it`, '--headerless')
    const renamed = names.filter((name, column) => column < header.length && name !== header[column])
    if (renamed.length > 0)
      this.note(`repeated or empty names became ${renamed.slice(0, 5).join(', ')}`, '--headerless')
    return names
  }

  private typeOf(name: string, position: number): ColumnType {
    if (this.context.strings) return 'text'
    const { records, items } = this
    const allowsDecimalComma = this.dialect.separator === ';' && !this.context.strict
    const column = new Column(items.length, (row) => records.cell(items[row]!, position), allowsDecimalComma)
    const type = column.type()
    const grouped = type === 'number' && allowsDecimalComma ? column.ambiguousThousands() : undefined
    const odd = type === 'text' ? column.firstOddRow() : undefined
    const hasNote = type === 'decimal-comma' || grouped !== undefined || odd !== undefined
    if (!hasNote || ++this.columnNotes > MAX_COLUMN_NOTES) return type
    if (odd !== undefined) {
      const cause = `${quoted(column.cell(odd))} on line ${this.lineOf(items[odd]!)}`
      this.note(`column ${quoted(name)} is mostly numbers, but stays text because of ${cause}`, '--strings')
    } else if (grouped)
      this.note(`the point in ${grouped}, in column ${quoted(name)}, was read as a decimal point`, '--strings')
    else this.note(`the commas in column ${quoted(name)} were read as decimal points`, '--strings')
    return type
  }

  private lineOf(record: number): number {
    const start = record > 0 ? this.records.endOf(record - 1) : 0
    return placeInBytes('', this.bytes, this.offset + start).line
  }

  private note(message: string, flag: string): void {
    this.context.reporter.note(`${this.context.name}: ${message} (see ${flag})`)
  }
}

function filledWidth(row: readonly string[]): number {
  return row.findLastIndex((cell) => cell !== '') + 1
}

/** An empty name becomes `column_N`, and a repeated one gets `_2`. A name that is written keeps it. */
export function distinctNames(written: readonly string[]): string[] {
  const reserved = new Set(written)
  const counts = new Map<string, number>()
  return written.map((given, column) => {
    const base = given === '' ? `column_${column + 1}` : given
    let count = (counts.get(base) ?? 0) + 1
    let name = count === 1 ? base : `${base}_${count}`
    while (name !== given && reserved.has(name)) name = `${base}_${++count}`
    counts.set(base, count)
    reserved.add(name)
    return name
  })
}
