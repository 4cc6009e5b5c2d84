/** The main command's flags, checked, merged with the config, and turned into what the layers below take. */
import { loadConfig, type Config } from '../../config/config.js'
import type { Settings } from '../../config/settings.js'
import { formatNamed } from '../../loaders/formats.js'
import type { LoadOptions } from '../../loaders/loader.js'
import type { EditStyle } from '../../loaders/saving/splicer.js'
import { compileQuery, type CompileOptions } from '../../query/compile.js'
import { assignsInCondition } from '../../query/jq/parse/slips.js'
import type { Steps } from '../../query/pipeline.js'
import { Predicate } from '../../query/predicate/predicate.js'
import type { Indent } from '../../printing/options.js'
import { namedEncoding } from '../../sources/encoding/encodings.js'
import { UsageError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { parsePath } from '../../tree/path-parser.js'
import type { Console } from '../console/console.js'
import type { ExploreFlags } from './flags.js'
import { modeOf, ROW_FLAGS } from './mode.js'
import { rowRequestOf } from './row-request.js' // deferred
import { CSV_OUTPUT_FLAGS, tableLoadOptions } from './table-flags.js'
import { optionsOfProgramFile, withExpressionFromFile } from './text-files.js' // deferred
import { variablesOf } from './variables.js'

export interface Request {
  readonly flags: ExploreFlags
  readonly console: Console
  readonly config: Config
  readonly load: LoadOptions
  readonly compile: CompileOptions
  readonly steps: Steps
  readonly style: EditStyle
}

type CountFlag = 'limit' | 'offset' | 'tail' | 'width' | 'height' | 'tree-depth' | 'skip-footer' | 'debug-max-events'

export function countOf(flags: ExploreFlags, name: CountFlag, least = 0): number | undefined {
  const text = flags[name]
  if (text === undefined) return undefined
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text)
  throw new UsageError(`--${name} takes a whole number from ${least} up, not ${quoted(text)}`)
}

const MAX_DEBUG_EVENTS = 10_000
const SCRIPT_FLAGS = ['exit-status', 'split'] as const

export function requestOf(flags: ExploreFlags, console: Console): Request {
  const debugEvents = countOf(flags, 'debug-max-events') ?? MAX_DEBUG_EVENTS
  console.isQuiet = flags.quiet ?? false
  console.debugEvents = flags.debug ? debugEvents : undefined
  if (flags.tail !== undefined && flags.limit !== undefined) throw new UsageError('--tail cannot go with --limit')
  const printingOnly =
    modeOf(flags) === 'print' ? undefined : CSV_OUTPUT_FLAGS.find((name) => flags[name] !== undefined)
  if (printingOnly) throw new UsageError(`--${printingOnly} is for printing, with -o csv or -o tsv`)
  if (flags.validate && modeOf(flags) !== 'in-place')
    throw new UsageError('--validate goes with --in-place', {
      hint: 'to check a file as it is, run lazy-json check FILE',
    })
  const scriptOnly = modeOf(flags) === 'tui' && SCRIPT_FLAGS.find((name) => flags[name] !== undefined)
  if (scriptOnly) throw new UsageError(`--${scriptOnly} is for scripts, and cannot go with the TUI`)
  const programFile = flags['from-file']
  if (programFile !== undefined) flags = withExpressionFromFile(flags, programFile)
  if (flags.encoding !== undefined) namedEncoding(flags.encoding)
  const isPrinted = modeOf(flags) === 'print' && flags.split === undefined
  if (flags.comments && isPrinted && !formatNamed(flags.output ?? '')?.comments)
    console.note('this output has no comments, so --comments has no effect; -o json5, yaml and toml have them')
  const stored = loadConfig(flags['config-file'], console)
  const config = { ...stored, settings: settingsUnder(flags, stored.settings) }
  const { settings } = config
  const compile = { language: flags.lang, variables: variablesOf(flags, console), bringsComments: flags.comments }
  const where = flags.where === undefined ? undefined : new Predicate(flags.where, compile)
  const ofProgram: CompileOptions = {
    ...compile,
    ...(programFile !== undefined && optionsOfProgramFile(programFile, compile)),
    // The files of `--split` get the comments of each result's entry.
    ...(flags.split !== undefined && { givesPlacedResults: true, bringsComments: true }),
  }
  const expression = flags.expression === undefined ? undefined : compileQuery(flags.expression, ofProgram)
  const assigns =
    (where?.language === 'jq' && assignsInCondition(where.text, true)) ||
    (expression?.language === 'jq' && assignsInCondition(flags.expression!, false))
  if (assigns) console.note('= assigns, so a condition made of it holds for everything; to compare, write ==')
  const steps: Steps = {
    where,
    select: flags.select === undefined ? undefined : parsePath(flags.select),
    expression,
    search: flags.search,
    sort: flags.sort,
    pathStyle: settings.pathStyle,
    rows: ROW_FLAGS.some((name) => flags[name] !== undefined) ? rowRequestOf(flags, console) : undefined,
    limit: countOf(flags, 'limit'),
    offset: countOf(flags, 'offset'),
    tail: countOf(flags, 'tail'),
  }
  const { format, strict, encoding, strings, dialect, sheet } = flags
  const table = tableLoadOptions(flags, settings, countOf(flags, 'skip-footer'))
  if (flags['null-input'] && !steps.expression?.readsInputs && table.noteIfNoTable)
    console.note(`no table is read, so ${table.noteIfNoTable}`)
  const listed = [...(flags.list ?? []), ...(flags['xml-list'] ?? [])].flatMap((names) => names.split(','))
  const list = listed.length > 0 ? listed.map((name) => name.trim()) : undefined
  const indent = indentOf(flags.indent)
  return {
    flags,
    console,
    config,
    compile,
    steps,
    load: { format, strict, encoding, strings, dialect, sheet, list, ...table },
    style: {
      indent: indent ?? settings.indent,
      yamlIndent: typeof indent === 'number' ? indent : settings.yamlIndent,
      literalBlockStrings: settings.literalBlockStrings,
    },
  }
}

/** Logged once it is known where the log goes. */
export function logRequest({ console, config, steps }: Request): void {
  console.debug(`config: ${config.path}`)
  if (steps.expression) console.debug(`compiled the expression as ${steps.expression.language}`)
}

/** The config's settings, under the flags that stand for the same. */
function settingsUnder(flags: ExploreFlags, settings: Settings): Settings {
  const { theme = settings.theme, keymap = settings.keymap } = flags
  const { 'path-style': pathStyle = settings.pathStyle, 'array-style': arrayStyle = settings.arrayStyle } = flags
  return { ...settings, theme, keymap, pathStyle, arrayStyle }
}

function indentOf(text: string | undefined): Indent | undefined {
  if (text === undefined || text === 'tab') return text
  if (/^[0-8]$/.test(text)) return Number(text)
  throw new UsageError(`--indent takes a number from 0 to 8, or tab, not ${quoted(text)}`)
}
