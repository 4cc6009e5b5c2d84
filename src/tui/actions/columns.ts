/** Choosing, spreading and sizing the columns of a table. */
import { UsageError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { quoted } from '../../support/words.js'
import { pageSize } from '../layout.js'
import { activePane, complain, withActivePane, type Model } from '../model.js'
import { latestCriteria, withCriteria } from '../modes/narrowing.js'
import {
  allColumns,
  columnChoice,
  columnPath,
  columnPaths,
  columnsBelow,
  columnsOf,
  isBelow,
  isColumnOf,
  nameOfPath,
  spreadOut,
} from '../panes/columns.js'
import type { Criteria } from '../panes/criteria.js'
import { showsTable, visibleRows } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { currentColumn } from '../panes/table.js'
import { currentColumnWidth } from '../view/table.js'
import type { Action, Call } from './action.js'
import { inPane } from './moving.js'

/** What one press of `<` or `>` takes or gives, in cells. */
const WIDTH_STEP = 4
const NARROWEST = 2

interface Place {
  readonly table: Row
  /** The rows on the screen. */
  readonly rows: readonly Row[]
  readonly column: string
  readonly criteria: Criteria
}

/** Throws a `UsageError` unless a table with columns is shown. */
function placeIn(model: Model): Place {
  const pane = activePane(model)
  const column = currentColumn(pane)
  if (column === undefined) throw new UsageError('this is for a table with columns')
  const table = pane.cursor.owner!
  return { table, column, rows: visibleRows(pane, pageSize(model)), criteria: latestCriteria(model, table.path) }
}

function withColumns(model: Model, change: Partial<Criteria>, column: string | undefined): Model {
  const { table, criteria } = placeIn(model)
  const next = withCriteria(model, table.path, { ...criteria, ...change })
  return withActivePane(next, { ...activePane(next), table: { column } })
}

function hideColumn(model: Model): Model {
  const { table, rows, column, criteria } = placeIn(model)
  const columns = columnsOf(table, rows)
  if (columns.length === 1) return complain(model, 'the last column cannot be hidden; :columns shows them all')
  const at = columns.indexOf(column)
  return withColumns(model, { hiddenColumns: [...criteria.hiddenColumns, column] }, columns[at + 1] ?? columns[at - 1])
}

/** Throws a `UsageError` that names the nearest column, unless the table has this one. */
export function checkIsColumn(table: Row, name: string, rows: readonly Row[] = []): void {
  if (isColumnOf(table, name, rows)) return
  const near = nearest(name, columnPaths(table, rows))
  throw new UsageError(`there is no column ${quoted(name)}${near ? `; did you mean ${near}?` : ''}`)
}

function chooseColumns(model: Model, { argument }: Call): Model {
  const { table, rows, column } = placeIn(model)
  const chosen = [...new Set(argument.split(',').map((name) => name.trim()))].filter((name) => name !== '')
  for (const name of chosen) checkIsColumn(table, name, rows)
  const { chosen: byFlag, hints } = table.arrangement.columns
  const chosenColumns = chosen.length > 0 || byFlag || hints ? chosen : undefined
  const stays = chosen.length > 0 ? chosen.includes(column) : allColumns(table, rows).includes(column)
  return withColumns(model, { chosenColumns, hiddenColumns: [], spreadColumns: [] }, stays ? column : chosen[0])
}

function spreadColumn(model: Model): Model {
  const { table, rows, column, criteria } = placeIn(model)
  const first = columnsBelow(table, column, rows).find((name) => name !== column)
  if (first === undefined) return complain(model, `${column} has nothing nested in it`)
  const others = criteria.spreadColumns.filter((name) => name !== column)
  const hiddenColumns = criteria.hiddenColumns.filter((name) => !isBelow(name, column))
  return withColumns(model, { spreadColumns: [...others, column], hiddenColumns }, first)
}

/** Paths that `:columns` or `--flatten` gave fold too. */
function foldColumn(model: Model): Model {
  const { table, rows, column, criteria } = placeIn(model)
  const path = columnPath(table, column, rows)
  const isSpreadItself = criteria.spreadColumns.includes(column)
  if (path.length < 2 && !isSpreadItself) return complain(model, `${column} is not part of a nested column`)
  const parent = isSpreadItself ? column : nameOfPath(path.slice(0, -1))
  const isOutside = (name: string): boolean => name !== parent && !isBelow(name, parent)
  const { chosen = table.arrangement.columns.flattens ? allColumns(table, rows) : undefined } = columnChoice(table)
  const folded = chosen?.map((name) => (isOutside(name) ? name : parent))
  const change = {
    spreadColumns: criteria.spreadColumns.filter(isOutside),
    hiddenColumns: criteria.hiddenColumns.filter(isOutside),
    chosenColumns: chosen?.some((name) => isBelow(name, parent)) ? [...new Set(folded)] : criteria.chosenColumns,
  }
  return withColumns(model, change, parent)
}

function openColumnList(model: Model): Model {
  const { table, rows, column } = placeIn(model)
  const { chosen = [] } = columnChoice(table)
  const columns = spreadOut(table, [...chosen, ...allColumns(table, rows)], rows)
  const at = Math.max(0, columns.indexOf(column))
  const ticked = columnsOf(table, rows)
  return { ...model, overlay: { kind: 'columns', table: table.path, columns, ticked, at, under: model.overlay } }
}

function resize(direction: 1 | -1): Action['run'] {
  return (model, { count }) => {
    const { column } = placeIn(model)
    const pane = activePane(model)
    const width = Math.max(NARROWEST, currentColumnWidth(model) + direction * count * WIDTH_STEP)
    return withActivePane(model, { ...pane, widths: new Map(pane.widths).set(column, width) })
  }
}

const toColumn = (index: 0 | -1): Action['run'] =>
  inPane((pane, height) =>
    showsTable(pane)
      ? { ...pane, table: { column: columnsOf(pane.cursor.owner!, visibleRows(pane, height)).at(index) } }
      : pane,
  )

export const COLUMNS: readonly Action[] = [
  { name: 'hide-column', about: 'Hide this column', vim: '-', emacs: 'alt+-', function: 'alt+-', run: hideColumn },
  { name: 'columns', about: 'Show these columns, or all', takes: '[A,B]', run: chooseColumns },
  {
    name: 'tick-columns',
    about: 'Tick the columns to show, and order them',
    vim: 'C',
    emacs: 'alt+c',
    function: 'alt+c',
    run: openColumnList,
  },
  {
    name: 'spread-column',
    about: 'Spread this nested column into its own columns',
    vim: '(',
    emacs: 'alt+(',
    function: 'alt+(',
    run: spreadColumn,
  },
  {
    name: 'fold-column',
    about: 'Fold a spread column back',
    vim: ')',
    emacs: 'alt+)',
    function: 'alt+)',
    run: foldColumn,
  },
  {
    name: 'narrow-column',
    about: 'Narrow this column',
    vim: '<',
    emacs: 'ctrl+x {',
    function: 'shift+left',
    isImmediate: true,
    run: resize(-1),
  },
  {
    name: 'widen-column',
    about: 'Widen this column',
    vim: '>',
    emacs: 'ctrl+x }',
    function: 'shift+right',
    isImmediate: true,
    run: resize(1),
  },
  {
    name: 'first-column',
    about: 'The first column',
    vim: '0',
    emacs: 'ctrl+a',
    function: 'ctrl+left',
    isImmediate: true,
    run: toColumn(0),
  },
  {
    name: 'last-column',
    about: 'The last column',
    vim: '$',
    emacs: 'ctrl+e',
    function: 'ctrl+right',
    isImmediate: true,
    run: toColumn(-1),
  },
]
