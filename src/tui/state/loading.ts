/** The first model, and what documents do to it as they come. */
import type { Settings } from '../../config/settings.js'
import { EMPTY_LIST, listOf } from '../../tree/built.js'
import type { Path } from '../../tree/path.js'
import { withAppended } from '../../tree/update.js'
import type { List } from '../../tree/value.js'
import { goTo, selectPath } from '../actions/moving.js'
import { keyLabels } from '../actions/registry.js'
import { changeAt } from '../changes/places.js'
import type { Arrival, HistoryEntry, MessageOf } from '../effects.js'
import { pageSize } from '../layout.js'
import { ask, cancel, complain, isUnsaved, say, type Model } from '../model.js'
import type { Setup } from '../setup.js'
import { openQuery } from '../modes/query.js'
import { searchTyped } from '../modes/search.js'
import { arrangementOf } from '../panes/arrangement.js'
import { foldedToDepth, withFirstBatchOpen, type Folds } from '../panes/folds.js'
import { paneOf } from '../panes/pane.js'
import { asTable } from '../panes/table.js'
import { regrouping, withStartingSteps } from '../tables/groups.js'
import { paneOver, withArrivedDocuments, withoutOldWork } from './revisions.js'
import type { Provenance } from './content.js'

export interface Start {
  readonly setup: Setup
  readonly settings: Settings
  readonly width: number
  readonly height: number
  readonly history: readonly HistoryEntry[]
}

type Afresh = 'id' | 'loaded' | 'saved' | 'lastId' | 'isNulled' | 'isOutdated' | 'undoStack' | 'redoStack' | 'draft'

/** What starts afresh whenever the files are read. */
function unedited(loaded: List): Provenance & Pick<Model, Afresh> {
  const provenance = { id: 0, dropped: [], base: undefined, copies: [], indent: undefined }
  return {
    ...provenance,
    loaded,
    saved: { ...provenance, documents: loaded },
    lastId: 0,
    isNulled: false,
    isOutdated: false,
    undoStack: [],
    redoStack: [],
    draft: undefined,
  }
}

/** What belongs to one file, and is dropped when another is opened. */
const NO_PLACES = { bookmarks: new Map(), jumps: { back: [], forward: [] }, picked: [], isFollowing: false }

export function emptyModel(start: Start): Model {
  return {
    ...start,
    ...unedited(EMPTY_LIST),
    ...NO_PLACES,
    pane: paneOf(EMPTY_LIST),
    sources: [],
    isLoading: false,
    isWriting: false,
    pending: [],
    commands: [],
    running: [],
    startedFor: {},
    effects: [],
  }
}

function firstFolds({ loaded, setup: { comparison, opensFirstBatch }, settings: { openDepth } }: Model): Folds {
  if (comparison?.changes) return { byDefault: (row) => changeAt(comparison.changes, row).kind !== undefined }
  const folds = openDepth === null ? {} : foldedToDepth(openDepth)
  return opensFirstBatch ? withFirstBatchOpen(folds, loaded.at(0)) : folds
}

/** The documents of a file; or those of a reload, which keeps the view as it is. */
export function opened(
  old: Model,
  { arrival: { documents, replaces: _, ...arrival }, isReload, startAt, recovery }: MessageOf<'opened'>,
): Model {
  const loaded = listOf(documents)
  const model = { ...withoutOldWork(cancel(old, ['querying', 'refreshing'])), ...arrival, ...unedited(loaded) }
  if (isReload) return { ...model, pane: paneOver(model, loaded, []) }
  const tree = { ...paneOf(loaded, arrangementOf(loaded, model.setup)), folds: firstFolds(model) }
  const fresh = {
    ...model,
    ...NO_PLACES,
    pane: tree,
    schema: undefined,
    recovery,
    overlay: undefined,
    query: undefined,
    groups: undefined,
    search: undefined,
  }
  const isTable = arrival.sources[0]?.format.isTable && (tree.cursor.itemCount > 0 || tree.cursor.order !== undefined)
  const laidOut = isTable ? { ...fresh, pane: asTable(tree, pageSize(fresh)) } : fresh
  const shown = startAt ? atHit(laidOut, startAt) : laidOut
  const started = withWhereDoubts(
    old.sources.length === 0 ? regrouping(withStartingSteps(withStartingFlags(shown))) : shown,
  )
  if (!recovery) return started
  return say(
    started,
    `there are unsaved changes of ${recovery.date}: :recover loads them, and :drop-recovery deletes them`,
  )
}

function atHit(model: Model, path: Path): Model {
  const [key = ':files'] = keyLabels(model.setup, 'files')
  return say(goTo(model, path), `${key} goes back to the hits`)
}

/** Said when the last document has come, since that one may have a key that all the others lack. */
function withWhereDoubts(model: Model): Model {
  const doubts = model.isLoading ? [] : (model.setup.steps.where?.doubts ?? [])
  return doubts.length > 0 ? complain(model, doubts.map((doubt) => `--where ${doubt}`).join('; ')) : model
}

function withStartingFlags(model: Model): Model {
  const { steps, firstLine, firstQuery } = model.setup
  if (firstLine) model = ask(model, { kind: 'find-line', job: 'searching', line: firstLine })
  if (steps.select) model = selectPath(model, steps.select)
  if (firstQuery) return openQuery(model, firstQuery.language, firstQuery.text)
  if (!steps.search) return model
  return searchTyped(model, { kind: 'search', startPane: model.pane, direction: 1 }, steps.search)
}

export function arrived(old: Model, { documents, replaces, ...arrival }: Arrival): Model {
  const finished = (model: Model): Model => (old.isLoading ? withWhereDoubts(model) : model)
  if (documents.length === 0) return finished({ ...old, ...arrival })
  if (replaces) {
    const loaded = listOf(documents)
    return { ...old, ...arrival, ...unedited(loaded), pane: paneOver(old, loaded, []) }
  }
  const model = { ...old, ...arrival, loaded: withAppended(old.loaded, documents) }
  return finished({ ...model, pane: withArrivedDocuments(model, model) })
}

/** The reload itself is left to `withUpkeep`, which waits until it can lose nothing. */
export function changedOnDisk(model: Model): Model {
  const outdated = { ...model, isOutdated: true }
  return isUnsaved(model)
    ? complain(outdated, 'the file has changed on disk: :e! reloads it, and drops your changes')
    : outdated
}
