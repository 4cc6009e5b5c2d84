/** What `F` shows of a column: its figures, and bars that each stand for some of the rows. */
import { ColumnFigures, type Figures } from '../../../render/stats/figures.js'
import { bareText } from '../../../printing/summary.js'
import { isEmptyCell } from '../../../rows/columns/column.js'
import { timeOf, timeOfText } from '../../../rows/times.js'
import { listOf } from '../../../tree/built.js'
import { toDouble } from '../../../tree/number.js'
import { formatPath, type Path } from '../../../tree/path.js'
import { childAt, isNumber, List, type Container, type Value } from '../../../tree/value.js'
import type { Bar, ColumnSummary, EffectOf } from '../../effects.js'
import { epochDate } from '../../meaning/epoch.js'
import { cellOf, cellPath } from '../../panes/columns.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { hasValue, isBlank } from '../../tables/cell-predicates.js'
import { groupedDigits, rounded } from '../../tables/readable.js'
import { timeText } from '../../tables/time-span.js'
import { valueText } from '../../typing/typed-value.js'
import { MOST_NUMBER_BARS, numberBars, timeBars } from './histograms.js'

const MOST_VALUES = 100
const LONGEST_LABEL = 200
/** A column is one of times if this share of its filled cells are. */
const TIMES_SHARE = 0.8
const CELLS_TRIED = 100
const NO_MEASURES = { min: undefined, max: undefined, mean: undefined, median: undefined, sum: undefined }

const labelOf = (value: Value): string =>
  (typeof value === 'number' ? valueText(value) : bareText(value)).slice(0, LONGEST_LABEL)

/** A number whose digits a double does not hold, such as a long id, stays as it is written. */
function figureText(figure: Value): string {
  const number = isNumber(figure) ? toDouble(figure) : NaN
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? groupedDigits(rounded(number)) : labelOf(figure)
}

function figureTexts({ kinds, cells, filled, distinct, isDistinctCapped, ...rest }: Figures): ColumnSummary['figures'] {
  const measures = (['min', 'max', 'mean', 'median', 'sum'] as const).flatMap((name) =>
    rest[name] === undefined ? [] : [[name, figureText(rest[name])] as const],
  )
  return [
    ['type', kinds.join(', ') || 'none'],
    ['filled', `${groupedDigits(filled)} of ${groupedDigits(cells)}`],
    ['distinct', groupedDigits(distinct) + (isDistinctCapped ? ' or more' : '')],
    ...measures,
  ]
}

function sortedDoubles(values: List, doubleOf: (cell: Value) => number | undefined): Float64Array {
  const doubles = new Float64Array(values.size)
  let count = 0
  for (let at = 0; at < values.size; at++) {
    const double = doubleOf(values.at(at)!)
    if (Number.isFinite(double)) doubles[count++] = double!
  }
  return doubles.subarray(0, count).sort()
}

/** Dates as text; or counts since 1970, under a name that says so. */
function holdsTimes(values: List, name: string): boolean {
  const filled: Value[] = []
  for (let at = 0; at < values.size && filled.length < CELLS_TRIED; at++)
    if (!isEmptyCell(values.at(at))) filled.push(values.at(at)!)
  const isTime = (cell: Value): boolean =>
    (typeof cell === 'string' ? timeOfText(cell) : epochDate(name, cell)) !== undefined
  return filled.length > 0 && filled.filter(isTime).length >= TIMES_SHARE * filled.length
}

function timeSummary(values: List, figures: Figures): Omit<ColumnSummary, 'rows'> | undefined {
  const times = sortedDoubles(values, timeOf)
  const { bars, span } = timeBars(times) ?? {}
  if (!bars) return undefined
  const [, ...counts] = figureTexts({ ...figures, ...NO_MEASURES })
  const range = [
    ['min', timeText(times[0]!)],
    ['max', timeText(times.at(-1)!)],
    ['each bar', `${span}, in UTC`],
  ] as const
  return { figures: [['type', 'time'], ...counts, ...range], bars }
}

/** `path` leads from a row to its cell. A row that lacks one has null among the values. */
export function summaryOf(values: List, path: Path): ColumnSummary {
  const cell = formatPath(path)
  const tallied = new ColumnFigures()
  for (let at = 0; at < values.size; at++) tallied.add(values.at(at))
  const figures = tallied.figures()
  const ofTimes =
    figures.distinct > 1 && holdsTimes(values, String(path.at(-1))) ? timeSummary(values, figures) : undefined
  // Numbers with no more different values than there would be bars, such as status codes, each get their own.
  const isSpread = !ofTimes && figures.kinds[0] === 'number' && figures.distinct > MOST_NUMBER_BARS
  const numbers = (): Float64Array => sortedDoubles(values, (value) => (isNumber(value) ? toDouble(value) : undefined))
  const bars: readonly Bar[] =
    ofTimes?.bars ??
    (isSpread ? numberBars(numbers(), cell) : undefined) ??
    tallied
      .commonest(MOST_VALUES)
      .map(({ value, count }) => ({ label: labelOf(value), count, keeps: { predicate: hasValue(cell, value) } }))
  const count = figures.cells - figures.filled
  const empty = count > 0 ? [{ label: '(empty)', count, keeps: { predicate: isBlank(cell) } }] : []
  return { figures: ofTimes?.figures ?? figureTexts(figures), bars: [...bars, ...empty], rows: values.size }
}

/** The cells of the rows in view, and the path that leads from a row to its own. */
export function* columnValues({ table, column }: EffectOf<'measure'>): Pausable<{ values: List; cell: Path }> {
  const { order, itemCount } = table
  const values: Value[] = []
  let path: Path | undefined = column === undefined ? [] : undefined
  for (let at = 0; at < itemCount; at++) {
    const row = childAt(table.value as Container, order?.[at] ?? at)
    path ??= cellPath(row, column!)
    values.push(cellOf(row, column) ?? null)
    if (at % ROWS_PER_PAUSE === 0) yield at / itemCount
  }
  return { values: listOf(values), cell: path ?? [column!] }
}
