/** What each format's splicer is given and gives. */
import type { Copy } from '../../syntax/moves.js'
import type { Patch } from '../../edit/text/pieces.js'
import type { Indent } from '../../printing/options.js'
import type { MarkedValue } from '../../tree/marks.js'
import type { Value } from '../../tree/value.js'

/** How to lay out new text that has no siblings to follow. */
export interface EditStyle {
  readonly indent?: Indent
  readonly yamlIndent?: number
  readonly literalBlockStrings?: boolean
  /** Entries of the old documents that were copied elsewhere, so that each copy can bring their comments along. */
  readonly copies?: readonly Copy[]
  /** Make an edit that would be refused because it may do damage. Undefined where there is no way to say so. */
  readonly force?: boolean
}

/** A `rewriteDepth` at which nothing is written anew, and new values are spelled like their neighbours. */
export const SMALLEST_SPLICE = Infinity
/** A `rewriteDepth` below any real nesting: nothing is written anew, but new values get the plainest spelling. */
export const PLAIN_SPELLING = Number.MAX_SAFE_INTEGER

export interface SpliceOptions extends EditStyle {
  /** A changed container this deep or deeper is written anew, in the plainest style. The root is at depth 0. */
  readonly rewriteDepth: number
  /** The results again, with the marks of those that are scalars. */
  readonly markedResults?: MarkedResults
}

/** The new value of each of a file's documents; undefined drops one. */
export type Results = readonly (Value | undefined)[]
export type MarkedResults = readonly (MarkedValue | undefined)[]

export interface Spliced {
  /** All of the new text, or what replaces one span of the old, or several in order. */
  readonly text: Buffer | Patch | Patch[]
  /** What the text must read back as, where that is not simply the results. */
  readonly expected?: readonly MarkedValue[]
  /** Side effects that the user should know of. They are said only if this text is taken. */
  readonly notes?: readonly string[]
  /** The same for losses, which `-q` does not hide. */
  readonly warnings?: readonly string[]
  /** Whether a container that is still there had to be written anew. */
  readonly isRewritten?: boolean
}
