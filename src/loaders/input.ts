/** Drives a loader over a source, with blocking reads or through the event loop. */
import { ByteWindow } from '../sources/byte-window.js'
import { UTF8 } from '../sources/encoding/encodings.js'
import type { Fillable } from '../sources/peeked-stream.js'
import { localCopy, memorySource, type Source } from '../sources/source.js'
import type { TextStream } from '../sources/encoding/text-stream.js'
import { errorCode, InputError, reasonOf } from '../support/errors.js'
import { asMemoryError } from '../support/memory.js'
import { silentReporter, type Reporter } from '../support/reporter.js'
import type { Container } from '../tree/value.js'
import { binaryOrNamed } from './detection/binary.js'
import { conflictAt, conflictIn, readUnlessConflicted } from './detection/conflict.js'
import { detectFormat } from './detection/detect.js'
import { findFence, type Fence } from './detection/fence.js'
import type { Format } from './format.js'
import { formatNamed, formatOfDialect, formatOfFile, formatOfMediaType } from './formats.js'
import { JSON_FORMAT } from './json/format.js'
import {
  MORE,
  wholeInput,
  type Document,
  type LoadContext,
  type LoadedFile,
  type Loader,
  type Loading,
  type LoadOptions,
} from './loader.js'
import { openText } from './open-text.js'
import { offersSoFar } from './so-far.js'
import { Unpacked } from './unpacking.js'

export interface InputOptions extends LoadOptions {
  /** Keep every byte, so that `file` can be called. */
  readonly keepsText?: boolean
  /** Serve timers and keys while waiting for a pipe. */
  readonly staysAwake?: boolean
  /** Called before a read that may have to wait. */
  readonly beforeWait?: () => void
  /** Reads the source's bytes as they are, in place of decoding, detection and the format's loader. */
  readonly loader?: Loader
}

const NO_DOCUMENTS: readonly Document[] = []

/** The documents of one source. Use `next` or `nextSync`, not both. Each gives undefined at the end, and closes. */
export class Input {
  /** Known once the first documents, or the end, have been read. */
  context: LoadContext | undefined
  private readonly unpacked: Unpacked
  /** Missing if the source's bytes are read as they are. */
  private decoded: TextStream | undefined
  private readonly isPrompt: boolean
  /** On the source's own bytes, until it is known what those hold. */
  private window: ByteWindow
  /** What has to be filled first, while packings are taken off. */
  private opening: Fillable | undefined
  private readonly loading: Loading
  private fence: Fence | undefined
  private isClosed = false
  private readonly options: InputOptions

  constructor(
    readonly source: Source,
    options: InputOptions,
    private readonly reporter: Reporter,
  ) {
    this.options = options.xmlList ? { ...options, list: [...(options.list ?? []), ...options.xmlList] } : options
    try {
      const raw = source.open(options.staysAwake ?? false, reporter)
      this.unpacked = new Unpacked(source, raw)
      this.isPrompt = raw.isPrompt
    } catch (error) {
      throw this.asFailure(error)
    }
    this.window = new ByteWindow(this.unpacked.stream, source.name, options.keepsText)
    this.loading = this.load()
  }

  async next(): Promise<readonly Document[] | undefined> {
    let batch
    do batch = await this.nextOrPause()
    while (batch === NO_DOCUMENTS)
    return batch
  }

  /** As `next`, but it comes back with no documents after each read, so that the caller can show how far it has come. */
  async nextOrPause(): Promise<readonly Document[] | undefined> {
    try {
      const step = this.step()
      if (step !== MORE) return step
      await (this.opening ?? this.window).fill()
      return NO_DOCUMENTS
    } catch (error) {
      this.close()
      throw this.asFailure(error)
    }
  }

  /** How many bytes of text have been read, and how many there are, if that is known. */
  get progress(): { readonly read: number; readonly size: number | undefined } {
    return { read: this.window.offset + this.window.bytes.length, size: this.unpacked.stream.size }
  }

  /** What can be shown of a document that is not whole yet. Undefined in a format that cannot show a part. */
  soFar(): Container | undefined {
    return offersSoFar.get(this.window)?.()
  }

