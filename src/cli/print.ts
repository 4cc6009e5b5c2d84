/** The printing mode: documents through the steps to a printer, each as it arrives. */
import type { editedSourceText } from '../edit/source-text.js'
import type { InputOptions } from '../loaders/input.js'
import type { Document, LoadContext } from '../loaders/loader.js'
import { cutValue, hasCut, runSteps, StreamCutter } from '../query/pipeline.js'
import { Halt, type QueryHost } from '../query/query.js'
import { printableLines } from '../render/cells.js'
import type { OutputFormat } from '../render/options.js'
import { PRINTERS } from '../render/outputs.js'
import type { Printer } from '../render/printer.js'
import { UNVERIFIED, withRemarks } from '../render/token.js'
import type { Source } from '../sources/source.js'
import { RunError, UsageError } from '../support/errors.js'
import { counted } from '../support/words.js'
import { EMPTY_DICT, listOf } from '../tree/built.js'
import { List, type Value } from '../tree/value.js'
import { isTerminal } from './console.js'
import { Feed } from './feed.js'
import { filesOf, placesOf } from './places.js'
import { outputFormat, printOptions } from './print-options.js'
import { logRequest, type Request } from './request.js'

/** How long a pipe must be silent before rows that were held back are printed. */
const QUIET_MS = 500
const FOR_PEOPLE: readonly OutputFormat[] = ['table', 'list', 'tree', 'mermaid']
const ENOUGH = Symbol('enough results')

/** A result that a cut holds back is printed after the feed has moved on, so it remembers where it came from. */
interface Result {
  readonly value: Value
  readonly context?: LoadContext
  readonly document?: Document
}

/** `editedText` keeps the comments of YAML and TOML output. */
export async function printSources(
  words: readonly string[],
  request: Request,
  editedText?: typeof editedSourceText,
): Promise<number> {
  const { flags, console } = request
  logRequest(request)
  const places = placesOf(words, request)
  if (places.length === 0 && flags.expression === undefined && !flags['null-input']) {
    throw new UsageError('there is no input', { hint: 'name a file, or pipe data in; see lazy-json --help' })
  }
  const given = flags['null-input'] ? null : places.length === 0 ? EMPTY_DICT : undefined
  if (given !== undefined) console.expectLongWork()
  const printAll = (): Promise<number> => new Printing(request, filesOf(places, console), editedText).run(given)
  return flags.pager && isTerminal(1) ? (await import('./pager.js')).paged(console, printAll) : printAll()
}

class Printing {
  private status = 0
  private readonly format: OutputFormat
  private readonly printer: Printer
  private readonly feed: Feed
  private readonly host: QueryHost
  private readonly isBlocking: boolean
  private readonly cutter: StreamCutter<Result> | undefined
  /** The first document's result, while it is not known whether the cut is of a stream or of that one result. */
  private undecided: Result[] | undefined
  private shown: Result = { value: null }
  private documentCount = 0
  private quietTimer: NodeJS.Timeout | undefined
  private hasNotedToken = false

  constructor(
    private readonly request: Request,
    private readonly sources: readonly Source[],
    editedText: typeof editedSourceText | undefined,
  ) {
    const { console, steps, flags } = request
    this.format = outputFormat(request)
    const options = printOptions(request, this.format)
    const title = sources.length > 1 ? counted(sources.length, 'source') : sources[0]?.name
    const keepsSyntax = (this.format === 'yaml' || this.format === 'toml') && !flags.slurp && flags.indent === undefined
    const sourceText = (result: Value): string | undefined => {
      const { context, document } = this.shown
      const text =
        keepsSyntax && document && context?.format === this.format
          ? editedText?.(context, document, result, request.style)
          : undefined
      return text !== undefined && options.forTerminal ? printableLines(text.replaceAll('\r\n', '\n')) : text
    }
    this.printer = PRINTERS[this.format](console.out, { ...options, title, sourceText })
    this.isBlocking = steps.expression?.readsInputs ?? false
    const staysAwake = this.printer.pause !== undefined && !this.isBlocking
    const optionsFor = (source: Source): InputOptions => ({
      ...request.load,
      keepsSyntax,
      staysAwake,
      beforeWait: () => this.beforeWait(staysAwake && !source.isRemote),
    })
    this.feed = new Feed(sources, optionsFor, console, (error) => (this.status = console.fail(error)))
    this.host = {
      ...this.feed.host,
      writeDiagnostic: (text) => console.say(isTerminal(2) ? printableLines(text) : text),
    }
    if (hasCut(steps)) this.cutter = new StreamCutter(steps, (result) => this.show(result))
    if (hasCut(steps) && !steps.expression?.canGiveMany && (sources.length <= 1 || flags.slurp)) this.undecided = []
  }

