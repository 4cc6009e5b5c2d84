/** Looking at the changes before a save. */
import { nextChange } from '../changes/places.js'
import { ask, complain, isInDocument, markedChanges, say, type Model } from '../model.js'
import { AS_IN_THE_FILE } from '../panes/arrangement.js'
import { documentsOf } from '../panes/pane.js'
import { Row, rowAt } from '../panes/row.js'
import { selectedRow } from '../panes/table.js'
import { isSamePath } from '../state/paths.js'
import { faultRefusal } from '../state/revisions.js'
import type { Action } from './action.js'
import { goTo, withJumpNoted } from './moving.js'

/** Changes to rows that are out of view are passed over, up to this many at a time. */
const MOST_PASSED_OVER = 1000

function toChange(direction: 1 | -1): Action['run'] {
  return (model) => {
    if (!isInDocument(model)) return complain(model, 'this is not the document; Esc returns to it')
    const changes = markedChanges(model)
    const here = selectedRow(model.pane)
    const everything = Row.top(documentsOf(model.pane), AS_IN_THE_FILE)
    let path = nextChange(changes, here, direction)
    if (!path) return complain(model, 'there are no changes')
    const start = path
    for (let passed = 0; passed < MOST_PASSED_OVER; passed++) {
      const there = goTo(withJumpNoted(model), path)
      const isShown = rowAt(there.pane.top, path).level === path.length
      const hasMoved = !isSamePath(selectedRow(there.pane).path, here.path)
      if (isShown && hasMoved) return there
      path = nextChange(changes, rowAt(everything, path), direction)!
      if (isSamePath(path, start)) break
    }
    return say(model, 'there is no other change in view')
  }
}

function showDiff(model: Model): Model {
  if (model.setup.comparison)
    return complain(model, 'the differences are marked in the margin; :next-change goes to one')
  const refusal = faultRefusal(model)
  return refusal ? complain(model, refusal) : ask(model, { kind: 'diff', job: 'diffing' })
}

export const REVIEWING: readonly Action[] = [
  {
    name: 'diff',
    about: 'The text diff that a save would write',
    vim: 'D',
    emacs: 'ctrl+x d',
    function: 'f12',
    run: showDiff,
  },
  {
    name: 'next-change',
    about: 'The next change',
    vim: ']c',
    emacs: 'ctrl+x ]',
    function: 'ctrl+down',
    needs: 'comparing',
    run: toChange(1),
  },
  {
    name: 'previous-change',
    about: 'The previous change',
    vim: '[c',
    emacs: 'ctrl+x [',
    function: 'ctrl+up',
    needs: 'comparing',
    run: toChange(-1),
  },
]
