/** The actions that add, remove and move the children of a container. */
import { UsageError } from '../../support/errors.js'
import { dictFromEntries } from '../../tree/built.js'
import { unmarked } from '../../tree/marks.js'
import { formatStep, stepAt } from '../../tree/path.js'
import { deleteIn } from '../../tree/update.js'
import { Dict, isContainer, List, type Container } from '../../tree/value.js'
import { withSwappedItems } from '../../tree/changes/apply.js'
import {
  activePane,
  ask,
  complain,
  currentSource,
  loadedNumber,
  prompting,
  say,
  sourceOf,
  type Model,
} from '../model.js'
import type { Gap } from '../state/open-state.js'
import { markedEntries, withPasted } from '../modes/edits.js'
import { keysOfRows } from '../panes/columns.js'
import { documentsOf, showsTable } from '../panes/pane.js'
import type { Row } from '../panes/row.js'
import { pathText } from '../state/paths.js'
import { registerOf } from '../state/register.js'
import { notingHiddenRows, withRearranged } from '../state/revisions.js'
import { doesNothing, type Action } from './action.js'
import { ON_BATCH } from './editing.js'

type Side = 'before' | 'after'

/** Throws a `UsageError` for a batch row. */
function cursorNode(model: Model): Row {
  const { cursor } = activePane(model)
  if (cursor.batchSize) throw new UsageError(ON_BATCH)
  if (!cursor.parent) throw new UsageError('there is no document')
  return cursor
}

function nameOf(model: Model, row: Row): string {
  if (row.level > 1) return pathText(row.path, model.settings.pathStyle)
  return documentsOf(activePane(model)).size > 1 ? `document ${row.position + 1}` : 'the document'
}

/** Whether the cursor's document is one of several in its file, or could be, as in NDJSON. */
function isAmongDocuments(model: Model, { position }: Row): boolean {
  const source = sourceOf(model, position)
  const neighbours = [position - 1, position + 1].filter((other) => other >= 0 && other < documentsOf(model.pane).size)
  return source?.format.isStream === true || neighbours.some((other) => sourceOf(model, other) === source)
}

/**
 * The place beside the cursor. A file's sole document has no siblings, so there it is the start or the end of its
 * children, unless the gap is for a document that was cut from beside it.
 */
function gapAt(model: Model, side: Side, isForCutDocument = false): { gap: Gap; container: Row } {
  const row = cursorNode(model)
  if (row.level === 1 && !isForCutDocument && !isAmongDocuments(model, row)) {
    if (!isContainer(row.value)) throw new UsageError('only a list or an object can be added to')
    return { gap: { container: row.path, position: side === 'after' ? row.value.size : 0 }, container: row }
  }
  const container = row.owner!
  return {
    gap: { container: container.path, position: row.position + (side === 'after' ? 1 : 0), beside: row.position },
    container,
  }
}

/** Asks for the key or the value of a new child. In a table, an empty line gives an empty row. */
function askForChild(model: Model, container: Row, gap: Gap): Model {
  if (container.value instanceof Dict) return prompting(model, { kind: 'new-key', gap }, 'new key: ')
  const hasColumns = showsTable(model.pane) || currentSource(model)?.format.isTable
  const columns = hasColumns ? keysOfRows(container) : []
  if (columns.length === 0) return prompting(model, { kind: 'new-value', gap }, 'new item: ')
  const example = `{${columns.map((column) => `${formatStep(column).slice(1)}: …`).join(', ')}}, or nothing for an empty row`
  const blank = dictFromEntries(columns.map((column) => [column, null]))
  return prompting(model, { kind: 'new-value', gap, example, blank }, 'new item: ')
}

function add(model: Model): Model {
  const { cursor } = model.pane
  if (!cursor.parent) return prompting(model, { kind: 'new-key', gap: { container: [0], position: 0 } }, 'new key: ')
  const isOnContainer = isContainer(cursor.value) && (!showsTable(model.pane) || cursor.level === 1)
  const container = isOnContainer ? cursor.node : cursor.owner!
  if (!container.parent) return complain(model, 'only a list or an object inside a document can be added to')
  return askForChild(model, container, { container: container.path, position: (container.value as Container).size })
}

function insert(side: Side): Action['run'] {
  return (model) => {
    const { gap, container } = gapAt(model, side)
    return askForChild(model, container, gap)
  }
}

