/** What `update` asks of the runtime, and what it is told. */
import type { Settings } from '../config/settings.js'
import type { Delta } from '../edit/compare/compare.js'
import type { Completion } from '../query/completion.js'
import type { Language, Expression } from '../query/query.js'
import type { Indent } from '../printing/options.js'
import type { MarkedValue } from '../tree/marks.js'
import type { Path } from '../tree/path.js'
import type { List, Value } from '../tree/value.js'
import type { Groups } from './state/groups.js'
import type { Jumps } from './state/jumps.js'
import type { SourceText } from '../tree/written.js'
import type { FileText } from './state/file-text.js'
import type { Key } from './typing/keys.js'
import type { Narrowing } from './panes/arrangement.js'
import type { Criteria } from './panes/criteria.js'
import type { Row } from './panes/row.js'
import type { SchemaEffect, SchemaMessage } from './schemas/state.js'
import type { Rearrangement } from './state/paths.js'
import type { Needle } from './state/search.js'
import type { Base, Content, SourceInfo } from './state/content.js'
import type { ListedNode } from './setup.js'
import type { PaneName } from './panes/pane.js'

/** Work that the user asked for. The status line shows it, and Esc stops it. */
export const FOREGROUND_JOBS = [
  'searching',
  'filtering',
  'sorting',
  'grouping',
  'querying',
  'transforming',
  'exporting',
  'measuring',
  'diffing',
  'listing',
  'loading',
  'saving',
  'validating',
  'counting',
] as const

/** Work that runs while keys are still taken. A new job replaces a running one of its name. */
export type Job =
  | (typeof FOREGROUND_JOBS)[number]
  | 'copying'
  | 'completing'
  /** Counting the rows that a predicate keeps, while it is typed. */
  | 'matching'
  /** Applying criteria to rows that are new to them. */
  | 'catching up'
  /** Running the open query on documents that are new to it. */
  | 'refreshing'
  /** Making the groups anew from rows that have changed. */
  | 'regrouping'
  /** Finding the changes for the margin. */
  | 'comparing'
  /** Finding the faults against the schema, and asking the schema about one node. */
  | 'checking'
  | 'consulting'
  /** Counting the lines up to the cursor; making the text that `V` shows. */
  | 'numbering'
  | 'making text'
  /** Reading the text that a save would write, to see that the screen agrees with it. */
  | 'reading back'

/** How far the work in the foreground has come. */
export interface Progress {
  readonly seconds: number
  /** From 0 to 1, where that is known. */
  readonly share?: number
  /** The keys that were typed meanwhile, and need its result. */
  readonly waitingKeys: number
}

/** Every result of a query; some values; or the rows of a container as they are shown. */
export type Exported =
  | { readonly query: Expression }
  | { readonly values: readonly MarkedValue[] }
  | { readonly rowsOf: Row; readonly hasColumns: boolean }

/** Says that rows have just the columns in view, whatever the flags say. `header` names those if there is no row to tell. */
export interface PrintedTable {
  readonly header?: readonly string[]
}

/** A change to each row in view. A column is set to `value`, or to what `expression` gives for the row. */
export type CellEdit =
  | { kind: 'set'; column: string | undefined; isNew: boolean; value?: Value; expression?: Expression }
  | { kind: 'replace'; from: string; to: string }

/** `container` has all the rows that the flags leave. What `previous` has found out is not looked at again. */
interface Narrow {
  kind: 'narrow'
  job: 'filtering' | 'sorting' | 'catching up'
  pane: PaneName
  container: Row
  criteria: Criteria
  previous?: Narrowing
}

