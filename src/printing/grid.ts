/** A value as rows and columns: what table, CSV and Markdown have in common. */
import { asColumnar, ColumnarList } from '../rows/columns/columnar-list.js'
import type { SpanBatch } from '../rows/columns/span-batches.js'
import { spanBatches } from '../rows/columns/span-batches.js' // deferred
import { claimMemory, USUAL_CLAIM } from '../support/memory.js'
import { nearest } from '../support/nearest.js'
import { quoted } from '../support/words.js'
import { Dict, List, type Value } from '../tree/value.js'
import { cellReader, flattened } from './flatten.js'
import type { ColumnHint, PrintOptions } from './options.js'

export interface Grid {
  /** A list of objects, an object, or anything else. */
  readonly kind: 'records' | 'entries' | 'values'
  readonly columns: readonly string[]
  readonly size: number
  /** Whether the rows are lists, so that the columns have only positions for names. */
  readonly isMatrix?: boolean
  /** Undefined where a row lacks the key. */
  row(position: number): readonly (Value | undefined)[]
  /** The row's record, where every record has just the grid's columns, in their order. */
  record?(position: number): Dict
  /** The same cells as `row` gives, a column at a time, where the rows' source has them so. */
  batches?(): Iterable<SpanBatch>
  /** The item, if it is no record and no column holds it. */
  looseItem?(position: number): Value | undefined
}

/** Holds the items of a list of records that are no objects, such as the plain lines of a log. */
export const OTHER = 'value'

export function hintFor(column: string, { columnHints = {} }: PrintOptions): ColumnHint {
  return Object.hasOwn(columnHints, column) ? columnHints[column]! : {}
}

export interface Survey {
  /** The union of the keys, in order of appearance. */
  readonly keys: string[]
  /** How many items are objects. */
  readonly records: number
  /** Whether each of those has just these keys, in this order. */
  readonly isUniform: boolean
}

export function surveyRecords(list: List, flatten = false): Survey {
  if (list instanceof ColumnarList && list.keys && list.size > 0 && !flatten)
    return { keys: [...list.keys], records: list.size, isUniform: true }
  const keys = new Set<string>()
  let records = 0
  let shapes = 0
  let previous: readonly string[] | undefined
  for (let position = 0; position < list.size; position++) {
    const item = list.at(position)
    if (!(item instanceof Dict)) continue
    records++
    const names = (flatten ? flattened(item) : item).keys()
    if (previous && isSameList(names, previous)) continue
    for (const name of names) keys.add(name)
    claimMemory()
    previous = names
    shapes++
  }
  return { keys: [...keys], records, isUniform: shapes === 1 }
}

function isSameList(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, at) => name === b[at]))
}

/** A list is laid out as records if at least `recordShare` of its items are objects. */
export function gridOf(value: Value, options: PrintOptions, recordShare = 1): Grid {
  if (value instanceof Dict) {
    const keys = chosenColumns((options.flatten ? flattened(value) : value).keys(), options, [value])
    const cells = cellsOf(keys, options)(value)
    return { kind: 'entries', columns: ['key', 'value'], size: keys.length, row: (at) => [keys[at], cells[at]] }
  }
  if (!(value instanceof List)) return { kind: 'values', columns: [OTHER], size: 1, row: () => [value] }
  return listGrid(asColumnar(value) ?? value, options, recordShare)
}

function listGrid(value: List, options: PrintOptions, recordShare: number): Grid {
  const matrix = options.headerless || options.noHeader ? matrixOf(value, options) : undefined
  if (matrix) return matrix
  const { keys, records, isUniform } = surveyRecords(value, options.flatten)
  if (keys.length === 0 || records < recordShare * value.size) {
    if (value.size === 0 && options.columns) return recordGrid(value, options.columns, options)
    return { kind: 'values', columns: [OTHER], size: value.size, row: (at) => [value.at(at)] }
  }
  const present = records < value.size && !keys.includes(OTHER) ? [...keys, OTHER] : keys
  const columns = chosenColumns(present, options, itemsOf(value))
  if (isUniform && records === value.size && !options.flatten && isSameList(columns, keys)) {
    const batches = batchesIn(value, columns, options)
    const record = (position: number): Dict => value.at(position) as Dict
    return { kind: 'records', columns, size: value.size, record, batches, row: (position) => record(position).values() }
  }
  return recordGrid(value, columns, options)
}

function itemsOf(list: List): Iterable<Value> {
  return {
    *[Symbol.iterator]() {
      for (let position = 0; position < list.size; position++) yield list.at(position)!
    },
  }
}

export function positionName(position: number): string {
  return `[${position}]`
}

