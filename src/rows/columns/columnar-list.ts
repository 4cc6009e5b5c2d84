/** Rows that can be read a column at a time, without making any row. A source's list offers that by extending `ColumnarList`. */
import { SelfWritingDict } from '../../tree/json/self-writing.js'
import { List, type Value } from '../../tree/value.js'

/** Undefined stands for a row that lacks the column. */
export type Cell = Value | undefined

/** The keys that lead from a row to one of its fields: `.user.login` is `['user', 'login']`. */
export type FieldPath = readonly string[]

/** A column as its different cells. Rows with one code have the same cell; equal cells may still have two codes. */
export interface CodedColumn {
  /** For each row, a position in `cells`. */
  readonly codes: Uint32Array
  /** In order of first appearance. */
  readonly cells: readonly Cell[]
}

export interface Column {
  at(row: number): Cell
  /** For each row its number, if a double holds all of that number's digits. Otherwise NaN, and `at` must be asked. */
  doubles(): Float64Array
  coded(): CodedColumn
}

/** The rows are all objects or all lists, and none has marks. */
export abstract class ColumnarList extends List {
  /** Set if every row is an object with just these keys, in this order. */
  abstract readonly keys: readonly string[] | undefined

  /** Whether every other result of the run has `keys` too, as when an expression has named them. */
  get areKeysFinal(): boolean {
    return false
  }

  /**
   * Undefined if the field must be read from the rows. That includes a path which in some row leads into anything but an
   * object or null, since jq fails there and a column's path goes on into a list.
   */
  abstract field(path: FieldPath): Column | undefined

  /** The rows at these positions, in this order. */
  abstract picked(positions: Uint32Array): ColumnarList
}

/** What a table's rows know it by. */
export interface RowOwner {
  rowsAt(places: Uint32Array): ColumnarList
}

/** A row that can find its way back to its table, after an expression has taken it out. */
export abstract class TableRow extends SelfWritingDict {
  abstract readonly owner: RowOwner
  abstract readonly place: number
}

/** The same rows as a `ColumnarList`, if they are one already, or are all rows of one table. */
export function asColumnar(rows: List): ColumnarList | undefined {
  if (rows instanceof ColumnarList) return rows
  const first = rows.at(0)
  if (!(first instanceof TableRow)) return undefined
  const places = new Uint32Array(rows.size)
  for (let at = 0; at < places.length; at++) {
    const row = rows.at(at)
    if (!(row instanceof TableRow) || row.owner !== first.owner) return undefined
    places[at] = row.place
  }
  return first.owner.rowsAt(places)
}
