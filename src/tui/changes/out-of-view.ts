/** How many rows an edit reaches that the user cannot see. */
import { changesBetween, type Delta } from '../../edit/compare/compare.js'
import { counted } from '../../support/words.js'
import { ADDED } from '../../tree/changes/parts.js'
import { valueAtPath } from '../../tree/path.js'
import type { Container, List } from '../../tree/value.js'
import { selectionsInForce } from '../panes/arrangement.js'
import { documentsOf, type Pane } from '../panes/pane.js'
import type { Pausable } from '../../support/pausable.js'

/** A note such as "this also changes 3 rows out of view". Undefined if the pane shows every row that `edited` changes. */
export function* outOfViewNote(pane: Pane, edited: List): Pausable<string | undefined> {
  const documents = documentsOf(pane)
  const selections = selectionsInForce(pane.top.arrangement)
    .map((selection) => ({ ...selection, container: valueAtPath(documents, selection.path) as Container }))
    .filter(({ positions, container }) => positions.length < container.size)
  if (selections.length === 0) return undefined
  const changes = yield* changesBetween(documents, edited)
  let count = 0
  for (const { path, positions, container } of selections) {
    // The delta of the narrowed container, or of a container above it that was replaced whole.
    const delta = path.reduce<Delta | undefined>(
      (outer, step) => (outer?.children ? outer.children.find(({ oldStep }) => oldStep === step) : outer),
      changes,
    )
    if (delta && !delta.children) count += container.size - positions.length
    if (!delta?.children) continue
    const isShown = new Uint8Array(container.size)
    for (const position of positions) isShown[position] = 1
    for (const { from } of delta.children) if (from !== ADDED && !isShown[from]) count++
    yield
  }
  return count > 0 ? `this also changes ${counted(count, 'row')} out of view` : undefined
}
