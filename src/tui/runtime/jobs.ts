/** What each effect does to the world. */
import { existsSync, statSync } from 'node:fs'
import { saveSettings } from '../../config/save.js'
import { SETTINGS, type Settings } from '../../config/settings.js'
import { changesBetween } from '../../edit/compare/compare.js'
import type { QueryOptions } from '../../query/query.js'
import { indentText } from '../../printing/options.js'
import { archivedSource } from '../../sources/packed/archived-source.js'
import { expandPath } from '../../sources/resolve.js'
import { fileSource } from '../../sources/source.js'
import { InputError, OutputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { jsonText } from '../../tree/json/writer.js'
import { insideString } from '../decoding/decoded-view.js'
import { COMMENT_COMPARISON } from '../comments/changed-comments.js'
import { DIALOG_SETTINGS } from '../dialog-settings.js'
import type { Effect, EffectOf, Message } from '../effects.js'
import { countLinesTo } from '../file-text/cursor-line.js'
import { contentOf, type Model } from '../model.js'
import { commandLineOf } from './command-line/view-line.js'
import { findLine, makeFileText, toggle } from './files/text-jobs.js'
import { copy } from './terminal/clipboard.js'
import { editExternally } from './files/external-edit.js'
import { fileCompletions, isFolder, listFiles } from './files/file-names.js'
import { remember } from './files/history.js'
import { editCells } from './rows/editing-cells.js'
import { countMatches, narrow } from './rows/narrowing.js'
import { QueryJobs } from './queries/query-jobs.js'
import { QueryRunner } from './queries/query-runner.js'
import { readBack } from './files/read-back.js'
import { deleteRecovery, findRecovery, readRecovery } from './files/recovery.js'
import { exportOutput, Saver } from './files/saving.js'
import { SchemaJobs, type SchemaContext } from './schemas/schema-jobs.js'
import type { Screen } from './terminal/screen.js'
import { count, find } from './rows/searching.js'
import { inSlices, letKeysIn, type JobControl } from './time-slices.js'
import { transform } from './queries/transforming.js'
import { Watcher } from './files/watcher.js'
import { Workspace, type WorkspaceOptions } from './workspace.js'
import { placeDocument } from './documents.js'

/** A message repeats this much of what was copied. */
const LONGEST_ECHO = 200
/** A command line is worth more room, since it can be read off the screen where there is no clipboard. */
const LONGEST_LINE_ECHO = 1000

export interface JobContext {
  readonly load: WorkspaceOptions
  readonly query: QueryOptions
  /** Without it no file has a schema. */
  readonly schemas?: SchemaContext
  /** Without it the settings dialog cannot save, and no history is kept. */
  readonly configPath?: string
  /** The settings as the dialog found them. Only those that differ are written. */
  readonly settings: Settings
  /** Whether a large file may be shown before all of it has been read. */
  readonly opensEarly?: boolean
  /** Filled with what the first loader says once the TUI is open. */
  readonly lateNotes?: string[]
}

/** The effects that are not the loop's own affair. */
export type Performed = Exclude<Effect, { kind: 'cancel' | 'quit' }>

export class Jobs {
  workspace!: Workspace
  saver!: Saver
  watcher!: Watcher
  private schemas!: SchemaJobs
  private savedSettings: Settings
  private readonly runner: QueryRunner
  private readonly queries: QueryJobs
  /** What the editor and the loaders had to say during the current job. */
  private notes: string[] = []
  private readonly notebook: Reporter = {
    note: (text) => this.notes.push(text),
    warn: (text) => this.notes.push(text),
    progress() {},
  }

  constructor(
    private readonly context: JobContext,
    workspace: Workspace,
    private readonly screen: Screen,
    private readonly deliver: (message: Message) => void,
  ) {
    this.use(workspace)
    this.savedSettings = context.settings
    this.runner = new QueryRunner(context.query)
    this.queries = new QueryJobs(this.runner, () => this.workspace)
  }

  stop(): void {
    this.runner.stop()
    this.schemas.stop()
    this.workspace.close()
  }

  /** The first thing that a loader has said since the first frame. */
  takeLateNote(): string | undefined {
    return [...this.notes.splice(0), ...(this.context.lateNotes?.splice(0) ?? [])][0]
  }

  /** Resolves with the effect's last message. Throws a `Failure` for the user, or the signal's reason. */
  async perform(effect: Performed, model: Model, control: JobControl): Promise<Message | undefined> {
    switch (effect.kind) {
      case 'find':
        return inSlices(find(effect, model), control)
      case 'count':
        return inSlices(count(effect, model), control)
      case 'narrow':
        return narrow(effect, this.runner, control)
      case 'count-matches':
        return countMatches(effect, this.runner, control)
      case 'edit-cells':
        return editCells(effect, insideString(model), this.runner, control)
      case 'measure':
        return this.queries.measure(effect, control)
      case 'query':
        return this.queries.query(effect, model, control)
      case 'transform':
        return transform(effect, insideString(model), this.workspace, this.runner, control)
      case 'export':
        return this.export(effect, model, control)
      case 'print-results': {
        const wanted = { asColumns: model.setup.printsColumns === true, fillsGaps: true }
        const { values, table } = await this.queries.exported(effect.from, model, control, wanted)
        return { kind: 'results-ready', results: values, table }
      }
      case 'copy-command': {
        const { line, caution } = await inSlices(commandLineOf(model, this.context.query), control)
        const echo = line.length > LONGEST_LINE_ECHO ? `${line.slice(0, LONGEST_LINE_ECHO)}…` : line
        return { kind: 'said', text: await copy(line, caution ? `(${caution}) ${echo}` : echo, this.screen) }
      }
      case 'group':
        return this.queries.group(effect, model, control)
      case 'list-files':
        return inSlices(listFiles(effect, this.deliver), control)
      case 'complete-file':
        return { kind: 'completed', choices: fileCompletions(effect), direction: effect.direction }
      case 'open':
        return this.open(effect, control)
      case 'recover':
        return readRecovery(this.workspace, model, effect)
      case 'place-document':
        return placeDocument(effect, model, this.workspace)
      case 'toggle-comment':
        return toggle(effect, model, this.workspace, control)
      case 'find-line':
        return findLine(effect, model, this.workspace, control)
      case 'count-lines':
        return inSlices(countLinesTo(effect), control)
      case 'make-text':
        return makeFileText(model, this.workspace, control)
      case 'delete-recovery':
        return void deleteRecovery(effect.file)
      case 'save':
        return this.save(effect, model, control)
      case 'diff':
        return { kind: 'diffed', text: await this.saver.diff(model, control).finally(() => (this.notes = [])) }
      case 'compare':
        return {
          kind: 'compared',
          changes: await inSlices(changesBetween(effect.before, effect.after, COMMENT_COMPARISON), control),
        }
      case 'check-schema':
      case 'consult-schema':
        return this.schemas.perform(effect, model, control)
      case 'read-back':
        return readBack(model, this.workspace, control)
      case 'copy': {
        const { content, what, indent } = effect
        const style = { indent: indent === undefined ? undefined : indentText(indent) }
        const text = typeof content === 'string' ? content : content.map((value) => jsonText(value, style)).join('\n')
        return { kind: 'said', text: await copy(text, what.slice(0, LONGEST_ECHO), this.screen) }
      }
      case 'edit-external':
        return editExternally(effect, insideString(model), this.workspace, this.screen)
      case 'save-settings':
        return this.saveSettings(effect.settings)
      case 'remember':
        return void (this.context.configPath !== undefined && remember(effect.entry))
      case 'suspend':
        return void this.screen.suspend()
    }
  }

  private use(workspace: Workspace): void {
    this.workspace = workspace
    this.saver = new Saver(workspace, this.notebook)
    this.watcher = new Watcher(workspace)
    this.schemas?.stop()
    this.schemas = new SchemaJobs(this.context.schemas, workspace)
  }

  private async export(effect: EffectOf<'export'>, model: Model, control: JobControl): Promise<Message> {
    const { format } = exportOutput(effect.file)
    const wanted = { asColumns: !format || format.isTable === true, fillsGaps: false }
    const { values, note, table } = await this.queries.exported(effect.from, model, control, wanted)
    await this.saver.export(effect, model, values, control, table)
    return { kind: 'said', text: this.withNotes(`exported to ${effect.file}${note ? `: ${note}` : ''}`) }
  }

  private async open(
    { listed, file, visit, sheet }: EffectOf<'open'>,
    { signal }: JobControl,
  ): Promise<Message | undefined> {
    const path = file === undefined || existsSync(file) ? file : expandPath(file)
    if (path !== undefined && isFolder(path)) return { kind: 'chose-folder', folder: path }
    const missing = visit?.files.find((name) => !statSync(name, { throwIfNoEntry: false })?.isFile())
    if (missing !== undefined) throw new InputError(`there is no file ${missing}`)
    const paths = visit?.files ?? (path === undefined ? undefined : [path])
    const chosen = listed ? [listed.source] : paths?.map((name) => archivedSource(name) ?? fileSource(name))
    const sources = chosen ?? this.workspace.sourcesAgain()
    const load = { ...this.context.load, sheet: chosen ? undefined : (sheet ?? this.workspace.options.sheet) }
    const workspace = new Workspace(sources, load, this.notebook)
    await workspace.readFirst(path !== undefined && this.context.opensEarly ? 'start' : 'all')
    signal.throwIfAborted()
    this.workspace.close()
    this.use(workspace)
    const recovery = chosen && findRecovery(workspace)
    this.deliver({
      kind: 'opened',
      arrival: workspace.takeArrival(),
      isReload: !chosen && !sheet,
      startAt: listed?.path,
      recovery,
      visit,
    })
    if (visit && this.notes.length === 0) return undefined
    const text = this.withNotes(`read ${sources.map(({ name }) => name).join(', ')}`)
    return recovery || listed?.path ? undefined : { kind: 'said', text }
  }

  private async save(effect: EffectOf<'save'>, model: Model, control: JobControl): Promise<Message> {
    await letKeysIn() // The frame says "saving…" first.
    const { name, isSaved } = await this.saver.save(effect, model, control, () => {
      control.signal.throwIfAborted()
      this.deliver({ kind: 'writing' })
    })
    const faults = name === undefined ? undefined : await this.schemas.noteOnSave(model, effect.quits)
    if (faults) this.notes.push(faults)
    const text = this.withNotes(name === undefined ? 'no change, so nothing was written' : `wrote ${name}`)
    return {
      kind: 'saved',
      saved: isSaved ? { ...contentOf(model), id: model.id } : undefined,
      text,
      quits: effect.quits,
    }
  }

  private saveSettings(settings: Settings): Message {
    const { configPath } = this.context
    if (configPath === undefined) throw new OutputError('there is no config file to save to')
    const changed = DIALOG_SETTINGS.filter(({ name }) => settings[name] !== this.savedSettings[name])
    if (changed.length > 0)
      saveSettings(
        configPath,
        changed.map(({ name }) => [SETTINGS[name].path.split('.'), settings[name]]),
      )
    this.savedSettings = settings
    return { kind: 'said', text: changed.length > 0 ? `saved to ${configPath}` : 'no setting has changed' }
  }

  private withNotes(text: string): string {
    return [text, ...this.notes.splice(0)].join('; ')
  }
}