  /** Not for a remote source: `downloaded` makes a local one of it. */
  nextSync(): readonly Document[] | undefined {
    try {
      let step
      while ((step = this.step()) === MORE) (this.opening ?? this.window).fillSync()
      return step
    } catch (error) {
      this.close()
      throw this.asFailure(error)
    }
  }

  close(): void {
    if (this.isClosed) return
    this.isClosed = true
    this.loading.return()
    this.unpacked.stream.close()
  }

  /** A source with the same bytes, for a binary input that cannot be opened again, such as a pipe. */
  heldCopy(): Source | undefined {
    const bytes = this.unpacked.binary?.bytes
    return bytes && memorySource(bytes.read(0, bytes.size), this.source.name)
  }

  /** What has been read so far. `documents` are all those that this input gave. */
  file(documents: readonly Document[]): LoadedFile {
    const { fence, decoded, unpacked } = this
    const whole = this.window.all
    const encode = (text: Buffer): Buffer => {
      const fenced = fence ? Buffer.concat([fence.opening, text, fence.closing]) : text
      return unpacked.repack(decoded?.encode(whole, fenced) ?? fenced)
    }
    return {
      context: this.context!,
      text: fence?.body ?? whole,
      documents,
      encode,
      isBare: !fence && !unpacked.isPacked && (decoded?.isBare ?? true),
      readOnlyPacking: unpacked.readOnlyPacking,
    }
  }

  private step(): readonly Document[] | typeof MORE | undefined {
    const { done, value } = this.loading.next()
    if (done) return void this.close()
    if (value === MORE) {
      const { offset, bytes } = this.window
      this.reporter.progress(`reading ${this.source.name}`, offset + bytes.length, this.unpacked.stream.size)
      this.unpacked.checkHeld(bytes.length + (this.options.keepsText ? offset : 0))
      if (!this.isPrompt) this.options.beforeWait?.()
    }
    return value
  }

  private namedFormat(): Format | undefined {
    const response = this.source.response?.()
    const byName =
      formatOfFile(this.unpacked.fileName ?? this.source.fileName) ??
      formatOfFile(response?.fileName) ??
      formatOfMediaType(response?.mediaType)
    // A dialect tells the format too, unless the name says one that has no dialects, such as the JSON side of a diff.
    const byDialect = byName && !byName.dialects ? undefined : formatOfDialect(this.options.dialect)
    return formatNamed(this.options.format) ?? byDialect ?? byName
  }

  /** Takes off any packings, and moves the window to what they hold. */
  private *open(): Generator<typeof MORE, void, void> {
    const { source, options, reporter, unpacked } = this
    for (this.opening of unpacked.open(reporter, options.keepsText)) yield MORE
    this.opening = undefined
    if (unpacked.binary) {
      this.window = ByteWindow.over(unpacked.binary.bytes, source.name)
      return
    }
    const refusesWide = options.strict && this.namedFormat()?.isUtf8Only
    const text = openText(source, unpacked.stream, { ...options, refusesWide, isPacked: unpacked.isPacked }, reporter)
    this.decoded = text.decoded
    this.window = new ByteWindow(text.stream, source.name, options.keepsText)
  }

