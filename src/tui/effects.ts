/** What `update` asks of the runtime, and what it is told. Both are plain data. */
import type { Settings } from '../config/settings.js'
import type { Comments } from '../loaders/comments.js'
import type { Format } from '../loaders/format.js'
import type { Language } from '../query/query.js'
import type { Indent } from '../render/options.js'
import type { Path } from '../tree/path.js'
import type { List, Value } from '../tree/value.js'
import type { Key } from './keys.js'
import type { Arrangement, Row } from './panes/row.js'

/** Work that runs while keys are still taken. A new job replaces a running one of its name. */
export type Job =
  | 'searching'
  | 'counting'
  | 'narrowing'
  | 'querying'
  | 'transforming'
  | 'exporting'
  | 'listing'
  | 'loading'
  | 'saving'
  | 'copying'

export interface Expression {
  readonly text: string
  readonly language: Language
}

export type Effect =
  | { kind: 'find'; job: 'searching'; text: string; from: Row; direction: 1 | -1; includesStart: boolean }
  | { kind: 'count'; job: 'counting'; text: string; hit: Row }
  | { kind: 'filter'; job: 'narrowing'; container: Row; text: string }
  | { kind: 'sort'; job: 'narrowing'; container: Row; column: string | undefined; isDescending: boolean; label: string }
  | { kind: 'query'; job: 'querying'; expression: Expression }
  /** With no path, every document is transformed. */
  | { kind: 'transform'; job: 'transforming'; expression: Expression; path?: Path }
  | { kind: 'export'; job: 'exporting'; file: string; force: boolean; from: Expression | readonly Value[] }
  | { kind: 'list-files'; job: 'listing'; folder: string }
  /** With no file, the sources are read again. */
  | { kind: 'open'; job: 'loading'; file?: string }
  | { kind: 'save'; job: 'saving'; file?: string; force: boolean; quits: boolean }
  | { kind: 'copy'; job: 'copying'; what: string; content: string | readonly Value[]; indent?: Indent }
  | { kind: 'cancel'; jobs: readonly Job[] }
  | { kind: 'edit-external'; path: Path; text: string }
  | { kind: 'save-settings'; settings: Settings }
  | { kind: 'remember'; expression: Expression }
  | { kind: 'suspend' }
  | { kind: 'quit'; prints?: boolean; dropsEdits?: boolean; picked?: readonly string[] }

export interface SourceInfo {
  readonly name: string
  readonly format: Format
  readonly isFile: boolean
  /** The number of its first document among all that were loaded. */
  readonly first: number
}

export interface Arrival {
  /** The documents that came since the last arrival. */
  readonly documents: readonly Value[]
  readonly sources: readonly SourceInfo[]
  readonly comments?: Comments
  readonly isLoading: boolean
}

export type Message =
  | { kind: 'key'; key: Key }
  | { kind: 'paste'; text: string }
  | { kind: 'click'; x: number; y: number }
  | { kind: 'wheel'; direction: 1 | -1 }
  | { kind: 'resize'; width: number; height: number }
  | { kind: 'opened'; arrival: Arrival }
  | { kind: 'arrived'; arrival: Arrival }
  | { kind: 'found'; hit: Row | undefined; direction: 1 | -1; from: Row }
  | { kind: 'counted'; ordinal: number; total: number }
  | { kind: 'narrowed'; narrowing: NonNullable<Arrangement['narrowing']> }
  | { kind: 'answered'; text: string; results: List | undefined; isCut: boolean; error?: string }
  /** One result for each document that there was, or for the subtree. */
  | { kind: 'transformed'; path?: Path; results: readonly (Value | undefined)[] }
  | { kind: 'edited-externally'; path: Path; text: string }
  | { kind: 'listed'; files: readonly string[] }
  | { kind: 'saved'; id: number; text: string; quits: boolean }
  | { kind: 'said'; text: string; isError?: boolean }
  /** Follows a job's last message. */
  | { kind: 'finished'; job: Job }
