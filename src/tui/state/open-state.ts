/** The state of what can be open over or beside the document: a prompt, a query and an overlay. */
import type { Completion } from '../../query/completion.js'
import type { Language, Expression } from '../../query/query.js'
import type { Path } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import type { Decoding } from '../decoding/decoding.js'
import type { Answer, ColumnSummary } from '../effects.js'
import type { Line } from '../typing/line.js'
import type { Pane } from '../panes/pane.js'

/** The place for a new child of a container. */
export interface Gap {
  readonly container: Path
  readonly position: number
  /** The position of the child that the cursor was on. */
  readonly beside?: number
}

/** Tab goes through these; `line` is the line as it was typed. */
export interface Cycle {
  readonly line: Line
  readonly choices: readonly Completion[]
  readonly at: number
}

/** `startPane` is the pane as it was when the prompt opened, which Esc goes back to. */
export type Purpose =
  | { readonly kind: 'command' }
  | { readonly kind: 'search'; readonly startPane: Pane; readonly direction: 1 | -1 }
  | { readonly kind: 'filter'; readonly startPane: Pane; readonly container: Path }
  | { readonly kind: 'where'; readonly container: Path }
  /** The cells of a column, in all the rows in view. With no column, the rows themselves. */
  | { readonly kind: 'cells'; readonly table: Path; readonly column: string | undefined; readonly isNew: boolean }
  | { readonly kind: 'new-column'; readonly table: Path }
  | { readonly kind: 'edit'; readonly path: Path }
  | { readonly kind: 'comment'; readonly path: Path; readonly side: 'above' | 'beside' }
  /** The value of a new child. `blank` is what an empty line gives, and `example` is shown in it. */
  | {
      readonly kind: 'new-value'
      readonly gap: Gap
      readonly key?: string
      readonly blank?: Value
      readonly example?: string
    }
  /** The key of a new entry, whose value is asked for next unless it is being pasted. */
  | { readonly kind: 'new-key'; readonly gap: Gap; readonly isPasting?: boolean }
  | { readonly kind: 'rename'; readonly path: Path; readonly isColumn: boolean }

/** While history is recalled: how far back, and the line that was being typed. */
export interface Recall {
  readonly entriesBack: number
  readonly draft: string
}

export interface Prompt {
  readonly purpose: Purpose
  readonly label: string
  /** Whether it is for an edit of decoded data, so that its paths are not the document's. */
  readonly isInString?: boolean
  readonly line: Line
  readonly cycle?: Cycle
  readonly recall?: Recall
  /** For a predicate: how many rows its text keeps, and what may be wrong with it. */
  readonly matches?: { readonly count?: number; readonly total?: number; readonly doubt?: string }
}

export interface QueryResult extends Pick<Answer, 'isCut' | 'skipped'> {
  readonly pane: Pane
  readonly expression: Expression
  /** How many documents it was run on. Undefined if they have been replaced since. */
  readonly inputs?: number
}

export interface QueryState {
  readonly language: Language
  readonly line: Line
  /** What was last run: the line, or the line with the grey completion of a half-typed key. */
  readonly expression: Expression
  /** Whether keys go to the result rather than to the line. */
  readonly isInResult: boolean
  /** The last good result. */
  readonly result?: QueryResult
  readonly error?: string
  readonly cycle?: Cycle
  readonly recall?: Recall
}

/** A decoded string. `path` is its place in the pane that it was selected in. */
export interface Layer {
  readonly path: Path
  readonly text: string
  readonly decoding: Decoding
}

export type Overlay =
  /** Only the lines that hold the text of `line` are listed. */
  | { readonly kind: 'help'; readonly scroll: number; readonly line: Line; readonly isTyping: boolean }
  | { readonly kind: 'text'; readonly title: string; readonly parts: readonly TextPart[]; readonly scroll: number }
  | {
      readonly kind: 'decoded'
      /** The outermost first. The pane shows the data of the last. */
      readonly layers: readonly Layer[]
      /** Whether the outermost string is in the document, and not in a query's result. */
      readonly isOfDocument: boolean
      readonly pane: Pane
      readonly comment: readonly string[]
      /** For decoded text, which is shown as in the text viewer. */
      readonly scroll: number
    }
  /** `under` is the overlay that it covers, and `table` the container whose rows are counted. */
  | {
      readonly kind: 'summary'
      readonly title: string
      readonly under?: Overlay
      readonly table: Path
      /** As the row steps name it. */
      readonly column: string
      readonly summary?: ColumnSummary
      readonly at: number
    }
  /** The columns of `table`, in the order in which the ticked ones will be shown. */
  | {
      readonly kind: 'columns'
      readonly under?: Overlay
      readonly table: Path
      readonly columns: readonly string[]
      readonly ticked: readonly string[]
      readonly at: number
    }
  | { readonly kind: 'settings'; readonly at: number }
  | {
      readonly kind: 'picker'
      /** Whether `files` are the lines of `setup.listing`. */
      readonly isListing?: boolean
      readonly files: readonly string[]
      readonly line: Line
      readonly at: number
    }

export type OverlayOf<Kind extends Overlay['kind']> = Extract<Overlay, { kind: Kind }>

/** Lines of the text viewer. In a `diff`, each has the colour of its first character. */
export interface TextPart {
  readonly text: string
  readonly look?: 'comment' | 'muted' | 'removed' | 'diff'
}
