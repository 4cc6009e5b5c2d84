/** What `F` shows of a column: its figures, and bars that each stand for some of the rows. */
import { ColumnFigures, type Bucket, type Figures } from '../../../render/stats/figures.js'
import { bareText } from '../../../printing/summary.js'
import { counted } from '../../../support/words.js'
import { listOf } from '../../../tree/built.js'
import { jsonText } from '../../../tree/json/writer.js'
import { toDouble } from '../../../tree/number.js'
import { formatPath, type Path } from '../../../tree/path.js'
import { childAt, isNumber, List, type Container, type Value } from '../../../tree/value.js'
import type { ColumnSummary, EffectOf } from '../../effects.js'
import { cellOf, cellPath } from '../../panes/columns.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { valueText } from '../../typing/typed-value.js'

/** Numbers with no more different values than there would be buckets, such as status codes, each get their own bar. */
const BUCKETS = 12
const MOST_VALUES = 100
const LONGEST_LABEL = 200
const MOST_DECIMALS = 20

type Bar = ColumnSummary['bars'][number]

const grouped = (count: number): string => counted(count, '', '').trimEnd()
const labelOf = (value: Value): string =>
  (typeof value === 'number' ? valueText(value) : bareText(value)).slice(0, LONGEST_LABEL)

function figureTexts({ kinds, cells, filled, distinct, isDistinctCapped, ...rest }: Figures): ColumnSummary['figures'] {
  const measures = (['min', 'max', 'mean', 'median', 'sum'] as const).flatMap((name) =>
    rest[name] === undefined ? [] : [[name, labelOf(rest[name])] as const],
  )
  return [
    ['type', kinds.join(', ') || 'none'],
    ['filled', `${grouped(filled)} of ${grouped(cells)}`],
    ['distinct', grouped(distinct) + (isDistinctCapped ? ' or more' : '')],
    ...measures,
  ]
}

function histogramBars(buckets: readonly Bucket[], areWhole: boolean, cell: string): Bar[] {
  return buckets.map(({ from, to, count }, at) => {
    // The bounds are shown to two digits of the buckets' width. The predicate has them whole.
    const decimals = Math.min(MOST_DECIMALS, Math.max(0, 1 - Math.floor(Math.log10(to - from))))
    const rounded = (bound: number): string => labelOf(Number(bound.toFixed(decimals)))
    const holdsEnd = at === buckets.length - 1
    const predicate = `${cell} >= ${jsonText(from)} and ${cell} ${holdsEnd ? '<=' : '<'} ${jsonText(to)}`
    return { label: `${rounded(from)} – ${rounded(areWhole && to > from ? to - 1 : to)}`, count, predicate }
  })
}

function valueBar(value: Value, count: number, cell: string): Bar {
  const literal = value === Infinity ? 'infinite' : value === -Infinity ? '-infinite' : jsonText(value)
  return { label: labelOf(value), count, predicate: `${cell} == ${literal}` }
}

/** `cell` is the jq path from a row to its cell. A row that lacks one has null among the values. */
export function summaryOf(values: List, cell: string): ColumnSummary {
  const tallied = new ColumnFigures()
  let areWhole = true
  for (let at = 0; at < values.size; at++) {
    const value = values.at(at)
    areWhole &&= !isNumber(value) || Number.isSafeInteger(toDouble(value))
    tallied.add(value)
  }
  const figures = tallied.figures()
  const isSpread = figures.kinds[0] === 'number' && figures.distinct > BUCKETS
  const bars = isSpread
    ? histogramBars(tallied.histogram(BUCKETS), areWhole, cell)
    : tallied.commonest(MOST_VALUES).map(({ value, count }) => valueBar(value, count, cell))
  const empty = figures.cells - figures.filled
  if (empty > 0) bars.push({ label: '(empty)', count: empty, predicate: `${cell} == null or ${cell} == ""` })
  return { figures: figureTexts(figures), bars, rows: values.size }
}

/** The cells of the rows in view, and the jq path that leads from a row to its own. */
export function* columnValues({ table, column }: EffectOf<'measure'>): Pausable<{ values: List; cell: string }> {
  const { order, itemCount } = table
  const values: Value[] = []
  let path: Path | undefined = column === undefined ? [] : undefined
  for (let at = 0; at < itemCount; at++) {
    const row = childAt(table.value as Container, order?.[at] ?? at)
    path ??= cellPath(row, column!)
    values.push(cellOf(row, column) ?? null)
    if (at % ROWS_PER_PAUSE === 0) yield at / itemCount
  }
  return { values: listOf(values), cell: formatPath(path ?? [column!]) }
}
