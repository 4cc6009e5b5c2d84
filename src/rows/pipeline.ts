/** The row steps in their order: the span of time, the join, the groups and the sort. */
import { RunError } from '../support/errors.js'
import { claimMemory, GROWING_SLOT } from '../support/memory.js'
import { toEnd, type Pausable } from '../support/pausable.js'
import { silentReporter, type Reporter } from '../support/reporter.js'
import { counted, quoted } from '../support/words.js'
import { dictFromEntries, listOf } from '../tree/built.js'
import { List, type Value } from '../tree/value.js'
import { BATCH_ROWS, batchesOf, pickedRows, withoutScalars } from './columns/column.js'
import { ColumnPresence, columnsHint } from './columns/presence.js'
import { givesOneList, isGrouping, WHOLE_ROW, type RowRequest, type RowSteps } from './row-steps.js'
import { groupedColumns, Grouper } from './steps/group.js'
import { Joiner } from './steps/join.js'
import { sortedPositions } from './steps/sort.js'
import { TimeSpan } from './steps/time-span.js'

/** The columns that the steps name, in the order of the steps. */
export function namedColumns({ time, join, groupBy = [], agg = [], sortBy = [] }: RowSteps): string[] {
  const columns = [time, join?.column, ...[...groupBy, ...agg, ...sortBy].map(({ column }) => column)]
  return columns.filter((column) => column !== undefined)
}

/** Takes results one by one. A list gives its items as rows, and any other result is a row. */
export class RowPipeline {
  private readonly steps: RowSteps
  private readonly reporter: Reporter
  private readonly span: TimeSpan | undefined
  private readonly joiner: Joiner | undefined
  private readonly grouper: Grouper | undefined
  /** Whether a step names the row itself, so that a row needs no columns. */
  private readonly takesScalars: boolean
  /** Rows that came alone, and do not yet fill a batch. */
  private waiting: Value[] = []
  /** The rows so far, unless they are being grouped. */
  private readonly kept: List[] = []
  private rowCount = 0
  private scalarCount = 0

  constructor({ steps, joined = [], now = Date.now(), reporter = silentReporter }: RowRequest) {
    this.steps = steps
    this.reporter = reporter
    this.span = (steps.since ?? steps.until) === undefined ? undefined : new TimeSpan(steps, now)
    this.joiner = steps.join && new Joiner(steps.join, joined, reporter)
    this.grouper = isGrouping(steps) ? new Grouper(steps) : undefined
    this.takesScalars = namedColumns(steps).includes(WHOLE_ROW)
  }

  /** Gives what is left of the result, if the steps keep a stream a stream. Otherwise `end` gives the rows. */
  push(result: Value): Value | undefined {
    if (!givesOneList(this.steps)) {
      const rows = toEnd(this.within(result instanceof List ? result : listOf([result])))
      // An empty list before the error would pass for the answer.
      if (this.span?.lacksTimes) return undefined
      return result instanceof List ? rows : rows.at(0)
    }
    if (result instanceof List) toEnd(this.add(result))
    else if (this.waiting.push(result) === BATCH_ROWS) toEnd(this.addWaiting())
    return undefined
  }

  /** Takes rows for the list that `end` gives. */
  *add(all: List): Pausable<void> {
    yield* this.addWaiting()
    const { joiner, grouper } = this
    const rows = yield* this.within(all)
    if (!grouper) return void this.kept.push(rows)
    if (joiner) yield* inBatches(rows, (batch) => joiner.survey(batch))
    yield* inBatches(rows, (batch) => grouper.add(joiner?.joined(batch) ?? batch))
  }

  /** Gives the rows, and says what was left out. Throws a `RunError` for a column that no row had. */
  *end(): Pausable<List> {
    yield* this.addWaiting()
    const { joiner, grouper, reporter, steps } = this
    this.settleScalars()
    this.span?.end(reporter)
    let rows = concatenated(this.kept)
    if (joiner && !grouper) {
      const joined: List[] = []
      yield* inBatches(rows, (batch) => joiner.survey(batch))
      yield* inBatches(rows, (batch) => joined.push(joiner.joined(batch)))
      rows = concatenated(joined)
    }
    joiner?.end()
    // A column of the joined file is no mistake, even if no row had a match.
    for (const presence of grouper?.presences ?? []) presence.allow(joiner?.addedColumns ?? [])
    if (grouper) rows = grouper.end(reporter)
    if (!steps.sortBy?.length) return rows
    const columns = steps.sortBy.map(({ column }) => column)
    const presence = new ColumnPresence('--sort-by', columns)
    presence.look(grouper ? listOf([dictFromEntries(groupedColumns(steps).map((name) => [name, null]))]) : rows)
    presence.look(rows)
    if (!grouper) presence.allow(joiner?.addedColumns ?? [])
    presence.check()
    return pickedRows(rows, yield* sortedPositions(rows, steps.sortBy, reporter))
  }

  private *addWaiting(): Pausable<void> {
    const { waiting } = this
    if (waiting.length === 0) return
    this.waiting = []
    yield* this.add(listOf(waiting))
  }

  /** The rows that have columns, and lie within the span of time. */
  private *within(all: List): Pausable<List> {
    const rows = this.takesScalars ? all : withoutScalars(all)
    this.rowCount += all.size
    this.scalarCount += all.size - rows.size
    const { span } = this
    if (!span) return rows
    const positions = new Uint32Array(rows.size)
    let count = 0
    yield* inBatches(rows, (batch, first) => {
      for (const position of span.positionsIn(batch)) positions[count++] = first + position
    })
    return count === rows.size ? rows : pickedRows(rows, positions.subarray(0, count))
  }

  private settleScalars(): void {
    const { scalarCount, steps } = this
    if (scalarCount === 0) return
    if (scalarCount === this.rowCount) {
      const [column] = namedColumns(steps)
      // `--agg count` names no column, so it can count the items of a plain list.
      if (column === undefined && !this.span) return this.grouper!.addRowsWithoutColumns(scalarCount)
      const what = column === undefined ? 'there are no rows with columns' : `there is no column ${quoted(column)}`
      throw new RunError(what, { hint: columnsHint([]) })
    }
    this.reporter.note(`skipped ${counted(scalarCount, 'plain line, which has', 'plain lines, which have')} no columns`)
  }
}

function* inBatches(rows: List, visit: (batch: List, first: number) => unknown): Pausable<void> {
  let first = 0
  for (const batch of batchesOf(rows)) {
    visit(batch, first)
    yield (first += batch.size) / rows.size
  }
}

function concatenated(lists: readonly List[]): List {
  if (lists.length === 1) return lists[0]!
  claimMemory(lists.reduce((count, { size }) => count + size, 0) * GROWING_SLOT)
  return listOf(lists.flatMap((list) => list.markedItems()))
}

/** For an importer that loads this module only when it is needed, which a class does not allow. */
export function rowPipeline(request: RowRequest): RowPipeline {
  return new RowPipeline(request)
}

/** All the steps on one list of rows. */
export function* applyRowSteps(rows: List, request: RowRequest): Pausable<List> {
  const pipeline = new RowPipeline(request)
  yield* pipeline.add(rows)
  return yield* pipeline.end()
}
