/** CSV and TSV: a list of objects, typed by column. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { counted, quoted } from '../../support/words.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { refuseForeign } from '../foreign.js'
import { wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { typeColumns } from './column-types.js'
import { ONE_COLUMN, STANDARD_ESCAPE, type Dialect } from './dialect.js'
import { headerPosition, looksLikeRecord, SAMPLE_ROWS, usualWidth, type Rows } from './header.js'
import { headerNames, positionNames } from './names.js'
import { doubtfulRecords, splitByQuoting, type Doubt } from './quoting.js'
import { isBlankRow, type Records } from './records.js'
import { Remarks } from './remarks.js'
import { isOneColumn, isSpacedAfter, likeliestSeparator, rowsSplitBy, SAMPLE_BYTES } from './separator.js'
import { splitRecords } from './split.js'
import type { Typing } from './typing.js'
import { SteadyTable, TableView } from './views.js'

export interface CsvSyntax {
  /** Every record, blank ones too. */
  readonly records: Records
  /** Where the records start: past a `sep=` line. Their offsets count from here. */
  readonly offset: number
  /** The position of the header among the records; -1 if there is none. */
  readonly header: number
  /** The record of each item of the list. */
  readonly items: Uint32Array
  readonly names: readonly string[]
  readonly typing: Typing
  /** The records that could not be split with certainty. */
  readonly doubts: ReadonlyMap<number, Doubt>
}

export interface CsvDocument extends Document {
  readonly syntax?: CsvSyntax
}

