/** What comes back from `gc` and `:line`. */
import { goTo, withJumpNoted } from '../actions/moving.js'
import type { MessageOf } from '../effects.js'
import { say, type Model } from '../model.js'
import { showsTable } from '../panes/pane.js'
import { onNewBase, withRevision } from '../state/revisions.js'
import { commentRowsOf, withSelectedComment } from './row-comments.js'

export function wentToSpot(model: Model, { path, comment, change }: MessageOf<'spot'>): Model {
  const changed = change ? say(withRevision(model, onNewBase(model, change.reread)), change.done) : withJumpNoted(model)
  const there = goTo(changed, path)
  const line = showsTable(there.pane) ? undefined : commentRowsOf(there.pane.cursor)[comment]
  // The prose above an entry stands for that entry, unless it is what has just been commented out.
  const pane = withSelectedComment(there.pane, line && (change || line.kind !== 'prose') ? comment : -1)
  return { ...there, pane, toggledPane: change && pane }
}
