/** CSV and TSV: a list of objects, typed by column. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import { counted, quoted } from '../../support/words.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import type { Value } from '../../tree/value.js'
import { refuseForeign } from '../foreign.js'
import { wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { dialectOf, headerPosition, likeliestSeparator } from './dialect.js'
import { csvParse, isBlankRow, readRecords, runawayQuote, type Dialect, type Records } from './records.js'
import { ambiguousThousands, cellValue, columnType, firstOddRow, type ColumnType } from './typing.js'

export interface CsvSyntax extends Records {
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
const NEVER_CLOSES = 'a quote opens here and never closes'

export function* loadCsv(window: ByteWindow, context: LoadContext): Loading<CsvDocument> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context.name, context.format)
  if (
    !context.strict &&
    /^(\{|\[\s*\{)\s*"/.test(bytes.toString('latin1', 0, 64)) &&
    tryParseJson(bytes) !== undefined
  ) {
    throw new InputError(`${context.name} is JSON, not ${context.format.toUpperCase()}`, {
      hint: 'read it with -f json',
    })
  }
  const document = new CsvReader(bytes, context).read()
  if (document) yield [document]
}

class CsvReader {
  private offset = 0
  private dialect: Dialect

  constructor(
    private readonly bytes: Buffer,
    private readonly context: LoadContext,
  ) {
    const { strict = false, delimiter, format } = context
    let sample = bytes.toString('utf8', 0, SAMPLE_BYTES)
    const [sepLine = '', declared] = (!strict && /^"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)/i.exec(sample)) || []
    this.offset = Buffer.byteLength(sepLine)
    sample = sample.slice(sepLine.length)
    const usual = format === 'tsv' ? '\t' : ','
    const isSettled = strict || (format === 'tsv' && sample.includes('\t'))
    const separator = delimiter ?? declared ?? (isSettled ? usual : (likeliestSeparator(sample) ?? usual))
    if (separator !== usual && !(delimiter ?? declared))
      this.note(`the separator is ${quoted(separator)}`, '--delimiter')
    this.dialect = dialectOf(sample, separator, strict)
    if (this.dialect.isSpaced) this.note('the space after each separator was dropped', '--strict')
  }

  read(): CsvDocument | undefined {
    const { headerless, strict, keepsSyntax } = this.context
    const records = this.records(keepsSyntax)
    const all = records.rows
    const first = all.findIndex((row) => !isBlankRow(row))
    if (first < 0) return undefined
    const header = headerless ? -1 : strict ? first : headerPosition(all)
    if (header > first) {
      const titles = counted(all.slice(0, header).filter((row) => !isBlankRow(row)).length, 'title row')
      this.note(
        `skipped ${titles} above the header, from ${quoted(all[first]!.join(this.dialect.separator))}`,
        '--headerless',
      )
    }
    if (header >= 0 && all[header]!.every((cell) => /^[\d\s.,:/+-]+$/.test(cell)))
      this.note('the first row holds no names, but was taken as the header', '--headerless')
    const items: number[] = []
    for (let record = header + 1; record < all.length; record++) {
      const row = all[record]!
      if (!isBlankRow(row) || (strict && row.length > 1)) items.push(record)
    }
    const rows = items.map((record) => all[record]!)
    const names = this.names(all[header], rows, items)
    const types = names.map((name, column) => this.typeOf(name, column, rows, items))
    const keys = new KeyList(names)
    const values = rows.map((row) => {
      // Unless editing needs the cells, each row's array is reused for its values.
      const cells: Value[] = keepsSyntax ? [] : row
      const width = headerless ? row.length : names.length
      for (let column = 0; column < width; column++) cells[column] = cellValue(row[column] ?? '', types[column]!)
      if (cells.length > width) cells.length = width
      return headerless ? listOf(cells) : dictOf(keys, cells)
    })
    const syntax = { ...records, dialect: this.dialect, offset: this.offset, header, items, names, types }
    return { value: listOf(values), line: 1, syntax: keepsSyntax ? syntax : undefined }
  }

  private records(ends: boolean | undefined): Records {
    const { strict } = this.context
    const body = this.bytes.subarray(this.offset)
    let records: Records
    try {
      records = readRecords(body, this.dialect, { ends, strict })
    } catch (error) {
      if (!(error instanceof csvParse().CsvError)) throw error
      const problem = error.code === 'CSV_QUOTE_NOT_CLOSED' ? NEVER_CLOSES : 'a quote is out of place'
      return this.recordsAfterBadQuote(problem, Number(error.bytes), ends)
    }
    const runaway = this.dialect.hasQuotes && !strict ? runawayQuote(body, records.rows) : undefined
    return runaway === undefined ? records : this.recordsAfterBadQuote(NEVER_CLOSES, runaway, ends)
  }

  /** Tab-separated text often has no quoting at all. For any other this throws. The quote is the next from `at`. */
  private recordsAfterBadQuote(problem: string, at: number, ends: boolean | undefined): Records {
    const { strict, name } = this.context
    if (this.dialect.separator === '\t' && this.dialect.hasQuotes && !strict) {
      this.dialect = { ...this.dialect, hasQuotes: false }
      this.note('a quote never closes, so all quotes were read as text', '--strict')
      return this.records(ends)
    }
    const from = this.offset + at
    throw new InputError(`invalid CSV: ${problem}`, {
      place: placeInBytes(name, this.bytes, Math.max(from, this.bytes.indexOf('"', from))),
      hint: 'a quote inside a quoted cell is written twice ("")',
    })
  }

  private names(header: readonly string[] | undefined, rows: readonly string[][], items: readonly number[]): string[] {
    if (!header)
      return Array.from({ length: rows.reduce((width, row) => Math.max(width, row.length), 0) }, (_, at) =>
        String(at + 1),
      )
    const { strict, name: source } = this.context
    const ragged = rows.findIndex((row) => row.length !== header.length)
    if (strict && ragged >= 0) {
      const cells = `${counted(rows[ragged]!.length, 'cell')}, and the header has ${header.length}`
      throw new InputError(`invalid CSV: this row has ${cells}`, {
        place: { source, line: this.lineOf(items[ragged]!) },
      })
    }
    const filledWidth = (row: readonly string[]): number => row.findLastIndex((cell) => cell !== '') + 1
    const width = rows.reduce(
      (widest, row) => (row.length > widest ? Math.max(widest, filledWidth(row)) : widest),
      filledWidth(header),
    )
    if (width > header.length) {
      const line = this.lineOf(items[rows.findIndex((row) => filledWidth(row) > header.length)]!)
      this.note(`line ${line} has cells past the header, kept as column_${header.length + 1} and on`, '--headerless')
    }
    const short = ragged < 0 ? -1 : rows.findIndex((row) => row.length < filledWidth(header))
    if (short >= 0)
      this.note(`line ${this.lineOf(items[short]!)} has fewer cells than the header; the rest are empty`, '--strict')
    const names = distinctNames(Array.from({ length: width }, (_, column) => header[column] ?? ''))
    const padded = header.find((name) => name.trim() !== '' && name.trim() !== name)
    if (padded && !strict) this.note(`the name ${quoted(padded)} keeps the space around it`, '--headerless')
    const renamed = names.filter((name, column) => column < header.length && name !== header[column])
    if (renamed.length > 0)
      this.note(`repeated or empty names became ${renamed.slice(0, 5).join(', ')}`, '--headerless')
    return names
  }

  private typeOf(name: string, column: number, rows: readonly string[][], items: readonly number[]): ColumnType {
    if (this.context.strings) return 'text'
    const allowsDecimalComma = this.dialect.separator === ';' && !this.context.strict
    const type = columnType(rows, column, allowsDecimalComma)
    if (type === 'decimal-comma')
      this.note(`the commas in column ${quoted(name)} were read as decimal points`, '--strings')
    const grouped = type === 'number' && allowsDecimalComma ? ambiguousThousands(rows, column) : undefined
    if (grouped)
      this.note(`the point in ${grouped}, in column ${quoted(name)}, was read as a decimal point`, '--strings')
    const odd = type === 'text' ? firstOddRow(rows, column, allowsDecimalComma) : undefined
    if (odd !== undefined) {
      const cause = `${quoted(rows[odd]![column]!)} on line ${this.lineOf(items[odd]!)}`
      this.note(`column ${quoted(name)} is mostly numbers, but stays text because of ${cause}`, '--strings')
    }
    return type
  }

  private lineOf(record: number): number {
    const start =
      record > 0
        ? readRecords(this.bytes.subarray(this.offset), this.dialect, { ends: true, count: record }).ends.at(-1)!
        : 0
    return placeInBytes('', this.bytes, this.offset + start).line
  }

  private note(message: string, flag: string): void {
    this.context.reporter.note(`${this.context.name}: ${message} (see ${flag})`)
  }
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
