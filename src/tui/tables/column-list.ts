/** The keys of `C`'s list, in which the columns to show are ticked. */
import { activePane, complain, withActivePane, type Model } from '../model.js'
import { distanceOf, meaningInDialog } from '../modes/dialogs.js'
import { latestCriteria, withCriteria } from '../modes/narrowing.js'
import { allColumns, spreadOut } from '../panes/columns.js'
import { containerAt } from '../panes/row.js'
import type { OverlayOf } from '../state/open-state.js'
import type { Key } from '../typing/keys.js'

type ColumnList = OverlayOf<'columns'>

const MOVES: Readonly<Record<string, 1 | -1>> = { J: 1, K: -1, 'alt+down': 1, 'alt+up': -1 }

/** Where the columns keep their usual order, the others are only hidden, so that a stream's new keys still show. */
function applied(model: Model, { table: path, columns, ticked, at, under }: ColumnList): Model {
  const shown = columns.filter((column) => ticked.includes(column))
  if (shown.length === 0) return complain(model, 'tick at least one column')
  const closed = { ...model, overlay: under }
  const pane = activePane(closed)
  const table = containerAt(pane.top, path)
  const { chosen, hints } = table.arrangement.columns
  const usual = spreadOut(table, allColumns(table))
  const isUsual = !chosen && !hints && usual.every((column, position) => columns[position] === column)
  const hidden = columns.filter((column) => !ticked.includes(column))
  const choice =
    isUsual && hidden.length <= shown.length
      ? { chosenColumns: undefined, hiddenColumns: hidden }
      : { chosenColumns: shown, hiddenColumns: [] }
  const column = [pane.table?.column, columns[at]].find((name) => shown.includes(name!)) ?? shown[0]
  const there = withActivePane(closed, { ...pane, table: { column } })
  return withCriteria(there, path, { ...latestCriteria(there, path), ...choice })
}

export function columnListKey(model: Model, list: ColumnList, key: Key): Model | undefined {
  const { columns, ticked, at } = list
  const change = (changed: Partial<ColumnList>): Model => ({ ...model, overlay: { ...list, ...changed } })
  const within = (position: number): number => Math.max(0, Math.min(columns.length - 1, position))
  const column = columns[at]!
  if (key === 'space' || key === 'x')
    return change({ ticked: ticked.includes(column) ? ticked.filter((name) => name !== column) : [...ticked, column] })
  if (key === 'a') return change({ ticked: ticked.length < columns.length ? columns : [] })
  if (Object.hasOwn(MOVES, key)) {
    const to = within(at + MOVES[key]!)
    return change({ columns: columns.with(at, columns[to]!).with(to, column), at: to })
  }
  const meaning = meaningInDialog(model, key)
  if (key === 'enter' || meaning === 'tick-columns') return applied(model, list)
  if (meaning === 'close') return { ...model, overlay: list.under }
  const distance = distanceOf(model, meaning)
  return distance === undefined ? undefined : change({ at: within(at + distance) })
}
