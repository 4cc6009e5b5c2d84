/** A tree on the screen: its documents, cursor, folds and scroll. */
import { List } from '../../tree/value.js'
import { AS_IN_THE_FILE, withoutFilters, type Arrangement } from './arrangement.js'
import { isOpen, revealing, type Folds } from './folds.js'
import { lastRow, nextRow, previousRow, relocated, Row, rowAt } from './row.js'

export interface Pane {
  readonly top: Row
  /** The top row itself only if there are no documents. */
  readonly cursor: Row
  /** How many rows are on the screen above the cursor. */
  readonly offset: number
  readonly folds: Folds
  /** Which of a row's comment lines is selected. It counts only while that very row is the cursor. */
  readonly comment?: { readonly row: Row; readonly index: number }
  /** Set in the table view, where the cursor is a row of the table, and this names the column. */
  readonly table?: { readonly column?: string }
  /** The widths that the user gave to columns, by their names. */
  readonly widths?: ReadonlyMap<string, number>
}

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

export function withArrangement(pane: Pane, arrangement: Arrangement): Pane {
  return withDocuments(pane, documentsOf(pane), arrangement)
}

/** Without the text filters, which hide what a search or a jump is after. */
export function unfiltered(pane: Pane): Pane {
  const arrangement = withoutFilters(pane.top.arrangement)
  return arrangement === pane.top.arrangement ? pane : withArrangement(pane, arrangement)
}

export function withCursor(pane: Pane, cursor: Row, offset = pane.offset): Pane {
  const isHidden = cursor.lineage().some((row) => row !== cursor && !isOpen(pane.folds, row))
  return { ...pane, cursor, offset, folds: isHidden && !pane.table ? revealing(pane.folds, cursor) : pane.folds }
}

/** Whether the table has no row left. The cursor is then on its container, and only the header is shown. */
export function isTableEmptied({ table, cursor }: Pane): boolean {
  if (table === undefined || cursor.itemCount > 0) return false
  const isNarrowed = cursor.order !== undefined && (cursor.level === 0 || cursor.arrangement.narrowings.length > 0)
  return isNarrowed || (cursor.level === 1 && (cursor.owner!.value as List).size === 1 && cursor.value instanceof List)
}

/** A sole document has no siblings to make a table with. */
export function showsTable(pane: Pane): boolean {
  const { table, cursor, top } = pane
  if (table === undefined || isTableEmptied(pane)) return false
  return cursor.level > 1 || (cursor.level === 1 && (top.value as List).size > 1)
}

/** The row below or above another on the screen. */
export function adjacentRow(pane: Pane, row: Row, direction: 1 | -1): Row | undefined {
  if (!row.parent || isTableEmptied(pane)) return undefined
  if (!showsTable(pane)) return (direction > 0 ? nextRow : previousRow)(row, (other) => isOpen(pane.folds, other))
  const index = row.shownIndex + direction
  return index >= 0 && index < row.owner!.itemCount ? row.owner!.item(index) : undefined
}

/** Pinned parents take at most this share of a pane. */
const PINNED_SHARE = 1 / 3

function mostPinned(pane: Pane, height: number): number {
  return showsTable(pane) ? 0 : Math.floor(height * PINNED_SHARE)
}

/**
 * The parents of the top row, which are drawn over the first of the visible rows. They cover just enough rows to leave
 * one uncovered whose parents are all among them.
 */
export function pinnedRows(pane: Pane, visible: readonly Row[], height: number): Row[] {
  const most = Math.min(mostPinned(pane, height), visible.length - 1)
  let count = 0
  while (count < most && visible[count]!.depth > count) count++
  if (count === 0) return []
  // Where there is no room for all the parents, the nearest are shown.
  const below = visible[count]!
  return below.depth > count ? below.lineage().slice(-count - 1, -1) : visible[count - 1]!.lineage().slice(0, count)
}

/**
 * The rows on a screen of this height. No line stays empty while there are rows above, and the cursor is far enough
 * down not to be covered by pinned parents.
 */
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
  const offset = Math.max(pane.offset, Math.min(cursor.depth, mostPinned(pane, height)))
  grow(-1, Math.min(offset + 1, height))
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

/** Scrolls so that all that is unfolded below the cursor is in sight, or as much as fits. */
export function withContentInView(pane: Pane, height: number): Pane {
  const { cursor } = pane
  let rowsInside = 0
  let row = adjacentRow(pane, cursor, 1)
  for (; row && row.depth > cursor.depth && rowsInside < height; row = adjacentRow(pane, row, 1)) rowsInside++
  const offset = visibleRows(pane, height).indexOf(cursor)
  return { ...pane, offset: Math.max(0, Math.min(offset, height - 1 - rowsInside)) }
}

function edgeRow(pane: Pane, edge: 'first' | 'last'): Row {
  const list = showsTable(pane) ? pane.cursor.owner! : undefined
  if (list) return list.item(edge === 'last' ? list.itemCount - 1 : 0)
  return edge === 'last' ? lastRow(pane.top, (row) => isOpen(pane.folds, row)) : pane.top.child(0)
}

export function atStart(pane: Pane): Pane {
  return { ...pane, cursor: edgeRow(pane, 'first'), offset: 0 }
}

export function atEnd(pane: Pane, height: number): Pane {
  return pane.cursor.parent ? { ...pane, cursor: edgeRow(pane, 'last'), offset: height - 1 } : pane
}

export type PaneName = 'document' | 'result' | 'groups' | 'decoded'
