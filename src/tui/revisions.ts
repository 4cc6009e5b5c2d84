/** Changing the document, and undoing that. Undo is keeping the old root. */
import { editingOf, isReadOnly } from '../loaders/format.js'
import { JSON_FORMAT } from '../loaders/json/format.js'
import { identical } from '../tree/order.js'
import { valueAtPath, type Path } from '../tree/path.js'
import { setIn, withAppended } from '../tree/update.js'
import type { List, Value } from '../tree/value.js'
import { restoredBookmarks } from './bookmarks.js'
import { pageSize } from './layout.js'
import { cancel, complain, currentSource, isInDocument, say, type Model, type Revision } from './model.js'
import { extendedNarrowing, arrangementOf } from './panes/arrangement.js'
import { documentsOf, withDocuments, type Pane } from './panes/pane.js'
import { isSamePath, rowAt, type Arrangement } from './panes/row.js'
import { focused } from './panes/table.js'

/** Why the document cannot be edited now, if it cannot. */
export function editRefusal(model: Model): string | undefined {
  if (model.setup.isReadOnly) return 'this view is read-only'
  if (model.setup.isPicking) return 'nothing can be edited while picking'
  if (!isInDocument(model)) return 'this is not the document; Esc returns to it'
  if (!model.pane.cursor.parent) return 'there is no document'
  const { editing, title } = currentSource(model)?.format ?? JSON_FORMAT
  return isReadOnly(editing) ? `${title} cannot be edited: ${editing.refusal}` : undefined
}

function revisionOf({ id, pane, bookmarks, dropped, indent }: Revision): Revision {
  return { id, pane, bookmarks, dropped, indent }
}

/** Whatever runs was started on the old document. */
function changed(model: Model): Model {
  return {
    ...cancel(model, ['searching', 'counting', 'narrowing', 'transforming']),
    search: model.search && { text: model.search.text },
  }
}

export function withRevision(model: Model, change: Partial<Revision>): Model {
  const id = model.lastId + 1
  return {
    ...changed(model),
    ...change,
    id,
    lastId: id,
    undoStack: [...model.undoStack, revisionOf(model)],
    redoStack: [],
  }
}

/** A new revision with these documents, and the cursor on `focus` or where it was. */
export function withNewDocuments(model: Model, documents: List, arrangement: Arrangement, focus?: Path): Model {
  const pane = withDocuments(model.pane, documents, arrangement)
  return withRevision(model, { pane: focus ? focused(pane, rowAt(pane.top, focus), pageSize(model)) : pane })
}

/** Throws an `OutputError` for what a save would refuse later. */
export function checkHolds(model: Model, [, ...path]: Path, value: Value): void {
  const format = currentSource(model)?.format
  if (format) editingOf(format)?.checkValue?.(value, path)
}

/** Puts a value at a path. What shaped the view below that path has lost its meaning. */
export function withValue(model: Model, path: Path, value: Value): Model {
  const before = documentsOf(model.pane)
  if (identical(valueAtPath(before, path), value)) return say(model, 'nothing changed')
  checkHolds(model, path, value)
  const documents = setIn(before, path, value) as List
  const { arrangement } = model.pane.top
  const isBelow = (selection: { path: Path } | undefined): boolean =>
    selection !== undefined && isSamePath(selection.path.slice(0, path.length), path)
  const { byFlags } = arrangement.byFlags.some(isBelow) ? arrangementOf(documents, model.setup.steps) : arrangement
  return withNewDocuments(model, documents, {
    ...arrangement,
    byFlags,
    narrowing: isBelow(arrangement.narrowing) ? undefined : arrangement.narrowing,
  })
}

/** A revision's pane, with the documents that have arrived since. */
export function withArrivedDocuments(model: Model, { pane, dropped }: Revision): Pane {
  const known = documentsOf(pane).size + dropped.length
  if (known >= model.loaded.size) return pane
  const isUntouched = model.lastId === 0
  const arrived = (): Value[] =>
    Array.from({ length: model.loaded.size - known }, (_, at) => model.loaded.at(known + at)!)
  const documents = isUntouched ? model.loaded : withAppended(documentsOf(pane), arrived())
  const arrangement = { ...arrangementOf(documents, model.setup.steps), narrowing: pane.top.arrangement.narrowing }
  return withDocuments(pane, documents, { ...arrangement, narrowing: extendedNarrowing(arrangement, documents) })
}

function restored(model: Model, revision: Revision): Model {
  const pane = withArrivedDocuments(model, revision)
  const isSameView = !pane.table === !model.pane.table
  const view = isSameView ? pane : focused({ ...pane, table: model.pane.table }, pane.cursor, pageSize(model))
  return {
    ...changed(model),
    ...revision,
    pane: view,
    bookmarks: restoredBookmarks(model.bookmarks, revision.bookmarks),
  }
}

export function undo(model: Model): Model {
  const revision = model.undoStack.at(-1)
  if (!revision) return complain(model, 'there is nothing to undo')
  return {
    ...restored(model, revision),
    undoStack: model.undoStack.slice(0, -1),
    redoStack: [...model.redoStack, revisionOf(model)],
  }
}

export function redo(model: Model): Model {
  const revision = model.redoStack.at(-1)
  if (!revision) return complain(model, 'there is nothing to redo')
  return {
    ...restored(model, revision),
    redoStack: model.redoStack.slice(0, -1),
    undoStack: [...model.undoStack, revisionOf(model)],
  }
}
