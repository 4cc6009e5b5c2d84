/** What each effect does to the world. */
import { saveSettings } from '../../config/save.js'
import { SETTINGS, type Settings } from '../../config/settings.js'
import { compileQuery } from '../../query/compile.js'
import type { QueryOptions } from '../../query/query.js'
import { indentText } from '../../render/options.js'
import { editedDocuments } from '../../run/edit-file.js'
import { fileSource, type Source } from '../../sources/source.js'
import { InputError, OutputError, RunError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import { jsonText } from '../../tree/json/writer.js'
import { valueAtPath } from '../../tree/path.js'
import type { List } from '../../tree/value.js'
import type { Effect, Expression, Message } from '../effects.js'
import { contentOf, type Model } from '../model.js'
import { DIALOG_SETTINGS } from '../modes/dialogs.js'
import { documentsOf } from '../panes/pane.js'
import type { Question } from './answer.js'
import { copy } from './clipboard.js'
import { editInEditor } from './editor.js'
import { remember } from './history.js'
import type { QueryRunner } from './query-runner.js'
import { Saver } from './saving.js'
import { count, filter, find, listFiles, sort, type Scan } from './scans.js'
import type { Screen } from './screen.js'
import { inSlices, letKeysIn } from './time-slices.js'
import { Workspace, type WorkspaceOptions } from './workspace.js'

const MAX_LIVE_RESULTS = 10_000
const LONGEST_ECHO = 200

export interface JobContext {
  readonly load: WorkspaceOptions
  readonly query: QueryOptions
  readonly where?: Expression
  /** Without it the settings dialog cannot save, and no history is kept. */
  readonly configPath?: string
  /** The settings as the dialog found them. Only those that differ are written. */
  readonly settings: Settings
}

type EffectOf<Kind extends Effect['kind']> = Extract<Effect, { kind: Kind }>
export type Performed = Exclude<Effect, { kind: 'cancel' | 'quit' }>

export class Jobs {
  workspace: Workspace
  saver: Saver
  private savedSettings: Settings
  private runner: QueryRunner | undefined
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
    this.workspace = workspace
    this.saver = new Saver(workspace, this.notebook)
    this.savedSettings = context.settings
  }

  stop(): void {
    this.runner?.stop()
    this.workspace.close()
  }

  /** Resolves with the effect's last message. Throws a `Failure` for the user, or the signal's reason. */
  async perform(effect: Performed, model: Model, signal: AbortSignal): Promise<Message | undefined> {
    const scan = (work: Scan): Promise<Message> => inSlices(work, signal, (message) => message && this.deliver(message))
    switch (effect.kind) {
      case 'find':
        return scan(find(effect, model.settings.pathStyle))
      case 'count':
        return scan(count(effect, model.settings.pathStyle))
      case 'filter':
        return scan(filter(effect))
      case 'sort':
        return scan(sort(effect))
      case 'list-files':
        return scan(listFiles(effect))
      case 'query': {
        const question = this.question(model, effect.expression, MAX_LIVE_RESULTS)
        return {
          kind: 'answered',
          text: effect.expression.text,
          ...(await (await this.queries()).run(question, documentsOf(model.pane), signal)),
        }
      }
      case 'transform':
        return this.transform(effect, model, signal)
      case 'export':
        return this.export(effect, model, signal)
      case 'open':
        return this.open(effect.file === undefined ? this.workspace.sources : [fileSource(effect.file)], signal)
      case 'save':
        return this.save(effect, model)
      case 'copy': {
        const { content, what, indent } = effect
        const style = { indent: indent === undefined ? undefined : indentText(indent) }
        const text = typeof content === 'string' ? content : content.map((value) => jsonText(value, style)).join('\n')
        return { kind: 'said', text: await copy(text, what.slice(0, LONGEST_ECHO), this.screen) }
      }
      case 'edit-external':
        return { kind: 'edited-externally', path: effect.path, text: editInEditor(effect.text, this.screen) }
      case 'save-settings':
        return this.saveSettings(effect.settings)
      case 'remember':
        return void (this.context.configPath !== undefined && remember(effect.expression))
      case 'suspend':
        return void this.screen.suspend()
    }
  }

  private async queries(): Promise<QueryRunner> {
    const { QueryRunner } = await import('./query-runner.js')
    return (this.runner ??= new QueryRunner(this.context.query))
  }

  private question({ setup, sources }: Model, expression: Expression, maxResults: number): Question {
    const { select, search, sort: order, pathStyle, limit, offset, tail } = setup.steps
    // With no expression on the command line, --select and --search only moved the cursor.
    const narrowing = setup.firstQuery ? { select, search, limit, offset, tail } : {}
    return {
      expression,
      where: this.context.where,
      steps: { ...narrowing, sort: order, pathStyle },
      maxResults,
      sources: sources.map(({ format: _, ...plain }) => plain),
      isStream: !this.context.load.slurp && (sources.length > 1 || sources[0]?.format.isStream),
    }
  }

  /**
   * The worker shows that the expression ends. It then runs again here, since only on this thread do its results share
   * their untouched nodes with the document, which is what keeps a save lossless.
   */
  private async transform(
    { expression, path }: EffectOf<'transform'>,
    model: Model,
    signal: AbortSignal,
  ): Promise<Message> {
    const query = compileQuery(expression.text, { ...this.context.query, language: expression.language })
    const documents: List = path ? listOf([valueAtPath(documentsOf(model.pane), path)!]) : documentsOf(model.pane)
    const question = { expression, steps: {}, maxResults: documents.size, sources: [] }
    const { error } = await (await this.queries()).run(question, documents, signal, false)
    if (error !== undefined) throw new RunError(error)
    const results = editedDocuments(documents.items(), { steps: { expression: query }, force: true })
    return { kind: 'transformed', path, results }
  }

  private async export({ from, file, force }: EffectOf<'export'>, model: Model, signal: AbortSignal): Promise<Message> {
    const answer =
      'text' in from
        ? await (await this.queries()).run(this.question(model, from, Infinity), documentsOf(model.pane), signal)
        : undefined
    if (answer?.error !== undefined) throw new RunError(answer.error)
    this.saver.export(model, 'text' in from ? answer!.results!.items() : from, file, force)
    return { kind: 'said', text: this.withNotes(`exported to ${file}`) }
  }

  private async open(sources: readonly Source[], signal: AbortSignal): Promise<Message> {
    if (sources.length === 0 || sources.some(({ path, isRemote }) => path === undefined && !isRemote))
      throw new InputError('only a file or an address can be read again')
    const workspace = new Workspace(sources, this.context.load, this.notebook)
    await workspace.readFirst(true)
    signal.throwIfAborted()
    this.workspace = workspace
    this.saver = new Saver(workspace, this.notebook)
    this.deliver({ kind: 'opened', arrival: workspace.takeArrival() })
    return { kind: 'said', text: this.withNotes(`read ${sources.map(({ name }) => name).join(', ')}`) }
  }

  private async save({ file, force, quits }: EffectOf<'save'>, model: Model): Promise<Message> {
    await letKeysIn() // The frame says "saving…" first.
    const { name, isSaved } = this.saver.save(model, contentOf(model), file, force)
    const text = this.withNotes(name === undefined ? 'no change, so nothing was written' : `wrote ${name}`)
    return { kind: 'saved', id: isSaved ? model.id : model.savedId, text, quits }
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
