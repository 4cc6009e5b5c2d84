/** What completion offers for `--key` and `--columns`. */
import { childAt, Dict, isContainer, List, type Value } from '../../tree/value.js'

/** Only this many children of each container, and this many values in all, are looked at. */
const SAMPLED_CHILDREN = 50
const SAMPLED_VALUES = 2000

/** The scalar fields of the documents, if there are several, and of the objects in their lists. Outer ones come first. */
export function keyNamesIn(documents: readonly Value[]): string[] {
  const names = new Set<string>()
  const queue = documents.slice(0, SAMPLED_CHILDREN).map((value) => ({ value, isItem: documents.length > 1 }))
  for (const { value, isItem } of queue) {
    if (!isContainer(value)) continue
    for (let position = 0; position < Math.min(value.size, SAMPLED_CHILDREN); position++) {
      const child = childAt(value, position)
      if (isItem && value instanceof Dict && !isContainer(child)) names.add(value.keyAt(position))
      if (isContainer(child) && queue.length < SAMPLED_VALUES)
        queue.push({ value: child, isItem: value instanceof List })
    }
  }
  return [...names]
}
