/** All the state of the TUI. `update` makes a new model, and `view` draws one. */
import type { Settings } from '../config/settings.js'
import type { Path } from '../tree/path.js'
import type { List } from '../tree/value.js'
import type { Bookmarks } from './state/bookmarks.js'
import type { Effect, HistoryEntry, Job, Reading, Recovery, Progress } from './effects.js'
import type { Groups } from './state/groups.js'
import type { Jumps } from './state/jumps.js'
import type { FileText } from './state/file-text.js'
import type { Key } from './typing/keys.js'
import { lineOf } from './typing/line.js'
import type { Delta } from '../edit/compare/compare.js'
import type { Pane, PaneName } from './panes/pane.js'
import type { Row } from './panes/row.js'
import type { MarkedValue, MarkedKey } from '../tree/marks.js'
import type { Narrowing } from './panes/arrangement.js'
import type { Needle } from './state/search.js'
import type { Copy } from '../syntax/moves.js'
import type { Prompt, QueryState, Overlay, OverlayOf, Purpose } from './state/open-state.js'
import type { SchemaState } from './schemas/state.js'
import type { Setup } from './setup.js'
import type { SourceInfo, Provenance, Content } from './state/content.js'

/** The document at some point of its history. */
export interface Revision extends Provenance {
  /** Equal for equal content, so that undoing to the saved state is seen. */
  readonly id: number
  readonly pane: Pane
  readonly bookmarks: Bookmarks
  /** Whether an expression turned a document into `null`, as a mistyped key does. Only `:w!` saves that. */
  readonly isNulled: boolean
}

/** What `yy` or `d` took, for `p`. */
export interface Register {
  readonly value: MarkedValue
  readonly key?: MarkedKey
  readonly isDocument: boolean
  /** Where its text is. */
  readonly original?: Omit<Copy, 'key'>
  /** Where it was last pasted. */
  readonly pastedAt?: Path
}

export interface Search {
  readonly needle: Needle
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
  readonly isLoading: boolean
  readonly reading?: Reading
  readonly readsBack?: boolean
  /** Whether the cursor stays on the last row while documents arrive. */
  readonly isFollowing: boolean
  readonly redoStack: readonly Revision[]
  readonly undoStack: readonly Revision[]
  readonly lastId: number
  /** What the file holds now. */
  readonly saved: Content & { readonly id: number }
  /** How the revision with this id differs from that. */
  readonly changes?: { readonly id: number; readonly delta: Delta | undefined }
  readonly schema?: SchemaState
  readonly register?: Register
  /** The pane as `gc` left it. While it is still so, another `gc` takes the first back. */
  readonly toggledPane?: Pane
  readonly showsFileText?: boolean
  readonly fileText?: FileText
  /** When `d` last deleted, if it was the last key. */
  readonly deletedAt?: number
  /** Whether a watched file has been rewritten since it was read. */
  readonly isOutdated: boolean
  /** The recovery file of the open file, and the revision that it became. */
  readonly recovery?: Recovery & { readonly id?: number }
  /** The folder that the picker last listed. */
  readonly folder?: string
  /** The picker as it was when a line of `setup.listing` was opened. */
  readonly leftPicker?: OverlayOf<'picker'>
  /** The keys of a sequence so far, and the count before them. */
  readonly pending: readonly Key[]
  readonly count?: number
  /** The action that takes the next key as its argument. */
  readonly awaiting?: string
  readonly prompt?: Prompt
  readonly query?: QueryState
  readonly groups?: Groups
  readonly overlay?: Overlay
  readonly search?: Search
  readonly history: readonly HistoryEntry[]
  /** The `:` lines of this run, oldest first. */
  readonly commands: readonly string[]
  readonly jumps: Jumps
  /** `--pick`: the nodes that Space marked. */
  readonly picked: readonly Path[]
  /** Text from the external editor that did not parse, kept for another try. */
  readonly draft?: { readonly path: Path; readonly text: string }
  readonly message?: { readonly text: string; readonly isError: boolean }
  readonly running: readonly Job[]
  readonly progress?: Progress
  /** Whether the running save has begun to write. */
  readonly isWriting: boolean
  /** The criteria that a running sort or filter is applying. */
  readonly wanted?: Pick<Narrowing, 'path' | 'criteria'>
  /** For each job that runs unasked, the state for which it last started. It is not started twice for the same. */
  readonly startedFor: Partial<Record<Job, unknown>>
  /** What this update asks of the runtime. Empty between updates. */
  readonly effects: readonly Effect[]
}

