import { List, type Value } from '../../tree/value.js'

/** What `del` leaves of a list. It knows which items went, since equal scalars could not be told apart later. */
export class Remainder extends List {
  readonly size: number

  constructor(
    private readonly whole: List,
    /** One flag for each item of the whole list. */
    readonly isDeleted: Uint8Array,
    private readonly kept: readonly Value[],
  ) {
    super()
    this.size = kept.length
  }

  at(position: number): Value | undefined {
    return this.kept[position]
  }

  override items(): readonly Value[] {
    return this.kept
  }

  override get origin(): List {
    return this.whole
  }
}
