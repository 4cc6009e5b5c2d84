/** The screen's side of checking documents against their schemas. A file that cannot have one starts no worker. */
import { mayHaveSchema, schemaNamer } from '../../../schema/finding/clues.js'
import type { SchemaSettings } from '../../../schema/finding/settings.js'
import { newFaults } from '../../../schema/new-faults.js'
import { Failure } from '../../../support/errors.js'
import type { Pausable } from '../../../support/pausable.js'
import { counted } from '../../../support/words.js'
import { EMPTY_DICT, listOf } from '../../../tree/built.js'
import { identical } from '../../../tree/order.js'
import type { List } from '../../../tree/value.js'
import { contentOf, type Model } from '../../model.js'
import { faultText } from '../../schemas/faults.js'
import {
  compareRows,
  keyOfPath,
  type ListedFault,
  type SchemaEffect,
  type SchemaMessage,
  type Verdict,
} from '../../schemas/state.js'
import type { Content } from '../../state/content.js'
import { pack } from '../queries/packing.js'
import { Thread } from '../queries/thread.js'
import { inSlices, letKeysIn, type JobControl } from '../time-slices.js'
import type { Workspace } from '../workspace.js'
import type { Origin, SchemaOutcome, SchemaTask } from './schema-tasks.js'
import { surroundings } from './surroundings.js'

export interface SchemaContext {
  readonly settings: SchemaSettings
  /** Says something once the TUI has given the screen back. */
  readonly sayAtExit: (text: string) => void
}

/** Documents that are next to each other in one source, and name the same schema or none. */
interface Stretch extends Origin {
  readonly start: number
  end: number
}

const MOST_FAULTS = 2000
/** Of a source's documents, this many are asked which schema they name. Those after them go with the last one asked. */
const MOST_ASKED = 1000
/** Checking a file of this size may take longer than a Tab should wait. */
const LARGE_BYTES = 256 * 1024
/** A save waits this long to learn whether it added faults. */
const SAVE_PATIENCE_MS = 5000

export class SchemaJobs {
  private readonly checker = new Thread(true)
  /** Gives advice while the other is busy with a large file. */
  private readonly adviser = new Thread(true)
  private readonly stopping = new AbortController()
  /** A check goes on when the job that asked for it is dropped, since the next job needs it too. */
  private readonly control: JobControl = { signal: this.stopping.signal }
  private readonly verdicts = new WeakMap<List, Promise<Verdict>>()
  private latest: { verdict: Verdict; stretches: readonly Stretch[] } | undefined

  constructor(
    private readonly context: SchemaContext | undefined,
    private readonly workspace: Workspace,
  ) {}

  stop(): void {
    this.stopping.abort()
    this.checker.stop()
    this.adviser.stop()
  }

  async perform(effect: SchemaEffect, model: Model, control: JobControl): Promise<SchemaMessage | undefined> {
    if (effect.kind === 'consult-schema') return this.consult(effect, model, control)
    const verdict = await Promise.race([this.verdictOn(contentOf(model), model), abortOf(control.signal)])
    return verdict && { kind: 'schema-checked', verdict, direction: effect.direction }
  }

  /** What to add to the news of a save, if the saved documents have faults that the file had not. */
  async noteOnSave(model: Model, quits: boolean): Promise<string | undefined> {
    if (!this.context) return undefined
    const compared = async (): Promise<string | undefined> => {
      const after = await this.verdictOn(contentOf(model), model)
      const before = after.faults.length > 0 ? await this.verdictOn(model.saved, model) : after
      const added = before.isCut ? [] : newFaults(before.faults, after.faults)
      return added[0] && `saved ${counted(added.length, 'new fault')}: ${faultText(added[0], model)}`
    }
    const note = await Promise.race([compared(), abortOf(AbortSignal.timeout(SAVE_PATIENCE_MS))])
    if (note && quits) this.context.sayAtExit(note)
    return note
  }

  private verdictOn(content: Content, model: Model): Promise<Verdict> {
    const { documents } = content
    // What stops a check is told as its remark. Once the file is closed, nobody reads that.
    const failed = (error: unknown): Verdict => {
      if (!(error instanceof Failure || error instanceof RangeError) && !this.stopping.signal.aborted) throw error
      return verdictOf(
        documents,
        [],
        false,
        error instanceof Failure ? { text: error.message, isError: true } : undefined,
      )
    }
    if (!this.verdicts.has(documents)) this.verdicts.set(documents, this.check(content, model).catch(failed))
    return this.verdicts.get(documents)!
  }