export function say(model: Model, text: string): Model {
  return { ...model, message: { text, isError: false } }
}

export function complain(model: Model, text: string): Model {
  return { ...model, message: { text, isError: true } }
}

/** Asks the runtime for an effect. */
export function ask(model: Model, effect: Effect): Model {
  const running = 'job' in effect ? [...model.running.filter((job) => job !== effect.job), effect.job] : model.running
  return { ...model, running, effects: [...model.effects, effect] }
}

export function cancel(model: Model, jobs: readonly Job[] = model.running): Model {
  const stopped = model.running.filter((job) => jobs.includes(job))
  if (stopped.length === 0) return model
  return ask(
    { ...model, running: model.running.filter((job) => !stopped.includes(job)), progress: undefined },
    { kind: 'cancel', jobs: stopped },
  )
}

export function isUnsaved(model: Model): boolean {
  return model.id !== model.saved.id
}

export function contentOf({ pane, dropped, base, copies, indent }: Revision): Content {
  return { documents: pane.top.value as List, dropped, base, copies, indent }
}

/** The pane that keys go to. */
export function activePaneName({ overlay, query, groups }: Model): PaneName {
  if (overlay?.kind === 'decoded') return 'decoded'
  if (groups?.pane && !groups.inside) return 'groups'
  return query?.isInResult && query.result ? 'result' : 'document'
}

/** Undefined if it is not open. */
export function paneNamed({ overlay, query, groups, pane }: Model, name: PaneName): Pane | undefined {
  if (name === 'groups') return groups?.pane
  if (name === 'decoded') return overlay?.kind === 'decoded' ? overlay.pane : undefined
  return name === 'result' ? query?.result?.pane : pane
}

/** The pane of that name must be open. */
export function withPane(model: Model, name: PaneName, pane: Pane): Model {
  const { overlay, query, groups } = model
  if (name === 'groups') return { ...model, groups: { ...groups!, pane } }
  if (name === 'decoded') return { ...model, overlay: { ...(overlay as OverlayOf<'decoded'>), pane } }
  return name === 'result'
    ? { ...model, query: { ...query!, result: { ...query!.result!, pane } } }
    : { ...model, pane }
}

export function activePane(model: Model): Pane {
  return paneNamed(model, activePaneName(model))!
}

export function withActivePane(model: Model, pane: Pane): Model {
  return withPane(model, activePaneName(model), pane)
}

export function isInDocument(model: Model): boolean {
  return activePaneName(model) === 'document'
}

export function prompting(model: Model, purpose: Purpose, label: string, text = ''): Model {
  return { ...model, prompt: { purpose, label, line: lineOf(text) } }
}

/** A document's number among those of the text that it is saved into. */
export function loadedNumber({ dropped }: Pick<Content, 'dropped'>, document: number): number {
  return dropped.reduce((number, gone) => (gone <= number ? number + 1 : number), document)
}

export function sourceOf(model: Model, document: number): SourceInfo | undefined {
  const number = loadedNumber(model, document)
  return (model.base ?? model).sources.findLast(({ first }) => first <= number)
}

/** The source of the document that the cursor is in. */
export function currentSource(model: Model): SourceInfo | undefined {
  return sourceOf(model, model.pane.cursor.lineage()[0]?.position ?? 0)
}

/** What the margin marks: the unsaved changes, or the differences of `lazy-json diff -i`. Undefined until it is known. */
export function markedChanges(model: Model): Delta | undefined {
  if (model.setup.comparison) return model.setup.comparison.changes
  return isUnsaved(model) && model.changes?.id === model.id ? model.changes.delta : undefined
}
