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

/** Each one that the parser has to look for slows it down. */
function lineEnds(bytes: Buffer): string[] {
  return bytes.includes(0x0d) ? ['\r\n', '\n', '\r'] : ['\n']
}

export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === '' || cell.trim() === '')
}
