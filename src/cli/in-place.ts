/** `--in-place`: the expression's result, back into each file. */
import { dirname } from 'node:path'
import { unifiedDiff } from '../edit/unified-diff.js'
import { removeAbandoned, stampOf } from '../edit/write.js'
import { loadSource } from '../loaders/input.js'
import type { Document, LoadContext } from '../loaders/loader.js'
import { printable, printableLines } from '../printing/cells.js'
import { failingLine } from '../query/places/failing-line.js' // deferred
import { editedFile, saveFile } from '../run/edit-file.js'
import { noteGuess, refuseDoubtfulGuess } from '../run/guessed-edit.js'
import type { Source } from '../sources/source.js'
import { Failure, RunError, UsageError } from '../support/errors.js'
import { counted } from '../support/words.js'
import { refuseNewFaults } from './check/validate-edit.js' // deferred
import { isTerminal, wantsColor } from './console/console.js'
import { inPlaceHint } from './hints/in-place-flags.js'
import { listHinter } from './hints/list-hint.js'
import { ROW_FLAGS } from './options/mode.js'
import type { Request } from './options/request.js'
import { uninterrupted } from './uninterrupted.js'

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
  'split',
  'exit-status',
  'interactive',
  'pick',
  'snapshot',
  'watch',
  'config',
] as const

export function checkInPlaceFlags(request: Request): void {
  const { flags } = request
  const clash = CLASHING_FLAGS.find((name) => flags[name] !== undefined && flags[name] !== 'auto')
  if (clash)
    throw new UsageError(
      `--${clash} cannot go with --in-place, which writes whole documents back in their own format`,
      { hint: inPlaceHint(clash, request) },
    )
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
  const { flags, console } = request
  if (!isTrial(flags)) new Set(sources.map(({ path }) => dirname(path!))).forEach(removeAbandoned)
  const hintAtList = listHinter(request)
  let [status, changed, failed] = [0, 0, 0]
  for (const source of sources) {
    let document: Document | undefined
    try {
      const isChanged = await editFile(request, source, (current, context) => {
        document = current
        if (current) hintAtList(current, context)
      })
      if (isChanged) changed++
    } catch (error) {
      if (!(error instanceof Failure)) throw error
      const nodeLine =
        document && error instanceof RunError ? failingLine(request.steps, document.value, error) : undefined
      failed++
      status = console.fail(error, document && `${source.name}:${nodeLine ?? document.line}`)
    }
  }
  const summary = summaryOf(sources.length, changed, failed, isTrial(flags) ? 'would change' : 'changed')
  if (summary) console.note(summary)
  return status || (flags.check && changed > 0 ? 1 : 0)
}

/** Whether nothing is to be written. */
function isTrial(flags: Request['flags']): boolean {
  return Boolean(flags['dry-run'] || flags.check)
}

/** Undefined for one file that changed or failed, which needs no word more. */
function summaryOf(total: number, changed: number, failed: number, verb: string): string | undefined {
  if (total === 1) return changed + failed === 0 ? `nothing ${verb}` : undefined
  const files = counted(total, 'file')
  return (
    (changed === 0 ? `nothing ${verb} in ${files}` : `${changed} of ${files} ${verb}`) +
    (failed > 0 ? `; ${failed} failed` : '')
  )
}

/** Gives whether the file changed, or would have. */
async function editFile(
  request: Request,
  source: Source,
  onDocument: (document: Document | undefined, context: LoadContext) => void,
): Promise<boolean> {
  const { flags, console, steps } = request
  const path = source.path!
  const stamp = stampOf(path)
  const file = await loadSource(source, request.load, console)
  refuseDoubtfulGuess(path, file.context)
  const host = { inputName: () => path, writeDiagnostic: (text: string) => console.say(printableLines(text)) }
  const atPosition = (position: number | undefined): void => onDocument(file.documents[position ?? -1], file.context)
  const edited = editedFile(file, { steps, host, force: flags.force, onDocument: atPosition }, request.style, console)
  console.debug(`${path}: ${edited.isChanged ? 'changed' : 'unchanged'}`)
  if (!edited.isChanged) return false
  if (flags.validate) await refuseNewFaults(request, path, file, edited.text)
  noteGuess(path, file.context, console)
  if (!isTrial(flags)) {
    await uninterrupted(() => saveFile(path, file, edited, stamp))
    return true
  }
  file.encode(edited.text) // A dry run refuses what the file's encoding cannot hold, as the real one would.
  if (flags['dry-run']) console.out.write(shownDiff(unifiedDiff(path, file.text, edited.text), flags.color))
  else console.out.write(`${printable(path)}\n`)
  return true
}

function shownDiff(diff: string, color: boolean | undefined): string {
  const text = isTerminal(1) ? printableLines(diff.replaceAll('\r\n', '\n')) : diff
  if (!wantsColor(color, isTerminal(1))) return text
  return text.replace(/^[-+@].*/gm, (line) => `\x1b[${{ '-': 31, '+': 32, '@': 36 }[line[0]!]}m${line}\x1b[0m`)
}
