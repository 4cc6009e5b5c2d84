/** `lazy-json grep`: its command line, and its hits as lines or rows. */
import { printable } from '../../printing/cells.js'
import { compileQuery } from '../../query/compile.js'
import { hitLine, type HitRow } from '../../render/hit-line.js'
import type { Hit, Sought } from '../../run/grep/hits.js'
import { isStdinPiped, type Folder } from '../../sources/resolve.js'
import type { Source } from '../../sources/source.js'
import { Failure, UsageError } from '../../support/errors.js'
import { dictFromEntries, listOf } from '../../tree/built.js'
import { formatPath } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { isTerminal, type Console } from '../console/console.js'
import { chosenOutput, printOptions } from '../options/print-options.js'
import { logRequest, requestOf, type Request } from '../options/request.js'
import { placesOf } from '../places.js'
import { allowRestart } from '../startup/restart.js'
import type { GrepFlags } from './flags.js'
import { Search, TROUBLE, type TakeHit } from './search.js'

export interface Grep {
  readonly request: Request
  readonly search: Search
  readonly places: readonly (Source | Folder)[]
  readonly listsFiles: boolean
}

export function isInteractive({ interactive, snapshot, press }: GrepFlags): boolean {
  return interactive === true || snapshot === true || press !== undefined
}

/** Undefined, with nothing done, if the flags ask for the TUI. */
export function grepWithoutTui(
  words: readonly string[],
  flags: GrepFlags,
  console: Console,
): Promise<number> | undefined {
  if (isInteractive(flags)) return undefined
  allowRestart()
  return withGrep(words, flags, console, async (grep) => {
    if (!flags.pager || !isTerminal(1)) return print(grep)
    const { paged } = await import('../console/pager.js')
    await paged(console, () => print(grep).then(() => grep.search.status))
  })
}

/** Reads the command line, calls `show`, and gives the exit status. */
export async function withGrep(
  words: readonly string[],
  flags: GrepFlags,
  console: Console,
  show: (grep: Grep) => Promise<void>,
): Promise<number> {
  try {
    const asksForJson = flags.compact || flags.indent !== undefined
    const output = flags.output === 'text' ? undefined : (flags.output ?? (asksForJson ? 'json' : undefined))
    const request = requestOf({ ...flags, output }, console)
    logRequest(request)
    const sought = soughtBy(words, flags, request)
    const paths = sought.text === undefined ? words : words.slice(1)
    const places = paths.length > 0 || isStdinPiped() ? placesOf(paths, request) : [{ folder: '.' }]
    const listsFiles = flags['files-with-matches'] ?? false
    const search = new Search(sought, request, listsFiles)
    await show({ request, search, places, listsFiles })
    return search.status
  } catch (error) {
    // What is no failure is a closed pipe, or a restart on a larger stack.
    if (!(error instanceof Failure)) throw error
    console.fail(error)
    return TROUBLE
  }
}

function soughtBy([text]: readonly string[], flags: GrepFlags, { steps: { where }, compile }: Request): Sought {
  if (flags.expression === undefined && !where) {
    if (text !== undefined) return { text, isRegex: flags.regex }
    throw new UsageError('grep needs a text to look for, or -e or -w', { hint: 'as in: lazy-json grep nginx charts/' })
  }
  if (flags.regex)
    throw new UsageError('--regex is for a TEXT, and cannot go with -e or -w', { hint: 'jq has test("…")' })
  const options = { ...compile, givesPlacedResults: true }
  const expression = flags.expression === undefined ? undefined : compileQuery(flags.expression, options)
  if (expression?.readsInputs || where?.readsInputs)
    throw new UsageError('grep looks at one document at a time, so input and inputs cannot be used')
  return { where, expression }
}

export function rowOf({ line, column, path, value }: Hit, { name }: Source, { steps }: Request): HitRow {
  return { file: name, line, column, path: path ? formatPath(path, steps.pathStyle) : null, value }
}

async function print({ request, search, places, listsFiles }: Grep): Promise<void> {
  const { console, flags } = request
  const options = printOptions(request)
  if (flags.output === undefined) {
    if (flags.columns !== undefined) throw new UsageError('--columns is for rows; add -o table or -o csv')
    const flushes = isTerminal(1)
    return search.run(places, (hit, source) => {
      console.out.write(
        `${listsFiles ? printable(source.name) : hitLine(rowOf(hit, source, request), options.palette)}\n`,
      )
      if (flushes) console.out.flush()
    })
  }
  const output = chosenOutput(request)
  const printer = output.write(console.out, { ...options, caption: undefined })
  const rows: Value[] = []
  const take: TakeHit = (hit, source) => {
    const row = dictFromEntries(Object.entries(listsFiles ? { file: source.name } : rowOf(hit, source, request)))
    if (output.format?.isStream) printer.push(row)
    else rows.push(row)
  }
  await search.run(places, take)
  if (!output.format?.isStream) printer.push(listOf(rows))
  printer.end()
}
