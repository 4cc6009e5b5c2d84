/** What each format's adapter is given and gives. */
import type { LoadedFile } from '../loaders/loader.js'
import type { Indent } from '../render/options.js'
import type { Value } from '../tree/value.js'
import type { Patch } from './pieces.js'

/** How to lay out new text that has no siblings to follow. */
export interface EditStyle {
  readonly indent?: Indent
  readonly yamlIndent?: number
  readonly literalBlockStrings?: boolean
}

export interface SpliceOptions extends EditStyle {
  /** A changed container this deep or deeper is written anew, in the plainest style. The root is at depth 0. */
  readonly rewriteDepth: number
}

/** The new value of each of a file's documents; undefined drops one. */
export type Results = readonly (Value | undefined)[]

export interface Spliced {
  readonly text: Buffer | Patch
  /** What the text must read back as, where that is not simply the results. */
  readonly expected?: readonly Value[]
  /** The aliases that an edit at their anchor carried to. */
  readonly carried?: number
  /** Whether a container that is still there had to be written anew. */
  readonly isRewritten?: boolean
}

/** Throws an `OutputError` for a value that the format cannot hold. */
export type Splicer = (file: LoadedFile, results: Results, options: SpliceOptions) => Spliced
