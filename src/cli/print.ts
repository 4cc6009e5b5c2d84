/** The printing mode: documents through the steps to a printer, each as it arrives. */
import type { WriteOptions } from '../loaders/write-options.js'
import { statSync } from 'node:fs'
import { editingOf } from '../loaders/format.js'
import type { InputOptions } from '../loaders/input.js'
import type { Document, LoadContext } from '../loaders/loader.js'
import { editedSourceText } from '../loaders/saving/source-text.js'
import { wantedFields } from '../query/columnar/column-steps.js' // deferred
import { readsPlaces } from '../query/pipeline.js'
import { placed } from '../query/places/placed.js' // deferred
import { failingLine } from '../query/places/failing-line.js' // deferred
import { Halt, type QueryHost } from '../query/query.js'
import { printableLines } from '../printing/cells.js'
import type { Printer } from '../printing/printer.js'
import type { ColumnarList, FieldPath } from '../rows/columns/columnar-list.js'
import { hasColumns, lostMarkNote, noteNonFinite, type Output } from '../run/outputs.js'
import { ENOUGH, Run, takesRecordsAsTheyAre } from '../run/results.js'
import { isPackedName } from '../sources/packed/packings.js'
import type { Source } from '../sources/source.js'
import { RunError, UsageError } from '../support/errors.js'
import { counted } from '../support/words.js'
import { EMPTY_DICT, listOf } from '../tree/built.js'
import { Marked, seenMarks, type MarkedValue } from '../tree/marks.js'
import { Dict, List, type Value } from '../tree/value.js'
import { printInBlocks } from './blocks/print-in-blocks.js'
import { isTerminal } from './console/console.js'
import { DocumentQueue } from './document-queue.js'
import { listHinter } from './hints/list-hint.js'
import { filesOf, placesOf } from './places.js'
import { chosenOutput, printOptions } from './options/print-options.js'
import { logRequest, type Request } from './options/request.js'
import { splitterOf, type Splitter } from './split/splitter.js' // deferred
import { WhereRemarks } from './where-remarks.js'

/** How long a pipe must be silent before rows that were held back are printed. */
const QUIET_MS = 500

/** What a result came from. Both are missing if there was no input. */
interface Origin {
  readonly context?: LoadContext
  readonly document?: Document
}

export async function printSources(words: readonly string[], request: Request): Promise<number> {
  const { flags, console } = request
  logRequest(request)
  const places = placesOf(words, request)
  if (places.length === 0 && flags.expression === undefined && !flags['null-input']) {
    throw new UsageError('there is no input', { hint: 'name a file, or pipe data in; see lazy-json --help' })
  }
  const given = flags['null-input'] ? null : places.length === 0 ? EMPTY_DICT : undefined
  if (given !== undefined) console.expectLongWork()
  const printAll = (): Promise<number> =>
    new Printing(request, filesOf(places, request), new WhereRemarks(request, words)).run(given)
  return flags.pager && isTerminal(1) ? (await import('./console/pager.js')).paged(console, printAll) : printAll()
}

/** Well below the size that one buffer can have, since the file may be growing, or be decoded to more bytes. */
const MOST_KEPT_BYTES = 512 * 1024 * 1024

function isKeptWhole({ path }: Source): boolean {
  if (path === undefined || isPackedName(path)) return false
  try {
    return statSync(path).size < MOST_KEPT_BYTES
  } catch {
    return false // Reading it reports the fault.
  }
}

/** As jq's `-e`. */
function statusOfResult(last: Value | undefined): number {
  return last === undefined ? 4 : last === null || last === false ? 1 : 0
}

class Printing {
  private status = 0
  private hasUnreadInput = false
  private readonly output: Output
  private readonly printer: Printer
  private readonly queue: DocumentQueue
  private readonly host: QueryHost
  private readonly isBlocking: boolean
  private readonly results: Run<Origin>
  private readonly splitter: Splitter | undefined
  private readonly hintAtList: ReturnType<typeof listHinter>
  private readonly wantedFields: () => readonly FieldPath[]
  private shown: Origin = {}
  private lastResult: Value | undefined
  private documentCount = 0
  private quietTimer: NodeJS.Timeout | undefined
  private hasCautioned = false
  private hasNotedLostMark = false
  private hasNotedNonFinite = false

