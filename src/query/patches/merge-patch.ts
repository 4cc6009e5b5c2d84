/** RFC 7386: a merge patch, applied as an edit, so that whatever the patch does not change stays as it was loaded. */
import { EMPTY_DICT } from '../../tree/built.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { withEntry, withoutKey } from '../../tree/update.js'
import { Dict } from '../../tree/value.js'
import { replacement, withCommentsOfEntry } from './brought.js'

export function mergePatched(target: MarkedValue | undefined, patch: MarkedValue): MarkedValue {
  if (!(patch instanceof Dict)) return replacement(target, patch)
  // An object that is new as a whole starts as the patch's own, and so keeps its tag.
  const isNew = !(target instanceof Dict)
  let merged = isNew ? (patch.marks?.tag ? patch : EMPTY_DICT) : target
  for (let position = 0; position < patch.size; position++) {
    const [key, change] = [patch.keyAt(position), patch.markedAt(position)]
    const old = isNew ? undefined : merged.getMarked(key)
    if (unmarked(change) === null) {
      merged = withoutKey(merged, key)
      continue
    }
    const value = mergePatched(old, change)
    if (old === undefined) merged = withEntry(merged, patch.markedKey(key), withCommentsOfEntry(value, patch, position))
    else if (!Object.is(value, old)) merged = withEntry(merged, key, value)
  }
  return merged
}
