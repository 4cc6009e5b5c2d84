/** The row steps of the command line, on the children of a container: a span of time, a sort, and groups. */
import { BATCH_ROWS, isEmptyCell, rowCellReader } from '../../../rows/columns/column.js'
import { RowPipeline } from '../../../rows/pipeline.js'
import { WHOLE_ROW, type RowRequest, type RowSteps, type SortKey } from '../../../rows/row-steps.js'
import { compareRanked, ranked } from '../../../rows/steps/cell-order.js'
import { sortedPositions } from '../../../rows/steps/sort.js'
import { TimeSpan } from '../../../rows/steps/time-span.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { silentReporter } from '../../../support/reporter.js'
import { childAt, isContainer, type Container, type List } from '../../../tree/value.js'
import { rowsAt } from './rows-in-view.js'

export type Positions = readonly number[]

/** Up to this many new rows are each put in their place among the sorted ones. With more, all are sorted anew. */
const MOST_INSERTED = 200

/** As on the command line, the plain lines of a log have no place in a sort or a span, unless rows are compared whole. */
function* withColumns(container: Container, positions: Positions, column: string | undefined): Pausable<Positions> {
  if (column === WHOLE_ROW) return positions
  const kept: number[] = []
  for (let at = 0; at < positions.length; at++) {
    if (isContainer(childAt(container, positions[at]!))) kept.push(positions[at]!)
    if (at % ROWS_PER_PAUSE === 0) yield
  }
  return kept
}

/** With `isWhole` these are all the rows, so that it is a `RunError` if none has a time. */
export function* withinSpan(
  container: Container,
  all: Positions,
  steps: RowSteps,
  isWhole: boolean,
): Pausable<Positions> {
  if ((steps.since ?? steps.until) === undefined) return all
  const span = new TimeSpan(steps, Date.now())
  const positions = yield* withColumns(container, all, steps.time)
  const kept: number[] = []
  for (let first = 0; first < positions.length; first += BATCH_ROWS) {
    const batch = positions.slice(first, first + BATCH_ROWS)
    for (const at of span.positionsIn(rowsAt(container, batch))) kept.push(batch[at]!)
    yield first / positions.length
  }
  if (isWhole) span.end(silentReporter)
  return kept
}

/** Equal rows keep the order of the file, whatever order `rows` has. */
export function* sorted(container: Container, rows: Positions, keys: readonly SortKey[] = []): Pausable<Positions> {
  if (keys.length === 0) return rows
  const isRow = new Uint8Array(container.size)
  for (let at = 0; at < rows.length; at++) isRow[rows[at]!] = 1
  yield
  const inFileOrder: number[] = []
  for (let position = 0; position < isRow.length; position++) if (isRow[position]) inFileOrder.push(position)
  const whole = keys.find(({ column }) => column === WHOLE_ROW)
  const positions = yield* withColumns(container, inFileOrder, whole?.column)
  const order = yield* sortedPositions(
    rowsAt(container, positions.length < container.size ? positions : undefined),
    keys,
  )
  const result = new Array<number>(order.length)
  for (let at = 0; at < order.length; at++) result[at] = positions[order[at]!]!
  return result
}

/** `known` is in order already, and `added` come after all of them in the file. */
export function* withRowsAdded(
  container: Container,
  known: Positions,
  added: Positions,
  keys: readonly SortKey[] = [],
): Pausable<Positions> {
  if (keys.length !== 1 || added.length > MOST_INSERTED) return yield* sorted(container, known.concat(added), keys)
  const [{ column, isDescending }] = keys as [SortKey]
  const read = rowCellReader(column)
  const staysBefore = (old: number, position: number): boolean => {
    const [a, b] = [read(childAt(container, old)), read(childAt(container, position))]
    if (isEmptyCell(a) || isEmptyCell(b)) return isEmptyCell(b)
    return compareRanked(ranked(a), ranked(b), isDescending) <= 0
  }
  const positions = known.slice()
  for (const position of yield* withColumns(container, added, column)) {
    let [low, high] = [0, positions.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (staysBefore(positions[middle]!, position)) low = middle + 1
      else high = middle
    }
    positions.splice(low, 0, position)
    yield
  }
  return positions
}

/** The list that all the steps give. Throws a `RunError` for a column that no row has. */
export function* afterSteps(container: Container, order: Positions | undefined, request: RowRequest): Pausable<List> {
  const pipeline = new RowPipeline(request)
  const size = order?.length ?? container.size
  for (let first = 0; first < size; first += BATCH_ROWS) {
    const length = Math.min(BATCH_ROWS, size - first)
    const batch = Array.from({ length }, (_, at) => order?.[first + at] ?? first + at)
    // A batch's own share would make the progress jump.
    for (const work = pipeline.add(rowsAt(container, batch)); !work.next().done;) yield first / size
  }
  return yield* pipeline.end()
}