  private *load(): Loading {
    const { options, reporter } = this
    const { name } = this.source
    if (!options.loader) yield* this.open()
    let { window } = this
    // A response tells its final address and its content type with its first bytes.
    if (this.source.response) while (window.bytes.length === 0 && !window.ended) yield MORE
    let named = this.namedFormat()
    if (options.loader) {
      this.context = { ...options, name, format: named ?? JSON_FORMAT, isGuessed: false, reporter }
      return yield* options.loader(window, this.context)
    }
    named = binaryOrNamed(this.unpacked.binary?.format, named, name, options.format !== undefined, reporter)
    const isChosen = options.format !== undefined || named?.dialects?.includes(options.dialect ?? '')
    if (!isChosen && named?.isMisnamed?.(yield* wholeInput(window))) named = undefined
    this.fence = options.strict || named?.hasOwnFences ? undefined : yield* findFence(window)
    if (this.fence) {
      reporter.note(`${name}: the code fence around the input was dropped (--strict refuses it)`)
      window = ByteWindow.of(this.fence.body, name)
      named ??= formatOfFile(`.${this.fence.language}`)
    }
    const format = named ?? (yield* detectFormat(window, name, options))
    this.context = { ...options, name, format, isGuessed: named === undefined, reporter }
    if (options.noteIfNoTable && !format.isTable)
      reporter.note(`${name} is ${format.title} and no table, so ${options.noteIfNoTable}`)
    if (options.list && !format.takesLists)
      reporter.note(`${name} is ${format.title}, so --list or --xml-list has no effect`)
    if (options.dialect !== undefined && !format.dialects?.includes(options.dialect))
      reporter.note(`${name} is ${format.title}, so --dialect ${options.dialect} has no effect`)
    if (options.sheet !== undefined && !format.hasSheets)
      reporter.note(`${name} is ${format.title}, so --sheet has no effect`)
    let isEmpty = true
    for (const step of readUnlessConflicted(window, this.context)) {
      isEmpty &&= step === MORE
      yield step
    }
    if (isEmpty) reporter.note(`${name} is empty: it has no documents`)
  }

  private asFailure(error: unknown): unknown {
    const shortage = asMemoryError(error)
    if (shortage) {
      const what = this.context ? `this ${this.context.format.title} document` : 'this input'
      return new InputError(`${this.source.name}: ${what} ${shortage.need}`, { hint: shortage.hint, cause: error })
    }
    if (error instanceof InputError) {
      const conflict = this.context
        ? conflictAt(error.place)
        : conflictIn(this.window?.bytes ?? Buffer.alloc(0), this.source.name)
      if (conflict) return conflict
    }
    if (error instanceof InputError && error.place && !error.hint && this.context?.isGuessed) {
      const hint = `the content looked like ${this.context.format.title}; if it is another format, name it with -f`
      return new InputError(error.message, { place: error.place, hint })
    }
    const isServersWord = this.source.response && !this.options.format && !formatOfFile(this.source.fileName)
    if (error instanceof InputError && error.place && !error.hint && isServersWord && this.context) {
      const hint = `the server sent it as ${this.context.format.title}; if it is another format, name it with -f`
      return new InputError(error.message, { place: error.place, hint })
    }
    const code = errorCode(error)
    if (code === undefined) return error
    const reason = code.startsWith('Z_') ? `its gzip data is broken (${reasonOf(error)})` : reasonOf(error)
    return new InputError(`cannot read ${this.source.name}: ${reason}`, { cause: error })
  }
}

const FOR_EDITING = { keepsText: true, keepsSyntax: true }

/** Reads a source to its end, ready for editing unless the options say otherwise. */
export async function loadSource(source: Source, options: InputOptions, reporter: Reporter): Promise<LoadedFile> {
  const input = new Input(source, { ...FOR_EDITING, ...options }, reporter)
  const batches: (readonly Document[])[] = []
  for (let batch; (batch = await input.next());) batches.push(batch)
  return input.file(batches.flat())
}

export function loadSourceSync(source: Source, options: InputOptions, reporter = silentReporter): LoadedFile {
  const input = new Input(source, { ...FOR_EDITING, ...options }, reporter)
  const batches: (readonly Document[])[] = []
  for (let batch; (batch = input.nextSync());) batches.push(batch)
  return input.file(batches.flat())
}

export function loadText(text: string | Uint8Array, options: InputOptions, name = 'input'): LoadedFile {
  if (typeof text !== 'string') return loadSourceSync(memorySource(text, name), options)
  // A string is already decoded, whatever encoding it declares.
  return loadSourceSync(memorySource(Buffer.from(text), name), { ...options, encoding: options.encoding ?? UTF8 })
}

/** A source whose bytes can be read with blocking calls. */
export async function downloaded(source: Source, reporter: Reporter): Promise<Source> {
  if (!source.isRemote) return source
  const { text } = await loadSource(
    source,
    {
      loader: function* (window) {
        while (!window.ended) yield MORE
      },
    },
    reporter,
  )
  return localCopy(source, text)
}
