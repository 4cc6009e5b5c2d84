/** `--since` and `--until`. */
import { RunError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import type { Dict, List, Value } from '../../tree/value.js'
import { columnOf } from '../columns/column.js'
import { ColumnPresence, columnsHint } from '../columns/presence.js'
import type { RowSteps } from '../row-steps.js'
import { boundOf } from '../times.js'
import { TimeCells, usualTimeColumn } from './time-cells.js'

export class TimeSpan {
  private readonly since: number
  private readonly until: number
  private readonly flag: string
  private readonly times: TimeCells
  private readonly presence: ColumnPresence
  private column: string | undefined
  private firstRow: Value | undefined

  constructor(
    private readonly steps: RowSteps,
    now: number,
  ) {
    this.since = boundOf('since', steps.since, now) ?? -Infinity
    this.until = boundOf('until', steps.until, now) ?? Infinity
    this.flag = steps.since === undefined ? '--until' : '--since'
    this.times = new TimeCells(this.flag)
    this.column = steps.time
    this.presence = new ColumnPresence('--time', steps.time === undefined ? [] : [steps.time])
  }

  /** The positions of the rows within the span. */
  positionsIn(batch: List): Uint32Array {
    this.firstRow ??= batch.at(0)
    this.presence.look(batch)
    for (let row = 0; row < batch.size && this.column === undefined; row++)
      this.column = usualTimeColumn(batch.at(row)!)
    const column = this.column === undefined ? undefined : columnOf(batch, this.column)
    const kept = new Uint32Array(batch.size)
    let count = 0
    for (let row = 0; row < batch.size; row++) {
      let cell = column?.at(row)
      if (cell === undefined && this.steps.time === undefined) cell = ownTimeCell(batch.at(row)!)
      const time = this.times.read(cell)
      if (Number.isNaN(time)) this.times.countUnread(1)
      else if (time >= this.since && time < this.until) kept[count++] = row
    }
    return kept.subarray(0, count)
  }

  /** Whether `end` would throw, if no more rows came. */
  get lacksTimes(): boolean {
    const lacksColumn = this.firstRow !== undefined && this.column === undefined
    return lacksColumn || this.presence.isAnyMissing || this.times.areNoTimes
  }

  end(reporter: Reporter): void {
    this.presence.check()
    if (this.firstRow === undefined) return
    if (this.column === undefined) {
      const hint = `name one with --time COL; ${columnsHint([this.firstRow])}`
      throw new RunError(`${this.flag}: no column holds a time`, { hint })
    }
    const remark = this.times.remark(this.column)
    if (remark) reporter.note(`${this.flag} leaves out what has no time: ${remark}`)
  }
}

/** Logs of several programs may each have their own name for the time. */
function ownTimeCell(row: Value): Value | undefined {
  const column = usualTimeColumn(row)
  return column === undefined ? undefined : (row as Dict).get(column)
}
