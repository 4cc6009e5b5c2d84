/** Where the containers of a YAML document are written, so that one that is copied or moved can take its text along. */
import type { Path, Step } from '../../../tree/path.js'
import { isContainer, type Container, type Value } from '../../../tree/value.js'
import { slotsUnder, type Slot } from './slots.js'

export class Origins {
  private slots: Map<Value, Slot> | undefined
  private readonly positions = new Map<Slot, Map<Step | undefined, number>>()

  constructor(private readonly root: Slot) {}

  /** Not a node with anchors or aliases inside it: in another place those would mean something else. */
  slotOf({ origin }: Container): Slot | undefined {
    const slot = (this.slots ??= this.index()).get(origin)
    if (!slot) return undefined
    for (const inner of slotsUnder(slot)) {
      if (inner.form === 'alias' || (inner !== slot && inner.node?.anchor !== undefined)) return undefined
    }
    return slot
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

  private index(): Map<Value, Slot> {
    const slots = new Map<Value, Slot>()
    for (const slot of slotsUnder(this.root)) {
      if (isContainer(slot.value) && slot.entries.length > 0) slots.set(slot.value, slot)
    }
    return slots
  }
}
