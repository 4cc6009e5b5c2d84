import { listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { RevisedList } from '../../../tree/changes/revised.js'
import { List, type Value } from '../../../tree/value.js'

/** Shorter slices are copied, which lets the whole list be freed. */
const SHORTEST_VIEW = 64

/** A view, so that a loop which takes `.[1:]` again and again is linear. */
class ListSlice extends List {
  constructor(
    readonly whole: List,
    readonly from: number,
    readonly size: number,
  ) {
    super()
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size ? this.whole.at(this.from + position) : undefined
  }

  override markedAt(position: number): MarkedValue {
    return this.whole.markedAt(this.from + position)
  }

  override get origin(): List {
    return this.whole.origin
  }
}

/** `from` and `to` must be in range and in order. */
export function sliceList(list: List, from: number, to: number): List {
  const size = to - from
  const slice =
    list instanceof ListSlice ? new ListSlice(list.whole, list.from + from, size) : new ListSlice(list, from, size)
  // A queue that is sliced and revised in turn would otherwise become an ever longer chain of views.
  return size < SHORTEST_VIEW || list instanceof RevisedList ? listOf(slice.markedItems(), list) : slice
}
