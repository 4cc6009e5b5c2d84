/** What the flags, the config or a calling program decide. */
import type { Keymap } from '../config/settings.js'
import type { Steps } from '../query/pipeline.js'
import type { CustomFunction, QueryOptions, Expression } from '../query/query.js'
import type { ThemePalette } from '../config/themes.js'
import type { Source } from '../sources/source.js'
import type { Path } from '../tree/path.js'
import type { Key } from './typing/keys.js'
import type { Delta } from '../edit/compare/compare.js'
import type { ColumnFlags } from './panes/arrangement.js'

/** The flags that a command line needs to repeat a view: how to read the input, the variables, and how to print. */
export interface FlagWords {
  readonly input: readonly string[]
  readonly variables: readonly string[]
  readonly output: readonly string[]
}

/** A file that the picker offers, or a node in one. */
export interface ListedNode {
  readonly source: Source
  /** It starts with the document's position. */
  readonly path?: Path
}

/** What the picker offers in place of a folder's files: the hits of `grep`, or the files that `--glob` chose. */
export interface Listing {
  readonly noun: 'hit' | 'file'
  /** By the lines that stand for them. */
  readonly nodes: ReadonlyMap<string, ListedNode>
}

/** What stays the same for a whole run. */
export interface Setup {
  readonly appName: string
  readonly keymap: Keymap
  /** Each action's key sequences. */
  readonly bindings: ReadonlyMap<string, readonly (readonly Key[])[]>
  /** Each theme; undefined where there is no colour. */
  readonly palettes: ReadonlyMap<string, ThemePalette | undefined>
  readonly steps: Steps
  /** The line of the first file on which the cursor starts. */
  readonly firstLine?: number
  readonly firstQuery?: Expression
  /** The text of `--where`. */
  readonly where?: Expression
  readonly columns?: ColumnFlags
  readonly flagWords?: FlagWords
  /** Whether what is printed on quitting goes to an output with columns. */
  readonly printsColumns?: boolean
  /** For `lazy-json diff -i`: how the one document differs from another. */
  readonly comparison?: { readonly title: string; readonly changes: Delta | undefined }
  /** Whether the schemas of files are looked for, and whether that may wait for a server. */
  readonly hasSchemas?: boolean
  readonly mayDownloadSchemas?: boolean
  readonly listing?: Listing
  readonly isWatching?: boolean
  readonly functions?: readonly CustomFunction[]
  readonly variables?: QueryOptions['variables']
  readonly isPicking?: boolean
  readonly isReadOnly?: boolean
  /** Whether a caller is handed the edited value, so that quitting loses nothing. */
  readonly keepsEdits?: boolean
  /** False where keys were written beforehand, for rows that start folded: in a snapshot, and with `--press`. */
  readonly opensFirstBatch?: boolean
  readonly hasSearch: boolean
  readonly hasSuggestions: boolean
  readonly headers: readonly [key: string, value: string]
  /** Shown in an empty query. */
  readonly placeholder?: string
  /** In milliseconds, for a token's expiry. */
  readonly now: number
}
