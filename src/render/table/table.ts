/** The table: what most users see first. */
import type { SpanBatch } from '../../rows/columns/span-batches.js'
import type { Sink } from '../../support/sink.js'
import { counted } from '../../support/words.js'
import { isContainer, List, type Value } from '../../tree/value.js'
import { cutEnd, cutStart, ELLIPSIS, printable, printableLines, spaces, widthOf, wrap } from '../../printing/cells.js'
import { gridOf, laterRows, matrixOf, type Grid } from '../../printing/grid.js'
import { listPrinter } from '../list.js'
import { itemLabel, type PrintOptions } from '../../printing/options.js'
import { paint, slotOf } from '../../printing/palette.js'
import { gathering, type PrinterFactory } from '../../printing/printer.js'
import { bareText, fitted, Fitter, isScalarList } from '../../printing/summary.js'
import { measureColumns, withRoomToGrow, type Column } from './columns.js'
import { LineWriter } from './lines.js'
import { shareWidth } from './widths.js'

/** Narrower than this, borders leave no room for the data. */
const NARROWEST = 24
const RECORD_SHARES = { auto: 0.5, always: 0, never: Infinity }
/** Room for the labels of a stream whose length is not known. */
const STREAM_ROWS = 9999
/** Longer lists are values, and no rows. */
const WIDEST_MATRIX = 100

export const tablePrinter: PrinterFactory = (sink, options) => {
  const { width = Infinity, palette, columnarMode = 'auto' } = options
  if (width < NARROWEST) return listPrinter(sink, options)
  let table: Table | undefined
  let later: (rows: List) => Grid
  const writeLines = (list: List): void => {
    for (let at = 0; at < list.size; at++)
      sink.write(`${paint(palette, slotOf(list.at(at)), fitted(list.at(at)!, width))}\n`)
  }
  const writeScalar = (text: string): void => {
    // A terminal wraps by itself, and then the text can still be copied in one piece.
    if (width === Infinity || options.forTerminal) return sink.write(`${printableLines(text)}\n`)
    for (const line of text.split('\n').flatMap((part) => wrap(printable(part), width))) sink.write(`${line}\n`)
  }
  const start = (value: Value, isOpen: boolean): void => {
    if (isScalarList(value)) return writeLines(value)
    const mayBeMatrix = value instanceof List && !isOpen && columnarMode !== 'never'
    const grid =
      (mayBeMatrix ? matrixOf(value, options, WIDEST_MATRIX) : undefined) ??
      gridOf(value, options, RECORD_SHARES[columnarMode])
    later = laterRows(grid, options, true)
    table = new Table(sink, grid, options, isOpen)
    table.writeRows(grid)
  }
  return gathering(
    {
      whole(value) {
        if (!isContainer(value) || value.size === 0) return writeScalar(bareText(value))
        start(value, false)
        table?.close()
      },
      rows: (rows, first) =>
        first === 0 ? start(rows, true) : table ? table.writeRows(later(rows)) : writeLines(rows),
      finish: () => table?.close(),
    },
    options,
  )
}

interface Shown extends Pick<Column, 'title' | 'isRightAligned'> {
  /** The grid's column; or the item's label, or the mark for columns that are left out. */
  readonly source: number | 'label' | 'more'
  width: number
}

class Table {
  private readonly shown: Shown[]
  private readonly leftOut: number
  private readonly isBordered: boolean
  private readonly noun: string
  private readonly lines: LineWriter
  private readonly fitter = new Fitter()
  private rowCount = 0

  constructor(
    private readonly sink: Sink,
    private readonly first: Grid,
    private readonly options: PrintOptions,
    isOpen: boolean,
  ) {
    const { width = Infinity, bordered = true, arrayStyle } = options
    this.isBordered = bordered
    this.lines = new LineWriter(sink, bordered, options.palette)
    this.noun = first.kind === 'entries' ? 'key' : (options.itemNoun ?? 'item')
    const gap = bordered ? 3 : 2
    const labelWidth =
      first.kind === 'entries' ? 0 : itemLabel(isOpen ? STREAM_ROWS : first.size - 1, arrayStyle).length
    const room = width - (bordered ? 1 : -gap) - (labelWidth && labelWidth + gap)
    let columns = measureColumns(first, options)
    if (isOpen) columns = withRoomToGrow(columns, width)
    // A value is worth more than the rest of its key.
    if (first.kind === 'entries')
      columns = columns.map((column) => ({ ...column, least: Math.min(column.least, Math.floor(room / 2) - gap) }))
    let widths = shareWidth(columns, room, gap)
    if (widths.includes(0)) widths = shareWidth(columns, room - 1 - gap, gap)
    this.leftOut = widths.filter((share) => share === 0).length
    this.shown = columns.flatMap((column, source) =>
      widths[source] ? [{ ...column, source, width: widths[source] }] : [],
    )
    if (labelWidth > 0) this.shown.unshift({ source: 'label', title: '', width: labelWidth, isRightAligned: true })
    if (this.leftOut > 0) this.shown.push({ source: 'more', title: ELLIPSIS, width: 1, isRightAligned: false })
    this.writeHeader()
  }

