/** The first model, and what documents do to it as they come. */
import type { Settings } from '../config/settings.js'
import { EMPTY_LIST, listOf } from '../tree/built.js'
import { withAppended } from '../tree/update.js'
import { atEnd, selectPath } from './actions/moving.js'
import { asTable } from './actions/viewing.js'
import type { Arrival, Expression } from './effects.js'
import { pageSize } from './layout.js'
import { lineOf } from './line.js'
import { ask, cancel, say, type Model, type Setup } from './model.js'
import { openQuery, runQuery } from './modes/query.js'
import { searchTyped } from './modes/search.js'
import { arrangementOf } from './panes/arrangement.js'
import { paneOf, withDocuments } from './panes/pane.js'
import { withArrivedDocuments } from './revisions.js'

export interface Start {
  readonly setup: Setup
  readonly settings: Settings
  readonly width: number
  readonly height: number
  readonly history: readonly Expression[]
}

const UNEDITED = {
  id: 0,
  lastId: 0,
  savedId: 0,
  dropped: [],
  indent: undefined,
  undoStack: [],
  redoStack: [],
  draft: undefined,
}

export function emptyModel(start: Start): Model {
  return {
    ...start,
    ...UNEDITED,
    pane: paneOf(EMPTY_LIST),
    sources: [],
    loaded: EMPTY_LIST,
    isLoading: false,
    isFollowing: false,
    pending: [],
    bookmarks: new Map(),
    jumps: { back: [], forward: [] },
    picked: [],
    commands: [],
    running: [],
    effects: [],
  }
}

export function picking(model: Model, folder: string): Model {
  return ask(
    { ...model, overlay: { kind: 'picker', files: [], line: lineOf(''), at: 0 } },
    { kind: 'list-files', job: 'listing', folder },
  )
}

/** The first documents, or those of a reload, which keeps the cursor and the folds. */
export function opened(old: Model, { documents, ...arrival }: Arrival): Model {
  const loaded = listOf(documents)
  const arrangement = arrangementOf(loaded, old.setup.steps)
  const stopped = cancel(
    old,
    old.running.filter((job) => job !== 'loading'),
  )
  const model = { ...stopped, ...arrival, ...UNEDITED, loaded, overlay: undefined, query: undefined, search: undefined }
  if (old.sources.length > 0) return say({ ...model, pane: withDocuments(old.pane, loaded, arrangement) }, 'reloaded')
  const pane = paneOf(loaded, arrangement)
  const isTable = arrival.sources[0]?.format.isTable && pane.cursor.itemCount > 0
  return started({ ...model, pane: isTable ? asTable(pane, pageSize(model)) : pane })
}

/** What the flags ask to start with. */
function started(model: Model): Model {
  const { steps, firstQuery } = model.setup
  if (steps.select) model = selectPath(model, steps.select)
  if (firstQuery) return openQuery(model, firstQuery.language, firstQuery.text)
  if (!steps.search) return model
  return searchTyped(model, { kind: 'search', startPane: model.pane, direction: 1 }, steps.search)
}

export function arrived(old: Model, { documents, ...arrival }: Arrival): Model {
  const model = { ...old, ...arrival, loaded: withAppended(old.loaded, documents) }
  if (documents.length === 0) return model
  const pane = withArrivedDocuments(model, model)
  const next = { ...model, pane: model.isFollowing ? atEnd(pane, pageSize(model)) : pane }
  return next.query && !next.query.isInResult && !next.running.includes('querying') ? runQuery(next) : next
}