  constructor(
    private readonly request: Request,
    private readonly sources: readonly Source[],
    private readonly whereRemarks: WhereRemarks,
  ) {
    const { console, steps, flags } = request
    this.output = chosenOutput(request)
    const { format } = this.output
    this.splitter = flags.split === undefined ? undefined : splitterOf(flags.split, request)
    this.hintAtList = listHinter(request)
    // Each file of `--split` has a printer of its own.
    const options = this.splitter ? {} : printOptions(request)
    if (flags.columns !== undefined && !this.splitter && !hasColumns(this.output))
      console.note(`-o ${this.output.name} has no columns, so --columns has no effect; -e 'map({a, b})' picks keys`)
    const title = sources.length > 1 ? counted(sources.length, 'source') : sources[0]?.name
    const keepsSyntax =
      format !== undefined &&
      editingOf(format)?.documentText !== undefined &&
      !flags.slurp &&
      !steps.rows &&
      flags.indent === undefined
    const sourceText = (result: Value): string | undefined => {
      const { context, document } = this.shown
      const text =
        keepsSyntax && document && context?.format === format
          ? editedSourceText(context!, document, result, request.style)
          : undefined
      return text !== undefined && options.forTerminal ? printableLines(text.replaceAll('\r\n', '\n')) : text
    }
    const writeOptions: WriteOptions = {
      ...options,
      ...(flags['from-file'] && { caption: flags['from-file'] }),
      title,
      sourceText,
      usesOwnText: flags.indent === undefined,
    }
    this.printer = this.output.write(console.out, writeOptions)
    this.isBlocking = steps.expression?.readsInputs ?? false
    const staysAwake = this.printer.pause !== undefined && !this.isBlocking
    const takesRecords = takesRecordsAsTheyAre(steps) && !flags.slurp && !this.splitter
    const columns = hasColumns(this.output) ? options.columns : undefined
    this.wantedFields = () => (takesRecords ? wantedFields(steps, columns) : [])
    const optionsFor = (source: Source): InputOptions => ({
      ...request.load,
      keepsSyntax: keepsSyntax || this.splitter !== undefined,
      // Slurped documents hold their bytes anyway, and one large buffer is read ahead on another core.
      keepsText: flags.slurp && isKeptWhole(source),
      staysAwake,
      wantedFields: this.wantedFields,
      beforeWait: () => this.beforeWait(staysAwake && !source.isRemote),
    })
    this.queue = new DocumentQueue(sources, optionsFor, console, (error) => {
      this.hasUnreadInput = true
      this.status = console.fail(error)
    })
    this.host = {
      ...this.queue.host,
      writeDiagnostic: (text) => console.say(isTerminal(2) ? printableLines(text) : text),
    }
    const originNow = (): Origin => ({ context: this.queue.input?.context, document: this.queue.document })
    this.results = new Run(
      steps,
      this.host,
      originNow,
      (result, origin, marked) => this.show(result, origin, marked),
      this.printer.pushRows && !this.splitter ? (rows) => this.showRows(rows) : undefined,
    )
  }

  /** With `given`, the steps run once against that value, and the sources are only there for jq's `input`. */
  async run(given: Value | undefined): Promise<number> {
    const { console, flags } = this.request
    let isReadWhole = true
    let isHalted = false
    try {
      if (this.isBlocking) await this.queue.download()
      if (given !== undefined) this.process(given, false)
      else if (flags.slurp) {
        const values: MarkedValue[] = []
        const isPlaced = readsPlaces(this.request.steps)
        await this.queue.forEach(this.isBlocking, ({ value, marked, line }) =>
          values.push(isPlaced ? placed(marked ?? value, line) : (marked ?? value)),
        )
        // A sum over a part of the input would pass for the answer.
        if (this.status === 0) this.process(listOf(values), false)
      } else await this.processEach()
    } catch (error) {
      isReadWhole = false
      if (error instanceof Halt) {
        this.host.writeDiagnostic!(error.text)
        this.status = error.status
        isHalted = true
      } else if (error !== ENOUGH) throw error
    } finally {
      clearTimeout(this.quietTimer)
      this.queue.close()
    }
    this.results.end(!this.hasUnreadInput)
    if (!this.splitter) this.printer.end()
    else if (this.status === 0) await this.splitter.write(this.sources.flatMap(({ path }) => path ?? []))
    else console.warn('--split wrote nothing, since some results may be missing')
    this.whereRemarks.sayAll(isReadWhole)
    console.debug(`ran on ${counted(this.documentCount, 'document')} of ${counted(this.sources.length, 'source')}`)
    return flags['exit-status'] && !isHalted ? this.status || statusOfResult(this.lastResult) : this.status
  }

