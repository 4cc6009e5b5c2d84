/** Search and the key filter, while they are typed and when their answers come. */
import { quoted } from '../../support/words.js'
import type { Path } from '../../tree/path.js'
import { unfilteredRow } from '../actions/viewing.js'
import type { Message } from '../effects.js'
import { pageSize } from '../layout.js'
import { activePane, ask, cancel, complain, withActivePane, type Model, type Purpose } from '../model.js'
import { extendedNarrowing } from '../panes/arrangement.js'
import { documentsOf, jumped, showsTable, unnarrowed, withDocuments, type Pane } from '../panes/pane.js'
import { relocated, rowAt, type Row } from '../panes/row.js'
import { focused, selectedRow } from '../panes/table.js'

/** Back to the cursor and folds of `startPane`, over the documents as they are now. */
export function returnedTo(model: Model, startPane: Pane): Model {
  const pane = activePane(model)
  const isSame = documentsOf(pane) === documentsOf(startPane)
  return withActivePane(
    model,
    isSame ? startPane : withDocuments(startPane, documentsOf(pane), { ...pane.top.arrangement, narrowing: undefined }),
  )
}

export function searchTyped(
  model: Model,
  { startPane, direction }: Extract<Purpose, { kind: 'search' }>,
  text: string,
): Model {
  const stopped = cancel(model, ['searching', 'counting'])
  if (text === '') return returnedTo({ ...stopped, search: undefined }, startPane)
  return ask(
    { ...stopped, search: { text } },
    { kind: 'find', job: 'searching', text, from: selectedRow(startPane), direction, includesStart: true },
  )
}

export function found(model: Model, { hit, from, direction }: Extract<Message, { kind: 'found' }>): Model {
  const { search, prompt } = model
  if (!search) return model
  const base = prompt?.purpose.kind === 'search' ? returnedTo(model, prompt.purpose.startPane) : model
  if (!hit) return complain({ ...base, search: { text: search.text, total: 0 } }, `no match for ${quoted(search.text)}`)
  const pane = activePane(base)
  const there = withActivePane(base, focused(pane, relocated(hit, pane.top), pageSize(base)))
  const { ordinal, total } = search
  if (ordinal && total && search.hit?.is(from))
    return { ...there, search: { ...search, hit, ordinal: ((ordinal - 1 + direction + total) % total) + 1 } }
  return ask(
    { ...there, search: { text: search.text, hit } },
    { kind: 'count', job: 'counting', text: search.text, hit },
  )
}

function containerAt(pane: Pane, path: Path): Row {
  return path.length === 0 ? pane.top : rowAt(pane.top, path)
}

export function filterTyped(model: Model, { container }: Extract<Purpose, { kind: 'filter' }>, text: string): Model {
  const pane = activePane(model)
  if (text === '') return withActivePane(cancel(model, ['narrowing']), unnarrowed(pane))
  return ask(model, {
    kind: 'filter',
    job: 'narrowing',
    container: unfilteredRow(pane, containerAt(pane, container)),
    text,
  })
}

/** The cursor goes to the first row that is left. */
export function narrowed(model: Model, { narrowing }: Extract<Message, { kind: 'narrowed' }>): Model {
  const before = activePane(model)
  const documents = documentsOf(before)
  const { arrangement } = before.top
  if (narrowing.positions.length === 0 && showsTable(before)) return complain(model, 'no row matches')
  const pane = withDocuments(before, documents, {
    ...arrangement,
    narrowing: extendedNarrowing({ ...arrangement, narrowing }, documents),
  })
  const container = containerAt(pane, narrowing.path)
  return withActivePane(model, jumped(pane, container.itemCount > 0 ? container.item(0) : container, pageSize(model)))
}