/** Excel's way to name the separator. */
const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)/i
const TOTAL = /^((grand )?total[es]?|sum|summe|gesamt|totaal|итого|合計|合计|합계):?$/i
const OPENS_AS_JSON = /^(\{|\[\s*\{)\s*"/

export function* loadCsv(window: ByteWindow, context: LoadContext): Loading<CsvDocument> {
  const bytes = yield* wholeInput(window)
  if (!context.strict) refuseForeign(bytes, context)
  if (!context.strict && OPENS_AS_JSON.test(bytes.toString('latin1', 0, 64)) && tryParseJson(bytes) !== undefined) {
    throw new InputError(`${context.name} is JSON, not ${context.format.title}`, { hint: 'read it with -f json' })
  }
  const syntax = new CsvReader(bytes, context).read()
  if (!syntax) return
  const table = new TableView(syntax.records, syntax.items, syntax.typing, syntax.header < 0 ? undefined : syntax.names)
  yield [context.keepsSyntax ? { value: new SteadyTable(table), line: 1, syntax } : { value: table, line: 1 }]
}

class CsvReader {
  private readonly offset: number
  private readonly remarks: Remarks
  private readonly records: Records

  constructor(
    bytes: Buffer,
    private readonly context: LoadContext,
  ) {
    const sample = bytes.toString('utf8', 0, SAMPLE_BYTES)
    const [sepLine = '', declared] = (!context.strict && SEP_LINE.exec(sample)) || []
    this.offset = Buffer.byteLength(sepLine)
    this.remarks = new Remarks(context, bytes, this.offset)
    const dialect = this.dialectOf(sample.slice(sepLine.length), context.delimiter ?? declared)
    const records = splitByQuoting(bytes.subarray(this.offset), dialect, context, this.remarks)
    this.records = (context.delimiter ?? declared) === undefined ? this.asOneColumnIfSo(records) : records
  }

  /** Undefined if every record is blank. */
  read(): CsvSyntax | undefined {
    const { records, offset, context, remarks } = this
    let first = 0
    while (first < records.size && records.isBlank(first)) first++
    if (first === records.size) return undefined
    const end = this.footerStart(first)
    const sample = rowsBetween(records, first, end)
    const header = context.headerless ? -1 : first + this.findHeader(sample, first)
    const items = this.itemsBetween(header + 1, end)
    const doubts = doubtfulRecords(records, header < 0 ? usualWidth(sample).width : records.widthOf(header), context)
    this.noteDoubts([...doubts].filter(([record]) => record >= header && record < end))
    this.noteTotal(items)
    const names =
      header < 0
        ? positionNames(records, items)
        : headerNames(records, items, records.row(header), context.strict ?? false, remarks)
    const typing = typeColumns(records, items, names, context, remarks)
    return { records, offset, header, items, names, typing, doubts }
  }

  private dialectOf(sample: string, named: string | undefined): Dialect {
    const { strict, format, trim = false, noQuotes, escape = STANDARD_ESCAPE } = this.context
    const usual = format.name === 'tsv' ? '\t' : ','
    const isSettled = strict || (usual === '\t' && sample.includes('\t'))
    const separator = named ?? (isSettled ? usual : (likeliestSeparator(sample) ?? usual))
    if (separator !== usual && named === undefined)
      this.remarks.note(`the separator is ${quoted(separator)}`, '--delimiter')
    const mayBeSpaced = !strict && !trim && separator !== ONE_COLUMN && isSpacedAfter(separator, sample)
    const isSpaced = mayBeSpaced && !(this.mayBeOneColumn(separator) && isOneColumn(rowsSplitBy(sample, separator)))
    if (isSpaced) this.remarks.note('the space after each separator was dropped', '--strict')
    return { separator, isSpaced, isPadded: trim, hasQuotes: !noQuotes, escape }
  }

  private mayBeOneColumn(separator: string): boolean {
    const { strict, headerless, delimiter } = this.context
    return separator === ',' && !strict && !headerless && delimiter === undefined
  }

  /** Under one name, commas are text. */
  private asOneColumnIfSo(records: Records): Records {
    const { bytes, dialect, size } = records
    if (!this.mayBeOneColumn(dialect.separator) || dialect.isSpaced || !isOneColumn(rowsBetween(records, 0, size)))
      return records
    let wide = 0
    while (wide < size && !records.row(wide).slice(1).some(Boolean)) wide++
    if (wide === size) return records
    const line = this.remarks.lineAt(records.startOf(wide))
    this.remarks.note(
      `the first row has one name, so the commas below it, as on line ${line}, were read as text`,
      '--delimiter',
    )
    return splitRecords(bytes, { ...dialect, separator: ONE_COLUMN })
  }

  /** The first of the records that `--skip-footer` leaves out. The first record is never one of them. */
  private footerStart(first: number): number {
    const least = this.context.headerless ? first : first + 1
    let end = this.records.size
    for (let left = this.context.skipFooter ?? 0; left > 0 && end > least;) if (!this.records.isBlank(--end)) left--
    return end
  }

  /** The header's position in `sample`, which starts at the record `first`. */
  private findHeader(sample: Rows, first: number): number {
    const { records, remarks } = this
    const header = this.context.strict ? 0 : headerPosition(sample)
    const line = (): number => remarks.lineAt(records.startOf(first + header))
    if (header > 0) {
      const titles = counted(sample.slice(0, header).filter((row) => !isBlankRow(row)).length, 'title row')
      const start = quoted(sample[0]!.join(records.dialect.separator))
      remarks.note(`skipped ${titles} above the header on line ${line()}, from ${start}`, '--headerless')
    }
    if (looksLikeRecord(sample.slice(header)))
      remarks.note(`line ${line()} looks like a record, but was taken as the header`, '--headerless')
    return header
  }

  private itemsBetween(start: number, end: number): Uint32Array {
    const { records } = this
    const { strict } = this.context
    const items = new Uint32Array(end - start)
    let count = 0
    for (let record = start; record < end; record++) {
      if (!records.isBlank(record) || (strict && records.widthOf(record) > 1)) items[count++] = record
    }
    return items.subarray(0, count)
  }

  private noteTotal(items: Uint32Array): void {
    if (items.length < 2 || this.context.strict) return
    const last = items.at(-1)!
    if (!isTotalRow(this.records.row(last)) || isTotalRow(this.records.row(items.at(-2)!))) return
    const line = this.remarks.lineAt(this.records.startOf(last))
    this.remarks.note(`line ${line} looks like a total, but was read as a row`, '--skip-footer')
  }

  private noteDoubts(doubts: readonly (readonly [record: number, doubt: Doubt])[]): void {
    for (const flag of new Set(doubts.map(([, doubt]) => doubt.flag))) {
      const alike = doubts.filter(([, doubt]) => doubt.flag === flag)
      const [record, { cause }] = alike[0]!
      const more = alike.length > 1 ? `; ${counted(alike.length - 1, 'more row is', 'more rows are')} in doubt` : ''
      this.remarks.note(`line ${this.remarks.lineAt(this.records.startOf(record))} ${cause}${more}`, flag)
    }
  }
}

function isTotalRow(cells: readonly string[]): boolean {
  return cells.length > 1 && TOTAL.test(cells.find((cell) => cell.trim() !== '')?.trim() ?? '')
}

/** As many as the guesses look at. */
function rowsBetween(records: Records, start: number, end: number): Rows {
  return Array.from({ length: Math.min(SAMPLE_ROWS, end - start) }, (_, at) => records.row(start + at))
}
