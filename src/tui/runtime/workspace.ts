/** The sources behind the TUI: loading them, and turning the edited documents back into their text. */
import { align, singly } from '../../edit/align.js'
import { stampOf, type Stamp } from '../../edit/write.js'
import { Comments } from '../../loaders/comments.js'
import { editText } from '../../loaders/edit-text.js'
import { isReadOnly } from '../../loaders/format.js'
import { Input } from '../../loaders/input.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { Document, LoadedFile, LoadOptions } from '../../loaders/loader.js'
import { withIndent } from '../../loaders/reindent.js'
import type { EditStyle, Results } from '../../loaders/splicer.js'
import type { Source } from '../../sources/source.js'
import { OutputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import { List, type Value } from '../../tree/value.js'
import type { Arrival } from '../effects.js'
import type { Content } from '../model.js'

export interface OpenSource {
  readonly input: Input
  readonly documents: Document[]
  /** Set once it has been read to its end. Every save is a diff against this, so undoing past a save is exact. */
  file?: LoadedFile
  stamp?: Stamp
  /** What was last saved to it. */
  written?: Buffer
}

export interface WorkspaceOptions extends LoadOptions {
  /** Show all documents as one list. */
  readonly slurp?: boolean
}

export class Workspace {
  readonly opened: OpenSource[] = []
  private readonly comments = new Comments()
  private fresh: Value[] = []
  private slurped: List | undefined
  private isClosed = false

  constructor(
    readonly sources: readonly Source[],
    private readonly options: WorkspaceOptions,
    private readonly reporter: Reporter,
  ) {}

  get isLoading(): boolean {
    return !this.isClosed && (this.opened.length < this.sources.length || this.opened.some(({ file }) => !file))
  }

  /** Reads every file whole; of a pipe, only as far as its first documents. */
  async readFirst(waitsForPipes: boolean): Promise<void> {
    const isEnough = (): boolean => {
      const source = this.opened.at(-1)?.input.source
      return (
        !waitsForPipes &&
        !this.options.slurp &&
        this.fresh.length > 0 &&
        source?.path === undefined &&
        !source?.isRemote
      )
    }
    while (this.isLoading && !isEnough()) await this.readMore()
  }

  async readMore(): Promise<void> {
    let current = this.opened.at(-1)
    try {
      if (!current || current.file) {
        const source = this.sources[this.opened.length]!
        const stamp = source.path === undefined ? undefined : stampOf(source.path)
        const input = new Input(
          source,
          { ...this.options, keepsText: true, keepsSyntax: true, staysAwake: true },
          this.reporter,
        )
        this.opened.push((current = { input, documents: [], stamp }))
      }
      const batch = await current.input.next()
      if (!batch) current.file = current.input.file(current.documents)
      for (const document of batch ?? []) {
        current.documents.push(document)
        this.fresh.push(document.value)
        this.comments.add(document, current.input.context!.format)
      }
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** What has been read since the last call. */
  takeArrival(): Arrival {
    const documents = this.options.slurp ? [(this.slurped = listOf(this.fresh))] : this.fresh
    this.fresh = []
    let count = 0
    const sources = this.opened.map(({ input: { source, context }, documents: own }) => {
      const first = count
      count += own.length
      return { name: source.name, format: context?.format ?? JSON_FORMAT, isFile: source.path !== undefined, first }
    })
    return { documents, sources, comments: this.comments, isLoading: this.isLoading }
  }

  close(): void {
    this.isClosed = true
    this.opened.at(-1)?.input.close()
  }

  /** The new value of each document of each source. */
  resultsOf({ documents, dropped }: Content): Results[] {
    const gone = new Set(dropped)
    const total = this.opened.reduce((sum, opened) => sum + opened.documents.length, 0)
    let next = 0
    const all = this.slurped
      ? this.unslurped(documents.at(0))
      : Array.from({ length: total }, (_, number) => (gone.has(number) ? undefined : documents.at(next++)))
    return this.opened.map((opened) => all.splice(0, opened.documents.length))
  }

  /** A source's own text with the edits spliced in; undefined if it has not been read to its end. */
  textOf(at: number, content: Content, style: EditStyle, reporter: Reporter): Buffer | undefined {
    const { file } = this.opened[at]!
    if (!file || isReadOnly(file.context.format.editing)) return file?.text
    const { text } = editText(file, this.resultsOf(content)[at]!, style, reporter)
    return content.indent === undefined ? text : withIndent(text, file.context, content.indent)
  }

  private unslurped(list: Value | undefined): (Value | undefined)[] {
    const before = this.slurped!
    const refusal = new OutputError('with --slurp, documents can be changed or deleted, but not added or moved')
    if (!(list instanceof List)) throw refusal
    if (list.size === before.size) return [...list.items()]
    const results = new Array<Value | undefined>(before.size).fill(undefined)
    singly(align(before, list)).reduce((last, { from }, to) => {
      if (from <= last) throw refusal
      results[from] = list.at(to)
      return from
    }, -1)
    return results
  }
}
