/** All the state of the TUI. `update` makes a new model, and `view` draws one. */
import type { Keymap, Settings } from '../config/settings.js'
import type { Comments } from '../loaders/comments.js'
import type { Remarks } from '../loaders/format.js'
import type { Completion } from '../query/completion.js'
import type { Steps } from '../query/pipeline.js'
import type { CustomFunction, Language } from '../query/query.js'
import type { Indent } from '../render/options.js'
import type { Palette } from '../render/palette.js'
import type { Path } from '../tree/path.js'
import type { List } from '../tree/value.js'
import type { Bookmarks } from './bookmarks.js'
import type { Effect, Expression, Job, SourceInfo } from './effects.js'
import type { Key } from './keys.js'
import type { Line } from './line.js'
import type { Pane } from './panes/pane.js'
import type { Row } from './panes/row.js'

/** What stays the same for a whole run. */
export interface Setup {
  readonly appName: string
  readonly keymap: Keymap
  /** Each action's key sequences. */
  readonly bindings: ReadonlyMap<string, readonly (readonly Key[])[]>
  /** Each theme; undefined where there is no colour. */
  readonly palettes: ReadonlyMap<string, Palette | undefined>
  readonly steps: Steps
  readonly firstQuery?: Expression
  readonly functions?: readonly CustomFunction[]
  readonly isPicking?: boolean
  readonly isReadOnly?: boolean
  /** Whether a caller is handed the edited value, so that quitting loses nothing. */
  readonly keepsEdits?: boolean
  readonly hasSearch: boolean
  readonly hasSuggestions: boolean
  readonly headers: readonly [key: string, value: string]
  /** Shown in an empty query. */
  readonly placeholder?: string
  /** In milliseconds, for a token's expiry. */
  readonly now: number
}

/** What a save writes. */
export interface Content {
  readonly documents: List
  /** The loaded documents that were deleted, by their numbers, in order. */
  readonly dropped: readonly number[]
  /** Set by `:format`. */
  readonly indent?: Indent
}

/** The document at some point of its history. */
export interface Revision {
  /** Equal for equal content, so that undoing to the saved state is seen. */
  readonly id: number
  readonly pane: Pane
  readonly bookmarks: Bookmarks
  readonly dropped: readonly number[]
  readonly indent?: Indent
}

/** Tab goes through these; `line` is the line as it was typed. */
export interface Cycle {
  readonly line: Line
  readonly choices: readonly Completion[]
  readonly at: number
}

export type Purpose =
  | { readonly kind: 'command' }
  | { readonly kind: 'search'; readonly startPane: Pane; readonly direction: 1 | -1 }
  | { readonly kind: 'filter'; readonly startPane: Pane; readonly container: Path }
  | { readonly kind: 'edit' | 'add-key' | 'add-item'; readonly path: Path; readonly example?: string }
  | { readonly kind: 'rename'; readonly path: Path; readonly isColumn: boolean }

/** While history is recalled: how far back, and the line that was being typed. */
export interface Recall {
  readonly entriesBack: number
  readonly draft: string
}

export interface Prompt {
  readonly purpose: Purpose
  readonly label: string
  readonly line: Line
  readonly cycle?: Cycle
  readonly recall?: Recall
}

export interface QueryState {
  readonly language: Language
  readonly line: Line
  /** Whether keys go to the result rather than to the line. */
  readonly isInResult: boolean
  /** The last good result, and the expression that gave it. */
  readonly result?: { readonly pane: Pane; readonly text: string; readonly isCut: boolean }
  readonly error?: string
  readonly cycle?: Cycle
  readonly recall?: Recall
}

export type Overlay =
  | { readonly kind: 'help'; readonly scroll: number }
  | { readonly kind: 'text'; readonly title: string; readonly text: string; readonly scroll: number }
  | { readonly kind: 'decoded'; readonly title: string; readonly pane: Pane; readonly remarks?: Remarks }
  | { readonly kind: 'settings'; readonly at: number }
  | { readonly kind: 'picker'; readonly files: readonly string[]; readonly line: Line; readonly at: number }