  /** With `given`, the steps run once against that value, and the sources are only there for jq's `input`. */
  async run(given: Value | undefined): Promise<number> {
    const { console, flags, steps } = this.request
    try {
      if (this.isBlocking) await this.feed.download()
      if (given !== undefined) this.process(given, false)
      else if (flags.slurp) {
        const values: Value[] = []
        await this.feed.forEach(this.isBlocking, ({ value }) => values.push(value))
        // A sum over a part of the input would pass for the answer.
        if (this.status === 0) this.process(listOf(values), false)
      } else await this.feed.forEach(this.isBlocking, ({ value }) => this.process(value, true))
    } catch (error) {
      if (error instanceof Halt) {
        this.host.writeDiagnostic!(error.text)
        this.status = error.status
      } else if (error !== ENOUGH) throw error
    } finally {
      clearTimeout(this.quietTimer)
      this.feed.close()
    }
    for (const { value, context } of this.undecided ?? []) this.show({ value: cutValue(value, steps), context })
    this.cutter?.end()
    this.printer.end()
    console.debug(`ran on ${counted(this.documentCount, 'document')} of ${counted(this.sources.length, 'source')}`)
    return this.status
  }

  private process(value: Value, isDocument: boolean): void {
    const { console, steps } = this.request
    const { input, document } = this.feed
    this.documentCount++
    if (this.undecided && isDocument && (this.documentCount > 1 || input!.context!.format === 'ndjson')) {
      const held = this.undecided
      this.undecided = undefined
      for (const result of held) this.pass(result)
    }
    try {
      runSteps(steps, value, this.emit, this.host)
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      const status = console.fail(error, isDocument ? `${input!.source.name}:${document!.line}` : undefined)
      this.status ||= status
    }
  }

  private readonly emit = (value: Value): void =>
    this.pass({ value, context: this.feed.input?.context, document: this.feed.document })

  private pass(result: Result): void {
    if (!this.cutter) return this.show(result)
    if (this.undecided) return void this.undecided.push(result)
    this.cutter.push(result)
    if (this.cutter.isFull) throw ENOUGH
  }

  private show(shown: Result): void {
    this.shown = shown
    let result = shown.value
    if (shown.context?.format === 'jwt' && FOR_PEOPLE.includes(this.format)) {
      if (!this.hasNotedToken && result !== shown.document?.value) this.request.console.note(UNVERIFIED)
      this.hasNotedToken = true
      result = withRemarks(result, Date.now(), this.format === 'table' || this.format === 'list')
    }
    const isHits = this.request.steps.search !== undefined && result instanceof List
    if (isHits && this.printer.pushItems) this.printer.pushItems(result as List)
    else this.printer.push(result)
  }

  private beforeWait(mayPause: boolean): void {
    const { out } = this.request.console
    out.flush()
    if (!mayPause) return
    clearTimeout(this.quietTimer)
    this.quietTimer = setTimeout(() => {
      // A timer has no caller to throw to, so a closed pipe ends the program here.
      try {
        this.printer.pause!()
        out.flush()
      } catch (error) {
        void this.request.console.run(() => Promise.reject(error as Error)).then((status) => process.exit(status))
      }
    }, QUIET_MS)
  }
}
