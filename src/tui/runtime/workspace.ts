/** The sources behind the TUI: loading them, and turning the edited documents back into their text. */
import { align } from '../../edit/align.js'
import { stampOf, type Stamp } from '../../edit/write.js'
import { editingOf } from '../../loaders/format.js'
import { Input } from '../../loaders/input.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { Document, LoadedFile, LoadOptions } from '../../loaders/loader.js'
import type { EditStyle, MarkedResults } from '../../loaders/saving/splicer.js'
import type { Source } from '../../sources/source.js'
import { InputError, Failure, OutputError, reasonOf } from '../../support/errors.js'
import { formatPlace } from '../../support/place.js'
import type { Reporter } from '../../support/reporter.js'
import { listOf } from '../../tree/built.js'
import { singly } from '../../tree/changes/parts.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { List, type Value } from '../../tree/value.js'
import type { Arrival, Reading, Reread } from '../effects.js'
import { loadedNumber } from '../model.js'
import { markedRootOf, reread, editedText } from './files/texts.js'
import type { SourceInfo, Base, Content } from '../state/content.js'

export interface OpenSource {
  readonly input: Input
  readonly documents: Document[]
  /** Set once it has been read to its end. Every save is a diff against this, so undoing past a save is exact. */
  file?: LoadedFile
  /** The lines that `--watch` has found appended to it since. Their documents are the last of `documents`. */
  readonly appended: Buffer[]
  /** The file's stamp when all of it was last read or written. */
  stamp?: Stamp
  /** Its stamp when `--watch` last took in all its new lines. The old lines may have changed too, so a save compares them. */
  grownStamp?: Stamp
  /** What was last saved to it. */
  written?: Buffer
}

/** From this size on, plain data is in shared memory, and an edit of it takes long enough to be done in a worker. */
const LARGE_PLAIN_BYTES = 4 * 1024 * 1024
/** The same for text with comments or marks, which is slower to edit. Such a file is read back only if it has aliases. */
const LARGE_BYTES = 512 * 1024

/** An input of this size is shown before all of it has been read, and as soon as that much has come. */
const EARLY_FROM_BYTES = 8 * 1024 * 1024
const FIRST_FRAME_BYTES = 256 * 1024

/** Whether a source has nothing but data, and the layout of its text: no comments and no marks. */
function isPlainData({ input, documents }: OpenSource): boolean {
  const { format } = input.context!
  const isPlainJson = ({ value }: Document): boolean => {
    const span = jsonSpanOf(value)
    return span ? span.text.isRegular(span.node) : format.isStream === true
  }
  return format.isTable === true || documents.every(isPlainJson)
}

export interface WorkspaceOptions extends LoadOptions {
  /** Show all documents as one list. */
  readonly slurp?: boolean
}

export class Workspace {
  readonly opened: OpenSource[] = []
  private fresh: MarkedValue[] = []
  private slurped: List | undefined
  private isClosed = false
  /** Set from a first frame that has only the start of the input, until the rest is there. */
  private early: { showsUnfinished: boolean; fault?: string } | undefined
  private knownAsLargeAndPlain: boolean | undefined

  constructor(
    readonly sources: readonly Source[],
    readonly options: WorkspaceOptions,
    private readonly reporter: Reporter,
  ) {}

  get isLoading(): boolean {
    return !this.isClosed && (this.opened.length < this.sources.length || this.opened.some(({ file }) => !file))
  }

  /** The size of the largest source that has been read. */
  get largestBytes(): number {
    return this.opened.reduce((most, { file }) => Math.max(most, file?.text.length ?? 0), 0)
  }

  /** Whether saving is worth a worker. */
  get isLarge(): boolean {
    if (this.isLoading || this.largestBytes < LARGE_BYTES) return false
    return this.isLargeAndPlain || !this.opened.every(isPlainData)
  }

  get isLargeAndPlain(): boolean {
    if (this.isLoading) return false
    return (this.knownAsLargeAndPlain ??= this.largestBytes >= LARGE_PLAIN_BYTES && this.opened.every(isPlainData))
  }

  /** Whether a revision's documents can be those of other texts. Records that still arrive would have no place there. */
  get canRebase(): boolean {
    return (
      !this.options.slurp &&
      this.opened.length > 0 &&
      this.opened.every(({ file, appended }) => file && appended.length === 0)
    )
  }

