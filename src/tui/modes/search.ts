/** Search and the text filter, while they are typed and when their answers come. */
import { Failure } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { type Path, valueAtPath } from '../../tree/path.js'
import { isContainer } from '../../tree/value.js'
import { atMatchingComment } from '../comments/selecting.js'
import type { MessageOf } from '../effects.js'
import { pageSize } from '../layout.js'
import { activePane, ask, cancel, complain, withActivePane, type Model } from '../model.js'
import type { Purpose } from '../state/open-state.js'
import { outdatedBelow } from '../panes/arrangement.js'
import { documentsOf, showsTable, withDocuments, type Pane } from '../panes/pane.js'
import { relocated } from '../panes/row.js'
import { focused, selectedRow } from '../panes/table.js'
import { needleOf } from '../state/search.js'
import { latestCriteria, withCriteria } from './narrowing.js'

/** Back to the cursor, the folds and the criteria of `startPane`, over the documents as they are now. */
export function returnedTo(model: Model, startPane: Pane): Model {
  const pane = activePane(model)
  const documents = documentsOf(pane)
  if (documents === documentsOf(startPane)) return withActivePane(model, startPane)
  // While a prompt is open, documents only arrive; or else an edit was read back, and every position may be different.
  const { narrowings } = startPane.top.arrangement
  const isThere = (path: Path): boolean => isContainer(valueAtPath(documents, path))
  const kept = documents.size > documentsOf(startPane).size ? narrowings : outdatedBelow(narrowings, [], isThere)
  return withActivePane(model, withDocuments(startPane, documents, { ...pane.top.arrangement, narrowings: kept }))
}

export function searchTyped(
  model: Model,
  { startPane, direction }: Extract<Purpose, { kind: 'search' }>,
  text: string,
): Model {
  const stopped = { ...cancel(model, ['searching', 'counting']), search: undefined }
  if (text === '') return returnedTo(stopped, startPane)
  try {
    const needle = needleOf(text)
    const from = selectedRow(startPane)
    return ask(
      { ...stopped, search: { needle } },
      { kind: 'find', job: 'searching', needle, from, direction, includesStart: true },
    )
  } catch (error) {
    if (!(error instanceof Failure)) throw error
    // A pattern is often wrong while it is half typed. Enter says why.
    return returnedTo(stopped, startPane)
  }
}

export function found(model: Model, { hit, isInComment, from, direction }: MessageOf<'found'>): Model {
  const { search, prompt } = model
  if (!search) return model
  const { needle, ordinal, total } = search
  const base = prompt?.purpose.kind === 'search' ? returnedTo(model, prompt.purpose.startPane) : model
  if (!hit) return complain({ ...base, search: { needle, total: 0 } }, `no match for ${quoted(needle.text)}`)
  const pane = activePane(base)
  const onRow = focused(pane, relocated(hit, pane.top), pageSize(base))
  const there = withActivePane(base, (isInComment && atMatchingComment(onRow, needle, direction)) || onRow)
  // From one match to the next, the matches need not be counted again.
  if (ordinal && total && search.hit?.is(from))
    return { ...there, search: { ...search, hit, ordinal: ((ordinal - 1 + direction + total) % total) + 1 } }
  return ask({ ...there, search: { needle, hit } }, { kind: 'count', job: 'counting', needle, hit })
}

export function filterTyped(
  model: Model,
  { container, startPane }: Extract<Purpose, { kind: 'filter' }>,
  text: string,
): Model {
  const filter = text === '' ? undefined : { text, isOfCells: showsTable(startPane) }
  return withCriteria(model, container, { ...latestCriteria(model, container), filter })
}
