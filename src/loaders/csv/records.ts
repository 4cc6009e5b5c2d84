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

export interface Records {
  /** A blank line is a record of one empty cell. */
  readonly rows: string[][]
  /** The byte offset just past each record's line end, if asked for. */
  readonly ends: number[]
}

/** Throws csv-parse's own errors. */
export function readRecords(
  bytes: Buffer,
  dialect: Dialect,
  wants: { ends?: boolean; strict?: boolean; count?: number },
): Records {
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
  return { rows: csvParse().parse(bytes, options), ends }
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
export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === '' || cell.trim() === '' || cell === '\x1a')
}
