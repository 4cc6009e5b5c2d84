/** A tree on the screen: its documents, cursor, folds and scroll. */
import type { List } from '../../tree/value.js'
import { isOpen, revealing, type Folds } from './folds.js'
import { nextRow, previousRow, relocated, Row, rowAt, type Arrangement } from './row.js'

export interface Pane {
  readonly top: Row
  /** The top row itself only if there are no documents. */
  readonly cursor: Row
  /** How many rows are on the screen above the cursor. */
  readonly offset: number
  readonly folds: Folds
  /** Set in the table view, where the cursor is a row of the table, and this names the column. */
  readonly table?: { readonly column?: string }
}

export const AS_IN_THE_FILE: Arrangement = { byFlags: [] }

export function paneOf(documents: List, arrangement = AS_IN_THE_FILE): Pane {
  const top = Row.top(documents, arrangement)
  return { top, cursor: rowAt(top, []), offset: 0, folds: {} }
}

export function documentsOf({ top }: Pane): List {
  return top.value as List
}

/** The cursor stays on its node. */
export function withDocuments(pane: Pane, documents: List, arrangement = pane.top.arrangement): Pane {
  const top = Row.top(documents, arrangement)
  return withCursor({ ...pane, top }, relocated(pane.cursor, top))
}

/** Without its filter or its sort. */
export function unnarrowed(pane: Pane): Pane {
  return withDocuments(pane, documentsOf(pane), { ...pane.top.arrangement, narrowing: undefined })
}

export function unfiltered(pane: Pane): Pane {
  return pane.top.arrangement.narrowing?.filter === undefined ? pane : unnarrowed(pane)
}

export function withCursor(pane: Pane, cursor: Row, offset = pane.offset): Pane {
  const isHidden = cursor.lineage().some((row) => row !== cursor && !isOpen(pane.folds, row))
  return { ...pane, cursor, offset, folds: isHidden && !pane.table ? revealing(pane.folds, cursor) : pane.folds }
}

/** A sole document has no siblings to make a table with. */
export function showsTable({ table, cursor, top }: Pane): boolean {
  return table !== undefined && (cursor.level > 1 || top.itemCount > 1)
}

/** The row below or above another on the screen. */
export function adjacentRow(pane: Pane, row: Row, direction: 1 | -1): Row | undefined {
  if (!row.parent) return undefined
  if (!showsTable(pane)) return (direction > 0 ? nextRow : previousRow)(row, (other) => isOpen(pane.folds, other))
  const index = row.shownIndex + direction
  return index >= 0 && index < row.owner!.itemCount ? row.owner!.item(index) : undefined
}

/** The rows on a screen of this height. No line stays empty while there are rows above. */
export function visibleRows(pane: Pane, height: number): Row[] {
  const { cursor } = pane
  if (!cursor.parent) return []
  const rows = [cursor]
  const grow = (direction: 1 | -1, size: number): void => {
    for (let row; rows.length < size && (row = adjacentRow(pane, rows.at(direction > 0 ? -1 : 0)!, direction));) {
      if (direction > 0) rows.push(row)
      else rows.unshift(row)
    }
  }
  grow(-1, Math.min(pane.offset + 1, height))
  grow(1, height)
  grow(-1, height)
  return rows
}

/** Moves by rows. The screen scrolls when the cursor reaches its edge, or with `scrolls` all the way. */
export function moved(pane: Pane, distance: number, height: number, scrolls = false): Pane {
  const direction = distance > 0 ? 1 : -1
  let { cursor } = pane
  let offset = visibleRows(pane, height).indexOf(cursor)
  for (let left = Math.abs(distance), row; left > 0 && (row = adjacentRow(pane, cursor, direction)); left--) {
    cursor = row
    if (!scrolls) offset += direction
  }
  return { ...pane, cursor, offset: Math.max(0, Math.min(height - 1, offset)) }
}

/** Goes to a row, unfolding what hides it. The screen stays if the row is on it, and else centres on it. */
export function jumped(pane: Pane, row: Row, height: number): Pane {
  const target = withCursor(pane, row)
  const onScreen = visibleRows({ ...target, cursor: pane.cursor }, height).findIndex((other) => other.is(row))
  return { ...target, offset: onScreen < 0 ? height >> 1 : onScreen }
}
