/** What comes back from the jobs that change the document, or write it. */
import { isUnchanged } from '../../edit/difference.js'
import { equal } from '../../tree/order.js'
import { Failure } from '../../support/errors.js'
import { unmarked } from '../../tree/marks.js'
import { withAppended } from '../../tree/update.js'
import type { List } from '../../tree/value.js'
import type { MessageOf, Reread } from '../effects.js'
import { ask, cancel, complain, contentOf, isUnsaved, loadedNumber, say, type Model } from '../model.js'
import { documentsOf, jumped } from '../panes/pane.js'
import { rowAt } from '../panes/row.js'
import { registerOf } from '../state/register.js'
import {
  mayReplaceDocuments,
  notingHiddenRows,
  onNewBase,
  paneOver,
  undo,
  withoutOldWork,
  withRevision,
  withValue,
} from '../state/revisions.js'
import { movedBookmarks } from '../state/bookmarks.js'
import { pageSize } from '../layout.js'
import { movedFolds } from '../panes/folds.js'

export function editedExternally(model: Model, { path, text, outcome }: MessageOf<'edited-externally'>): Model {
  const keptForLater = (reason: string): Model =>
    complain({ ...model, draft: { path, text } }, `${reason}; your text is kept for the next :edit-external`)
  if ('error' in outcome) return keptForLater(outcome.error)
  const done = { ...model, draft: undefined }
  if ('base' in outcome) return notingHiddenRows(model, withRevision(done, onNewBase(model, outcome)), path)
  try {
    return withValue(done, path, outcome.value)
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    return keptForLater(error.message)
  }
}

/** `documents` stand for the first `count` of the present ones. More may have arrived meanwhile. */
export function transformed(
  model: Model,
  { documents, count, deleted, changed, notes, isNulled }: MessageOf<'transformed'>,
): Model {
  const present = documentsOf(model.pane)
  const late = Array.from({ length: present.size - count }, (_, at) => present.markedAt(count + at))
  const all = late.length > 0 ? withAppended(documents, late) : documents
  const dropped = [...model.dropped, ...deleted.map((position) => loadedNumber(model, position))].sort((a, b) => a - b)
  const next = withRevision(model, {
    pane: paneOver(model, all, changed),
    dropped,
    isNulled: isNulled || model.isNulled,
  })
  // A query that has been applied is done with.
  const shown = { ...next, query: undefined }
  return notes.length > 0 ? complain(shown, `${notes.join('; ')}; :undo takes it back`) : shown
}

export function placedDocument(model: Model, { reread, change, position }: MessageOf<'placed-document'>): Model {
  const revision = onNewBase(model, reread)
  const pane = { ...revision.pane!, folds: movedFolds(model.pane.folds, model.pane.top, change) }
  const there = jumped(pane, rowAt(pane.top, [position]), pageSize(model))
  return withRevision(model, { ...revision, pane: there, bookmarks: movedBookmarks(model.bookmarks, change) })
}

export function recovered(model: Model, { documents, base }: MessageOf<'recovered'>): Model {
  const next = withRevision(
    model,
    base ? onNewBase(model, { base, documents }) : { pane: paneOver(model, documents, []) },
  )
  return say(
    { ...next, recovery: { ...model.recovery!, id: next.id } },
    'recovered: :diff shows the changes, and :w saves them',
  )
}

/** Asked both ways, since a value without marks counts as unchanged in the place of one that has them. */
function areAlike(a: List, b: List): boolean {
  return isUnchanged(a, b) && isUnchanged(b, a)
}

/** The revision stays the same one, but is now shown as its text will be read. One that comes to nothing is taken back. */
export function readBack(model: Model, reread: Reread): Model {
  // It is read back once more when the user is done.
  if (!mayReplaceDocuments(model)) return { ...model, startedFor: { ...model.startedFor, 'reading back': undefined } }
  const previous = model.copies.length === 0 ? model.undoStack.at(-1) : undefined
  if (previous && areAlike(documentsOf(previous.pane), reread.documents))
    return complain({ ...undo(model), redoStack: [] }, "this file's format cannot hold that change, so nothing changed")
  const next = { ...withoutOldWork(model), ...onNewBase(model, reread), startedFor: { 'reading back': model.id } }
  // The text of what was pasted is in the new base, where the next paste must look for its comments.
  const pastedAt = model.copies.length > 0 ? model.register?.pastedAt : undefined
  const pasted = pastedAt && rowAt(next.pane.top, pastedAt)
  const isStillThere =
    pasted && pasted.level === pastedAt.length && equal(pasted.value, unmarked(model.register!.value))
  return {
    ...next,
    register: isStillThere ? { ...registerOf(pasted), key: model.register!.key } : model.register,
    saved: isUnsaved(model) ? model.saved : { ...contentOf(next), id: model.id },
  }
}

export function saved(model: Model, message: MessageOf<'saved'>): Model {
  let next = model
  if (message.saved) {
    const { id } = message.saved
    const isCurrent = id === model.id
    const startedFor = { ...model.startedFor, comparing: undefined }
    const content = isCurrent ? { ...contentOf(model), id } : message.saved
    next = {
      ...cancel(model, ['comparing']),
      saved: content,
      changes: undefined,
      startedFor,
      isOutdated: false,
      isNulled: model.isNulled && !isCurrent,
    }
    const { recovery } = model
    if (recovery?.id !== undefined && [model, ...model.undoStack].some((revision) => revision.id === recovery.id))
      next = ask({ ...next, recovery: undefined }, { kind: 'delete-recovery', file: recovery.file })
  }
  return message.quits && (!isUnsaved(next) || !message.saved) ? ask(next, { kind: 'quit' }) : say(next, message.text)
}
