/** Choosing and ordering the rows and columns in view. */
import { UsageError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import { quoted } from '../../support/words.js'
import { Dict, isContainer, List } from '../../tree/value.js'
import { pageSize } from '../layout.js'
import {
  activePane,
  ask,
  complain,
  currentSource,
  isInDocument,
  prompting,
  withActivePane,
  type Model,
} from '../model.js'
import { latestCriteria, withCriteria } from '../modes/narrowing.js'
import { allColumns, columnsOf, criteriaOf, isColumnOf } from '../panes/columns.js'
import { joined } from '../panes/criteria.js'
import { documentsOf, showsTable, visibleRows, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { asTable, currentColumn } from '../panes/table.js'
import type { Action, Call } from './action.js'
import { inPane } from './moving.js'

/** The containers that the cursor is on or in, from the innermost to the list of documents. */
function containersAround({ cursor, top }: Pane): Row[] {
  return [top, ...cursor.lineage()].filter(({ value, batchSize }) => isContainer(value) && !batchSize).reverse()
}

/** In the tree, `f` filters the container that the cursor is on, or else the one that it is in. */
function filterTarget(pane: Pane): Row {
  const { cursor, top } = pane
  if (showsTable(pane)) return cursor.owner!
  const filtered = containersAround(pane).find((row) => criteriaOf(row).filter)
  const isOneOfDocuments = cursor.level === 1 && documentsOf(pane).size > 1
  return filtered ?? (cursor.itemCount > 0 && !isOneOfDocuments ? cursor.node : (cursor.owner ?? top))
}

export function startFilter(model: Model): Model {
  const startPane = activePane(model)
  const container = filterTarget(startPane).path
  return prompting(
    model,
    { kind: 'filter', startPane, container },
    'filter: ',
    latestCriteria(model, container).filter?.text,
  )
}

/**
 * The container whose rows a predicate tests: the table's; or else one that has a predicate already, the list that the
 * cursor is on, the documents of a stream, the nearest list above, or the nearest object.
 */
export function predicateTarget(model: Model): Row | undefined {
  const pane = activePane(model)
  const { cursor, top } = pane
  if (showsTable(pane)) return cursor.owner
  const around = containersAround(pane)
  const isStream = documentsOf(pane).size > 1 || (isInDocument(model) && currentSource(model)?.format.isStream)
  const inDocument = around.filter((row) => row !== top)
  return (
    around.find((row) => criteriaOf(row).predicates.length > 0) ??
    (cursor.value instanceof List ? cursor.node : undefined) ??
    (isStream ? top : undefined) ??
    inDocument.find(({ value }) => value instanceof List) ??
    inDocument.find(({ value }) => value instanceof Dict)
  )
}

function startPredicate(model: Model): Model {
  const container = predicateTarget(model)?.path
  if (!container) return complain(model, 'there are no rows here')
  return prompting(
    model,
    { kind: 'where', container },
    'where: ',
    joined(latestCriteria(model, container).predicates)?.text,
  )
}

/** Ascending, then descending, then as it was. */
function sortTable(model: Model): Model {
  const pane = activePane(model)
  if (!showsTable(pane)) return complain(model, 'sorting is for the table view')
  const column = currentColumn(pane)
  const { path } = pane.cursor.owner!
  const criteria = latestCriteria(model, path)
  const old = criteria.sort?.column === column ? criteria.sort : undefined
  return withCriteria(model, path, {
    ...criteria,
    sort: old?.isDescending ? undefined : { column, isDescending: old !== undefined },
  })
}

/** From the tree, it is of the column that the cursor would be in if the tree were a table. */
function summarise(model: Model): Model {
  const shown = activePane(model)
  const pane = showsTable(shown) ? shown : asTable(shown, pageSize(model))
  if (!showsTable(pane)) return complain(model, 'there are no rows here')
  const [table, column] = [pane.cursor.owner!, currentColumn(pane)]
  const overlay = {
    kind: 'summary',
    title: column ?? 'the values',
    under: model.overlay,
    table: table.path,
    at: 0,
  } as const
  return ask({ ...model, overlay }, { kind: 'measure', job: 'measuring', table, column })
}

/** Throws a `UsageError` unless a table with columns is shown. */
function tableOf(pane: Pane): Row {
  if (currentColumn(pane) === undefined) throw new UsageError('this is for a table with columns')
  return pane.cursor.owner!
}

function onColumn(model: Model, column: string | undefined): Model {
  return withActivePane(model, { ...activePane(model), table: { column } })
}

function hideColumn(model: Model): Model {
  const pane = activePane(model)
  const table = tableOf(pane)
  const columns = columnsOf(table, visibleRows(pane, pageSize(model)))
  const column = currentColumn(pane)!
  if (columns.length === 1) return complain(model, 'the last column cannot be hidden; :columns shows them all')
  const at = columns.indexOf(column)
  const criteria = latestCriteria(model, table.path)
  const hidden = withCriteria(model, table.path, { ...criteria, hiddenColumns: [...criteria.hiddenColumns, column] })
  return onColumn(hidden, columns[at + 1] ?? columns[at - 1])
}

function chooseColumns(model: Model, { argument }: Call): Model {
  const pane = activePane(model)
  const table = tableOf(pane)
  const rows = visibleRows(pane, pageSize(model))
  const chosen = [...new Set(argument.split(',').map((name) => name.trim()))].filter((name) => name !== '')
  const unknown = chosen.find((name) => !isColumnOf(table, name, rows))
  if (unknown !== undefined) {
    const near = nearest(unknown, allColumns(table, rows))
    return complain(model, `there is no column ${quoted(unknown)}${near ? `; did you mean ${near}?` : ''}`)
  }
  const { chosen: byFlag, hints } = table.arrangement.columns
  const chosenColumns = chosen.length > 0 || byFlag || hints ? chosen : undefined
  const next = withCriteria(model, table.path, {
    ...latestCriteria(model, table.path),
    chosenColumns,
    hiddenColumns: [],
  })
  const column = currentColumn(pane)!
  return onColumn(next, chosen.length === 0 || chosen.includes(column) ? column : chosen[0])
}

const toColumn = (index: 0 | -1): Action['run'] =>
  inPane((pane, height) =>
    showsTable(pane)
      ? { ...pane, table: { column: columnsOf(pane.cursor.owner!, visibleRows(pane, height)).at(index) } }
      : pane,
  )

export const ROWS: readonly Action[] = [
  {
    name: 'filter',
    about: 'Keep the keys, items or table rows that hold a text',
    vim: 'f',
    emacs: 'ctrl+l',
    function: 'f4',
    run: startFilter,
  },
  {
    name: 'where',
    about: 'Keep the rows for which a jq or CEL predicate holds',
    vim: 'W',
    emacs: 'ctrl+x w',
    function: 'shift+f4',
    run: startPredicate,
  },
  {
    name: 'sort',
    about: 'Sort the table by this column: up, down, off',
    vim: 's',
    emacs: 'alt+s',
    isImmediate: true,
    run: sortTable,
  },
  {
    name: 'stats',
    about: "This column's figures; Enter keeps a bar's rows",
    vim: 'F',
    emacs: 'alt+=',
    function: 'shift+f7',
    run: summarise,
  },
  { name: 'hide-column', about: 'Hide this column', vim: '-', emacs: 'alt+-', run: hideColumn },
  { name: 'columns', about: 'Show these columns, or all', takes: '[A,B]', run: chooseColumns },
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
