/** How a format takes a stream of results. */
import type { ColumnarList } from '../rows/columns/columnar-list.js'
import { collectBytes, type Sink } from '../support/sink.js'
import { listOf } from '../tree/built.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'
import { Dict, List, type Value } from '../tree/value.js'
import type { PrintOptions } from './options.js'

export interface Printer {
  /** `marked` is the same result with its marks, which differs only for a scalar. */
  push(result: Value, marked?: MarkedValue): void
  /** Takes a list whose items join those of the other such lists. Missing in a format that does not gather. */
  pushItems?(list: List): void
  /** Does what `push` would with each of these records, but sooner. */
  pushRows?(rows: ColumnarList): void
  /** The input has gone quiet without ending: print what is held back. Missing if nothing ever needs that. */
  pause?(): void
  end(): void
}

export type PrinterFactory = (sink: Sink, options: PrintOptions) => Printer

export function eachResult(write: Printer['push']): Printer {
  return { push: write, end() {} }
}

export interface RowWriter {
  /** Prints the one result, or the list of them. */
  whole(value: Value): void
  /** Whether these first rows are enough to lay out the rest by. Without this, any are. */
  mayStartWith?(rows: List): boolean
  /** Whether no later result can change the layout that these rows get, so that none needs to be held. */
  isSettledBy?(rows: ColumnarList): boolean
  /** Prints rows when more may follow. `first` counts those that were printed before. */
  rows(rows: List, first: number): void
  /** Ends a run of `rows`. */
  finish?(): void
}

/** Results that are all tables, such as several CSV files, give their rows. Otherwise each result is an item. */
function gathered(results: Value[], { headerless }: PrintOptions): List {
  if (!results.every((result) => result instanceof List)) return listOf(results)
  const rows = results.flatMap((result) => result.items())
  return listOf(
    rows.length > 0 && rows.every((row) => row instanceof Dict || (headerless && row instanceof List)) ? rows : results,
  )
}

/** Gathers several results into one list. After a pause it goes on row by row. */
export function gathering(writer: RowWriter, options: PrintOptions = {}): Printer {
  let held: Value[] = []
  let isList = false
  let printed: number | undefined
  /** Whether printing began early without a pause, so that each later result is still one item. */
  let isSettled = false
  const printRows = (results: Value[]): void => {
    const rows = results.length === 1 && results[0] instanceof List ? results[0] : gathered(results, options)
    if (rows.size === 0 || (printed === undefined && writer.mayStartWith?.(rows) === false)) return
    writer.rows(rows, printed ?? 0)
    printed = (printed ?? 0) + rows.size
  }
  return {
    push: (result) =>
      printed === undefined ? void held.push(result) : printRows([isSettled ? listOf([result]) : result]),
    pushRows(rows) {
      if (printed !== undefined) return printRows([rows])
      for (let row = 0; row < rows.size; row++) held.push(rows.at(row)!)
      if (rows.size < 2 || !writer.isSettledBy?.(rows)) return
      isSettled = true
      printRows([listOf(held)])
      held = []
    },
    pushItems(list) {
      isList = true
      if (printed !== undefined) printRows([list])
      else for (const item of list.items()) held.push(item)
    },
    pause() {
      if (held.length === 0) return
      printRows(held)
      if (printed !== undefined) held = []
    },
    end() {
      if (printed !== undefined) writer.finish?.()
      else if (isList) writer.whole(listOf(held))
      else if (held.length > 1) writer.whole(gathered(held, options))
      else if (held.length > 0) writer.whole(held[0]!)
    },
  }
}

/** All that a printer writes for some results. */
export function printedBytes(
  print: PrinterFactory,
  results: readonly MarkedValue[],
  options: PrintOptions = {},
): Buffer {
  return collectBytes((sink) => {
    const printer = print(sink, options)
    for (const result of results) printer.push(unmarked(result), result)
    printer.end()
  })
}
