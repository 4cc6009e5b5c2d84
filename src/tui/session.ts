/** One run of the TUI, on a terminal or as a snapshot. The command and the library both start here. */
import { writeAll } from '../support/blocking.js'
import { printable } from '../printing/cells.js'
import { reasonOf } from '../support/errors.js'
import { raise } from '../support/signals.js'
import type { Arrival } from './effects.js'
import type { Key } from './typing/keys.js'
import { emptyModel, opened, type Start } from './state/loading.js'
import { isUnsaved, say, type Model } from './model.js'
import { copy } from './runtime/terminal/clipboard.js'
import type { JobContext } from './runtime/jobs.js'
import { Loop, type Quit } from './runtime/loop.js'
import { NO_SCREEN, type Screen } from './runtime/terminal/screen.js'
import { sizeOf, Terminal, type Streams } from './runtime/terminal/terminal.js'
import type { Workspace } from './runtime/workspace.js'
import { view } from './view/view.js'
import { checkingSchema } from './state/upkeep.js'
import { homePicker } from './state/picker.js'
import { findRecovery, writeRecovery } from './runtime/files/recovery.js'

export interface Session extends Omit<Start, 'width' | 'height'> {
  readonly context: JobContext
  readonly workspace: Workspace
  /** The first documents, or the folder for the file picker. */
  readonly first: Arrival | { readonly folder: string }
  /** Shown on the first frame. */
  readonly notice?: string
  /** Typed before anything else. */
  readonly keys: readonly Key[]
  readonly log?: (event: string) => void
}

export interface Outcome {
  readonly model: Model
  /** Undefined for a snapshot whose keys did not quit. */
  readonly quit?: Quit
  readonly printed?: Buffer
}

/** How long `--press` waits for a query, which may never end. */
const QUERY_PATIENCE_MS = 5000
const SIGNALS = ['SIGHUP', 'SIGINT', 'SIGTERM', 'SIGQUIT'] as const

export function loopOf(session: Session, size: { width: number; height: number }, screen: Screen): Loop {
  const { setup, settings, history, first, notice } = session
  const empty = emptyModel({ setup, settings, history, ...size })
  const model =
    'folder' in first
      ? homePicker(empty, first.folder)
      : opened(empty, { kind: 'opened', arrival: first, isReload: false, recovery: findRecovery(session.workspace) })
  return new Loop(
    checkingSchema(notice && !model.message ? say(model, notice) : model),
    session.context,
    session.workspace,
    screen,
    session.log,
  )
}

export async function press(loop: Loop, keys: readonly Key[]): Promise<void> {
  await loop.settled(QUERY_PATIENCE_MS)
  for (const key of keys) {
    loop.dispatch({ kind: 'key', key })
    await loop.settled(QUERY_PATIENCE_MS)
    if (!loop.model.setup.isWatching) continue
    // A change is only believed when a second look finds the same.
    loop.lookAtFiles()
    loop.lookAtFiles()
    await loop.settled(QUERY_PATIENCE_MS)
  }
}

async function outcomeOf(loop: Loop, screen: Screen): Promise<Outcome> {
  const quit = await loop.ended
  const { model } = loop
  // Picking is done once the path is printed; the copy is a convenience that nothing is said about.
  if (quit.picked) await copy(quit.picked.join('\n'), 'the path', screen).catch(() => {})
  return { model, quit, printed: quit.prints ? loop.jobs.saver.printed(model) : undefined }
}

export async function runSnapshot(
  session: Session,
  size: { width: number; height: number },
): Promise<Outcome & { frame?: string }> {
  const loop = loopOf(session, size, NO_SCREEN)
  await Promise.race([press(loop, session.keys), loop.ended])
  if (loop.hasEnded) return outcomeOf(loop, NO_SCREEN)
  loop.stop()
  return {
    model: loop.model,
    frame: view(loop.model)
      .lines.map((line) => `${line.trimEnd()}\n`)
      .join(''),
  }
}

/** However it ends, the terminal is restored, and unsaved changes that the user did not drop go to a recovery file. */
export async function runOnTerminal(session: Session, streams: Streams): Promise<Outcome> {
  let loop: Loop | undefined
  /** Gives what the user must be told. */
  const rescue = (): string | undefined => {
    if (!loop || !isUnsaved(loop.model) || loop.model.setup.keepsEdits) return undefined
    try {
      return `the unsaved changes are in ${writeRecovery(loop.jobs.workspace, loop.model)}`
    } catch (error) {
      session.log?.(`recovery failed: ${reasonOf(error)}`)
      return `the unsaved changes are lost, as no recovery file could be written: ${reasonOf(error)}`
    }
  }
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, die)
    process.off('exit', abandon)
    terminal.close()
  }
  const abandon = (): void => {
    loop?.stop()
    // A terminal that closes sends SIGHUP twice, so the handlers must stay until the changes are safe.
    const news = rescue()
    release()
    try {
      if (news) writeAll(2, `${session.setup.appName}: ${printable(news)}\n`)
    } catch {
      // The terminal is gone. Opening the file again tells of them.
    }
  }
  const die = (signal: NodeJS.Signals): void => {
    // A worker may be in the middle of writing a file.
    if (loop?.model.isWriting && !loop.hasEnded) return void loop.settled(0).then(() => die(signal))
    abandon()
    raise(signal)
  }
  const hangUp = (): void => {
    if (session.setup.keepsEdits) loop?.dispatch({ kind: 'saved', text: '', quits: true })
    else if (!loop?.hasEnded) die('SIGHUP')
  }
  const terminal = new Terminal(streams, session.settings.mouse, (message) => loop?.input(message), hangUp)
  for (const signal of SIGNALS) process.on(signal, die)
  process.on('exit', abandon)
  try {
    loop = loopOf(session, sizeOf(streams), terminal)
    void loop.follow()
    if (session.keys.length > 0) void press(loop, session.keys)
    const outcome = await outcomeOf(loop, terminal)
    release()
    return outcome
  } catch (error) {
    abandon()
    throw error
  }
}
