/** `-o stats`: a row of figures for each column. */
import { counted } from '../../support/words.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { List, type Dict, type Value } from '../../tree/value.js'
import { widthOf } from '../../printing/cells.js'
import type { PrinterFactory } from '../../printing/printer.js'
import { fitted } from '../../printing/summary.js'
import { tablePrinter } from '../table/table.js'
import { ColumnSorter } from './columns.js'
import type { ColumnFigures } from './figures.js'

const BUCKETS = 10
const BARS = '▁▂▃▄▅▆▇█'
const EMPTY_BUCKET = '·'
const COMMONEST = 3
/** The cells that one text gets among the figures. */
const TEXT_WIDTH = 24
/** A mean is shown with this many decimals, or with this many digits if those say more. */
const MEAN_DIGITS = 4
/** What a table's borders take for each column. */
const BORDER_WIDTH = 3

const COUNTS = ['type', 'filled', 'distinct']
const FIGURES = ['min', 'max', 'mean', 'median', 'sum']
const RIGHT = { align: 'right' } as const

export const statsPrinter: PrinterFactory = (sink, options) => {
  const sorter = new ColumnSorter(options)
  const { width = Infinity, palette, bordered, title } = options
  const writeTable = (rows: readonly Dict[], columns: readonly string[]): void => {
    const columnHints = { distinct: RIGHT, min: RIGHT, max: RIGHT }
    const caption = counted(sorter.rowCount, 'row')
    const style = { width: options.width, palette, bordered, title, caption, columnHints }
    const table = tablePrinter(sink, { ...style, columns, arrayStyle: 'none', itemNoun: 'column' })
    table.push(listOf(rows))
    table.end()
  }
  return {
    push: (result) => (result instanceof List ? sorter.addAll(result) : sorter.add(result)),
    pushRows: (rows) => sorter.addAll(rows),
    end() {
      const rows = sorter.chosen().map(([name, column]) => rowOf(name, column))
      if (rows.length === 0) return options.reporter?.note('there are no columns to sum up')
      const all = ['column', ...COUNTS, ...FIGURES, 'values']
      if (naturalWidth(rows, all) <= width) return writeTable(rows, all)
      // Two tables show what one would have to leave out.
      writeTable(rows, ['column', ...COUNTS, 'values'])
      const figured = rows.filter((row) => row.has('min'))
      if (figured.length > 0) writeTable(figured, ['column', ...FIGURES])
    },
  }
}

function naturalWidth(rows: readonly Dict[], columns: readonly string[]): number {
  const cellWidth = (row: Dict, column: string): number => widthOf(fitted(row.get(column) ?? '', Infinity))
  const widest = (column: string): number =>
    rows.reduce((most, row) => Math.max(most, cellWidth(row, column)), column.length)
  return columns.reduce((sum, column) => sum + widest(column) + BORDER_WIDTH, 1)
}

function rowOf(name: string, column: ColumnFigures): Dict {
  const { kinds, filled, distinct, isDistinctCapped, min, max, mean, median, sum } = column.figures()
  const short = (value: Value | undefined): Value | undefined =>
    typeof value === 'string' ? fitted(value, TEXT_WIDTH) : value
  const cells = {
    column: name,
    type: kinds.join(' | ') || 'empty',
    filled,
    distinct: isDistinctCapped ? `≥${distinct}` : distinct,
    min: short(min),
    max: short(max),
    mean: mean && Number(Math.abs(mean) < 1 ? mean.toPrecision(MEAN_DIGITS) : mean.toFixed(MEAN_DIGITS)),
    median,
    sum,
    values: kinds[0] === 'number' ? histogramText(column) : commonestText(column),
  }
  return dictFromEntries(Object.entries(cells).filter((entry): entry is [string, Value] => entry[1] !== undefined))
}

function histogramText(column: ColumnFigures): string {
  const counts = column.histogram(BUCKETS).map(({ count }) => count)
  const most = Math.max(...counts)
  return counts.map((count) => BARS[Math.ceil((BARS.length * count) / most) - 1] ?? EMPTY_BUCKET).join('')
}

function commonestText(column: ColumnFigures): string {
  return column
    .commonest(COMMONEST)
    .map(({ value, count }) => `${fitted(value, TEXT_WIDTH)} ×${count}`)
    .join(', ')
}
