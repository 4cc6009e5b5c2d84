/**
 * Where a loaded container and its children are written. Each format's `syntax.ts` answers in these terms, and the
 * functions in src/syntax/ make lines, columns and comments of the answers.
 */
import type { Span } from '../support/span.js'

/** Both count from 1, and columns in code points. */
export interface LineAndColumn {
  readonly line: number
  readonly column: number
}

/** How a format writes comments. */
export interface CommentStyle {
  /** The source of a regular expression for one comment, with its marks. It has no capturing group. */
  readonly pattern: string
  /** What may open a comment that runs to the end of its line. The usual mark is first. */
  readonly lineMarks: readonly string[]
  /** What opens and closes a comment, in a format that has no line marks. */
  readonly brackets?: readonly [opening: string, closing: string]
  /** Whether a bracket that a comment has pushed to a line of its own must stand deeper than its key. */
  readonly isClosingBracketIndented?: boolean
  /** Given a line that leaves its entry empty, as `tolerations: []` does: how the first line of an example of it starts. */
  readonly exampleAfter?: (line: string) => RegExp | undefined
  /** Only where indentation is nesting, so that marks cannot simply be put in and taken out. */
  readonly nesting?: {
    /** Completes the edits that comment out an entry. `emptied` is set if its container has no other. */
    commentingOut(
      edits: readonly Replacement[],
      entry: Entry,
      emptied?: 'list' | 'object',
      parent?: Entry,
    ): Replacement[]
    /** The ways in which the comment at an offset may become data, the likeliest first. */
    bringingBack(source: SourceText, offset: number, isExample: boolean): Replacement[][]
  }
}

/** New text for a span. Its lines end with `\n`, whatever the file has. */
export interface Replacement extends Span {
  readonly text: string
}

/** The text of a document. Offsets count bytes if the format reads bytes, and else UTF-16 units; callers need not know which. */
export interface SourceText {
  readonly length: number
  /** Undefined in a format that has no comments. */
  readonly commentStyle: CommentStyle | undefined
  /** False if the text is known to have none, so that nobody needs to look. */
  readonly mayHaveComments: boolean
  /** One character for each offset, for matching the format's own marks. Only its ASCII is sure to be right. */
  raw(start: number, end: number): string
  slice(start: number, end: number): string
  lineStart(offset: number): number
  /** Just past the line's end. */
  lineEnd(offset: number): number
  placeAt(offset: number): LineAndColumn
  /** The offset in the bytes of the whole file. */
  byteAt(offset: number): number
}

/** A key with its value, or an item. The span runs from the key, or the item's dash, to the end of the value. */
export interface Entry extends Span {
  readonly source: SourceText
  /** Where the entry is said to be, if that is not its start: a YAML item is past its dash. */
  readonly at?: number
  /** From here to the entry's start there is no data, only space, punctuation and comments. */
  readonly floor: number
  /**
   * What ends at `floor`: another entry, which may own comments below it; the key, header or bracket that opens this
   * entry's container; or nothing, so that the comments there are the heading of the file.
   */
  readonly follows: 'entry' | 'opening' | 'nothing'
  /** The offsets that a comment beside the entry may follow. A new one follows the first. Empty if none can stand there. */
  readonly besideAt: readonly number[]
  /** True if no comment at all can stand there, as for an attribute. The entry around it then takes its comments. */
  readonly takesNoComments?: boolean
  /** Whether parts of its value may be written past its span, among other entries, as the sections under a TOML table are. */
  readonly isScattered?: boolean
  /** Set if the entry has whole lines, so that comment lines below it can be its own. */
  readonly lines?: OwnLines
}

export interface OwnLines {
  /** The indent of the entry and its siblings. */
  readonly indent: number
  /** Where indentation is nesting: whether a deeper comment directly above a sibling is that sibling's. */
  readonly deeperCommentsLead?: () => boolean
}

/** The text of a container, with the comments inside it. */
export interface Body extends Span {
  readonly source: SourceText
  /** What its place puts before each of its lines. */
  readonly indent: string
  /** Where new text goes, if it cannot stand just where the old does. With `isBelow` it starts a line. */
  placeFor?(typed: string): { readonly start: number; readonly indent: string; readonly isBelow?: boolean } | undefined
}

/** A format's adapter, for the containers of one text. `Loaded` is always a container as it was loaded, never an edit of one. */
export interface Syntax<Loaded> {
  entry(container: Loaded, position: number): Entry | undefined
  /** The container itself, without its key. */
  whole(container: Loaded): Entry | undefined
  /** Undefined if the container is not written in one place. A format without this is edited by hand as JSON. */
  body?(container: Loaded): Body | undefined
  /** If a child is an alias, the path of what it repeats. With `orMerged`, also if it only takes some entries from there. */
  aliased?(container: Loaded, position: number, orMerged: boolean): readonly (string | number)[] | undefined
}

/** The adapters of the containers that were built by a parser, and so have no field for one. */
export const attachedSyntax = new WeakMap<object, unknown>()