function yank(model: Model): Model {
  const row = cursorNode(model)
  return say({ ...model, register: registerOf(row) }, `copied ${nameOf(model, row)}, for :paste`)
}

/** An entry needs a key that its new object lacks, so that may have to be asked for. */
function paste(side: Side): Action['run'] {
  return (model) => {
    if (!model.register) return complain(model, 'there is nothing to paste: :copy-node or :delete takes a node')
    const { key, isDocument } = model.register
    const isForCutDocument = isDocument && model.dropped.length > 0 && model.sources.length === 1
    const {
      gap,
      container: { value },
    } = gapAt(model, side, isForCutDocument)
    if (!(value instanceof Dict)) return withPasted(model, gap, undefined)
    if (key !== undefined && !value.has(unmarked(key))) return withPasted(model, gap, key)
    return prompting(
      model,
      { kind: 'new-key', gap, isPasting: true },
      'paste as: ',
      key === undefined ? '' : unmarked(key),
    )
  }
}

function remove(model: Model): Model {
  const row = cursorNode(model)
  const { path, position, step, level, owner } = row
  if (level === 1 && documentsOf(model.pane).size === 1) return complain(model, 'the root cannot be deleted')
  const shortened = deleteIn(owner!.value, [step]) as Container
  const next = withRearranged(model, shortened, { kind: 'deleted', container: owner!.path, position, step })
  const dropped = level === 1 ? [...model.dropped, loadedNumber(model, position)].sort((a, b) => a - b) : model.dropped
  return notingHiddenRows(
    model,
    say({ ...next, dropped, register: registerOf(row) }, `deleted ${nameOf(model, row)}`),
    path,
  )
}

function swapped(container: Container, first: number, second: number): Container {
  if (container instanceof List) return withSwappedItems(container, first, second)
  const entries = markedEntries(container)
  return dictFromEntries(entries.with(first, entries[second]!).with(second, entries[first]!), container)
}

function move(direction: 1 | -1): Action['run'] {
  return (model, call) => {
    const { position, owner, level } = cursorNode(model)
    const container = owner!.value as Container
    const other = position + direction
    if (other < 0 || other >= container.size) return doesNothing(model, call)
    if (owner!.order) return complain(model, 'these rows are filtered or sorted, so a move would not show')
    if (level > 2 && currentSource(model)?.format.isTable)
      return complain(model, 'a cell cannot be moved out of its column')
    const change = { kind: 'swapped', container: owner!.path, positions: [position, other] } as const
    if (level === 1) return ask(model, { kind: 'place-document', job: 'loading', change })
    const moved = swapped(container, position, other)
    return withRearranged(model, moved, change, [...owner!.path, stepAt(moved, other)])
  }
}

export const ARRANGING: readonly Action[] = [
  {
    name: 'add',
    about: 'Add a field, or append an item',
    vim: 'a',
    all: 'insert',
    edits: true,
    mayStartFile: true,
    run: add,
  },
  {
    name: 'insert-after',
    about: 'Insert after this entry',
    vim: 'o',
    emacs: 'ctrl+o',
    function: 'ctrl+n',
    edits: true,
    run: insert('after'),
  },
  {
    name: 'insert-before',
    about: 'Insert before this entry',
    vim: 'O',
    emacs: 'alt+o',
    edits: true,
    run: insert('before'),
  },
  {
    name: 'delete',
    about: 'Cut the node; in the table, the row',
    vim: 'd',
    emacs: 'ctrl+k',
    all: 'delete',
    edits: true,
    run: remove,
  },
  {
    name: 'copy-node',
    aliases: ['yank'],
    about: 'Copy the node, with its comments, for pasting',
    vim: 'yy',
    emacs: 'alt+k',
    function: 'shift+f5',
    run: yank,
  },
  {
    name: 'paste',
    about: 'Paste after this entry',
    vim: 'p',
    emacs: 'ctrl+y',
    function: 'ctrl+v',
    edits: true,
    run: paste('after'),
  },
  {
    name: 'paste-before',
    about: 'Paste before this entry',
    vim: 'P',
    emacs: 'alt+y',
    edits: true,
    run: paste('before'),
  },
  { name: 'move-down', about: 'Move this entry down', vim: 'alt+j', all: 'alt+down', edits: true, run: move(1) },
  { name: 'move-up', about: 'Move this entry up', vim: 'alt+k', all: 'alt+up', edits: true, run: move(-1) },
]
