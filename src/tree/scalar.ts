/** The leaves of the tree, plain or with marks. */
import type { ExactNumber } from './number.js'

export type Scalar = null | boolean | number | ExactNumber | string

/** The name of a child element, or a stretch of text between two. */
export type ContentPart = string | { readonly text: string }

/** The text of comments, without their marks. Null stands for none; a side that is left out stays as it is. */
export interface Comments {
  readonly beside?: string | null
  readonly above?: string | null
}

/** Plain data, so that it can be sent to another thread. */
export interface Marks {
  /** The name of the format that said this. Other formats' writers ignore it. */
  readonly syntax: string
  /** A YAML tag, such as `!Ref`. Null says that the value had none, in a file where others have one. */
  readonly tag?: string | null
  /** How a scalar was written, in the format's own terms: `plain`, `single`, `date`. */
  readonly style?: string
  /** A scalar's text, with its quotes, if that is one line. */
  readonly text?: string
  /** Whether the scalar was a key. Such marks hold only where it is a key again. */
  readonly isKey?: boolean
  /** What another format cannot hold without a change of meaning, in words: `the tag !Ref`. */
  readonly significance?: string
  /** The comments that the value's entry is to have, where they differ from those of its place. */
  readonly comments?: Comments
  /** The place and the comments of the value's entry, for a thread that has the value without its text. */
  readonly written?: Required<Comments> & { readonly line: number; readonly column: number }
  /** An XML element's content in order, or `by-name` if the children of each name stand together and there is no text. */
  readonly order?: readonly ContentPart[] | 'by-name'
}

/** What this thread has seen. While it has seen no marks, nothing looks for them, so JSON and CSV pay nothing. */
export const seenMarks = {
  any: false,
  significant: false,
  /** Whether a file's `.nan` or `inf` has been decoded. */
  nonFinite: false,
  /** Whether a comment has been set on a value. */
  comments: false,
}

/**
 * A scalar with its marks. Containers give one only through their `marked…` methods, so code that does not pass values
 * along never meets it. A container has `marks` of its own instead.
 */
export class Marked<Plain extends Scalar = Scalar> {
  constructor(
    readonly value: Plain,
    readonly marks: Marks,
  ) {
    seenMarks.any = true
    if (marks.comments) seenMarks.comments = true
    if (marks.significance !== undefined) seenMarks.significant = true
  }
}

export type MarkedKey = string | Marked<string>
