import { withEntryComments } from '../../syntax/source-comments.js'
import { dictOf, keyListOf, listOf } from '../../tree/built.js'
import type { MarkedValue } from '../../tree/marks.js'
import { isContainer, List, MAX_TEXT_DEPTH } from '../../tree/value.js'
import { nodeOf } from './placed.js'

/**
 * A placed result in which each node that stands in a new container has its old entry's comments as marks. The children of
 * a loaded container need none, since `withSourceComments` finds their entries through that container.
 */
export function withBroughtComments(value: MarkedValue, depth = 0): MarkedValue {
  if (!isContainer(value) || value.syntax || depth > MAX_TEXT_DEPTH) return value
  const isLoaded = nodeOf(value) !== undefined
  if (isLoaded && value.origin === value) return value
  const children = (value instanceof List ? value.markedItems() : value.markedValues()).map((child) => {
    const inner = withBroughtComments(child, depth + 1)
    return isLoaded ? inner : withEntryComments(inner, nodeOf(child)?.entry)
  })
  return value instanceof List ? listOf(children, value) : dictOf(keyListOf(value), children, value)
}
