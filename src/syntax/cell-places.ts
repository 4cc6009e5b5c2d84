/** Where the rows and cells of a sheet are. A sheet has no text, so its row numbers and columns stand for lines and columns. */
import type { MarkedValue } from '../tree/marks.js'
import type { Path } from '../tree/path.js'
import { Dict, List } from '../tree/value.js'
import type { LineAndColumn } from '../tree/written.js'

/** For each item of a table and each position in an item, the sheet's own number, from 1. */
interface CellPlaces {
  readonly rows: readonly number[]
  readonly columns: readonly number[]
}

const known = new WeakMap<List, CellPlaces>()

export function withCellPlaces(table: List, places: CellPlaces): List {
  known.set(table, places)
  return table
}

/** `path` leads from the table to a row or a cell. Undefined unless `table` is a sheet as it was loaded. */
export function cellPlace(table: MarkedValue | undefined, path: () => Path): LineAndColumn | undefined {
  const places = table instanceof List ? known.get(table) : undefined
  if (!places) return undefined
  const [row, step = 0] = path()
  const line = places.rows[row as number]
  if (line === undefined) return undefined
  const item = (table as List).at(row as number)
  const position = typeof step === 'number' ? step : item instanceof Dict ? item.positionOf(step) : 0
  return { line, column: places.columns[position] ?? places.columns[0]! }
}
