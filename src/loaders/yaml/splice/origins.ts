/** Where the values of a YAML document are written, so that one that is copied or moved can take its text along. */
import type { Path, Step } from '../../../tree/path.js'
import type { Container } from '../../../tree/value.js'
import { hasBetween } from '../index/table.js'
import { yamlOrigin } from '../index/tree.js'
import { Slot } from './slots.js'

export class Origins {
  private readonly positions = new Map<Slot, Map<Step | undefined, number>>()

  constructor(private readonly root: Slot) {}

  /** Not a node with anchors or aliases inside it: in another place those would mean something else. */
  slotOf(container: Container): Slot | undefined {
    const { tree } = this.root
    const origin = yamlOrigin(container)
    if (origin?.tree !== tree || origin.size === 0) return undefined
    const { node } = origin
    return hasBetween(tree.linkedNodes, node + 1, tree.table.next(node)) ? undefined : new Slot(tree, node)
  }

  /** The entry that is written at a path. Undefined if the path goes through an alias or a merge key. */
  placeOf(path: Path): { block: Slot; from: number } | undefined {
    let place: { block: Slot; from: number } | undefined
    for (const step of path) {
      const block: Slot = place ? place.block.entries[place.from]!.slot : this.root
      if (!this.positions.has(block))
        this.positions.set(block, new Map(block.entries.map(({ key, name }, at) => [key ? name : at, at])))
      const from = this.positions.get(block)!.get(step)
      if (from === undefined) return undefined
      place = { block, from }
    }
    return place
  }
}