export interface Search {
  readonly text: string
  /** The match that was last gone to; which one it is, from 1; and how many there are. */
  readonly hit?: Row
  readonly ordinal?: number
  readonly total?: number
}

export interface Model extends Revision {
  readonly setup: Setup
  readonly settings: Settings
  readonly width: number
  readonly height: number
  readonly sources: readonly SourceInfo[]
  /** Every document as it was loaded. */
  readonly loaded: List
  readonly comments?: Comments
  readonly isLoading: boolean
  /** Whether the cursor stays on the last row while documents arrive. */
  readonly isFollowing: boolean
  readonly redoStack: readonly Revision[]
  readonly undoStack: readonly Revision[]
  readonly lastId: number
  readonly savedId: number
  /** The keys of a sequence so far, and the count before them. */
  readonly pending: readonly Key[]
  readonly count?: number
  /** The action that takes the next key as its argument. */
  readonly awaiting?: string
  readonly prompt?: Prompt
  readonly query?: QueryState
  readonly overlay?: Overlay
  readonly search?: Search
  readonly history: readonly Expression[]
  /** The `:` lines of this run, oldest first. */
  readonly commands: readonly string[]
  readonly jumps: { readonly back: readonly Path[]; readonly forward: readonly Path[] }
  /** `--pick`: the nodes that Space marked. */
  readonly picked: readonly Path[]
  /** Text from the external editor that did not parse, kept for another try. */
  readonly draft?: { readonly path: Path; readonly text: string }
  readonly message?: { readonly text: string; readonly isError: boolean }
  readonly running: readonly Job[]
  /** What this update asks of the runtime. Empty between updates. */
  readonly effects: readonly Effect[]
}

export function say(model: Model, text: string): Model {
  return { ...model, message: { text, isError: false } }
}

export function complain(model: Model, text: string): Model {
  return { ...model, message: { text, isError: true } }
}

export function ask(model: Model, effect: Effect): Model {
  const running = 'job' in effect ? [...model.running.filter((job) => job !== effect.job), effect.job] : model.running
  return { ...model, running, effects: [...model.effects, effect] }
}

export function cancel(model: Model, jobs: readonly Job[] = model.running): Model {
  const stopped = model.running.filter((job) => jobs.includes(job))
  if (stopped.length === 0) return model
  return ask(
    { ...model, running: model.running.filter((job) => !stopped.includes(job)) },
    { kind: 'cancel', jobs: stopped },
  )
}

export function isUnsaved(model: Model): boolean {
  return model.id !== model.savedId
}

export function contentOf({ pane, dropped, indent }: Revision): Content {
  return { documents: pane.top.value as List, dropped, indent }
}

/** The pane that keys go to. */
export function activePane({ overlay, query, pane }: Model): Pane {
  if (overlay?.kind === 'decoded') return overlay.pane
  return query?.isInResult && query.result ? query.result.pane : pane
}

export function withActivePane(model: Model, pane: Pane): Model {
  const { overlay, query } = model
  if (overlay?.kind === 'decoded') return { ...model, overlay: { ...overlay, pane } }
  return query?.isInResult && query.result
    ? { ...model, query: { ...query, result: { ...query.result, pane } } }
    : { ...model, pane }
}

export function isInDocument(model: Model): boolean {
  return activePane(model) === model.pane
}

/** A document's number among those that were loaded. */
export function loadedNumber({ dropped }: Pick<Content, 'dropped'>, document: number): number {
  return dropped.reduce((number, gone) => (gone <= number ? number + 1 : number), document)
}

/** The source of the document that the cursor is in. */
export function currentSource(model: Model): SourceInfo | undefined {
  const number = loadedNumber(model, model.pane.cursor.lineage()[0]?.position ?? 0)
  return model.sources.findLast(({ first }) => first <= number)
}