  private async check(content: Content, model: Model): Promise<Verdict> {
    const { documents } = content
    await letKeysIn() // The frame comes first.
    const stretches = await inSlices(this.stretchesOf(content, model), this.control)
    const { latest } = this
    const faults: ListedFault[] = []
    let [hasSchema, note] = [false, undefined as string | undefined]
    for (const { start, end, ...origin } of stretches) {
      const found = await this.ask(this.checker, origin, this.control)
      note = found.note
      if (!found.hasSchema) continue
      hasSchema = true
      const isAlike = (old: Stretch): boolean =>
        old.start === start && old.named === origin.named && old.home.fileName === origin.home.fileName
      const known = latest && !latest.verdict.isCut ? latest.stretches.find(isAlike) : undefined
      const changed = await inSlices(
        this.changedAmong(content, start, end, known && latest!.verdict.documents, known?.end),
        this.control,
      )
      const isKept = (position: number): boolean => position >= start && position < end && !changed.has(position)
      faults.push(...(known ? latest!.verdict.faults.filter(({ positions }) => isKept(positions[0]!)) : []))
      const positions = [...changed].filter(([, isJudged]) => isJudged).map(([position]) => position)
      const sent =
        positions.length === documents.size
          ? documents
          : listOf(positions.map((position) => documents.markedAt(position)))
      const packed = await inSlices(pack(sent), this.control)
      const judged = await this.ask(
        this.checker,
        { ...origin, documents: packed, mostFaults: MOST_FAULTS + 1 },
        this.control,
      )
      note = judged.note
      for (const { path, positions: inner, ...words } of judged.faults!) {
        const position = positions[inner[0]!]!
        faults.push({ ...words, path: path.with(0, position), positions: inner.with(0, position) })
      }
    }
    const verdict = verdictOf(
      documents,
      faults,
      hasSchema,
      note === undefined ? undefined : { text: note, isError: false },
    )
    this.latest = { verdict, stretches }
    return verdict
  }

  /** The positions of the documents that differ from the old ones before `oldEnd`, each with whether it is to be judged. */
  private *changedAmong(
    content: Content,
    start: number,
    end: number,
    old: List | undefined,
    oldEnd = 0,
  ): Pausable<Map<number, boolean>> {
    const changed = new Map<number, boolean>()
    for (let position = start; position < end; position++) {
      const document = content.documents.at(position)!
      if (position >= oldEnd || !identical(old!.at(position), document))
        changed.set(position, document !== null || this.workspace.blankAmong(content, [position]).length === 0)
      if (position % 256 === 0) yield
    }
    return changed
  }

  /** Only the stretches that may have a schema. */
  private *stretchesOf(content: Content, model: Model): Pausable<Stretch[]> {
    const { context, workspace } = this
    const { documents, dropped } = content
    if (!context || (workspace.options.slurp && context.settings.given === undefined)) return []
    const sources = (content.base ?? model).sources.slice(0, workspace.options.slurp ? 1 : undefined)
    const startOf = (at: number): number => {
      const first = sources[at]?.first
      return first === undefined ? documents.size : first - dropped.filter((number) => number < first).length
    }
    const stretches: Stretch[] = []
    for (const [at, { format }] of sources.entries()) {
      const { fileName, isRemote } = workspace.sources[at] ?? {}
      const [home, nameIn, own] = [{ fileName, isRemote }, schemaNamer(), [] as Stretch[]]
      const [start, end] = [startOf(at), Math.min(documents.size, startOf(at + 1))]
      for (let position = start; position < Math.min(Math.max(end, start + 1), start + MOST_ASKED); position++) {
        const named = nameIn(documents.at(position) ?? null, format)
        if (own.length > 0 && own.at(-1)!.named === named) continue
        if (own.length > 0) own.at(-1)!.end = position
        own.push({ home, named, format: format.name, start: position, end })
        yield
      }
      stretches.push(...own.filter(({ named }) => named !== undefined || mayHaveSchema(context.settings, home)))
    }
    return stretches
  }

  private async consult(
    { path, asker }: Extract<SchemaEffect, { kind: 'consult-schema' }>,
    model: Model,
    control: JobControl,
  ): Promise<SchemaMessage | undefined> {
    const content = contentOf(model)
    const [position = 0, ...inside] = path as [number?, ...typeof path]
    const stretches = await inSlices(this.stretchesOf(content, model), control)
    const stretch = stretches.find(({ start, end }) => position >= start && position < Math.max(end, start + 1))
    if (!stretch) return undefined
    const near = surroundings(
      position < content.documents.size ? content.documents.markedAt(position) : EMPTY_DICT,
      inside,
    )
    const documents = await inSlices(pack(listOf([near.value])), control)
    const thread = this.workspace.largestBytes > LARGE_BYTES ? this.adviser : this.checker
    try {
      // Abandoning a request would end the worker, with the schema that it has read.
      const { advice } = await this.ask(thread, { ...stretch, documents, path: near.path }, this.control)
      return advice && { kind: 'schema-consulted', advice, path, asker }
    } catch (error) {
      if (error instanceof Failure || this.stopping.signal.aborted) return undefined // The check has told of it.
      throw error
    }
  }

  private async ask(
    thread: Thread,
    task: Omit<SchemaTask, 'settings'>,
    { signal }: JobControl,
  ): Promise<SchemaOutcome> {
    return (await thread.ask(() => ({ schemaTask: { ...task, settings: this.context!.settings } }), signal)).schema!
  }
}

function abortOf(signal: AbortSignal): Promise<undefined> {
  return new Promise((resolve) => signal.addEventListener('abort', () => resolve(undefined), { once: true }))
}

function verdictOf(documents: List, found: ListedFault[], hasSchema: boolean, remark: Verdict['remark']): Verdict {
  const faults = found.sort((a, b) => compareRows(a.positions, b.positions)).slice(0, MOST_FAULTS)
  const byPath = new Map<string, ListedFault[]>()
  for (const fault of faults) {
    for (let length = fault.path.length; length > 0; length--) {
      const key = keyOfPath(fault.path.slice(0, length))
      if (byPath.has(key)) break
      byPath.set(key, [])
    }
    byPath.get(keyOfPath(fault.path))!.push(fault)
  }
  return { documents, hasSchema, faults, isCut: found.length > MOST_FAULTS, byPath, remark }
}
