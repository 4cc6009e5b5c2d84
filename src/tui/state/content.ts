/** What a save writes, and the texts that it starts from. */
import type { Sheets } from '../../loaders/document.js'
import type { Copy } from '../../syntax/moves.js'
import type { Format } from '../../loaders/format.js'
import type { LoadedFile } from '../../loaders/loader.js'
import type { Indent } from '../../printing/options.js'
import type { List } from '../../tree/value.js'

export interface SourceInfo {
  readonly name: string
  readonly format: Format
  readonly isFile: boolean
  /** Whether a command line can name it: a file or an address, but no pipe. */
  readonly isNamed: boolean
  /** Set for a workbook. */
  readonly sheets?: Sheets
  /** The number of its first document among all that were loaded. */
  readonly first: number
  /** Why it may not be given a comment, though its format's reader would take one. */
  commentRefusal?(): string | undefined
}

/**
 * The texts that edits are spliced into, where those are no longer the ones that were loaded: after a subtree was edited
 * as text, a recovery, or an edit that the text took to mean more than the tree did.
 */
export interface Base {
  /** One for each source. */
  readonly files: readonly LoadedFile[]
  readonly sources: readonly SourceInfo[]
}

/** How the documents relate to the text that they are saved into. */
export interface Provenance {
  /** The documents of that text that were deleted, by their numbers, in order. */
  readonly dropped: readonly number[]
  readonly base?: Base
  /** The entries of that text that were pasted elsewhere, so that the copies can bring their comments. */
  readonly copies: readonly Copy[]
  /** Set by `:format`. */
  readonly indent?: Indent
}

/** What a save writes. */
export interface Content extends Provenance {
  readonly documents: List
}
