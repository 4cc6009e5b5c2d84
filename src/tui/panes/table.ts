/** The table view of a pane: the cursor's siblings as rows, and if they are objects, their keys as columns. */
import { Dict, List, type Container } from '../../tree/value.js'
import { jumped, showsTable, type Pane } from './pane.js'
import type { Row } from './row.js'

const SAMPLE_ROWS = 200
const MAX_COLUMNS = 500

const sampledKeys = new WeakMap<List, readonly string[]>()

function keysOf(record: Dict): string[] {
  return Array.from({ length: Math.min(record.size, MAX_COLUMNS) }, (_, at) => record.keyAt(at))
}

/** The keys of the first rows and of the given ones. Empty unless the container is a list with objects in it. */
export function columnsOf(container: Container, rows: readonly Row[] = []): string[] {
  if (!(container instanceof List)) return []
  if (!sampledKeys.has(container)) {
    const sample = Array.from({ length: Math.min(container.size, SAMPLE_ROWS) }, (_, at) => container.at(at))
    sampledKeys.set(container, [...new Set(sample.flatMap((item) => (item instanceof Dict ? keysOf(item) : [])))])
  }
  const shown = rows.flatMap(({ value }) => (value instanceof Dict ? keysOf(value) : []))
  return [...new Set([...sampledKeys.get(container)!, ...shown])]
}

/** The column that the cursor is in, if the table has columns. */
export function currentColumn(pane: Pane): string | undefined {
  if (!showsTable(pane)) return undefined
  const { cursor, table } = pane
  const columns = columnsOf(cursor.owner!.value as Container, [cursor])
  return columns.length > 0 ? (table!.column ?? columns[0]) : undefined
}

/** The node that actions work on: the cursor's, or in a table its cell's, if the row has that key. */
export function selectedRow(pane: Pane): Row {
  const column = currentColumn(pane)
  return (column === undefined ? undefined : pane.cursor.childByStep(column)) ?? pane.cursor
}

/** Makes a node the selected one. In the table view, a field of a record is a cell of its list's table. */
export function focused(pane: Pane, row: Row, height: number): Pane {
  if (!pane.table) return jumped(pane, row, height)
  const { node, owner } = row
  const list = owner?.owner
  const isCell = owner?.value instanceof Dict && list?.value instanceof List && (list.level > 0 || list.itemCount > 1)
  const column = isCell
    ? (node.step as string)
    : node.owner?.is(pane.cursor.owner ?? pane.top)
      ? pane.table.column
      : undefined
  return jumped({ ...pane, table: { column } }, isCell ? owner : node, height)
}

/** Shows a container's children as the table. */
export function entered(pane: Pane, container: Row): Pane {
  return { ...pane, table: {}, cursor: container.item(container.batchSize ? container.shownIndex : 0), offset: 0 }
}
