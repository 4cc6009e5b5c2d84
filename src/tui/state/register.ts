/** What `yy` and `d` keep of a node, so that `p` can put it elsewhere with its marks and comments. */
import { alignPausably } from '../../edit/align-pausably.js'
import { ADDED, LONG_LIST, sourcesOf } from '../../tree/changes/parts.js'
import { identical } from '../../tree/order.js'
import { markedStepAt, stepAt, type Step } from '../../tree/path.js'
import { childAt, isContainer, type Container, type Value } from '../../tree/value.js'
import type { Register } from '../model.js'
import type { Row } from '../panes/row.js'
import { toEnd } from '../../support/pausable.js'

/** Where a node is in the loaded document that its own was made from. Undefined if it is new, or costly to trace. */
function originalOf(row: Row): Register['original'] {
  const [root, ...below] = row.lineage().filter(({ batchSize }) => !batchSize)
  if (!isContainer(root!.value) || below.length === 0) return undefined
  const document = root!.value.origin
  const path: Step[] = []
  let loaded: Value = document
  for (const { parent, position } of below) {
    const container = parent!.value as Container
    if (!identical(container.origin, loaded)) return undefined
    const isEdited = !identical(container, loaded)
    if (isEdited && container.size >= LONG_LIST) return undefined
    const from: number = isEdited ? sourcesOf(toEnd(alignPausably(container.origin, container)))[position]! : position
    if (from === ADDED) return undefined
    path.push(stepAt(container.origin, from))
    loaded = childAt(container.origin, from)
  }
  return { document, path }
}

export function registerOf(row: Row): Register {
  const step = markedStepAt(row.parent!.value as Container, row.position)
  return {
    value: row.marked,
    key: typeof step === 'number' ? undefined : step,
    isDocument: row.level === 1,
    original: originalOf(row),
  }
}
