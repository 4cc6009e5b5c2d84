/** `--in-place`: the expression's result, back into each file. */
import { dirname } from 'node:path'
import { unifiedDiff } from '../edit/unified-diff.js'
import { removeAbandoned, stampOf } from '../edit/write.js'
import { loadSource } from '../loaders/input.js'
import type { Document } from '../loaders/loader.js'
import { printableLines } from '../printing/cells.js'
import { failingLine } from '../query/places/failing-line.js' // deferred
import { editedFile, saveFile } from '../run/edit-file.js'
import { noteGuess, refuseDoubtfulGuess } from '../run/guessed-edit.js'
import type { Source } from '../sources/source.js'
import { Failure, RunError, UsageError } from '../support/errors.js'
import { raise } from '../support/signals.js'
import { refuseNewFaults } from './check/validate-edit.js' // deferred
import { isTerminal, wantsColor } from './console/console.js'
import { ROW_FLAGS } from './options/mode.js'
import type { Request } from './options/request.js'

const CLASHING_FLAGS = [
  ...ROW_FLAGS,
  'where',
  'select',
  'search',
  'slurp',
  'limit',
  'offset',
  'tail',
  'null-input',
  'output',
  'flatten',
  'interactive',
  'pick',
  'snapshot',
  'watch',
  'config',
] as const
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export function checkInPlaceFlags({ flags }: Request): void {
  const clash = CLASHING_FLAGS.find((name) => flags[name] !== undefined && flags[name] !== 'auto')
  if (clash)
    throw new UsageError(`--${clash} cannot go with --in-place, which writes whole documents back in their own format`)
  if (flags.expression === undefined && flags.sort === undefined) {
    throw new UsageError('--in-place needs an expression', {
      hint: "as in: lazy-json app.yaml --in-place -e '.port = 8080'",
    })
  }
}

/** A file that fails is left as it was, and the others are still edited. */
export async function editInPlace(request: Request, sources: readonly Source[]): Promise<number> {
  const odd = sources.find(({ path }) => path === undefined)
  if (odd || sources.length === 0) {
    throw new UsageError(`--in-place writes to files, and ${odd ? `${odd.name} is no file` : 'no file is named'}`, {
      hint: 'without --in-place the result is printed',
    })
  }
  if (!request.flags['dry-run']) new Set(sources.map(({ path }) => dirname(path!))).forEach(removeAbandoned)
  let status = 0
  for (const source of sources) {
    let document: Document | undefined
    try {
      await editFile(request, source, (current) => (document = current))
    } catch (error) {
      if (!(error instanceof Failure)) throw error
      const nodeLine =
        document && error instanceof RunError ? failingLine(request.steps, document.value, error) : undefined
      status = request.console.fail(error, document && `${source.name}:${nodeLine ?? document.line}`)
    }
  }
  return status
}

async function editFile(request: Request, source: Source, onDocument: (document?: Document) => void): Promise<void> {
  const { flags, console, steps } = request
  const path = source.path!
  const stamp = stampOf(path)
  const file = await loadSource(source, request.load, console)
  refuseDoubtfulGuess(path, file.context)
  const host = { inputName: () => path, writeDiagnostic: (text: string) => console.say(printableLines(text)) }
  const atPosition = (position: number | undefined): void => onDocument(file.documents[position ?? -1])
  const edited = editedFile(file, { steps, host, force: flags.force, onDocument: atPosition }, request.style, console)
  console.debug(`${path}: ${edited.isChanged ? 'changed' : 'unchanged'}`)
  if (!edited.isChanged) return
  if (flags.validate) await refuseNewFaults(request, path, file, edited.text)
  noteGuess(path, file.context, console)
  if (!flags['dry-run']) return uninterrupted(() => saveFile(path, file, edited, stamp))
  file.encode(edited.text) // A dry run refuses what the file's encoding cannot hold, as the real one would.
  console.out.write(shownDiff(unifiedDiff(path, file.text, edited.text), flags.color))
}

function shownDiff(diff: string, color: boolean | undefined): string {
  const text = isTerminal(1) ? printableLines(diff.replaceAll('\r\n', '\n')) : diff
  if (!wantsColor(color, isTerminal(1))) return text
  return text.replace(/^[-+@].*/gm, (line) => `\x1b[${{ '-': 31, '+': 32, '@': 36 }[line[0]!]}m${line}\x1b[0m`)
}

/** A signal that comes during the write takes effect after it, so that no temporary file is left. */
async function uninterrupted(write: () => void): Promise<void> {
  let caught: NodeJS.Signals | undefined
  const defer = (signal: NodeJS.Signals): void => void (caught = signal)
  for (const signal of SIGNALS) process.on(signal, defer)
  try {
    write()
  } finally {
    // Signals are read in the loop's poll phase, which two turns are sure to pass.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate)
    for (const signal of SIGNALS) process.off(signal, defer)
    if (caught) raise(caught)
  }
}
