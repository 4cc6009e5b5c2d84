import type { List } from '../../tree/value.js'

/** The text that a save would write to one source. */
export interface FileText {
  /** The revision, and the documents as they were loaded, that it is the text of. */
  readonly id: number
  readonly loaded: List
  /** The source's position among those that are open. */
  readonly source: number
  readonly bytes: Buffer
  readonly lineStarts: readonly number[]
  /** Why there is no text, if there is none. */
  readonly fault?: string
  /** For a small text that has been edited: all documents as they are read from it, which know their new lines. */
  readonly documents?: List
  /** For any other, in order: from this line of the old text on, lines have moved down by so many. */
  readonly shifts: readonly (readonly [oldLine: number, distance: number])[]
  /** The documents of the old text, for formats whose nodes have no lines of their own. */
  readonly oldDocuments: readonly { readonly line: number }[]
}
