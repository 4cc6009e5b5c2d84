/** The smallest entries of a YAML document that hold all of a change, so that the rest need not be looked at. */
import type { Span } from '../../../support/span.js'
import { changedEntries, type Limits } from '../../../syntax/changed-entries.js'
import { entryAt } from '../../../syntax/entries.js'
import { ownLines } from '../../../syntax/ownership.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Container } from '../../../tree/value.js'
import { yamlOrigin, type YamlTree } from '../index/tree.js'
import { Slot, type Entry } from './slots.js'

/** An entry of a block whose value changes. Its span is the text of that value, to the end of the entry's lines. */
export interface Change extends Span {
  readonly entry: Entry
  readonly column: number
  /** Of its value. The root is at depth 0. */
  readonly depth: number
  readonly after: MarkedValue
}

/** In the order of the text. Undefined if the document must be taken whole. None is deeper than `deepest`. */
export function changesIn(tree: YamlTree, after: MarkedValue, deepest = Infinity): Change[] | undefined {
  const slotOf = (container: Container): Slot => new Slot(tree, yamlOrigin(container)!.node)
  // Whatever an alias can see must be written with the whole document, in its order.
  const limits: Limits = {
    canEnter(container, path) {
      const { form, anchor } = slotOf(container)
      return path.length < deepest && form === 'block' && !(anchor !== undefined && tree.hasAliases)
    },
    canChange(container, position, isEntered) {
      const entry = slotOf(container).entryFor(position)
      if (!entry?.hasValue || entry.key?.form === 'alias') return false
      return isEntered || !(tree.hasAliases && tree.hasLinks(entry.slot.node))
    },
  }
  return changedEntries(tree.value(0), after, limits)
    ?.map(({ container, position, path, after }) => {
      const [entry, written] = [slotOf(container).entryFor(position)!, entryAt(container, position)!]
      const { end } = ownLines(written)
      return { start: entry.slot.from, end, entry, column: written.lines!.indent, depth: path.length, after }
    })
    .sort((a, b) => a.start - b.start)
}
