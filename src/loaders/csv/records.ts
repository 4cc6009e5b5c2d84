/** Splitting delimited text into records, with csv-parse. */
import type { Options } from 'csv-parse'
import { lazyModule } from '../../support/package.js'

export const csvParse = lazyModule<typeof import('csv-parse/sync')>('csv-parse/sync')

export interface Dialect {
  readonly separator: string
  /** Whether a space follows every separator. */
  readonly isSpaced: boolean
  readonly hasQuotes: boolean
}

/** A blank line is a record of one empty cell. */
export interface Records {
  readonly size: number
  widthOf(record: number): number
  /** Empty past the record's width. */
  cell(record: number, column: number): string
  /** The byte offset just past the record's line end. */
  endOf(record: number): number
}

export function rowOf(records: Records, record: number): string[] {
  return Array.from({ length: records.widthOf(record) }, (_, column) => records.cell(record, column))
}

export class ParsedRecords implements Records {
  readonly size: number

  /** `ends` may be empty. They are then found by parsing again, as only messages need them. */
  constructor(
    readonly rows: readonly string[][],
    private readonly ends: readonly number[],
    private readonly bytes: Buffer,
    private readonly dialect: Dialect,
  ) {
    this.size = rows.length
  }

  widthOf(record: number): number {
    return this.rows[record]!.length
  }

  cell(record: number, column: number): string {
    return this.rows[record]![column] ?? ''
  }

  endOf(record: number): number {
    return this.ends[record] ?? readRecords(this.bytes, this.dialect, { ends: true, count: record + 1 }).ends[record]!
  }
}

/** Throws csv-parse's own errors. */
export function readRecords(
  bytes: Buffer,
  dialect: Dialect,
  wants: { ends?: boolean; strict?: boolean; count?: number },
): ParsedRecords {
  const ends: number[] = []
  const options: Options = {
    delimiter: dialect.isSpaced ? [`${dialect.separator} `, dialect.separator] : dialect.separator,
    record_delimiter: lineEnds(bytes),
    quote: dialect.hasQuotes ? '"' : false,
    relax_quotes: !wants.strict,
    relax_column_count: true,
    to: wants.count ?? -1,
  }
  if (wants.ends) {
    options.on_record = (record, { bytes: end }) => {
      ends.push(end)
      return record
    }
  }
  return new ParsedRecords(csvParse().parse(bytes, options), ends, bytes, dialect)
}

/**
 * The offset of a quote that was left open and ran on to the opening quote of a later cell, swallowing the rows
 * between. The parser gives such a cell with its quotes, as it gives one that only starts with a quoted word.
 */
export function runawayQuote(bytes: Buffer, rows: readonly (readonly string[])[]): number | undefined {
  if (!bytes.includes(0x22)) return undefined
  let searched = 0
  for (const row of rows) {
    for (const cell of row) {
      if (!cell.startsWith('"') || !/[\r\n]/.test(cell)) continue
      const wellQuoted = bytes.indexOf(`"${cell.replaceAll('"', '""')}"`, searched)
      if (wellQuoted < 0) return Math.max(searched, bytes.indexOf(cell.split(/[\r\n]/, 1)[0]!, searched))
      searched = wellQuoted
    }
  }
  return undefined
}

/** Each one that the parser has to look for slows it down. */
function lineEnds(bytes: Buffer): string[] {
  return bytes.includes(0x0d) ? ['\r\n', '\n', '\r'] : ['\n']
}

/** DOS ended a file with Ctrl+Z, and some exports still do. */
function isBlankCell(cell: string): boolean {
  return cell.trim() === '' || cell === '\x1a'
}

export function isBlankRecord(records: Records, record: number): boolean {
  for (let column = 0; column < records.widthOf(record); column++) {
    if (!isBlankCell(records.cell(record, column))) return false
  }
  return true
}

export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every(isBlankCell)
}
