/** `line`, `comment` and their kin, for both languages. */
import { commentsOf } from '../../syntax/entries.js' // deferred
import { withComments } from '../../tree/built.js'
import { jsonPrefix } from '../../tree/json/writer.js'
import { marksOf, type Comments, type MarkedValue } from '../../tree/marks.js'
import type { Scalar, Value } from '../../tree/value.js'
import { nodeOf } from './placed.js' // deferred

const SHOWN_LENGTH = 40

/** What the program set, or else what the file has. */
export function commentOn(value: MarkedValue, side: keyof Comments): string | null {
  const set = marksOf(value)?.comments?.[side]
  const entry = set === undefined ? nodeOf(value)?.entry : undefined
  return set !== undefined ? set : ((entry ? commentsOf(entry) : marksOf(value)?.written)?.[side] ?? null)
}

/** By name. A program that calls one of these must be given placed values. */
export const PLACE_READERS: Readonly<Record<string, (value: MarkedValue) => Scalar>> = {
  line: (value) => (marksOf(value)?.written ?? nodeOf(value)?.place)?.line ?? null,
  column: (value) => (marksOf(value)?.written ?? nodeOf(value)?.place)?.column ?? null,
  comment: (value) => commentOn(value, 'beside'),
  comment_above: (value) => commentOn(value, 'above'),
}

/** By name, the comment that each sets. */
export const COMMENT_WRITERS: Readonly<Record<string, keyof Comments>> = {
  commented: 'beside',
  commented_above: 'above',
}

export function commented(
  value: MarkedValue,
  name: string,
  text: Value,
  refuse: (message: string) => never,
): MarkedValue {
  if (text !== null && typeof text !== 'string')
    refuse(`${name} takes a string, or null, and not ${jsonPrefix(text, SHOWN_LENGTH)}`)
  // Only the texts stay: comments that a patch has brought are now asked for.
  const { above, beside } = marksOf(value)?.comments ?? {}
  return withComments(value, {
    ...(above !== undefined && { above }),
    ...(beside !== undefined && { beside }),
    [COMMENT_WRITERS[name]!]: text,
  })
}
