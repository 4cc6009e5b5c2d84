/** The table view of a pane: the cursor's siblings as rows, and if they are objects, their keys as columns. */
import { Dict, List } from '../../tree/value.js'
import { areAlike, cellPath, columnsOf, firstRows, holdsRecords } from './columns.js'
import { obviousList } from './obvious-list.js'
import { documentsOf, isTableEmptied, jumped, showsTable, type Pane } from './pane.js'
import type { Row } from './row.js'

/** The container whose children are the table's rows, even if none is left. Undefined in the tree. */
export function tableInView(pane: Pane): Row | undefined {
  return showsTable(pane) ? pane.cursor.owner : isTableEmptied(pane) ? pane.cursor : undefined
}

/** The column that the cursor is in, if the table has columns. */
export function currentColumn(pane: Pane): string | undefined {
  if (!showsTable(pane)) return undefined
  const { cursor, table } = pane
  const columns = columnsOf(cursor.owner!, [cursor])
  return columns.length > 0 ? (table!.column ?? columns[0]) : undefined
}

/** The node that actions work on: the cursor's, or in a table its cell's, if the row has that key. */
export function selectedRow(pane: Pane): Row {
  const column = currentColumn(pane)
  const path = column === undefined ? undefined : cellPath(pane.cursor.value, column)
  return path?.reduce((row, key) => row.childByStep(key) ?? row, pane.cursor) ?? pane.cursor
}

/** Whether a row is a record of a table. A sole document is not. */
function isRecord(pane: Pane, row: Row | undefined): row is Row {
  if (!(row?.value instanceof Dict) || !row.owner || !holdsRecords(row.owner.value)) return false
  return row.level > 1 || documentsOf(pane).size > 1
}

/** Makes a node the selected one. In the table view, a field of a record is a cell, unless its column is hidden. */
export function focused(pane: Pane, row: Row, height: number): Pane {
  if (!pane.table) return jumped(pane, row, height)
  const { node, owner } = row
  if (isRecord(pane, owner) && columnsOf(owner.owner!, [owner]).includes(node.step as string))
    return jumped({ ...pane, table: { column: node.step as string } }, owner, height)
  const staysInTable = node.owner?.is(pane.cursor.owner ?? pane.top)
  return jumped({ ...pane, table: staysInTable ? pane.table : {} }, node, height)
}

/** Shows a container's children as the table. */
export function entered(pane: Pane, container: Row): Pane {
  return { ...pane, table: {}, cursor: container.item(container.batchSize ? container.shownIndex : 0), offset: 0 }
}

/** The rows of an envelope such as `{items: […]}`, while the cursor is on the root of a sole document. */
export function listAtRoot(pane: Pane): Row | undefined {
  return pane.cursor.level === 1 && documentsOf(pane).size === 1 ? obviousList(pane.cursor) : undefined
}

/** A query's results open as a table if they are records, or one list of records. */
export function asTableIfRows(pane: Pane): Pane {
  const container = documentsOf(pane).size === 1 ? pane.cursor : pane.top
  const { value } = container
  return value instanceof List && areAlike(firstRows(value)) ? entered(pane, container) : pane
}

/** From the tree: the table that the cursor is a row or a cell of, or else that of its children. */
export function asTable(pane: Pane, height: number): Pane {
  const cursor = listAtRoot(pane) ?? pane.cursor
  const isItem = cursor.owner?.value instanceof List && !cursor.batchSize && !(cursor.value instanceof List)
  const isRow = cursor.level === 1 ? documentsOf(pane).size > 1 : isItem
  return cursor.itemCount > 0 && !isRow ? entered(pane, cursor) : focused({ ...pane, table: {} }, cursor, height)
}
