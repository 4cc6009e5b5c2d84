/** `--in-place`: the expression's result, back into each file. */
import { dirname } from 'node:path'
import { checkEditable, editText } from '../edit/edit.js'
import { checkIsEdit, soleResult } from '../edit/guard.js'
import { unifiedDiff } from '../edit/unified-diff.js'
import { removeAbandoned, stampOf, writeSafely } from '../edit/write.js'
import { loadSource } from '../loaders/input.js'
import type { Document } from '../loaders/loader.js'
import { runSteps } from '../query/pipeline.js'
import { Halt } from '../query/query.js'
import { printableLines } from '../render/cells.js'
import type { Source } from '../sources/source.js'
import { Failure, RunError, UsageError } from '../support/errors.js'
import type { Value } from '../tree/value.js'
import { isTerminal, wantsColor } from './console.js'
import type { Request } from './request.js'

const CLASHING_FLAGS = [
  'where',
  'select',
  'search',
  'slurp',
  'limit',
  'offset',
  'tail',
  'null-input',
  'output',
  'interactive',
  'pick',
  'snapshot',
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
      const failure =
        error instanceof Halt
          ? new RunError(`the expression halted, so nothing was written: ${error.text.trim()}`)
          : error
      if (!(failure instanceof Failure)) throw error
      status = request.console.fail(failure, document && `${source.name}:${document.line}`)
    }
  }
  return status
}

async function editFile(request: Request, source: Source, onDocument: (document?: Document) => void): Promise<void> {
  const { flags, console, steps } = request
  const path = source.path!
  const stamp = stampOf(path)
  const file = await loadSource(source, request.load, console)
  checkEditable(file.context)
  const host = { inputName: () => path, writeDiagnostic: (text: string) => console.say(printableLines(text)) }
  const query = { run: (value: Value, emit: (result: Value) => void) => runSteps(steps, value, emit, host) }
  const results = file.documents.map((document) => {
    onDocument(document)
    const result = soleResult(query, document.value)
    if (!flags.force) checkIsEdit(document.value, result)
    return result
  })
  onDocument()
  const edited = editText(file, results, request.style, console)
  console.debug(`${path}: ${edited.isChanged ? 'changed' : 'unchanged'}`)
  if (!edited.isChanged) return
  const bytes = (file.isBare && edited.parts) || file.encode(edited.text)
  if (flags['dry-run']) return console.out.write(shownDiff(unifiedDiff(path, file.text, edited.text), flags.color))
  await uninterrupted(() => writeSafely(path, bytes, stamp))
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
    if (caught) process.kill(process.pid, caught)
  }
}
