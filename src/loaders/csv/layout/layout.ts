/** Choosing the dialect in which a table is split, from the user's options and its first rows. */
import { quoted } from '../../../support/words.js'
import type { LoadContext } from '../../loader.js'
import { rowsBetween, type Records } from '../records.js'
import { ONE_COLUMN, STANDARD_ESCAPE, type Dialect } from './dialect.js'
import type { Remarks } from '../remarks.js'
import { isOneColumn, isSpacedAfter, likeliestSeparator, rowsSplitBy } from './separator.js'
import { splitRecords } from '../split.js'

export function dialectOf(sample: string, context: LoadContext, remarks: Remarks): Dialect {
  const { strict, format, delimiter, trim = false, noQuotes, escape = STANDARD_ESCAPE } = context
  const usual = format.name === 'tsv' ? '\t' : ','
  const isSettled = strict || (usual === '\t' && sample.includes('\t'))
  const separator = delimiter ?? (isSettled ? usual : (likeliestSeparator(sample) ?? usual))
  if (separator !== usual && delimiter === undefined)
    remarks.note(`the separator is ${quoted(separator)}`, '--delimiter')
  const mayBeSpaced = !strict && !trim && separator !== ONE_COLUMN && isSpacedAfter(separator, sample)
  const isSpaced = mayBeSpaced && !(mayBeOneColumn(separator, context) && isOneColumn(rowsSplitBy(sample, separator)))
  if (isSpaced) remarks.note('the space after each separator was dropped', '--strict')
  return { separator, isSpaced, isPadded: trim, hasQuotes: !noQuotes, escape }
}

function mayBeOneColumn(separator: string, { strict, headerless, delimiter }: LoadContext): boolean {
  return separator === ',' && !strict && !headerless && delimiter === undefined
}

/** Under one name, commas are text. */
export function asOneColumnIfSo(records: Records, context: LoadContext, remarks: Remarks): Records {
  const { bytes, dialect, size } = records
  if (!mayBeOneColumn(dialect.separator, context) || dialect.isSpaced || !isOneColumn(rowsBetween(records, 0, size)))
    return records
  let wide = 0
  while (wide < size && (records.widthOf(wide) === 1 || !records.row(wide).slice(1).some(Boolean))) wide++
  if (wide === size) return records
  const line = remarks.lineAt(records.startOf(wide))
  remarks.note(
    `the first row has one name, so the commas below it, as on line ${line}, were read as text`,
    '--delimiter',
  )
  return splitRecords(bytes, { ...dialect, separator: ONE_COLUMN })
}
