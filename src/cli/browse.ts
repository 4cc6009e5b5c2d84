/** The TUI, from the command line. */
import { appendFileSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { stateFolder } from '../config/folders.js'
import { loadThemes, themeNamed } from '../config/themes.js'
import { printable, printableLines } from '../render/cells.js'
import type { Folder } from '../sources/resolve.js'
import { memorySource, type Source } from '../sources/source.js'
import type { Reporter } from '../support/reporter.js'
import { bindingsOf } from '../tui/actions/table.js'
import { parseKeys } from '../tui/keys.js'
import type { Setup } from '../tui/model.js'
import { palettesOf } from '../tui/palettes.js'
import { readHistory } from '../tui/runtime/history.js'
import { openTerminalStreams } from '../tui/runtime/terminal.js'
import { Workspace } from '../tui/runtime/workspace.js'
import { runOnTerminal, runSnapshot, type Outcome, type Session } from '../tui/session.js'
import { isTerminal, wantsColor, type Console } from './console.js'
import { countOf, logRequest, type Request } from './request.js'

const CANCELLED = 130

/** `sourcesOf` gives the sources to load, or a folder for the file picker, which is '' if nothing was named. */
export async function browse(request: Request, sourcesOf: () => Folder | readonly Source[]): Promise<number> {
  const { flags, console } = request
  const size = { width: countOf(flags, 'width', 1) ?? 80, height: countOf(flags, 'height', 1) ?? 24 }
  const streams = flags.snapshot ? undefined : openTerminalStreams()
  const log = debugLog(console)
  logRequest(request)
  /** What is said while the TUI has the screen waits until it is gone. */
  const held: (() => void)[] = []
  try {
    const session = { ...(await sessionOf(request, sourcesOf(), held)), log: log?.write }
    const outcome: Outcome & { frame?: string } = streams
      ? await runOnTerminal(session, streams)
      : await runSnapshot(session, size)
    const { frame, printed, quit } = outcome
    if (printed && isTerminal(1)) console.out.write(printableLines(printed.toString().replaceAll('\r\n', '\n')))
    else if (printed) console.out.writeBytes(printed)
    console.out.write(frame ?? quit?.picked?.map((path) => `${path}\n`).join('') ?? '')
    return quit && !quit.picked && (flags.pick || outcome.model.overlay?.kind === 'picker') ? CANCELLED : 0
  } finally {
    streams?.close()
    for (const say of held) say()
    if (log) console.say(`the debug log is in ${printable(log.path)}\n`)
  }
}

export async function sessionOf(
  request: Request,
  given: Folder | readonly Source[],
  held: (() => void)[],
): Promise<Session> {
  const { flags, console, config, steps, style } = request
  const notes: string[] = []
  let isOpen = false
  const passOn = (kind: 'note' | 'warn') => (text: string) => {
    if (isOpen) return void held.push(() => console[kind](text))
    console[kind](text)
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
  const setup: Setup = {
    appName: 'lazy-json',
    keymap,
    bindings: bindingsOf(keymap, settings.keys, reporter.warn),
    palettes: palettesOf(themes, hasColor ? 'color' : flags.snapshot ? 'plain' : 'monochrome'),
    steps,
    firstQuery: steps.expression && { text: flags.expression!, language: steps.expression.language },
    isPicking: flags.pick,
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
  const load = { ...request.load, slurp: flags.slurp }
  const workspace = new Workspace(sources, load, reporter)
  await workspace.readFirst(flags.snapshot ?? false)
  console.endProgress()
  isOpen = true
  const where = steps.where && { text: flags.where!, language: steps.where.language }
  return {
    setup,
    settings,
    workspace,
    keys,
    history: readHistory(),
    context: { load, where, query: { variables: request.compile.variables }, configPath: config.path, settings },
    first: 'folder' in given && !isBare ? { folder: given.folder || '.' } : workspace.takeArrival(),
    notice: flags.snapshot ? undefined : notes[0],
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
