/** Finding out that no row has a column, and which one may have been meant. */
import { flattened } from '../../printing/flatten.js'
import { RunError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { shellWord } from '../../support/shell-word.js'
import { quoted } from '../../support/words.js'
import { formatPath } from '../../tree/path.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { TIME_UNITS } from '../row-steps.js'
import { rowCellReader } from './column.js'

const SAMPLE_ROWS = 50
const MOST_LISTED = 12

/** Watches the rows that one step is given for the columns that the step names. */
export class ColumnPresence {
  private missing: readonly string[]
  private readonly sample: Value[] = []

  /** `where` ends the sentence "there is no column x …". */
  constructor(
    private readonly flag: string,
    columns: readonly string[],
    private readonly where = '',
  ) {
    this.missing = columns
  }

  look(rows: List): void {
    if (this.missing.length === 0) return
    for (let row = 0; row < rows.size && this.sample.length < SAMPLE_ROWS; row++) this.sample.push(rows.at(row)!)
    this.missing = this.missing.filter((column) => {
      const read = rowCellReader(column)
      for (let row = 0; row < rows.size; row++) if (read(rows.at(row)!) !== undefined) return false
      return true
    })
  }

  get isAnyMissing(): boolean {
    return this.missing.length > 0 && this.sample.length > 0
  }

  /** These columns exist, whether a row has them or not. */
  allow(columns: readonly string[]): void {
    this.missing = this.missing.filter((column) => !columns.includes(column))
  }

  /** Throws a `RunError` if there were rows, and none had one of the columns. */
  check(): void {
    const [column] = this.missing
    if (column === undefined || this.sample.length === 0) return
    const hint = hintFor(column, this.sample, this.flag)
    throw new RunError(`${this.flag}: there is no column ${quoted(column)}${this.where}`, { hint })
  }
}

function hintFor(column: string, sample: readonly Value[], flag: string): string {
  const records = sample.filter((row) => row instanceof Dict)
  const names = new Set(records.flatMap((record) => [...record.keys(), ...flattened(record).keys()]))
  const stem = column.slice(0, Math.max(0, column.lastIndexOf(':')))
  if (names.has(stem) && flag === '--group-by') return `after ${stem}: comes one of ${TIME_UNITS.join(', ')}`
  if (names.has(stem) && flag === '--sort-by') return `after ${stem}: comes desc or asc`
  if (/^-/.test(column) && names.has(column.slice(1))) return `did you mean ${column.slice(1)}:desc?`
  const isEnding = (name: string): boolean => name.endsWith(`.${column}`) || name.endsWith(`_${column}`)
  const near = nearest(column, names) ?? [...names].find(isEnding)
  return listInsideHint(sample) ?? (near === undefined ? columnsHint(sample) : `did you mean ${quoted(near)}?`)
}

/** For one document such as `{"items": […]}`, which was taken as one row. */
function listInsideHint([only, ...others]: readonly Value[]): string | undefined {
  if (!(only instanceof Dict) || others.length > 0) return undefined
  const [key] = [...only.entries()].find(([, value]) => value instanceof List && value.at(0) instanceof Dict) ?? []
  return key && `the whole document is one row; to use the rows inside it, add -e ${shellWord(formatPath([key]))}`
}

export function columnsHint(sample: readonly Value[]): string {
  const names = [...new Set(sample.flatMap((row) => (row instanceof Dict ? row.keys() : [])))]
  if (sample[0] instanceof List) return 'the rows are lists, so a column is a position, such as 0'
  if (names.length === 0) return 'the rows have no columns; . stands for the row itself'
  const more = names.length > MOST_LISTED ? ', …' : ''
  return listInsideHint(sample) ?? `the columns are ${names.slice(0, MOST_LISTED).join(', ')}${more}`
}