export type Effect =
  | SchemaEffect
  | { kind: 'find'; job: 'searching'; needle: Needle; from: Row; direction: 1 | -1; includesStart: boolean }
  | { kind: 'count'; job: 'counting'; needle: Needle; hit: Row }
  | Narrow
  | { kind: 'count-matches'; job: 'matching'; narrowing: Narrow }
  | { kind: 'edit-cells'; job: 'transforming'; table: Row; edit: CellEdit }
  | { kind: 'measure'; job: 'measuring'; table: Row; column: string | undefined }
  /** `answered` counts the documents whose results are known already. */
  | { kind: 'query'; job: 'querying' | 'refreshing'; expression: Expression; answered?: number }
  /** It runs on the node at a path, on every document, or on what a live query is given. */
  | { kind: 'transform'; job: 'transforming'; expression: Expression; on: Path | 'documents' | 'view' }
  | { kind: 'export'; job: 'exporting'; file: string; force: boolean; from: Exported }
  | { kind: 'copy-command'; job: 'exporting' }
  | { kind: 'group'; job: 'grouping' | 'regrouping'; groups: Groups }
  | { kind: 'print-results'; job: 'exporting'; from: Exported }
  | { kind: 'list-files'; job: 'listing'; folder: string }
  /** `start` is where the typed name begins on the command line. */
  | { kind: 'complete-file'; job: 'completing'; typed: string; start: number; direction: 1 | -1 }
  /** With no file, listed node or visit, the sources are read again, at another `sheet` if one is given. */
  | { kind: 'open'; job: 'loading'; file?: string; listed?: ListedNode; visit?: Visit; sheet?: string }
  | { kind: 'recover'; job: 'loading'; file: string; force: boolean }
  /** Inserts a value among the documents, or swaps two of them. */
  | {
      kind: 'place-document'
      job: 'loading'
      change: Extract<Rearrangement, { kind: 'inserted' | 'swapped' }>
      value?: MarkedValue
    }
  /** With `chosen`, one of the comment lines of the row at `path` is meant, and not the row. */
  | { kind: 'toggle-comment'; job: 'transforming'; path: Path; chosen?: { index: number; text: string } }
  | { kind: 'find-line'; job: 'searching'; line: number }
  | { kind: 'count-lines'; job: 'numbering'; source: SourceText; offset: number }
  | { kind: 'make-text'; job: 'making text' }
  | { kind: 'delete-recovery'; file: string }
  | { kind: 'save'; job: 'saving'; file?: string; force: boolean; quits: boolean }
  | { kind: 'diff'; job: 'diffing' }
  | { kind: 'compare'; job: 'comparing'; before: List; after: List }
  | { kind: 'read-back'; job: 'reading back' }
  | { kind: 'copy'; job: 'copying'; what: string; content: string | readonly Value[]; indent?: Indent }
  | { kind: 'cancel'; jobs: readonly Job[] }
  /** `draft` is the text of an earlier try. */
  | { kind: 'edit-external'; path: Path; draft?: string }
  | { kind: 'save-settings'; settings: Settings }
  | { kind: 'remember'; entry: HistoryEntry }
  | { kind: 'suspend' }
  | {
      kind: 'quit'
      prints?: boolean
      dropsEdits?: boolean
      picked?: readonly string[]
      results?: readonly MarkedValue[]
      table?: PrintedTable
    }

export type EffectOf<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>

/** A jump into other files. */
export interface Visit {
  readonly files: readonly string[]
  /** A node's path, or the fragment of a `$ref`. */
  readonly target: Path | string
  /** The jumps as they are once the files are open. */
  readonly jumps: Jumps
}

/** A query, a search or a predicate. */
export interface HistoryEntry {
  readonly text: string
  readonly language: Language | 'search' | 'where'
}

/** How far a large input has been read, while the screen has only its start. */
export interface Reading {
  /** From 0 to 1, where the size is known. */
  readonly share?: number
  /** Why the rest will never come, with the place. */
  readonly fault?: string
}

export interface Arrival {
  /** The documents that came since the last arrival. */
  readonly documents: readonly MarkedValue[]
  readonly sources: readonly SourceInfo[]
  readonly isLoading: boolean
  /** Whether `documents` take the place of an unfinished one that came before. */
  readonly replaces?: boolean
  readonly reading?: Reading
  /** Whether the text of a save may read as other than the tree, so that each edit is worth reading back. */
  readonly readsBack?: boolean
}

/** A file that holds the unsaved changes of an earlier run. */
export interface Recovery {
  readonly file: string
  /** When it was written, in words. */
  readonly date: string
}

/** The documents of new text, which later edits are spliced into. */
export interface Reread {
  readonly base: Base
  readonly documents: List
}