  writeRows(grid: Grid): void {
    const isUncut = (this.options.width ?? Infinity) === Infinity && grid !== this.first
    if (grid.batches && !isUncut) for (const batch of grid.batches()) this.writeBatch(batch)
    else
      for (let position = 0; position < grid.size; position++, this.rowCount++) this.writeRow(grid, position, isUncut)
    this.lines.flush()
  }

  private writeRow(grid: Grid, position: number, isUncut: boolean): void {
    const loose = grid.looseItem?.(position)
    if (loose !== undefined) return this.writeAcross(loose)
    const row = grid.row(position)
    for (const column of this.shown) {
      const { source } = column
      if (typeof source !== 'number') this.writeMargin(column)
      else
        this.writeValue(row[source], column, isUncut ? Infinity : column.width, grid.kind === 'entries' && source === 0)
    }
    this.lines.end()
  }

  private writeBatch({ size, columns }: SpanBatch): void {
    const { lines, shown } = this
    for (let row = 0; row < size; row++, this.rowCount++) {
      for (const column of shown) {
        const { source } = column
        if (typeof source !== 'number') this.writeMargin(column)
        else if (!lines.trySpan(columns[source]!, row, column))
          this.writeValue(columns[source]!.at(row), column, column.width)
      }
      lines.end()
    }
  }

  private writeMargin(column: Shown): void {
    const text = column.source === 'label' ? itemLabel(this.rowCount, this.options.arrayStyle) : ELLIPSIS
    this.lines.cell(text, text.length, column, 'muted')
  }

  private writeValue(cell: Value | undefined, column: Shown, room: number, isKey = false): void {
    const text = this.fitter.fit(isKey && cell === '' ? '""' : cell === undefined ? '' : cell, room)
    this.lines.cell(text, this.fitter.width, column, isKey ? 'key' : this.options.palette && slotOf(cell))
  }

  close(): void {
    if (!this.isBordered) return
    const inner = this.innerWidth - 4
    const count = cutEnd(this.countText(this.rowCount), inner)
    const caption = cutStart(printable(this.options.caption ?? ''), inner - widthOf(count) - 3)
    this.writeEdge('╰', caption, count, '╯')
  }

  /** An item that is no record, such as a plain line of a log, takes the place of all the columns. */
  private writeAcross(item: Value): void {
    const { width = Infinity, palette } = this.options
    this.lines.flush()
    const room = this.innerWidth - 2
    const text = fitted(item, this.isBordered && width < Infinity ? room : width)
    const bar = paint(palette, 'border', '│')
    const shown = paint(palette, 'muted', text)
    this.sink.write(this.isBordered ? `${bar} ${shown}${spaces(room - widthOf(text))} ${bar}\n` : `${shown}\n`)
  }

  private countText(rows: number): string {
    return counted(rows, this.noun) + (this.leftOut > 0 ? `, ${counted(this.leftOut, 'more column')}` : '')
  }

  /** Between the two outer borders. */
  private get innerWidth(): number {
    return this.shown.reduce((sum, { width }) => sum + width + 3, -1)
  }

  private writeHeader(): void {
    const { palette, width = Infinity, title = '', caption = '' } = this.options
    const last = this.shown.findLast(({ source }) => source !== 'more')
    if (this.isBordered && last) {
      const footer = widthOf(printable(caption)) + this.countText(this.first.size).length + 3
      const wanted = Math.min(width - 2, Math.max(widthOf(printable(title)), footer) + 4)
      last.width += Math.max(0, wanted - this.innerWidth)
      this.writeEdge('╭', cutStart(printable(title), this.innerWidth - 4), '', '╮')
    }
    for (const column of this.shown) {
      const text = cutEnd(column.title, column.width)
      this.lines.cell(text, widthOf(text), column, 'key')
    }
    this.lines.end()
    this.lines.flush()
    const rule = this.shown.map((column) => '─'.repeat(column.width + 2)).join('┼')
    if (this.isBordered) this.sink.write(`${paint(palette, 'border', `├${rule}┤`)}\n`)
  }

  private writeEdge(open: string, left: string, right: string, close: string): void {
    const { palette } = this.options
    const [start, end] = [left && ` ${left} `, right && ` ${right} `]
    const fill = '─'.repeat(Math.max(0, this.innerWidth - 2 - widthOf(start) - widthOf(end)))
    const border = (text: string): string => paint(palette, 'border', text)
    this.sink.write(
      `${border(`${open}─`)}${start}${border(fill)}${paint(palette, 'muted', end)}${border(`─${close}`)}\n`,
    )
  }
}
