/** Where the containers of a YAML document are written, so that one that is copied or moved can take its text along. */
import { isContainer, type Container, type Value } from '../../tree/value.js'
import { slotsUnder, type Slot } from './slots.js'

export class Origins {
  private slots: Map<Value, Slot> | undefined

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

  private index(): Map<Value, Slot> {
    const slots = new Map<Value, Slot>()
    for (const slot of slotsUnder(this.root)) {
      if (isContainer(slot.value) && slot.entries.length > 0) slots.set(slot.value, slot)
    }
    return slots
  }
}
