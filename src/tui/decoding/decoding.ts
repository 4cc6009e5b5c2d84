import type { Remarks } from '../../loaders/format.js'
import type { MarkedValue } from '../../tree/marks.js'
import type { Value } from '../../tree/value.js'

/** The data that a string holds in some encoding. */
export interface Decoding {
  /** The encoding, as a title names it. */
  readonly name: string
  readonly value: Value
  /** The jq filter that makes `value` of the string. */
  readonly filter: string
  /** Whether the string holds more than `value` shows, as an address does around its query. */
  readonly isPartial?: boolean
  readonly remarks?: Remarks
  /** Why the data cannot be edited, if it cannot. */
  readonly refusal?: string
  /** The string with an edit of `value` in it, and the rest as it was. Throws a `Failure` if the string cannot take the edit. */
  encode(edited: MarkedValue): string
}
