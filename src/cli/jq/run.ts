/** `lazy-json jq`: jq's own command line, messages and exit statuses. */
import { accessSync, constants, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { lostMark } from '../../edit/losses.js'
import { formatOfFile } from '../../loaders/formats.js'
import { loadSourceSync, type InputOptions } from '../../loaders/input.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { JsonDocument } from '../../loaders/json/load.js'
import { streamEvents } from '../../query/jq/builtins/paths.js'
import { fail } from '../../query/jq/errors.js'
import { BUILD_CONFIGURATION, compileJq, UncaughtError } from '../../query/jq/query.js'
import { Halt, type EmitResult, type Query, type QueryHost } from '../../query/query.js'
import { printableLines } from '../../printing/cells.js'
import { fileSource, STDIN, type Source } from '../../sources/source.js'
import { withWildcardsExpanded } from '../../sources/wildcards.js'
import { CompileError, errorCode, InputError, OutputError, RunError, UsageError } from '../../support/errors.js'
import { requestLargeStack } from '../../support/large-stack.js'
import { listOf } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { ClosedPipe, describeFailure, isTerminal, type Console } from '../console/console.js'
import { DocumentQueue } from '../document-queue.js'
import { allowRestart, optionFile } from '../startup/restart.js'
import { eventLoader } from './events.js'
import { asSystemSays, unreadableInput, whyUnreadable } from './files.js'
import { JqParseError, loadAsJq, loadLines, loadWholeText, type Relay } from './loaders.js'
import { jqUsage, parseJqCommandLine, type JqCommandLine, type JqOption } from './options.js'
import { jqStyle, jqWriter } from './output.js'
import { runTests } from './self-test.js' // deferred
import { sequenceLoader } from './sequence.js'
import { jqVariables } from './variables.js'

const JQ_VERSION = 'jq-1.8.2'
const Status = { falsy: 1, usage: 2, compile: 3, noResult: 4, error: 5, closedPipe: 141 }

export async function runJq(argv: readonly string[], console: Console): Promise<number> {
  allowRestart()
  try {
    const status = await new JqRun(parseJqCommandLine(argv), console).run()
    console.out.flush()
    return status
  } catch (error) {
    // What a shell reports for jq, which dies of SIGPIPE.
    if (error instanceof ClosedPipe) return Status.closedPipe
    if (error instanceof OutputError) {
      console.say(`jq: error: writing output failed: ${asSystemSays(error.message.replace(/^.*: /, ''))}\n`)
      return Status.usage
    }
    if (error instanceof CompileError) {
      console.say(`jq: error: ${describeFailure(error)}jq: 1 compile error\n`)
      return Status.compile
    }
    if (!(error instanceof UsageError || error instanceof InputError)) throw error
    console.say(`jq: ${describeFailure(error)}Use lazy-json jq --help for help with command-line options.\n`)
    return Status.usage
  }
}

class JqRun {
  private readonly queue: DocumentQueue
  /** Events of `--stream` that have been made and not yet taken, last first. */
  private events: Value[] = []
  /** Whether the source that is open gives events, and not documents. */
  private isReadingEvents = false
  private readonly relay: Relay = { hasNext: false }
  private hasFileFailed = false
  private readonly isStreamed: boolean
  private readonly isSequence: boolean

  constructor(
    private readonly line: JqCommandLine,
    private readonly console: Console,
  ) {
    this.isStreamed = (this.has('stream') || this.has('stream-errors')) && !this.has('raw-input')
    this.isSequence = this.has('seq')
    const sources =
      line.files.length > 0
        ? withWildcardsExpanded(line.files).map((file) => (file === '-' ? STDIN : fileSource(file)))
        : [STDIN]
    let opened = 0
    const optionsFor = (source: Source): InputOptions => ({
      ...this.inputOptions(source, sources[++opened]),
      beforeWait: () => console.out.flush(),
    })
    this.queue = new DocumentQueue(sources, optionsFor, console, (error, source) => {
      if (errorCode(error.cause) === undefined) throw error
      this.hasFileFailed = true
      console.say(`jq: error: ${printableLines(unreadableInput(source.name, error))}\n`)
    })
  }

  private readonly has = (option: JqOption): boolean => this.line.uses.some(([name]) => name === option)

  async run(): Promise<number> {
    const { has, line, console } = this
    const answer = has('help')
      ? jqUsage()
      : has('version')
        ? `${JQ_VERSION}\n`
        : has('build-configuration')
          ? `${BUILD_CONFIGURATION}\n`
          : undefined
    if (answer !== undefined) {
      console.out.write(answer)
      return 0
    }
    // Its programs are compiled only once the input has been read.
    if (has('run-tests')) requestLargeStack()
    const paths = line.uses.flatMap(([option, folder]) => (option === 'library-path' ? [resolve(folder!)] : []))
    const variables = jqVariables(line, structuredOptions)
    const options = {
      variables,
      searchPaths: paths.length > 0 ? paths : undefined,
      readsHomeFile: true,
      needsMain: true,
    }
    if (has('run-tests'))
      return runTests(textOf(line.filter === undefined ? STDIN : fileSource(line.filter)), options, console.out)
    if (line.filter === undefined && (has('from-file') || (isTerminal(0) && isTerminal(1))))
      throw new UsageError('a filter is needed')
    const { filter = '.' } = line
    const file = has('from-file') ? { name: filter, folder: dirname(resolve(filter)) } : undefined
    const status = await this.runQuery(compileJq(file ? textOf(optionFile(filter)) : filter, { ...options, file }))
    return this.hasFileFailed ? Status.usage : status
  }

  private async runQuery(query: Query): Promise<number> {
    const { has, console, queue } = this
    const style = jqStyle(this.line, has, console)
    const write = jqWriter(style, has, console)
    const isPlain = !query.readsInputs && !has('slurp') && !this.isStreamed
    const next = this.reader()
    const host: QueryHost = {
      ...queue.host,
      nextInput: () => {
        try {
          return next()
        } catch (error) {
          if (error instanceof InputError) fail(error.message)
          throw error
        }
      },
      debugStyle: { ...style, indent: undefined },
      inputName: () => queue.input && (queue.input.source.fileName ?? '<stdin>'),
      inputLine: () => this.inputLine,
    }
    let last: Value | undefined
    let hasFailed = false
    let lost: string | undefined
    const emit: EmitResult = (result, marked) => {
      if (lost === undefined && (lost = lostMark(marked))) console.note(`JSON cannot hold ${lost}`)
      write((last = result))
    }
    const process = (value: Value): void => {
      hasFailed = false
      try {
        query.run(value, emit, host)
      } catch (error) {
        if (!(error instanceof RunError)) throw error
        hasFailed = true
        const place = queue.input ? `${host.inputName!()}:${this.inputLine}` : '<unknown>'
        const isText = !(error instanceof UncaughtError) || typeof error.value === 'string'
        const message = `jq: error (at ${place})${isText ? ':' : ''} ${error.message}\n`
        console.say(isTerminal(2) ? printableLines(message) : message)
      }
    }
    try {
      if (has('null-input')) process(null)
      else if (isPlain) await queue.forEach(false, ({ value }) => process(value))
      else for (let value; (value = next()) !== undefined;) process(value)
    } catch (error) {
      if (error instanceof Halt) {
        console.say(error.text)
        return error.status
      }
      if (!(error instanceof InputError)) throw error
      console.say(
        error instanceof JqParseError
          ? `jq: parse error: ${printableLines(error.message)}\n`
          : `jq: error: ${describeFailure(error)}`,
      )
      return Status.error
    } finally {
      queue.close()
    }
    if (hasFailed) return Status.error
    return !has('exit-status')
      ? 0
      : last === undefined
        ? Status.noResult
        : last === null || last === false
          ? Status.falsy
          : 0
  }

  private get inputLine(): number {
    const { document } = this.queue
    return (document as JsonDocument | undefined)?.lastLine ?? document?.line ?? 0
  }

  /** Gives the inputs one by one, as `--stream` and `--slurp` make them. */
  private reader(): () => Value | undefined {
    const { has } = this
    const next = (): Value | undefined => (this.isStreamed ? this.nextEvent() : this.queue.takeSync()?.value)
    if (!has('slurp')) return next
    let isSpent = false
    return () => {
      if (isSpent) return undefined
      isSpent = true
      const values: Value[] = []
      for (let value; (value = next()) !== undefined;) values.push(value)
      return has('raw-input') ? values.join('') : listOf(values)
    }
  }

  /** Plain JSON is read as events. The documents of any other input are turned into them here. */
  private nextEvent(): Value | undefined {
    const document = this.events.length > 0 ? undefined : this.queue.takeSync()
    if (document && this.isReadingEvents) return document.value
    if (document) {
      streamEvents(document.value, (event) => this.events.push(event))
      this.events.reverse()
    }
    return this.events.pop()
  }

  private inputOptions(source: Source, next: Source | undefined): InputOptions {
    const { has } = this
    if (has('raw-input')) return { loader: has('slurp') ? loadWholeText : loadLines }
    this.isReadingEvents = this.isStreamed && !this.isSequence && isPlainJson(source)
    if (this.isReadingEvents) return { loader: eventLoader(has('stream-errors')) }
    this.relay.hasNext = next !== undefined && isPlainJson(next) && canBeRead(next)
    if (!this.isSequence) return structuredOptions(source, this.relay)
    return { loader: sequenceLoader((complaint) => this.console.say(`jq: ignoring parse error: ${complaint}\n`)) }
  }
}

function isPlainJson({ fileName }: Source): boolean {
  return (formatOfFile(fileName) ?? JSON_FORMAT).isReadByJq?.(fileName ?? '') === true
}

function canBeRead({ path }: Source): boolean {
  if (path === undefined) return true
  try {
    accessSync(path, constants.R_OK)
    return !statSync(path).isDirectory()
  } catch {
    return false
  }
}

function structuredOptions(source: Source, relay?: Relay): InputOptions {
  return isPlainJson(source) ? { loader: (window, context) => loadAsJq(window, context, relay) } : {}
}

function textOf(source: Source): string {
  try {
    return loadSourceSync(source, { loader: loadWholeText }).documents[0]!.value as string
  } catch (error) {
    throw error instanceof InputError ? new UsageError(whyUnreadable(source.name, error)) : error
  }
}
