/** The changed rows of a save are also read by csv-parse, which can find a rule that our writer and our reader both get wrong. */
import { reasonOf } from '../../../support/errors.js'
import { lazyModule } from '../../../support/package.js'
import { quoted } from '../../../support/words.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { LoadedFile } from '../../loader.js'
import type { NewText } from '../../saving/new-text.js'
import { ONE_COLUMN, type Dialect } from '../layout/dialect.js'
import type { CsvDocument } from '../load.js'
import { splitRecords } from '../split.js'
import { ExpectedRows } from './read-back.js'

const csvParse = lazyModule<typeof import('csv-parse/sync')>('csv-parse/sync')

/** csv-parse is many times slower than our kernel, so it reads no more of the changed rows than this. */
const MOST_BYTES = 128 * 1024

export function csvOutsideFault(
  { documents, text }: LoadedFile,
  { change }: NewText,
  [rows]: readonly MarkedValue[],
): string | undefined {
  const { records, items, offset, header } = (documents[0] as CsvDocument).syntax!
  const { dialect } = records
  if (!(rows instanceof ExpectedRows) || dialect.separator === ONE_COLUMN) return undefined
  const hasHeader = change.start < offset + records.startOf(header + 1)
  if (rows.written.size === 0 && !hasHeader) return undefined
  const read = splitRecords(change.bytes.subarray(Math.max(0, offset - change.start)), dialect)
  // Rows are counted from the end, since titles may stand above the first. What comes before row 0 is read too.
  let row = rows.size
  for (let item = items.length - 1; item >= 0 && offset + records.startOf(items[item]!) >= change.end; item--) row--
  const changed: Buffer[] = []
  for (let record = read.size - 1, room = MOST_BYTES; record >= 0 && room > 0; record--) {
    if (read.isBlank(record) || (--row >= 0 && !rows.written.has(row))) continue
    changed.push(read.bytes.subarray(read.startOf(record), read.endOf(record)))
    room -= changed.at(-1)!.length
  }
  const fault = disagreement(Buffer.concat(changed.reverse()), dialect)
  // A fault counts only if the two readers agree on the old rows, since ours takes quotes that are out of place.
  const old = text.subarray(Math.max(offset, change.start), change.end)
  return fault !== undefined && disagreement(old, dialect) === undefined ? fault : undefined
}

function disagreement(lines: Buffer, dialect: Dialect): string | undefined {
  const { separator, isSpaced, isPadded, hasQuotes, escape } = dialect
  if (lines.length === 0) return undefined
  let theirs: string[][]
  try {
    theirs = csvParse().parse(lines, {
      delimiter: isSpaced ? [`${separator} `, separator] : separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: hasQuotes ? '"' : false,
      escape,
      trim: isPadded,
      relax_column_count: true,
    })
  } catch (error) {
    return `another reader, csv-parse, would refuse a changed row (${reasonOf(error).split(':', 1)[0]})`
  }
  const ours = splitRecords(lines, dialect)
  for (let record = 0; record < ours.size; record++) {
    const cells = ours.row(record)
    if (JSON.stringify(cells) !== JSON.stringify(theirs[record]))
      return `another reader, csv-parse, would read the row ${quoted(cells.join(separator))} as something else`
  }
  return undefined
}
