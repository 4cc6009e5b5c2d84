/** The TUI, from the command line. */
import { appendFileSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { stateFolder } from '../config/folders.js'
import { loadThemes, themeNamed } from '../config/themes.js'
import type { WriteOptions } from '../loaders/write-options.js'
import { printable, printableLines } from '../printing/cells.js'
import { canFlatten, hasColumns, noteLostMark } from '../run/outputs.js'
import { isWebAddress, schemaSettings } from '../schema/finding/settings.js'
import type { Folder } from '../sources/resolve.js'
import { memorySource, type Source } from '../sources/source.js'
import type { Reporter } from '../support/reporter.js'
import { bindingsOf } from '../tui/actions/registry.js'
import type { PrintedTable } from '../tui/effects.js'
import { parseKeys } from '../tui/typing/keys.js'
import type { Model } from '../tui/model.js'
import type { Listing, FlagWords, Setup } from '../tui/setup.js'
import { palettesOf } from '../tui/palettes.js'
import { readHistory } from '../tui/runtime/files/history.js'
import { openTerminalStreams } from '../tui/runtime/terminal/terminal.js'
import { Workspace } from '../tui/runtime/workspace.js'
import { runOnTerminal, runSnapshot, type Outcome, type Session } from '../tui/session.js'
import { isTerminal, wantsColor, type Console } from './console/console.js'
import { countOf, logRequest, type Request } from './options/request.js'
import type { Delta } from '../edit/compare/compare.js'
import { InputError, UsageError } from '../support/errors.js'
import { listOf } from '../tree/built.js'
import { type MarkedValue, unmarked } from '../tree/marks.js'
import type { Value } from '../tree/value.js'
import type { ColumnFlags } from '../tui/panes/arrangement.js'
import type { ExploreFlags } from './options/flags.js'
import { readManifest, MAIN_COMMAND } from './startup/manifest.js'
import { printOptions, chosenOutput } from './options/print-options.js'

/** A shell's status for a command that ctrl+c ended. */
const CANCELLED = 130
const SNAPSHOT_SIZE = { width: 80, height: 24 }

/** What `lazy-json diff -i` shows: the new side, and how it differs from the old. */
export interface Comparison {
  readonly value: Value
  readonly delta: Delta | undefined
  readonly title: string
}

interface BrowseRequest extends Request {
  /** The line that `FILE:N` names. */
  readonly firstLine?: number
}

/** What is said while the TUI has the screen waits until it is gone. */
type Held = (() => void)[]

/** The sources to load; or for the picker a listing or a folder, which is '' if nothing was named. */
type Given = readonly Source[] | Listing | Folder

export function browse(request: BrowseRequest, sourcesOf: () => Given): Promise<number> {
  return run(request, (held) => sessionOf(request, sourcesOf(), held))
}

export async function browseComparison(request: Request, { value, delta, title }: Comparison): Promise<void> {
  // The TUI's tree starts at a list of documents.
  const documents = listOf([value])
  const asDocument = { oldStep: 0, newStep: 0, from: 0, position: 0, isMoved: false, name: undefined }
  const changes = delta && { old: documents, new: documents, children: [{ ...delta, ...asDocument, new: value }] }
  await run(request, async (held) => {
    const session = await sessionOf(request, [], held)
    return {
      ...session,
      setup: { ...session.setup, isReadOnly: true, comparison: { title, changes } },
      first: { documents: [value], sources: [], isLoading: false },
      notice: delta ? undefined : 'there are no differences',
    }
  })
}

async function run(request: Request, makeSession: (held: Held) => Promise<Session>): Promise<number> {
  const { flags, console } = request
  const size = {
    width: countOf(flags, 'width', 1) ?? SNAPSHOT_SIZE.width,
    height: countOf(flags, 'height', 1) ?? SNAPSHOT_SIZE.height,
  }
  const streams = flags.snapshot ? undefined : openTerminalStreams()
  const log = debugLog(console)
  logRequest(request)
  const held: Held = []
  try {
    const session = { ...(await makeSession(held)), log: log?.write }
    const outcome: Outcome & { frame?: string } = streams
      ? await runOnTerminal(session, streams)
      : await runSnapshot(session, size)
    const { frame, printed, quit, model } = outcome
    // A broken file ends with the same status whether its fault came before the first frame or after it.
    if (model.reading?.fault !== undefined) throw new InputError(model.reading.fault)
    if (printed && isTerminal(1)) console.out.write(printableLines(printed.toString().replaceAll('\r\n', '\n')))
    else if (printed) console.out.writeBytes(printed)
    if (quit?.results) printResults(request, quit.results, model, quit.table)
    console.out.write(frame ?? quit?.picked?.map((path) => `${path}\n`).join('') ?? '')
    const isNothingChosen = flags.pick || (model.overlay?.kind === 'picker' && model.sources.length === 0)
    return quit && !quit.picked && !quit.results && isNothingChosen ? CANCELLED : 0
  } finally {
    streams?.close()
    for (const say of held) say()
    if (log) console.say(`the debug log is in ${printable(log.path)}\n`)
  }
}

/** As the same query would be printed without the TUI. */
function printResults(request: Request, results: readonly MarkedValue[], model: Model, table?: PrintedTable): void {
  const output = chosenOutput(request)
  // `--flatten` may have been meant for the TUI's tables alone.
  const flatten = canFlatten(output) && !(table && hasColumns(output)) && request.flags.flatten
  const options: WriteOptions = {
    ...printOptions({ ...request, flags: { ...request.flags, flatten } }),
    ...(table && { columns: table.header }),
    usesOwnText: request.flags.indent === undefined,
  }
  const labels = { title: model.sources[0]?.name, caption: model.query?.result?.expression.text }
  noteLostMark(results, output, request.console)
  const printer = output.write(request.console.out, { ...options, ...labels })
  for (const result of results) printer.push(unmarked(result), result)
  printer.end()
}

const VARIABLE_FLAGS = ['arg', 'argjson', 'argfile', 'rawfile']
const OUTPUT_FLAGS = ['output', 'compact', 'raw', 'indent']

/** Headers are left out: they may be secret. */
function flagWordsOf({ flags }: Request): FlagWords {
  const wordsOf = (names: readonly string[]): string[] =>
    names.flatMap((name) =>
      [flags[name as keyof ExploreFlags] ?? []].flat().flatMap((value) => {
        if (typeof value === 'boolean') return value ? `--${name}` : []
        return value.startsWith('-') ? `--${name}=${value}` : [name === 'output' ? '-o' : `--${name}`, value]
      }),
    )
  const reading = Object.values(readManifest().commands[MAIN_COMMAND]!.flags)
    .filter(({ name, helpGroup }) => helpGroup === 'input' && name !== 'header')
    .map(({ name }) => name)
  const input = wordsOf([...reading, 'slurp', 'null-input', 'config'])
  return { input, variables: wordsOf(VARIABLE_FLAGS), output: wordsOf(OUTPUT_FLAGS) }
}

function columnFlagsOf(request: Request): ColumnFlags {
  const { columns, columnHints } = printOptions({ ...request, flags: { ...request.flags, flatten: undefined } })
  return { chosen: columns, hints: columnHints, flattens: request.flags.flatten }
}

/** Keys that were written beforehand, and the flags that choose a node or rows, are meant for all of the input. */
function mayOpenEarly({ flags, steps: { pathStyle: _, sort = 'none', ...others } }: Request): boolean {
  const hasSteps = sort !== 'none' || Object.values(others).some((step) => step !== undefined)
  return !hasSteps && !flags.snapshot && flags.press === undefined && !flags.watch
}

export async function sessionOf(request: BrowseRequest, start: Given, held: Held): Promise<Session> {
  const listing = 'nodes' in start ? start : undefined
  const given = 'nodes' in start ? { folder: '.' } : start
  const { flags, console, config, steps, style } = request
  const notes: string[] = []
  let isOpen = false
  const passOn = (kind: 'note' | 'warn') => (text: string) => {
    if (isOpen) held.push(() => console[kind](text))
    else console[kind](text)
    if (kind === 'warn' || !console.isQuiet) notes.push(text)
  }
  const reporter: Reporter = {
    note: passOn('note'),
    warn: passOn('warn'),
    progress: (...progress) => !isOpen && console.progress(...progress),
  }
  const themes = loadThemes(config.settings, reporter)
  const settings = {
    ...config.settings,
    ...(flags.indent && { indent: style.indent as 2 }),
  }
  themeNamed(themes, settings.theme)
  const { keymap } = settings
  const hasColor = wantsColor(flags.color, !flags.snapshot || isTerminal(1))
  const schemas = schemaSettings(config, flags)
  const setup: Setup = {
    appName: 'lazy-json',
    keymap,
    bindings: bindingsOf(keymap, settings.keys, reporter.warn),
    palettes: palettesOf(themes, hasColor ? 'color' : flags.snapshot ? 'plain' : 'monochrome'),
    steps,
    firstLine: request.firstLine,
    firstQuery: steps.expression && { text: flags.expression!, language: steps.expression.language },
    where: steps.where && { text: flags.where!, language: steps.where.language },
    variables: request.compile.variables,
    columns:
      flags.columns !== undefined || flags.schema !== undefined || flags.flatten ? columnFlagsOf(request) : undefined,
    flagWords: flagWordsOf(request),
    printsColumns: hasColumns(chosenOutput(request)),
    hasSchemas: true,
    mayDownloadSchemas: schemas.fetches || isWebAddress(schemas.given ?? ''),
    listing,
    isWatching: flags.watch,
    isPicking: flags.pick,
    opensFirstBatch: !flags.snapshot && flags.press === undefined,
    hasSearch: true,
    hasSuggestions: true,
    headers: ['KEY', 'VALUE'],
    now: Date.now(),
  }
  const keys = parseKeys(flags.press ?? '')
  const isBare = flags['null-input'] || ('folder' in given && given.folder === '' && steps.expression !== undefined)
  const sources = isBare
    ? [memorySource(Buffer.from(flags['null-input'] ? 'null' : '{}'), 'no input')]
    : 'folder' in given
      ? []
      : given
  const unwatchable = flags.watch ? sources.find(({ path }) => path === undefined) : undefined
  if (unwatchable)
    throw new UsageError(`--watch follows files, and ${unwatchable.name} is none`, {
      hint: 'a pipe is followed without it, with -i',
    })
  const load = { ...request.load, slurp: flags.slurp }
  const workspace = new Workspace(sources, load, reporter)
  const opensEarly = request.firstLine === undefined && mayOpenEarly(request)
  await workspace.readFirst(flags.snapshot ? 'all' : opensEarly ? 'start' : 'files')
  console.endProgress()
  isOpen = true
  const [firstNote] = notes.splice(0)
  return {
    setup,
    settings,
    workspace,
    keys,
    history: readHistory(),
    context: {
      load,
      query: { variables: request.compile.variables },
      schemas: { settings: schemas, sayAtExit: reporter.warn },
      configPath: config.path,
      opensEarly,
      lateNotes: notes,
      settings,
    },
    first: 'folder' in given && !isBare ? { folder: given.folder || '.' } : workspace.takeArrival(),
    notice: flags.snapshot ? undefined : firstNote,
  }
}

function debugLog(console: Console): { path: string; write: (event: string) => void } | undefined {
  if (console.debugEvents === undefined) return undefined
  const path = join(stateFolder(), `debug-${process.pid}.log`)
  mkdirSync(stateFolder(), { recursive: true, mode: 0o700 })
  appendFileSync(path, '', { mode: 0o600 })
  console.debugTo = (line) => appendFileSync(path, line)
  return { path, write: (event) => console.debug(event) }
}
