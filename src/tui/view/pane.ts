import type { Box } from '../layout.js'
import type { Model } from '../model.js'
import { documentsOf, type Pane } from '../panes/pane.js'
import { tableInView } from '../panes/table.js'
import { inLevelColour } from './levels.js'
import type { PaneLine } from './pane-line.js'
import { fit, segment } from './segments.js'
import { tableLines } from './table.js'
import { treeLines } from './tree.js'

/** At most the box's height; each line has its width. */
export function paneLines(model: Model, pane: Pane, box: Box, isActive: boolean): PaneLine[] {
  if (box.height < 1) return []
  if (tableInView(pane)) return tableLines(model, pane, box, isActive).map(inLevelColour)
  if (pane.cursor.parent) return treeLines(model, pane, box, isActive).map(inLevelColour)
  const text =
    documentsOf(pane).size > 0
      ? 'nothing matches'
      : pane !== model.pane
        ? 'no results'
        : model.isLoading
          ? 'waiting for input…'
          : 'no documents'
  return [{ segments: fit([segment(` ${text}`, 'muted')], box.width), targets: [] }]
}
