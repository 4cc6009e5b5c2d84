/** `-o json`: a record for each difference. */
import type { Delta } from '../../edit/compare/compare.js'
import { differencesIn, pathOf, type Operation } from '../../edit/compare/differences.js'
import { significantSpelling, tagOf, unmarked } from '../../tree/marks.js'
import { formatPath, type PathStyle } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'

/** A field that does not apply is left out. */
export interface DifferenceRecord {
  readonly op: Operation
  /** In the new value; for `remove`, in the old one. */
  readonly path: string
  /** For `move`, the item's path in the old value. */
  readonly from?: string
  readonly old?: Value
  readonly new?: Value
  /** The YAML tags of `old` and `new`. */
  readonly oldTag?: string
  readonly newTag?: string
  /** How YAML spelled a number with a leading zero, such as `0644`. */
  readonly oldText?: string
  readonly newText?: string
}

export function recordsOf(delta: Delta | undefined, pathStyle?: PathStyle): DifferenceRecord[] {
  return Array.from(differencesIn(delta), (difference) => {
    const { op, oldPath, old, new: fresh } = difference
    const path = formatPath(pathOf(difference), pathStyle)
    if (op === 'move') return { op, path, from: formatPath(oldPath!, pathStyle) }
    const [oldTag, newTag] = [tagOf(old), tagOf(fresh)]
    const [oldText, newText] = [significantSpelling(old), significantSpelling(fresh)]
    return {
      op,
      path,
      ...(old !== undefined && { old: unmarked(old) }),
      ...(fresh !== undefined && { new: unmarked(fresh) }),
      ...(oldTag !== undefined && { oldTag }),
      ...(newTag !== undefined && { newTag }),
      ...(oldText !== undefined && { oldText }),
      ...(newText !== undefined && { newText }),
    }
  })
}
