/** Taking the cursor to a node, and noting where it was. */
import type { Path } from '../../tree/path.js'
import { pageSize } from '../layout.js'
import { activePane, isInDocument, withActivePane, type Model } from '../model.js'
import { unfiltered } from '../panes/pane.js'
import { rowAt } from '../panes/row.js'
import { focused, selectedRow } from '../panes/table.js'

const MAX_JUMPS = 100

/** Notes where the cursor is in `pane`, for going back. */
export function withJumpNoted(model: Model, pane = model.pane): Model {
  return isInDocument(model)
    ? {
        ...model,
        jumps: { back: [...model.jumps.back.slice(-MAX_JUMPS), { path: selectedRow(pane).path }], forward: [] },
      }
    : model
}

/** A filter that hides the node is taken off. */
export function goTo(model: Model, path: Path): Model {
  const shown = activePane(model)
  const pane = rowAt(shown.top, path).level < path.length ? unfiltered(shown) : shown
  return withActivePane(model, focused(pane, rowAt(pane.top, path), pageSize(model)))
}
