/** The actions that change values. What is typed into their prompts is handled in modes/edits.ts. */
import { editingOf } from '../../loaders/format.js'
import type { Language } from '../../query/query.js'
import { Dict, isContainer } from '../../tree/value.js'
import { ask, complain, currentSource, prompting, say, type Model } from '../model.js'
import { keysOfRows } from '../panes/columns.js'
import { currentColumn, selectedRow } from '../panes/table.js'
import { isSamePath } from '../state/paths.js'
import { redo, undo, withRevision } from '../state/revisions.js'
import { valueText } from '../typing/typed-value.js'
import type { Action } from './action.js'

export const ON_BATCH = 'a batch row only navigates; open it first'

function editValue(model: Model): Model {
  const { pane } = model
  const row = selectedRow(pane)
  const { value, path } = row
  const column = currentColumn(pane)
  if (row.batchSize) return complain(model, ON_BATCH)
  if (column !== undefined && row === pane.cursor && value instanceof Dict) {
    const isNested = /[.[]/.test(column) && !keysOfRows(row.owner!).includes(column)
    if (isNested) return complain(model, 'this row lacks that nested key; open the row to add it')
    return prompting(
      model,
      { kind: 'new-value', gap: { container: path, position: value.size }, key: column },
      `${column}: `,
    )
  }
  if (isContainer(value) && value.size > 0)
    return complain(model, 'only a scalar is edited here; :edit-external opens a subtree in your editor')
  const isEmptyCell = value === null && currentSource(model)?.format.isTable
  return prompting(model, { kind: 'edit', path }, 'value: ', isEmptyCell ? '' : valueText(value))
}

function rename(model: Model): Model {
  const { pane } = model
  const row = selectedRow(pane)
  if (row.batchSize) return complain(model, ON_BATCH)
  if (typeof row.step !== 'string') return complain(model, 'only the key of an object can be renamed')
  const isFieldOfTableFile = currentSource(model)?.format.isTable === true && row.level > 2
  const isColumn = isFieldOfTableFile || row.level === pane.cursor.level + 1
  return prompting(model, { kind: 'rename', path: row.path, isColumn }, isColumn ? 'column: ' : 'key: ', row.step)
}

function editExternally(model: Model): Model {
  const { path } = selectedRow(model.pane)
  const { draft } = model
  return ask(model, {
    kind: 'edit-external',
    path,
    draft: draft && isSamePath(draft.path, path) ? draft.text : undefined,
  })
}

function transform(language: Language): Action['run'] {
  return (model, { argument, force }) =>
    ask(model, {
      kind: 'transform',
      job: 'transforming',
      expression: { text: argument, language },
      on: force ? selectedRow(model.pane).path : 'documents',
    })
}

function reindent(model: Model): Model {
  const { indent } = model.settings
  const format = currentSource(model)?.format
  if (!format || !editingOf(format)?.reindent)
    return complain(model, `${format?.title ?? 'this document'} has no indent to change`)
  return say(
    withRevision(model, { indent }),
    `the file will be indented with ${indent === 'tab' ? 'tabs' : `${indent} spaces`} when it is saved`,
  )
}

export const EDITING: readonly Action[] = [
  {
    name: 'edit',
    about: 'Edit a scalar: plain text, JSON or {key: value}',
    vim: 'e',
    emacs: 'alt+e',
    function: 'f2',
    edits: true,
    run: editValue,
  },
  {
    name: 'rename',
    about: 'Rename a key; in the table, a column',
    vim: 'r',
    emacs: 'alt+r',
    function: 'alt+r',
    edits: true,
    run: rename,
  },
  {
    name: 'edit-external',
    about: 'Edit the text or the subtree in $VISUAL or $EDITOR',
    vim: 'E',
    emacs: 'ctrl+x ctrl+e',
    function: 'ctrl+e',
    edits: true,
    run: editExternally,
  },
  { name: 'undo', about: 'Undo', vim: 'u', emacs: 'ctrl+x u', function: 'ctrl+u', run: undo },
  { name: 'redo', about: 'Redo', vim: 'U,ctrl+r', emacs: 'ctrl+x r', function: 'ctrl+y', run: redo },
  {
    name: 'jq',
    about: 'Transform the document with jq; with !, the selected subtree',
    takes: 'EXPR',
    edits: true,
    mayStartFile: true,
    run: transform('jq'),
  },
  { name: 'cel', about: 'The same, with CEL', takes: 'EXPR', edits: true, mayStartFile: true, run: transform('cel') },
  { name: 'format', about: 'Re-indent the document', edits: true, run: reindent },
]
