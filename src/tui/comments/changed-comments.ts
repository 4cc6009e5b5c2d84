import type { CommentComparison } from '../../edit/compare/compare.js'
import { commentsOf, entryAt, wholeEntry } from '../../syntax/entries.js'
import { marksOf, seenMarks } from '../../tree/marks.js'
import type { Container } from '../../tree/value.js'

const hasComments = (container: Container): boolean => wholeEntry(container)?.source.mayHaveComments === true

/** A comment changes when it is set as a mark, and when a text is edited and read again, which gives new origins. */
export const COMMENT_COMPARISON: CommentComparison = {
  mayDiffer: (before, after) =>
    seenMarks.comments || (before.origin !== after.origin && (hasComments(before) || hasComments(after))),
  differ(before, from, after, position) {
    const [oldSet, newSet] = [marksOf(before.markedAt(from))?.comments, marksOf(after.markedAt(position))?.comments]
    if (oldSet === newSet && before.origin === after.origin) return false
    const [oldEntry, newEntry] = [entryAt(before, from), entryAt(after, position)]
    // A new child has the comments of the place that it took.
    const written = oldEntry?.source.mayHaveComments ? commentsOf(oldEntry) : { above: null, beside: null }
    const [old, now] = [
      { ...written, ...oldSet },
      { ...(newEntry ? commentsOf(newEntry) : written), ...newSet },
    ]
    return old.above !== now.above || old.beside !== now.beside
  },
}