  /**
   * Reads what the first frame needs: `all`; or all `files`, and of a pipe its first documents; or that, and of a single
   * large input only its `start`.
   */
  async readFirst(extent: 'all' | 'files' | 'start'): Promise<void> {
    const mayStop = extent !== 'all' && !this.options.slurp
    while (this.isLoading) {
      await this.readMore()
      const { input } = this.opened.at(-1)!
      if (!mayStop || !this.isLoading) continue
      if (this.fresh.length > 0 && input.source.path === undefined && !input.source.isRemote) return
      const { read, size = 0 } = input.progress
      const isLarge = Math.max(read, size) >= EARLY_FROM_BYTES && read >= FIRST_FRAME_BYTES
      if (extent === 'start' && isLarge && this.sources.length === 1 && (this.fresh.length > 0 || input.soFar())) {
        this.early = { showsUnfinished: false }
        return
      }
    }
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
        this.opened.push((current = { input, documents: [], appended: [], stamp }))
      }
      const batch = await current.input.nextOrPause()
      if (!batch) current.file = current.input.file(current.documents)
      this.takeIn(current, batch ?? [])
    } catch (error) {
      const place = error instanceof Failure && error.place ? `${formatPlace(error.place)}: ` : ''
      if (this.early) this.early.fault = place + reasonOf(error)
      this.close()
      throw error
    }
  }

  takeIn(source: OpenSource, documents: readonly Document[]): void {
    for (const document of documents) {
      source.documents.push(document)
      this.fresh.push(markedRootOf(document))
    }
  }

  /** What has been read since the last call. */
  takeArrival(): Arrival {
    const documents = this.options.slurp ? [(this.slurped = listOf(this.fresh))] : this.fresh
    this.fresh = []
    const sources = this.describe(this.opened.map(({ documents: own }) => own.length))
    const isWorthReadingBack = (source: OpenSource): boolean => {
      const file = source.file!
      const { format } = file.context
      const isSmall = file.text.length < LARGE_BYTES
      return !format.isStream && !isPlainData(source) && (isSmall || editingOf(format)?.hasAliases?.(file) === true)
    }
    const readsBack = this.canRebase && this.opened.some(isWorthReadingBack)
    return { documents, sources, isLoading: this.isLoading, readsBack, ...this.earlyArrival() }
  }

  /** While there is no whole document, what there is of the first one stands in for it. */
  private earlyArrival(): Partial<Arrival> {
    const { early } = this
    if (!early) return { reading: undefined }
    const { input, documents } = this.opened[0]!
    const { read, size } = input.progress
    const reading: Reading = { share: size ? Math.min(1, read / size) : undefined, fault: early.fault }
    if (documents.length === 0) {
      const unfinished = input.soFar()
      early.showsUnfinished = true
      return unfinished ? { documents: [unfinished], replaces: true, reading } : { reading }
    }
    const replaces = early.showsUnfinished
    early.showsUnfinished = false
    // Only a file is sure to end. What else comes from a pipe or an address is followed as a stream is.
    if (early.fault === undefined && (!this.isLoading || input.source.path === undefined)) this.early = undefined
    return { replaces, reading: this.early && reading }
  }

  /** `counts` has the number of each source's documents. */
  describe(counts: readonly number[]): SourceInfo[] {
    let next = 0
    return this.opened.map(({ input: { source, context }, file, documents }, at) => {
      const first = next
      next += counts[at]!
      const { name, path, isRemote = false } = source
      return {
        name,
        format: context?.format ?? JSON_FORMAT,
        isFile: path !== undefined,
        isNamed: path !== undefined || isRemote || source.member !== undefined,
        sheets: documents[0]?.sheets,
        first,
        commentRefusal: () => file && editingOf(file.context.format)?.commentRefusal?.(file)?.message,
      }
    })
  }

  /** Sources that give the input once more. Throws an `InputError` if one cannot. */
  sourcesAgain(): Source[] {
    const sources = this.sources.map((source, at) => {
      const isNamed = source.path !== undefined || source.isRemote || source.member !== undefined
      return isNamed ? source : this.opened[at]?.input.heldCopy()
    })
    if (sources.length === 0 || sources.includes(undefined))
      throw new InputError('only a file or an address can be read again')
    return sources as Source[]
  }

  close(): void {
    this.isClosed = true
    this.opened.at(-1)?.input.close()
  }

  /** The documents of a source's text that a revision's edits are spliced into. */
  baseDocuments(at: number, { base }: Content): readonly Document[] {
    return (base?.files[at] ?? this.opened[at]!).documents
  }

  /** Which documents are still empty or all comments beside real ones, by their places among `positions` or among all. */
  blankAmong(content: Content, positions: readonly number[] | undefined): number[] {
    const { documents } = content
    const sources = this.opened.map((_, at) => this.baseDocuments(at, content))
    if (this.slurped || !sources.some((own) => own.some(({ isBlank }) => isBlank))) return []
    const loaded = sources.flat()
    const isBlank = (position: number): boolean =>
      documents.at(position) === null && loaded[loadedNumber(content, position)]!.isBlank === true
    const blank = (positions ?? Array.from({ length: documents.size }, (_, at) => at)).flatMap((position, at) =>
      isBlank(position) ? at : [],
    )
    return blank.length < documents.size ? blank : []
  }

  /** The new value of each of those documents. */
  resultsOf(at: number, content: Content): MarkedResults {
    const { documents, dropped } = content
    const counts = this.opened.map((_, source) => this.baseDocuments(source, content).length)
    const first = counts.slice(0, at).reduce((sum, count) => sum + count, 0)
    if (this.slurped) return this.unslurped(documents.at(0)).slice(first, first + counts[at]!)
    const gone = new Set(dropped)
    let next = first - dropped.filter((number) => number < first).length
    // Documents that have been read but not yet shown are as they were.
    const nextResult = (loaded: Document): MarkedValue =>
      next < documents.size ? documents.markedAt(next++) : markedRootOf(loaded)
    return this.baseDocuments(at, content).map((loaded, number) =>
      gone.has(first + number) ? undefined : nextResult(loaded),
    )
  }

  /** The text that those documents were read from. The source must have been read to its end. */
  baseText(at: number, base: Base | undefined): Buffer {
    const { file, appended } = this.opened[at]!
    return base?.files[at]!.text ?? (appended.length === 0 ? file!.text : Buffer.concat([file!.text, ...appended]))
  }

  /** What the source holds now. */
  textOnDisk(at: number): Buffer {
    return this.opened[at]!.written ?? this.baseText(at, undefined)
  }

  /** A source's own text with the edits spliced in; undefined if it has not been read to its end. */
  textOf(at: number, content: Content, style: EditStyle, reporter: Reporter): Buffer | undefined {
    const source = this.opened[at]!
    let file = content.base?.files[at] ?? source.file
    if (!file) return undefined
    let results = this.resultsOf(at, content)
    if (source.appended.length > 0) {
      // Appended records know their places only in their own lines, so the whole text is read once more.
      const whole = (file = reread(file, this.baseText(at, undefined)))
      const isUntouched = (number: number): boolean =>
        identical(unmarked(results[number]), source.documents[number]!.value)
      results = results.map((result, number) => (isUntouched(number) ? whole.documents[number]!.value : result))
    }
    return editedText(file, results, { ...style, copies: content.copies }, content.indent, reporter)
  }

  /** The documents of these texts, one for each source. Throws an `InputError` for a text that cannot be read. */
  rebased(content: Content, texts: readonly Buffer[]): Reread {
    const files = texts.map((text, at) => {
      const file = content.base?.files[at] ?? this.opened[at]!.file!
      return text === file.text ? file : reread(file, text)
    })
    return {
      base: { files, sources: this.describe(files.map(({ documents }) => documents.length)) },
      documents: listOf(files.flatMap(({ documents }) => documents.map(markedRootOf))),
    }
  }

  /** Each source's text as a save would write it, but for a new indent, which is applied last. */
  editedTexts(content: Content, style: EditStyle, reporter: Reporter): Buffer[] {
    return this.opened.map((_, at) => this.textOf(at, { ...content, indent: undefined }, style, reporter)!)
  }

  private unslurped(list: Value | undefined): (MarkedValue | undefined)[] {
    const before = this.slurped!
    const refusal = new OutputError('with --slurp, documents can be changed or deleted, but not added or moved')
    if (!(list instanceof List)) throw refusal
    if (list.size === before.size) return [...list.markedItems()]
    const results = new Array<MarkedValue | undefined>(before.size).fill(undefined)
    singly(align(before, list)).reduce((last, { from }, to) => {
      if (from <= last) throw refusal
      results[from] = list.markedAt(to)
      return from
    }, -1)
    return results
  }
}
