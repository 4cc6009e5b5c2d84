import type { Patch } from '../../edit/text/pieces.js'

/** What a splice has made of a file's text, as it is shown to a reader that we did not write. */
export interface NewText {
  readonly text: Buffer
  /** One span of the old text that holds all the changes, with what takes its place. */
  readonly change: Patch
  /** Set if the splicer gave each change apart. */
  readonly patches?: readonly Patch[]
  /** Whether the format has read back the parts that changed, and found them right. */
  readonly isReadInPart?: boolean
}
