/** The actions that change every row in view. What is typed into their prompts is handled in cell-edits.ts. */
import { counted } from '../../support/words.js'
import type { Action, Call } from '../actions/action.js'
import { cellAtCursor } from '../actions/rows.js'
import { complain, prompting, type Model } from '../model.js'
import { showsTable } from '../panes/pane.js'
import { askToEditCells, replacementIn } from './cell-edits.js'

function setColumn(model: Model): Model {
  const { table, column } = cellAtCursor(model)
  if (column === undefined && !showsTable(model.pane)) return complain(model, 'this is for a table; :table opens one')
  const label = `set ${column ?? 'the value'} in ${counted(table.itemCount, 'row')} to: `
  return prompting(model, { kind: 'cells', table: table.path, column, isNew: false }, label)
}

function addColumn(model: Model): Model {
  const { table, column } = cellAtCursor(model)
  if (column === undefined) return complain(model, 'this is for a table with columns')
  return prompting(model, { kind: 'new-column', table: table.path }, 'new column: ')
}

/** In the tree, it is of all that the criteria leave in view. */
function replaceText(model: Model, { argument }: Call): Model {
  const table = showsTable(model.pane) ? model.pane.cursor.owner!.path : []
  return askToEditCells(model, table, { kind: 'replace', ...replacementIn(argument) })
}

export const CELL_EDITING: readonly Action[] = [
  {
    name: 'set-column',
    about: 'Set this column to a value or an expression, in the rows in view',
    vim: 'c',
    emacs: 'ctrl+x c',
    function: 'shift+f2',
    edits: true,
    run: setColumn,
  },
  {
    name: 'add-column',
    about: 'Add a computed column to the rows in view',
    vim: '=',
    emacs: 'ctrl+x =',
    function: 'alt+=',
    edits: true,
    run: addColumn,
  },
  {
    name: 'replace',
    about: 'Replace text in the rows in view',
    takes: '/A/B/',
    vim: 'R',
    emacs: 'alt+%',
    function: 'alt+%',
    edits: true,
    run: replaceText,
  },
]
