/** Choosing and ordering the rows in view. */
import { UsageError } from '../../support/errors.js'
import { formatPath, valueAtPath } from '../../tree/path.js'
import { Dict, isContainer, List } from '../../tree/value.js'
import { pageSize } from '../layout.js'
import { activePane, ask, complain, currentSource, isInDocument, prompting, type Model } from '../model.js'
import { latestCriteria, withCriteria, withPredicate } from '../modes/narrowing.js'
import { columnPath, criteriaOf, stepColumn } from '../panes/columns.js'
import { joined } from '../panes/criteria.js'
import { documentsOf, showsTable, type Pane } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { asTable, currentColumn, listAtRoot, tableInView } from '../panes/table.js'
import { hasValue } from '../tables/cell-predicates.js'
import type { Action } from './action.js'

/** The containers that the cursor is on or in, from the innermost to the list of documents. */
function containersAround({ cursor, top }: Pane): Row[] {
  return [top, ...cursor.lineage()].filter(({ value, batchSize }) => isContainer(value) && !batchSize).reverse()
}

/** In the tree, `f` filters the container that the cursor is on, or else the one that it is in. */
function filterTarget(pane: Pane): Row {
  const { cursor, top } = pane
  const table = tableInView(pane)
  if (table) return table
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
 * cursor is on, the documents of a stream, the rows of an envelope, the nearest list above, or the nearest object.
 */
export function predicateTarget(model: Model): Row | undefined {
  const pane = activePane(model)
  const { cursor, top } = pane
  if (tableInView(pane)) return tableInView(pane)
  const around = containersAround(pane)
  const isStream = documentsOf(pane).size > 1 || (isInDocument(model) && currentSource(model)?.format.isStream)
  const inDocument = around.filter((row) => row !== top)
  return (
    around.find((row) => criteriaOf(row).predicates.length > 0) ??
    (cursor.value instanceof List ? cursor.node : undefined) ??
    (isStream ? top : listAtRoot(pane)) ??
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
  const column = stepColumn(pane.cursor.owner!, currentColumn(pane), [pane.cursor])
  const { path } = pane.cursor.owner!
  const criteria = latestCriteria(model, path)
  const old = criteria.sortBy?.find((key) => key.column === column)
  return withCriteria(model, path, {
    ...criteria,
    sortBy: old?.isDescending ? undefined : [{ column, isDescending: old !== undefined }],
  })
}

/**
 * The cursor's table, row and column; from the tree, those that it would be in if the tree were a table. Throws a
 * `UsageError` where there are no rows.
 */
export function cellAtCursor(model: Model): { table: Row; row: Row; column: string | undefined } {
  const shown = activePane(model)
  const pane = tableInView(shown) ? shown : asTable(shown, pageSize(model))
  if (!showsTable(pane)) throw new UsageError('there are no rows here')
  return { table: pane.cursor.owner!, row: pane.cursor, column: currentColumn(pane) }
}

function keepValue(model: Model): Model {
  const { table, row, column } = cellAtCursor(model)
  const path = column === undefined || !(row.value instanceof Dict) ? [] : columnPath(table, column, [row])
  return withPredicate(model, table.path, hasValue(formatPath(path), valueAtPath(row.value, path) ?? null))
}

function summarise(model: Model): Model {
  const { table, column } = cellAtCursor(model)
  const overlay = {
    kind: 'summary',
    title: column ?? 'the values',
    under: model.overlay,
    table: table.path,
    column: stepColumn(table, column),
    at: 0,
  } as const
  return ask({ ...model, overlay }, { kind: 'measure', job: 'measuring', table, column })
}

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
    name: 'keep-value',
    about: "Keep the rows that have this cell's value",
    vim: 'comma',
    emacs: 'alt+comma',
    function: 'alt+comma',
    run: keepValue,
  },
  {
    name: 'sort',
    about: 'Sort the table by this column: up, down, off',
    vim: 's',
    emacs: 'alt+s',
    function: 'alt+s',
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
]