/** A list of lists, as `--headerless` gives, has a column for each position. `--columns` takes `2` or `[2]`. */
export function matrixOf(list: List, options: PrintOptions, widest = Infinity): Grid | undefined {
  let length = 0
  for (const item of itemsOf(list)) {
    if (!(item instanceof List) || item.size > widest) return undefined
    length = Math.max(length, item.size)
  }
  if (length === 0) return undefined
  const names = Array.from({ length }, (_, at) => positionName(at))
  const columns = chosenColumns(names, {
    ...options,
    columns: options.columns?.map((name) => name.replace(/^\d+$/, '[$&]')),
  })
  const positions = options.columns || columns.length < length ? columns.map((name) => names.indexOf(name)) : undefined
  return { kind: 'records', isMatrix: true, columns, size: list.size, row: matrixRows(list, positions) }
}

function matrixRows(list: List, positions: readonly number[] | undefined): Grid['row'] {
  return (at) => {
    const item = list.at(at)!
    const cells = item instanceof List ? item.items() : [item]
    return positions?.map((position) => cells[position]) ?? cells
  }
}

/** Gives a record's cells in these columns. */
export function cellsOf(columns: readonly string[], options: PrintOptions): (record: Dict) => (Value | undefined)[] {
  claimMemory(columns.length * USUAL_CLAIM)
  // Only a column that was asked for can be a path. Any other is a key of some record.
  const readers = columns.map((column) => (options.columns ? cellReader(column) : (record: Dict) => record.get(column)))
  if (!options.flatten) return (record) => readers.map((read) => read(record))
  return (record) => {
    const flat = flattened(record)
    return columns.map((column, at) => (flat.has(column) || !options.columns ? flat.get(column) : readers[at]!(record)))
  }
}

function recordGrid(list: List, columns: readonly string[], options: PrintOptions): Grid {
  const cells = cellsOf(columns, options)
  const row = (position: number): (Value | undefined)[] => {
    const item = list.at(position)
    return item instanceof Dict ? cells(item) : columns.map((column) => (column === OTHER ? item : undefined))
  }
  return { kind: 'records', columns, size: list.size, row, batches: batchesIn(list, columns, options) }
}

/** Whether the list has columns to read, and its rows are objects. */
export function isColumnarRecords(list: List): list is ColumnarList {
  return list instanceof ColumnarList && list.at(0) instanceof Dict
}

function batchesIn(list: List, columns: readonly string[], options: PrintOptions): Grid['batches'] {
  if (!isColumnarRecords(list) || options.flatten) return undefined
  return () => spanBatches(list, columns, options.columns !== undefined)
}

/** A name in `--columns` that is not `present` may be a path into `records`. With `flatten`, it stands for all below it. */
export function chosenColumns(
  present: readonly string[],
  options: PrintOptions,
  records: Iterable<Value> = [],
): readonly string[] {
  const { columns, columnOrder = [], reporter, flatten } = options
  if (!columns) {
    const ordered = new Set([...columnOrder.filter((column) => present.includes(column)), ...present])
    return [...ordered].filter((column) => !isHidden(column, options))
  }
  const chosen = columns.flatMap((column) => {
    const below = flatten ? present.filter((name) => name.startsWith(`${column}.`)) : []
    if (present.includes(column)) return [column, ...below]
    if (below.length > 0) return below
    if (reporter && !isPathInto(records, column)) {
      const near = nearest(column, present)
      reporter.warn(`there is no column ${quoted(column)}${near ? `; did you mean ${quoted(near)}?` : ''}`)
    }
    return [column]
  })
  return chosen.filter((column) => !options.hiddenColumns?.includes(column))
}

function isPathInto(records: Iterable<Value>, column: string): boolean {
  const read = cellReader(column)
  for (const record of records) if (record instanceof Dict && read(record) !== undefined) return true
  return false
}

function isHidden(column: string, options: PrintOptions): boolean {
  return hintFor(column, options).hidden === true || options.hiddenColumns?.includes(column) === true
}

/** Lays out rows that arrive after the header is printed, and warns of what the header has no place for. */
export function laterRows(first: Grid, options: PrintOptions, showsLooseItems = false): (rows: List) => Grid {
  const known = new Set(first.columns)
  return (rows) => {
    if (first.kind !== 'records') return { ...first, size: rows.size, row: (at) => [rows.at(at)] }
    if (first.isMatrix) {
      const positions = options.columns && first.columns.map((name) => Number(name.slice(1, -1)))
      return { ...first, size: rows.size, row: matrixRows(rows, positions) }
    }
    const { keys, records } = options.columns ? { keys: [], records: rows.size } : surveyRecords(rows, options.flatten)
    for (const key of records < rows.size && !showsLooseItems ? [...keys, OTHER] : keys) {
      if (known.has(key) || isHidden(key, options)) continue
      known.add(key)
      options.reporter?.warn(
        `the key ${quoted(key)} first appears after the header, and is left out (name it in --columns)`,
      )
    }
    const grid = recordGrid(rows, first.columns, options)
    if (first.columns.includes(OTHER)) return grid
    return { ...grid, looseItem: (at) => (rows.at(at) instanceof Dict ? undefined : rows.at(at)) }
  }
}
