/** All the rows and columns of a table, for what takes more than those on the screen. */
import { pickedRows } from '../../../rows/columns/column.js'
import { ColumnarList } from '../../../rows/columns/columnar-list.js'
import { claimMemory } from '../../../support/memory.js'
import { ROWS_PER_PAUSE, type Pausable } from '../../../support/pausable.js'
import { dictFromEntries, listOf } from '../../../tree/built.js'
import type { MarkedKey, MarkedValue } from '../../../tree/marks.js'
import { childAt, Dict, List, type Container, type Value } from '../../../tree/value.js'
import { columnChoice, columnsOf, markedCellOf } from '../../panes/columns.js'
import { pickedChildren } from '../../panes/in-view.js'
import type { Row } from '../../panes/row.js'

/** Some children of a container as a list, of which nothing is made until it is read. */
class ChildrenAt extends List {
  readonly size: number

  constructor(
    private readonly container: Container,
    private readonly positions: ArrayLike<number> | undefined,
  ) {
    super()
    this.size = positions?.length ?? container.size
  }

  at(position: number): Value | undefined {
    return position < this.size ? childAt(this.container, this.positions?.[position] ?? position) : undefined
  }

  override markedAt(position: number): MarkedValue {
    return this.container.markedAt(this.positions?.[position] ?? position)
  }
}

/** As the row steps take them. Without `positions`, all. */
export function rowsAt(container: Container, positions: ArrayLike<number> | undefined): List {
  if (!positions && container instanceof List) return container
  if (positions && container instanceof ColumnarList) return pickedRows(container, Uint32Array.from(positions))
  return new ChildrenAt(container, positions)
}

export function* someRow(
  container: Container,
  positions: readonly number[] | undefined,
  holds: (row: Value) => boolean,
): Pausable<boolean> {
  const size = positions?.length ?? container.size
  for (let at = 0; at < size; at++) {
    if (holds(childAt(container, positions?.[at] ?? at))) return true
    if (at % ROWS_PER_PAUSE === 0) yield at / size
  }
  return false
}

export interface TableShape {
  /** The columns in view, with those that only come into sight further down. Empty for keys and values. */
  readonly columns: readonly string[]
  /**
   * How those differ from the keys of the rows in view, if they do. `in-order` is for a table whose header has the keys
   * of rows that are out of view, or has them in the order of the file.
   */
  readonly differs?: 'by-choice' | 'by-hiding' | 'in-order'
  /** Whether some row in view is no record. */
  readonly hasOtherRows: boolean
}

export function* tableShape(table: Row): Pausable<TableShape> {
  const { chosen, hidden, spread } = columnChoice(table)
  const isNested = spread.length > 0 || (table.arrangement.columns.flattens === true && !chosen)
  const columns = new Set(columnsOf(table))
  const keys = new Set<string>()
  let hasOtherRows = false
  let previous: readonly string[] = []
  if (columns.size === 0) return { columns: [], hasOtherRows }
  yield* someRow(table.value as Container, table.order, (row) => {
    if (!(row instanceof Dict)) return !(hasOtherRows = true)
    if (isNested) for (const column of columnsOf(table, [{ value: row }])) columns.add(column)
    const names = chosen || isNested ? previous : row.keys()
    if (names !== previous) for (const name of names) keys.add(name)
    previous = names
    return false
  })
  if (chosen || isNested) return { columns: [...columns], differs: 'by-choice', hasOtherRows }
  const shown = [...new Set([...columns, ...keys])].filter((name) => !hidden.includes(name))
  const isSame = shown.length === keys.size && [...keys].every((name, at) => name === shown[at])
  return { columns: shown, differs: hidden.length > 0 ? 'by-hiding' : isSame ? undefined : 'in-order', hasOtherRows }
}

/** What the rows are wanted for. */
export interface RowsWanted {
  /** Whether they go to an output with columns, which takes its header from their keys. */
  readonly asColumns: boolean
  /** Whether a chosen column that a row lacks is null in it, as jq's `{a, b}` makes it. */
  readonly fillsGaps: boolean
}

/** The rows in view, in their order. With `shape`, each record has only the columns in view. */
export function* rowsInView(table: Row, shape: TableShape | undefined, wanted: RowsWanted): Pausable<Container> {
  const container = table.value as Container
  const rows = table.order ? pickedChildren(container, table.order) : container
  if (!shape?.differs || (shape.differs === 'in-order' && !wanted.asColumns)) return rows
  const { hidden } = columnChoice(table)
  const keepsOwnKeys = shape.differs === 'by-hiding' && !wanted.asColumns
  const gap = wanted.asColumns || wanted.fillsGaps ? null : undefined
  const cutDown = (record: Dict): Dict => {
    const names = keepsOwnKeys ? record.keys().filter((key) => !hidden.includes(key)) : shape.columns
    const entries = names.flatMap((name): [MarkedKey, MarkedValue][] => {
      const cell = markedCellOf(record, name)
      return cell === undefined && gap === undefined ? [] : [[record.markedKey(name), cell ?? null]]
    })
    return dictFromEntries(entries)
  }
  const children: MarkedValue[] = []
  for (let at = 0; at < rows.size; at++) {
    const row = childAt(rows, at)
    claimMemory()
    children.push(row instanceof Dict ? cutDown(row) : rows.markedAt(at))
    if (at % ROWS_PER_PAUSE === 0) yield at / rows.size
  }
  if (rows instanceof List) return listOf(children)
  return dictFromEntries(rows.keys().map((key, at) => [rows.markedKey(key), children[at]!]))
}
