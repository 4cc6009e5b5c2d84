/** The actions that group rows, and what completes after them. */
import type { Completion } from '../../query/completion.js'
import { FIGURE_NAMES, TIME_UNITS, WHOLE_ROW, type Figure, type GroupKey } from '../../rows/row-steps.js'
import { figuresOf, groupKeysOf, spelledColumn } from '../../rows/spelling.js'
import { timeOfText } from '../../rows/times.js'
import { UsageError } from '../../support/errors.js'
import type { Value } from '../../tree/value.js'
import type { Action, Call } from '../actions/action.js'
import { cellAtCursor } from '../actions/rows.js'
import { activePane, activePaneName, paneNamed, type Model } from '../model.js'
import { cellOf, columnPaths, stepColumn } from '../panes/columns.js'
import { containerAt, type Row } from '../panes/row.js'
import type { Groups } from '../state/groups.js'
import { askToGroup } from './groups.js'

/** The groups that are shown, or else new ones of the cursor's table, with no steps yet. */
function groupsHere(model: Model): Groups {
  const source = activePaneName(model)
  if (source === 'groups') return model.groups!
  if (source === 'decoded')
    throw new UsageError('rows inside a string cannot be grouped; a query with fromjson gives them')
  return { source, table: cellAtCursor(model).table.path, steps: {} }
}

/** A time of day would make a group of nearly every row, so such a column is grouped by the hour. */
function keyFor(column: string, cell: Value | undefined): GroupKey {
  const hasClock = typeof cell === 'string' && /\d:\d\d/.test(cell) && timeOfText(cell) !== undefined
  return hasClock ? { column, unit: 'hour' } : { column }
}

function group(model: Model, { argument }: Call): Model {
  const groups = groupsHere(model)
  let groupBy = argument === '' ? undefined : groupKeysOf(argument)
  if (!groupBy && groups.pane) throw new UsageError('these are groups already; :group A,B changes their keys')
  if (!groupBy) {
    const { table, row, column } = cellAtCursor(model)
    groupBy = [keyFor(stepColumn(table, column, [row]), cellOf(row.value, column))]
  }
  const { sortBy, ...others } = groups.steps
  return askToGroup(model, { ...groups, steps: { ...others, groupBy }, cut: undefined, pane: undefined })
}

const isSameFigure = (a: Figure, b: Figure): boolean => a.name === b.name && a.column === b.column

/** Outside the groups it gives one row for the whole table, and a figure with no column is of the cursor's. */
function addFigures(model: Model, { argument }: Call): Model {
  const groups = groupsHere(model)
  const here = groups.pane ? undefined : cellAtCursor(model)
  const own = here ? spelledColumn(stepColumn(here.table, here.column, [here.row])) : undefined
  const typed = own && /^(?!count$)[\w.]+$/.test(argument) ? `${argument}:${own}` : argument
  const { agg, groupBy } = groups.steps
  const all = [...(agg?.length ? agg : groupBy?.length ? [{ name: 'count' as const }] : []), ...figuresOf(typed)]
  const figures = all.filter((figure, at) => all.findIndex((other) => isSameFigure(figure, other)) === at)
  const keepsTable = Boolean(agg?.length ?? groupBy?.length)
  return askToGroup(model, {
    ...groups,
    steps: { ...groups.steps, agg: figures },
    pane: keepsTable ? groups.pane : undefined,
  })
}

function groupedTable(model: Model): Row | undefined {
  if (activePaneName(model) === 'groups')
    return containerAt(paneNamed(model, model.groups!.source)!.top, model.groups!.table)
  try {
    return activePane(model).cursor.parent && cellAtCursor(model).table
  } catch (error) {
    if (error instanceof UsageError) return undefined
    throw error
  }
}

/** For the last item of the list after `:group` or `:agg`: a figure, a column, or a unit of time. */
export function groupCompletions(model: Model, command: 'group' | 'agg', argument: string): Completion[] {
  const table = groupedTable(model)
  const paths = table ? columnPaths(table).map((name) => spelledColumn(stepColumn(table, name))) : []
  const columns = table && paths.length === 0 ? [WHOLE_ROW] : paths
  const item = argument.slice(argument.lastIndexOf(',') + 1)
  const typed = item.slice(item.indexOf(':') + 1)
  const figures = [...FIGURE_NAMES, 'p95'].map((name) => (name === 'count' ? name : `${name}:`))
  const [before, after] = command === 'group' ? [columns, TIME_UNITS] : [figures, columns]
  return (item.includes(':') ? after : before)
    .filter((word) => word.startsWith(typed))
    .map((text) => ({ start: argument.length - typed.length, text, label: text, detail: '', isFunction: false }))
}

export const GROUPING: readonly Action[] = [
  {
    name: 'group',
    about: 'Group the rows by this column, or by these',
    takes: '[A,B]',
    vim: 'B',
    emacs: 'ctrl+x g',
    function: 'alt+g',
    run: group,
  },
  {
    name: 'agg',
    about: 'Add figures to the groups, such as sum:qty',
    takes: 'FIGURES',
    vim: '+',
    emacs: 'alt++',
    function: 'alt++',
    run: addFigures,
  },
]
