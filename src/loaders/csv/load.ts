/** CSV and TSV: a list of objects, typed by column. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { silentReporter } from '../../support/reporter.js'
import { counted, quoted } from '../../support/words.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { refuseForeign } from '../detection/foreign.js'
import { MORE, wholeInput, type Document, type LoadContext, type Loading } from '../loader.js'
import { offersSoFar, type SoFar } from '../so-far.js'
import { headerPosition, isBlankRow, isTotalRow, looksLikeRecord, usualWidth, type Rows } from '../tables/header.js'
import { QUOTE, rowsBetween, type Records } from './records.js'
import { TableText } from './syntax.js'
import { typeColumns } from './types/column-types.js'
import { asOneColumnIfSo, dialectOf } from './layout/layout.js'
import { headerNames, positionNames } from './layout/names.js'
import { doubtfulRecords, withSettledQuoting, type Doubt } from './layout/quoting.js'
import { Remarks } from './remarks.js'
import { SAMPLE_BYTES } from './layout/separator.js'
import { Splitter } from './split.js'
import type { Typing } from './types/typing.js'
import { tableSoFar } from './unfinished.js' // deferred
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
const OPENS_AS_JSON = /^(\{|\[\s*\{)\s*"/

export function* loadCsv(window: ByteWindow, context: LoadContext): Loading<CsvDocument> {
  window.expectOneDocument()
  while (!window.ended && window.bytes.length < SAMPLE_BYTES) yield MORE
  if (!context.strict) refuseForeign(window.bytes, context)
  const mayBeJson = !context.strict && OPENS_AS_JSON.test(window.bytes.toString('latin1', 0, 64))
  if (mayBeJson && tryParseJson(yield* wholeInput(window)) !== undefined) {
    throw new InputError(`${context.name} is JSON, not ${context.format.title}`, { hint: 'read it with -f json' })
  }
  const sample = window.bytes.toString('utf8', 0, SAMPLE_BYTES)
  const [sepLine = '', declared] = (!context.strict && SEP_LINE.exec(sample)) || []
  const offset = Buffer.byteLength(sepLine)
  const remarks = new Remarks(context, window, offset)
  const options = { ...context, delimiter: context.delimiter ?? declared }
  const splitter = new Splitter(dialectOf(sample.slice(sepLine.length), options, remarks))
  const quietly = new Remarks({ ...context, reporter: silentReporter }, window, offset)
  const readHead = (head: Records): CsvSyntax | undefined => new CsvReader(head, offset, options, quietly).read()
  let soFar: SoFar | undefined
  offersSoFar.set(window, () => (soFar ??= tableSoFar(() => splitter.soFar(window.bytes.subarray(offset)), readHead))())
  // What has come is split while the next part is read on another core.
  for (; !window.ended; yield MORE) splitter.advance(window.bytes.subarray(offset))
  offersSoFar.delete(window)
  const split = withSettledQuoting(splitter.finish(window.bytes.subarray(offset)), options, remarks)
  const syntax = new CsvReader(asOneColumnIfSo(split, options, remarks), offset, options, remarks).read()
  if (!syntax) return
  const table = new TableView(
    syntax.records,
    syntax.items,
    syntax.typing,
    syntax.header < 0 ? undefined : syntax.names,
    new TableText(syntax.records, offset),
  )
  yield [context.keepsSyntax ? { value: new SteadyTable(table), line: 1, syntax } : { value: table, line: 1 }]
}

class CsvReader {
  constructor(
    private readonly records: Records,
    private readonly offset: number,
    private readonly context: LoadContext,
    private readonly remarks: Remarks,
  ) {}

  /** Undefined if every record is blank. */
  read(): CsvSyntax | undefined {
    const { records, offset, context, remarks } = this
    let first = 0
    while (first < records.size && records.isBlank(first)) first++
    if (first === records.size) return undefined
    const end = this.footerStart(first)
    const sample = rowsBetween(records, first, end)
    const header = context.headerless ? -1 : first + this.findHeader(sample, first)
    const width = header < 0 ? usualWidth(sample).width : records.widthOf(header)
    const items = this.itemsBetween(header + 1, end, width === 1)
    const doubts = doubtfulRecords(records, width, context)
    this.noteDoubts([...doubts].filter(([record]) => record >= header && record < end))
    this.noteTotal(items)
    const names =
      header < 0
        ? positionNames(records, items)
        : headerNames(records, items, records.row(header), context.strict ?? false, remarks)
    const typing = typeColumns(records, items, names, context, remarks)
    return { records, offset, header, items, names, typing, doubts }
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
    const hasNull = sample[header]!.some((name) => name !== '' && this.context.nulls?.includes(name))
    if (hasNull || looksLikeRecord(sample.slice(header)))
      remarks.note(`line ${line()} looks like a record, but was taken as the header`, '--headerless')
    return header
  }

  /** Blank lines are skipped. So are rows of empty cells, which spreadsheets leave, but among other rows with a note. */
  private itemsBetween(start: number, end: number, isOneColumn: boolean): Uint32Array {
    const { records, remarks } = this
    const items = new Uint32Array(end - start)
    const skipped: number[] = []
    let count = 0
    for (let record = start; record < end; record++) {
      if (!records.isBlank(record)) items[count++] = record
      else if (records.widthOf(record) === 1 && records.bytes[records.startOf(record)] !== QUOTE) continue
      else if (this.context.strict || (isOneColumn && records.widthOf(record) === 1)) items[count++] = record
      else skipped.push(record)
    }
    const among = skipped.filter((record) => record < (items[count - 1] ?? 0))
    if (among.length > 0) {
      const rows = counted(among.length, 'row of empty cells', 'rows of empty cells')
      remarks.note(`skipped ${rows}, from line ${remarks.lineAt(records.startOf(among[0]!))}`, '--strict')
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