  private async processEach(): Promise<void> {
    const { isComplete, documentCount } = await printInBlocks(
      this.sources,
      this.request,
      () => this.wantedFields().length > 0,
    )
    let toPass = documentCount
    if (isComplete) return
    const visit = ({ value, marked }: Document): void => {
      if (toPass > 0) toPass--
      else this.process(marked ?? value, true)
    }
    await this.queue.forEach(this.isBlocking, visit, (records) => {
      const left = this.results.pushRecords(records)
      if (left) this.documentCount += records.size - left.length
      return left
    })
  }

  private process(value: MarkedValue, isDocument: boolean): void {
    const { console, steps } = this.request
    const { input, document } = this.queue
    this.documentCount++
    if (this.splitter && isDocument && document!.isBlank) return
    this.whereRemarks.noteDocument(value)
    if (isDocument) this.hintAtList(document!, input!.context!)
    try {
      const isOfStream = isDocument && (this.sources.length > 1 || input!.context!.format.isStream === true)
      this.results.push(value, isOfStream, isDocument && document!.isBlank)
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      // A record of a log is one line, so there is nothing to look for.
      const nodeLine = isDocument && !input!.context!.format.isStream ? failingLine(steps, value, error) : undefined
      const status = console.fail(error, isDocument ? `${input!.source.name}:${nodeLine ?? document!.line}` : undefined)
      this.status ||= status
    }
  }

  private show(result: Value, origin: Origin, marked: MarkedValue): void {
    this.lastResult = result
    if (this.splitter) return this.splitter.add({ ...origin, marked }, this.host)
    this.shown = origin
    if (!this.hasNotedLostMark) this.noteLostMark(marked)
    const remarks = origin.context?.format.remarks
    const { showsRemarks } = this.output
    if (remarks && showsRemarks) {
      if (!this.hasCautioned && result !== origin.document?.value) this.request.console.note(remarks.caution)
      this.hasCautioned = true
      result = remarks.writtenIn(result, Date.now(), showsRemarks === 'flat')
    }
    const isHits = this.request.steps.search !== undefined && result instanceof List
    // A row is laid out as one, even if it is the only one that a span of time leaves.
    const isRow = this.request.steps.rows !== undefined && result instanceof Dict && hasColumns(this.output)
    if (isHits && this.printer.pushItems) this.printer.pushItems(result as List)
    else if (isRow && this.printer.pushItems) this.printer.pushItems(listOf([result]))
    else this.printer.push(result, marked instanceof Marked && Object.is(marked.value, result) ? marked : result)
    if (seenMarks.nonFinite) this.hasNotedNonFinite ||= noteNonFinite([result], this.output, this.request.console)
  }

  /** Such rows have no marks, and their format has no remarks. */
  private showRows(rows: ColumnarList): void {
    this.lastResult = rows.at(rows.size - 1) ?? this.lastResult
    this.printer.pushRows!(rows)
    if (seenMarks.nonFinite) this.hasNotedNonFinite ||= noteNonFinite([rows], this.output, this.request.console)
  }

  private noteLostMark(result: MarkedValue): void {
    const note = lostMarkNote(result, this.output)
    if (note === undefined) return
    this.hasNotedLostMark = true
    this.request.console.note(note)
  }

  private beforeWait(mayPause: boolean): void {
    const { out } = this.request.console
    out.flush()
    this.whereRemarks.saySoFar()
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
