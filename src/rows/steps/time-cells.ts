/** Reading a column as times, and finding the column that holds them. */
import { bareText } from '../../printing/summary.js'
import { InputError, RunError } from '../../support/errors.js'
import { counted, quoted } from '../../support/words.js'
import { Dict, type Value } from '../../tree/value.js'
import { isEmptyCell, type Cell } from '../columns/column.js'
import { ambiguousDateMessage, dateOrderOf, timeOf, timeOfText } from '../times.js'

/** In lower case and without `_`, `-` and `@`; the likeliest first. */
const USUAL_NAMES = 'timestamp time ts datetime date eventtime createdat created asctime t realtimetimestamp'.split(' ')

/** The first column with a usual name that holds a time, or else the first that holds a date as text. */
export function usualTimeColumn(row: Value): string | undefined {
  if (!(row instanceof Dict)) return undefined
  const keys = row.keys()
  const isDate = (key: string): boolean => {
    const cell = row.get(key)
    return typeof cell === 'string' && (timeOfText(cell) !== undefined || dateOrderOf(cell) === 'either')
  }
  const plainKeys = keys.map((key) => key.toLowerCase().replace(/[_@-]/g, ''))
  const named = USUAL_NAMES.flatMap((name) => keys[plainKeys.indexOf(name)] ?? [])
  return named.find((key) => isDate(key) || timeOf(row.get(key)) !== undefined) ?? keys.find(isDate)
}

/** Reads cells as times for one flag, and keeps count of the rows whose cell is none. */
export class TimeCells {
  private hasReadOne = false
  private unreadCount = 0
  private firstUnread: Value | undefined

  constructor(private readonly flag: string) {}

  /** NaN for a cell that is no time. A date that can be read in two ways throws an `InputError`, which ends the run. */
  read(cell: Cell): number {
    const time = timeOf(cell)
    this.hasReadOne ||= time !== undefined
    if (time !== undefined) return time
    if (!isEmptyCell(cell)) this.firstUnread ??= cell
    if (typeof cell !== 'string' || dateOrderOf(cell) !== 'either') return NaN
    throw new InputError(`${this.flag}: ${ambiguousDateMessage(cell)}`, { hint: CONVERT_HINT })
  }

  /** Whether there were filled cells, and none was a time. */
  get areNoTimes(): boolean {
    return this.firstUnread !== undefined && !this.hasReadOne
  }

  countUnread(rows: number): void {
    this.unreadCount += rows
  }

  /** `2 rows have no time in ts (such as "n/a")`, if any have none. Throws a `RunError` if no filled cell was a time. */
  remark(column: string): string | undefined {
    const example = this.firstUnread === undefined ? undefined : quoted(bareText(this.firstUnread))
    if (this.areNoTimes)
      throw new RunError(`${this.flag}: ${column} holds no times, but ${example}`, { hint: CONVERT_HINT })
    if (this.unreadCount === 0) return undefined
    const rows = counted(this.unreadCount, 'row has', 'rows have')
    return `${rows} no time in ${column}${example ? ` (such as ${example})` : ''}`
  }
}

const CONVERT_HINT = `-e can convert the column first, as in: .day |= (strptime("%d/%m/%Y") | todate)`
