/** A value as rows and columns: what table, CSV and Markdown have in common. */
import { nearest } from '../support/nearest.js'
import { quoted } from '../support/words.js'
import { Dict, List, type Value } from '../tree/value.js'
import type { ColumnHint, PrintOptions } from './options.js'

export interface Grid {
  /** A list of objects, an object, or anything else. */
  readonly kind: 'records' | 'entries' | 'values'
  readonly columns: readonly string[]
  readonly size: number
  /** Undefined where a row lacks the key. */
  row(position: number): readonly (Value | undefined)[]
  /** The item, if it is no record and no column holds it. */
  looseItem?(position: number): Value | undefined
}

/** Holds the items of a list of records that are no objects, such as the plain lines of a log. */
const OTHER = 'value'

export function hintFor(column: string, { columnHints = {} }: PrintOptions): ColumnHint {
  return Object.hasOwn(columnHints, column) ? columnHints[column]! : {}
}

/** The union of the keys, in order of appearance, and how many items are objects. */
export function surveyRecords(list: List, limit = list.size): { keys: string[]; records: number } {
  const keys = new Set<string>()
  let records = 0
  let previous: readonly string[] = []
  for (let position = 0; position < Math.min(limit, list.size); position++) {
    const item = list.at(position)
    if (!(item instanceof Dict)) continue
    records++
    const names = item.keys()
    if (names !== previous) for (const name of names) keys.add(name)
    previous = names
  }
  return { keys: [...keys], records }
}

/** A list is laid out as records if at least `recordShare` of its items are objects. */
export function gridOf(value: Value, options: PrintOptions, recordShare = 1): Grid {
  if (value instanceof Dict) {
    const keys = chosenColumns(value.keys(), options)
    return {
      kind: 'entries',
      columns: ['key', 'value'],
      size: keys.length,
      row: (at) => [keys[at], value.get(keys[at]!)],
    }
  }
  if (!(value instanceof List)) return { kind: 'values', columns: [OTHER], size: 1, row: () => [value] }
  const { keys, records } = surveyRecords(value)
  if (keys.length === 0 || records < recordShare * value.size) {
    if (value.size === 0 && options.columns) return recordGrid(value, options.columns)
    return { kind: 'values', columns: [OTHER], size: value.size, row: (at) => [value.at(at)] }
  }
  return recordGrid(
    value,
    chosenColumns(records < value.size && !keys.includes(OTHER) ? [...keys, OTHER] : keys, options),
  )
}

function recordGrid(list: List, columns: readonly string[]): Grid {
  const row = (position: number): (Value | undefined)[] => {
    const item = list.at(position)
    return columns.map((column) => (item instanceof Dict ? item.get(column) : column === OTHER ? item : undefined))
  }
  return { kind: 'records', columns, size: list.size, row }
}

export function chosenColumns(present: readonly string[], options: PrintOptions): readonly string[] {
  const { columns, columnOrder = [], reporter } = options
  if (columns) {
    for (const column of columns.filter((name) => !present.includes(name))) {
      const near = nearest(column, present)
      reporter?.warn(`there is no column ${quoted(column)}${near ? `; did you mean ${quoted(near)}?` : ''}`)
    }
    return columns.filter((column) => !options.hiddenColumns?.includes(column))
  }
  const ordered = new Set([...columnOrder.filter((column) => present.includes(column)), ...present])
  return [...ordered].filter((column) => !isHidden(column, options))
}

function isHidden(column: string, options: PrintOptions): boolean {
  return hintFor(column, options).hidden === true || options.hiddenColumns?.includes(column) === true
}

/** Lays out rows that arrive after the header is printed, and warns of what the header has no place for. */
export function laterRows(first: Grid, options: PrintOptions, showsLooseItems = false): (rows: List) => Grid {
  const known = new Set(first.columns)
  return (rows) => {
    if (first.kind !== 'records') return { ...first, size: rows.size, row: (at) => [rows.at(at)] }
    const { keys, records } = surveyRecords(rows)
    for (const key of options.columns ? [] : records < rows.size && !showsLooseItems ? [...keys, OTHER] : keys) {
      if (known.has(key) || isHidden(key, options)) continue
      known.add(key)
      options.reporter?.warn(
        `the key ${quoted(key)} first appears after the header, and is left out (name it in --columns)`,
      )
    }
    const grid = recordGrid(rows, first.columns)
    if (first.columns.includes(OTHER)) return grid
    return { ...grid, looseItem: (at) => (rows.at(at) instanceof Dict ? undefined : rows.at(at)) }
  }
}
