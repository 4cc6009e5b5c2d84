/** Search, the key filter and the live query. */
import type { Language } from '../../query/query.js'
import { formatPath, type Path } from '../../tree/path.js'
import { resolvePath } from '../../tree/path-parser.js'
import { lineOf } from '../line.js'
import { activePane, ask, complain, withActivePane, type Model } from '../model.js'
import { openQuery } from '../modes/query.js'
import { showsTable, unfiltered } from '../panes/pane.js'
import { isSamePath } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import type { Action } from './action.js'
import { prompting } from './editing.js'
import { withJumpNoted } from './moving.js'

function startSearch(direction: 1 | -1): Action['run'] {
  return (model) => {
    if (!model.setup.hasSearch) return complain(model, 'search is turned off')
    const startPane = unfiltered(activePane(model))
    return prompting(
      withActivePane(model, startPane),
      { kind: 'search', startPane, direction },
      direction > 0 ? '/' : 'search up: ',
    )
  }
}

export function findNext(model: Model, direction: 1 | -1): Model {
  if (!model.search) return complain(model, 'there is no search to repeat')
  const from = selectedRow(activePane(model))
  return ask(withJumpNoted(model), {
    kind: 'find',
    job: 'searching',
    text: model.search.text,
    from,
    direction,
    includesStart: false,
  })
}

export function startFilter(model: Model): Model {
  const startPane = activePane(model)
  const { cursor, top } = startPane
  const { narrowing } = top.arrangement
  const isInside =
    cursor.itemCount > 0 &&
    !showsTable(startPane) &&
    (cursor.level > 1 || top.itemCount === 1) &&
    narrowing?.filter === undefined
  const container =
    isInside || (cursor.level === 1 && top.itemCount === 1 && !narrowing) ? cursor : (cursor.owner ?? top)
  return prompting(
    model,
    { kind: 'filter', startPane, container: narrowing?.filter === undefined ? container.path : narrowing.path },
    'filter: ',
    narrowing?.filter,
  )
}

/** The selected node's path in what a query is given, which is the document after `--where` and `--select`. */
function queriedPath({ pane, setup: { steps, firstQuery } }: Model): Path {
  const row = selectedRow(pane)
  const [document, ...path] = row.path
  const kept =
    steps.where && pane.top.arrangement.byFlags.findLast((selection) => isSamePath(selection.path, [document!]))
  if (kept && typeof path[0] === 'number') path[0] = kept.positions.indexOf(path[0])
  if (!firstQuery || !steps.select) return path
  const root = resolvePath(row.lineage()[0]?.value ?? null, steps.select).path
  return isSamePath(path.slice(0, root.length), root) ? path.slice(root.length) : []
}

function startQuery(language: Language): Action['run'] {
  return (model) => {
    const { query } = model
    if (query?.language === language)
      return { ...model, overlay: undefined, query: { ...query, isInResult: false, line: lineOf(query.line.text) } }
    const inDocument = { ...model, overlay: undefined, query: undefined }
    return openQuery(inDocument, language, formatPath(queriedPath(model), language))
  }
}

export const FINDING: readonly Action[] = [
  {
    name: 'search',
    about: 'Search keys, values and paths',
    vim: '/',
    emacs: 'ctrl+s',
    function: 'f3',
    run: startSearch(1),
  },
  { name: 'search-backward', about: 'Search upwards', emacs: 'ctrl+r', run: startSearch(-1) },
  { name: 'next-match', about: 'The next match', vim: 'n', run: (model) => findNext(model, 1) },
  { name: 'previous-match', about: 'The previous match', vim: 'N', run: (model) => findNext(model, -1) },
  {
    name: 'filter',
    about: "Filter this container's keys, or a list's items",
    vim: 'f',
    emacs: 'ctrl+l',
    function: 'f4',
    run: startFilter,
  },
  {
    name: 'query-jq',
    aliases: ['query'],
    about: 'Live query in jq, from the selected path',
    vim: '.',
    emacs: 'alt+.',
    function: 'f6',
    run: startQuery('jq'),
  },
  { name: 'query-cel', about: 'Live query in CEL', vim: '_', emacs: 'alt+_', run: startQuery('cel') },
]
