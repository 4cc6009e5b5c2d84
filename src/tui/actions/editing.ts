/** The actions that change the document. What is typed into their prompts is handled in modes/edits.ts. */
import { editingOf } from '../../loaders/format.js'
import type { Language } from '../../query/query.js'
import { indentText } from '../../render/options.js'
import { jsonText } from '../../tree/json/writer.js'
import { deleteIn } from '../../tree/update.js'
import { Dict, isContainer, List } from '../../tree/value.js'
import { movedBookmarks } from '../bookmarks.js'
import { lineOf } from '../line.js'
import { ask, complain, currentSource, loadedNumber, say, type Model, type Purpose } from '../model.js'
import { shiftedArrangement } from '../panes/arrangement.js'
import { documentsOf, showsTable } from '../panes/pane.js'
import { isSamePath } from '../panes/row.js'
import { columnsOf, currentColumn, selectedRow } from '../panes/table.js'
import { redo, withRevision, undo, withNewDocuments } from '../revisions.js'
import type { Action } from './action.js'
import { pathText } from './copying.js'

const ON_BATCH = 'a batch row only navigates; open it first'

export function prompting(model: Model, purpose: Purpose, label: string, text = ''): Model {
  return { ...model, prompt: { purpose, label, line: lineOf(text) } }
}

function editValue(model: Model): Model {
  const { pane } = model
  const row = selectedRow(pane)
  const column = currentColumn(pane)
  if (row.batchSize) return complain(model, ON_BATCH)
  if (column !== undefined && row === pane.cursor && row.value instanceof Dict) {
    return prompting(model, { kind: 'add-item', path: [...row.path, column] }, `${column}: `)
  }
  if (isContainer(row.value) && row.value.size > 0)
    return complain(model, 'only a scalar is edited here; :edit-external opens a subtree in your editor')
  return prompting(model, { kind: 'edit', path: row.path }, 'value: ', jsonText(row.value))
}

function add(model: Model): Model {
  const { cursor } = model.pane
  const container =
    isContainer(cursor.value) && (!showsTable(model.pane) || cursor.level === 1) ? cursor.node : cursor.owner!
  const { value, path } = container
  if (!container.parent) return complain(model, 'only a list or an object inside a document can be added to')
  if (!(value instanceof List)) return prompting(model, { kind: 'add-key', path }, 'new key: ')
  const columns = showsTable(model.pane) ? columnsOf(value) : []
  const example = columns.length > 0 ? `{${columns.map((column) => `${jsonText(column)}: …`).join(', ')}}` : undefined
  return prompting(model, { kind: 'add-item', path: [...path, value.size], example }, 'new item: ')
}

function rename(model: Model): Model {
  const row = selectedRow(model.pane)
  if (row.batchSize) return complain(model, ON_BATCH)
  if (typeof row.step !== 'string') return complain(model, 'only the key of an object can be renamed')
  const isTable = currentSource(model)?.format.isTable === true
  const isColumn = (isTable && row.level > 2) || row !== model.pane.cursor
  return prompting(model, { kind: 'rename', path: row.path, isColumn }, isColumn ? 'column: ' : 'key: ', row.step)
}

function remove(model: Model): Model {
  const { cursor, top } = model.pane
  if (cursor.batchSize) return complain(model, ON_BATCH)
  if (cursor.level === 1 && documentsOf(model.pane).size === 1) return complain(model, 'the root cannot be deleted')
  const { path, position } = cursor
  const documents = deleteIn(top.value, path) as List
  const next = withNewDocuments(
    model,
    documents,
    shiftedArrangement(top.arrangement, path.slice(0, -1), position, 'deleted'),
  )
  const dropped =
    cursor.level === 1 ? [...model.dropped, loadedNumber(model, position)].sort((a, b) => a - b) : model.dropped
  return say(
    { ...next, dropped, bookmarks: movedBookmarks(model.bookmarks, path) },
    `deleted ${cursor.level === 1 ? `document ${position + 1}` : pathText(path, model.settings.pathStyle)}`,
  )
}

function editExternally(model: Model): Model {
  const { path, value } = selectedRow(model.pane)
  const { draft, settings } = model
  const text =
    draft && isSamePath(draft.path, path) ? draft.text : `${jsonText(value, { indent: indentText(settings.indent) })}\n`
  return ask(model, { kind: 'edit-external', path, text })
}

function transform(language: Language): Action['run'] {
  return (model, { argument, force }) =>
    ask(model, {
      kind: 'transform',
      job: 'transforming',
      expression: { text: argument, language },
      path: force ? selectedRow(model.pane).path : undefined,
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
    about: 'Edit a scalar, typed as JSON',
    vim: 'e',
    emacs: 'alt+e',
    function: 'f2',
    edits: true,
    run: editValue,
  },
  { name: 'add', about: 'Add a field, or append an item', vim: 'a', all: 'insert', edits: true, run: add },
  { name: 'rename', about: 'Rename a key; in the table, a column', vim: 'r', edits: true, run: rename },
  {
    name: 'delete',
    about: 'Delete the node; in the table, the row',
    vim: 'd',
    emacs: 'ctrl+k',
    all: 'delete',
    edits: true,
    run: remove,
  },
  {
    name: 'edit-external',
    about: 'Edit the subtree in $VISUAL or $EDITOR',
    vim: 'E',
    edits: true,
    run: editExternally,
  },
  { name: 'undo', about: 'Undo', vim: 'u', emacs: 'ctrl+x u', run: undo },
  { name: 'redo', about: 'Redo', vim: 'U,ctrl+r', run: redo },
  {
    name: 'jq',
    about: 'Transform the document with jq; with !, the selected subtree',
    takes: 'EXPR',
    edits: true,
    run: transform('jq'),
  },
  { name: 'cel', about: 'The same, with CEL', takes: 'EXPR', edits: true, run: transform('cel') },
  { name: 'format', about: 'Re-indent the document', edits: true, run: reindent },
]
