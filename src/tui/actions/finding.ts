/** Searching. */
import { bareText } from '../../printing/summary.js'
import { isContainer } from '../../tree/value.js'
import { selectedComment } from '../comments/row-comments.js'
import { atMatchingComment } from '../comments/selecting.js'
import { activePane, ask, cancel, complain, isInDocument, prompting, withActivePane, type Model } from '../model.js'
import { unfiltered } from '../panes/pane.js'
import { selectedRow } from '../panes/table.js'
import { keyNeedle, textNeedle } from '../state/search.js'
import type { Action } from './action.js'
import { withJumpNoted } from './moving.js'

const TURNED_OFF = 'search is turned off'

function startSearch(direction: 1 | -1): Action['run'] {
  return (model) => {
    if (!model.setup.hasSearch) return complain(model, TURNED_OFF)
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
  const { pane, search } = model
  const isOnComment = isInDocument(model) && selectedComment(pane) !== undefined
  const nearby = isOnComment ? atMatchingComment(pane, search.needle, direction, pane.comment!.index) : undefined
  if (nearby) return { ...model, pane: nearby }
  const from = selectedRow(activePane(model))
  return ask(withJumpNoted(model), {
    kind: 'find',
    job: 'searching',
    needle: model.search.needle,
    from,
    direction,
    includesStart: false,
  })
}

/** An item has no key, so its text is looked for. */
function searchForKey(model: Model): Model {
  if (!model.setup.hasSearch) return complain(model, TURNED_OFF)
  const { node } = selectedRow(activePane(model))
  const key = node.level > 1 && typeof node.step === 'string' ? node.step : undefined
  if (key === undefined && (isContainer(node.value) || node.value === ''))
    return complain(model, 'there is no key here')
  const needle = key === undefined ? textNeedle(bareText(node.value)) : keyNeedle(key)
  return findNext({ ...cancel(model, ['counting']), search: { needle } }, 1)
}

export const FINDING: readonly Action[] = [
  {
    name: 'search',
    about: 'Search keys, values, paths, comments; re: for a regex',
    vim: '/',
    emacs: 'ctrl+s',
    function: 'f3',
    run: startSearch(1),
  },
  { name: 'search-backward', about: 'Search upwards', emacs: 'ctrl+r', run: startSearch(-1) },
  {
    name: 'search-key',
    about: 'Search for this key',
    vim: '*',
    emacs: 'alt+*',
    function: 'shift+f3',
    run: searchForKey,
  },
  {
    name: 'next-match',
    about: 'The next match',
    vim: 'n',
    emacs: 'ctrl+x n',
    function: 'alt+n',
    run: (model) => findNext(model, 1),
  },
  {
    name: 'previous-match',
    about: 'The previous match',
    vim: 'N',
    emacs: 'ctrl+x N',
    function: 'alt+p',
    run: (model) => findNext(model, -1),
  },
]