export interface Bar {
  readonly label: string
  readonly count: number
  /** The rows that it counts: by a jq predicate, or as a span of time in milliseconds since 1970. */
  readonly keeps: { readonly predicate: string } | { readonly since: number; readonly until: number }
}

/** What `F` shows. */
export interface ColumnSummary {
  readonly figures: readonly (readonly [name: string, text: string])[]
  readonly bars: readonly Bar[]
  readonly rows: number
}

export interface Answer {
  /** Undefined if the query failed before it gave any. */
  readonly results: List | undefined
  readonly isCut: boolean
  readonly error?: string
  /** The documents of a stream on which the query failed, while it worked on others. */
  readonly skipped?: { readonly count: number; readonly firstError: string }
}

/** Of `count` documents, those at the positions `deleted` are gone. Nothing outside `changed` is different. */
interface Transformed {
  kind: 'transformed'
  documents: List
  count: number
  deleted: readonly number[]
  changed: Path
  notes: readonly string[]
  isNulled: boolean
}

export type Message =
  | SchemaMessage
  /** `time` is when a terminal sent it, in milliseconds. */
  | { kind: 'key'; key: Key; time?: number }
  | { kind: 'paste'; text: string }
  | { kind: 'click'; x: number; y: number }
  | { kind: 'wheel'; direction: 1 | -1 }
  | { kind: 'resize'; width: number; height: number }
  | { kind: 'opened'; arrival: Arrival; startAt?: Path; isReload: boolean; recovery?: Recovery; visit?: Visit }
  | { kind: 'chose-folder'; folder: string }
  | { kind: 'arrived'; arrival: Arrival }
  | { kind: 'changed-on-disk' }
  | { kind: 'found'; hit: Row | undefined; isInComment?: boolean; direction: 1 | -1; from: Row }
  | { kind: 'counted'; ordinal: number; total: number }
  | { kind: 'narrowed'; pane: PaneName; narrowing: Narrowing; wasAsked: boolean; doubts?: readonly string[] }
  | { kind: 'matched'; predicate: Expression; count: number; total: number; doubts: readonly string[] }
  | { kind: 'measured'; summary: ColumnSummary }
  /** `inputs` counts the documents in view that it has been given. With `isAppended`, only the new ones gave these. */
  | { kind: 'answered'; expression: Expression; answer: Answer; inputs: number; isAppended: boolean }
  | Transformed
  | { kind: 'cells-edited'; change: Transformed; text: string; table: Path; newColumn?: string }
  /** The editor's text, and either the value or the documents that it makes, or why it makes none. */
  | {
      kind: 'edited-externally'
      path: Path
      text: string
      outcome: { value: MarkedValue } | Reread | { error: string }
    }
  | { kind: 'placed-document'; reread: Reread; change: Rearrangement; position: number }
  /** Where the cursor goes: a row, and one of its comment lines or -1. `change` is an edit of the text that comes first. */
  | { kind: 'spot'; path: Path; comment: number; change?: { reread: Reread; done: string } }
  | { kind: 'made-text'; text: FileText }
  | { kind: 'recovered'; documents: List; base?: Base }
  | { kind: 'read-back'; reread: Reread; note: string }
  | { kind: 'compared'; changes: Delta | undefined }
  | { kind: 'diffed'; text: string }
  | { kind: 'results-ready'; results: readonly MarkedValue[]; table?: PrintedTable }
  | { kind: 'grouped'; groups: Groups; rows: List; inputs: Groups['inputs']; notes: readonly string[] }
  | { kind: 'listed'; files: readonly string[] }
  | { kind: 'completed'; choices: readonly Completion[]; direction: 1 | -1 }
  /** The save can no longer be stopped. */
  | { kind: 'writing' }
  /** `saved` is missing if the text went to another file, so that the document's own is as it was. */
  | { kind: 'saved'; saved?: Content & { id: number }; text: string; quits: boolean }
  | { kind: 'said'; text: string; isError?: boolean }
  | { kind: 'progressed'; progress: Progress }
  /** Comes just before a job's last message, if it has one. */
  | { kind: 'finished'; job: Job; hasMessage: boolean }

export type MessageOf<Kind extends Message['kind']> = Extract<Message, { kind: Kind }>
