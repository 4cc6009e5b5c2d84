/** Changing the document, and undoing that. Undo is keeping the old root. */
import { isAsItWas } from '../../edit/difference.js'
import { editingOf, isReadOnly } from '../../loaders/format.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import { withComments } from '../../tree/built.js'
import { marksOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { markedAtPath, valueAtPath, type Path } from '../../tree/path.js'
import { setIn, withAppended } from '../../tree/update.js'
import { isContainer, type Container, type List } from '../../tree/value.js'
import { movedBookmarks, restoredBookmarks } from './bookmarks.js'
import { outOfViewNote } from '../changes/out-of-view.js'
import type { Job, Reread } from '../effects.js'
import { pageSize } from '../layout.js'
import { cancel, complain, contentOf, currentSource, isInDocument, say, type Model, type Revision } from '../model.js'
import { allSelections, arrangementOf, outdatedBelow, rearranged } from '../panes/arrangement.js'
import { movedFolds } from '../panes/folds.js'
import { documentsOf, jumped, withDocuments, type Pane } from '../panes/pane.js'
import { containerAt, rowAt } from '../panes/row.js'
import { focused } from '../panes/table.js'
import { isWithin, type Rearrangement } from './paths.js'
import { toEnd } from '../../support/pausable.js'
import type { Content } from './content.js'

/** Why nothing may be written, if reading has stopped at a fault: it would lack the rest of the input. */
export function faultRefusal({ reading }: Model): string | undefined {
  return reading?.fault && `only the part before a fault was read, so it cannot be edited or written: ${reading.fault}`
}

/** Why nothing in this run can be edited, if that is so. */
export function sessionRefusal(model: Model): string | undefined {
  if (faultRefusal(model)) return faultRefusal(model)
  if (model.setup.isReadOnly) return 'this view is read-only'
  if (model.setup.isPicking) return 'nothing can be edited while picking'
  const { editing, title } = currentSource(model)?.format ?? JSON_FORMAT
  return isReadOnly(editing) ? `${title} cannot be edited: ${editing.refusal}` : undefined
}

/** Why the document cannot be edited now, if it cannot. */
export function editRefusal(model: Model, mayStartFile = false): string | undefined {
  if (sessionRefusal(model)) return sessionRefusal(model)
  const { overlay } = model
  if (overlay?.kind === 'decoded' && overlay.isOfDocument)
    return overlay.layers.find(({ decoding }) => decoding.refusal)?.decoding.refusal
  if (!isInDocument(model)) return 'this is not the document; Esc returns to it'
  return model.pane.cursor.parent || (mayStartFile && documentsOf(model.pane).size === 0)
    ? undefined
    : 'there is no document'
}

function revisionOf({ id, pane, bookmarks, dropped, base, copies, indent, isNulled }: Revision): Revision {
  return { id, pane, bookmarks, dropped, base, copies, indent, isNulled }
}

const JOBS_ON_THE_DOCUMENT: readonly Job[] = [
  'searching',
  'counting',
  'filtering',
  'sorting',
  'catching up',
  'grouping',
  'regrouping',
  'transforming',
  'comparing',
  'reading back',
  'making text',
]

/** False while something that the user has begun refers to places in the documents as they are. */
export function mayReplaceDocuments({ prompt, overlay, running }: Model): boolean {
  const begun: readonly Job[] = ['searching', 'filtering', 'sorting', 'transforming', 'loading']
  return (
    !prompt && overlay?.kind !== 'summary' && overlay?.kind !== 'columns' && !running.some((job) => begun.includes(job))
  )
}

/** Stops and forgets what was about the document as it has been until now. */
export function withoutOldWork(model: Model): Model {
  const { search, query } = model
  return {
    ...cancel(model, JOBS_ON_THE_DOCUMENT),
    search: search && { needle: search.needle },
    query: query && { ...query, result: query.result && { ...query.result, inputs: undefined } },
    changes: undefined,
    startedFor: {},
  }
}

/** Makes a change that can be undone. */
export function withRevision(model: Model, change: Partial<Revision>): Model {
  const id = model.lastId + 1
  const undoStack = [...model.undoStack, revisionOf(model)]
  return { ...withoutOldWork(model), ...change, id, lastId: id, undoStack, redoStack: [] }
}

/** The document's pane, over documents in which anything at or below a path may be different. */
export function paneOver({ pane, setup }: Model, documents: List, changed: Path): Pane {
  const { arrangement } = pane.top
  const isThere = (path: Path): boolean => isContainer(valueAtPath(documents, path))
  const narrowings = outdatedBelow(arrangement.narrowings, changed, isThere)
  const areFlagsOutdated =
    changed.length === 0 ||
    allSelections({ ...arrangement, narrowings: [] }).some(({ path }) => isWithin(path, changed))
  return withDocuments(
    pane,
    documents,
    areFlagsOutdated ? arrangementOf(documents, setup, narrowings) : { ...arrangement, narrowings },
  )
}

/** Adds to the message of an edit at a path how many rows it reached that were out of view before it. */
export function notingHiddenRows(before: Model, after: Model, changed: Path): Model {
  if (!allSelections(before.pane.top.arrangement).some(({ path }) => isWithin(path, changed))) return after
  const note = toEnd(outOfViewNote(before.pane, documentsOf(after.pane)))
  return note ? say(after, after.message ? `${after.message.text}; ${note}` : note) : after
}

/** Throws an `OutputError` for what a save would refuse later. */
export function checkHolds(model: Model, [position, ...path]: Path, value: MarkedValue): void {
  const format = currentSource(model)?.format
  if (format) editingOf(format)?.checkValue?.(unmarked(value), path, documentsOf(model.pane).at(position as number))
}

/** Puts a value in the place of the one at a path. */
export function withValue(model: Model, path: Path, value: MarkedValue): Model {
  const before = documentsOf(model.pane)
  if (isAsItWas(markedAtPath(before, path)!, value)) return say(model, 'nothing changed')
  checkHolds(model, path, value)
  // A comment that was set belongs to the entry, and outlasts its value.
  const comments = marksOf(value)?.comments ?? marksOf(markedAtPath(before, path))?.comments
  const pane = paneOver(model, setIn(before, path, withComments(value, comments)) as List, path)
  return notingHiddenRows(model, withRevision(model, { pane }), path)
}

/**
 * Gives a container children that were inserted, deleted, swapped or renamed. The view, the folds and the bookmarks
 * follow them. The cursor goes to `focus`, or else stays where it was.
 */
export function withRearranged(model: Model, container: Container, change: Rearrangement, focus?: Path): Model {
  const { top, folds } = model.pane
  const documents = setIn(top.value, change.container, container) as List
  const refolded = { ...model.pane, folds: movedFolds(folds, containerAt(top, change.container), change) }
  const pane = withDocuments(refolded, documents, rearranged(top.arrangement, change))
  const goTo = (path: Path): Pane => {
    const row = rowAt(pane.top, path)
    // A row that has only moved stays a row of the table, even where it could be a cell of the one above.
    return (change.kind === 'swapped' ? jumped : focused)({ ...pane, folds: refolded.folds }, row, pageSize(model))
  }
  return withRevision(model, {
    pane: focus ? goTo(focus) : pane,
    bookmarks: movedBookmarks(model.bookmarks, change),
  })
}

/** What changes in a revision when its documents are those of a new text. */
export function onNewBase(model: Model, { base, documents }: Reread, changed: Path = []): Partial<Revision> {
  return { pane: paneOver(model, documents, changed), base, dropped: [], copies: [] }
}

/** The documents of some point in the history, with those that have arrived since. */
export function withLateDocuments(model: Model, { documents, dropped, base }: Content): List {
  const known = documents.size + dropped.length
  if (base || known >= model.loaded.size) return documents
  if (model.lastId === 0) return model.loaded
  return withAppended(
    documents,
    Array.from({ length: model.loaded.size - known }, (_, at) => model.loaded.markedAt(known + at)),
  )
}

/** A revision's pane, with the documents that have arrived since. */
export function withArrivedDocuments(model: Model, revision: Revision): Pane {
  const { pane } = revision
  const documents = withLateDocuments(model, contentOf(revision))
  if (documents === documentsOf(pane)) return pane
  return withDocuments(pane, documents, arrangementOf(documents, model.setup, pane.top.arrangement.narrowings))
}

function restored(model: Model, revision: Revision): Model {
  const pane = withArrivedDocuments(model, revision)
  const isSameView = !pane.table === !model.pane.table
  return {
    ...withoutOldWork(model),
    ...revision,
    pane: isSameView ? pane : focused({ ...pane, table: model.pane.table }, pane.cursor, pageSize(model)),
    bookmarks: restoredBookmarks(model.bookmarks, revision.bookmarks),
  }
}

export function undo(model: Model): Model {
  const { undoStack, redoStack } = model
  const revision = undoStack.at(-1)
  if (!revision) return complain(model, 'there is nothing to undo')
  return {
    ...restored(model, revision),
    undoStack: undoStack.slice(0, -1),
    redoStack: [...redoStack, revisionOf(model)],
  }
}

export function redo(model: Model): Model {
  const { undoStack, redoStack } = model
  const revision = redoStack.at(-1)
  if (!revision) return complain(model, 'there is nothing to redo')
  return {
    ...restored(model, revision),
    redoStack: redoStack.slice(0, -1),
    undoStack: [...undoStack, revisionOf(model)],
  }
}
