/** How many rows an edit reaches that the user cannot see. */
import type { Delta } from '../../edit/compare/compare.js'
import { counted } from '../../support/words.js'
import { valueAtPath } from '../../tree/path.js'
import type { Container, Dict, List } from '../../tree/value.js'
import { selectionsInForce } from '../panes/arrangement.js'
import { documentsOf, type Pane } from '../panes/pane.js'
import type { Pausable } from '../../support/pausable.js'
import { changesBetween } from './changes.js'

/** In words. Undefined if every row that differs in the new documents is in view in the pane. */
export function* outOfViewNote(pane: Pane, edited: List): Pausable<string | undefined> {
  const documents = documentsOf(pane)
  const selections = selectionsInForce(pane.top.arrangement)
    .map((selection) => ({ ...selection, container: valueAtPath(documents, selection.path) as Container }))
    .filter(({ positions, container }) => positions.length < container.size)
  if (selections.length === 0) return undefined
  const changes = yield* changesBetween(documents, edited)
  let count = 0
  for (const { path, positions, container } of selections) {
    const delta = path.reduce<Delta | undefined>(
      (outer, step) => (outer?.children ? outer.children.find(({ oldStep }) => oldStep === step) : outer),
      changes,
    )
    if (delta && !delta.children) count += container.size - positions.length
    if (!delta?.children) continue
    const isShown = new Uint8Array(container.size)
    for (const position of positions) isShown[position] = 1
    for (const { oldStep } of delta.children) {
      if (oldStep === undefined) continue
      if (!isShown[typeof oldStep === 'number' ? oldStep : (container as Dict).positionOf(oldStep)]) count++
    }
    yield
  }
  return count > 0 ? `this also changes ${counted(count, 'row')} out of view` : undefined
}
