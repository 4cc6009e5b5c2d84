/** The flags for reading and printing tables. */
import type { Settings } from '../../config/settings.js'
import { checkDelimiter, checkTableOptions } from '../../loaders/table-options.js'
import type { LoadOptions } from '../../loaders/loader.js'
import type { RenderOptions } from '../../printing/options.js'
import { canFlatten, type Output } from '../../run/outputs.js'
import { UsageError } from '../../support/errors.js'
import type { ExploreFlags } from './flags.js'

const READING_FLAGS = [
  'delimiter',
  'headerless',
  'escape',
  'no-quotes',
  'loose-numbers',
  'null',
  'trim',
  'skip-footer',
] as const
/** These only shape what `-o csv` and `-o tsv` print. */
export const CSV_OUTPUT_FLAGS = ['output-delimiter', 'no-header'] as const

/** A character as it can be typed: `tab`, `\t`, `\x01` or `\u001f`. */
function characterOf(text: string | undefined): string | undefined {
  if (text === 'tab') return '\t'
  return text?.replace(/\\(?:t|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/g, (_, byte?: string, unit?: string) =>
    String.fromCharCode(parseInt(byte ?? unit ?? '09', 16)),
  )
}

export function tableLoadOptions(flags: ExploreFlags, settings: Settings, skipFooter: number | undefined): LoadOptions {
  const options: LoadOptions = {
    delimiter: characterOf(flags.delimiter),
    headerless: flags.headerless,
    escape: flags.escape === '\\\\' ? '\\' : characterOf(flags.escape),
    noQuotes: flags['no-quotes'],
    looseNumbers: flags['loose-numbers'] ?? settings.looseNumbers,
    nulls: flags.null,
    trim: flags.trim,
    skipFooter,
    noteIfNoTable: noteIfNoTable(flags),
  }
  checkTableOptions(options)
  return options
}

function noteIfNoTable(flags: ExploreFlags): string | undefined {
  // These two shape printed tables too.
  const isForOutput = (name: string): boolean => flags.output !== undefined && /^(no-quotes|headerless)$/.test(name)
  const idle = READING_FLAGS.filter((name) => flags[name] && !isForOutput(name)).map((name) => `--${name}`)
  if (idle.length === 0) return undefined
  const pointer = flags.delimiter === undefined ? '' : '; the separator of -o csv is set by --output-delimiter'
  return `${idle.join(' and ')} ${idle.length > 1 ? 'have' : 'has'} no effect${pointer}`
}

/** Refuses the flags that this output cannot honour. */
export function tablePrintOptions(flags: ExploreFlags, output: Output): RenderOptions {
  const isCsv = output.format?.isTable === true && !output.format.binary
  const idle = isCsv
    ? undefined
    : CSV_OUTPUT_FLAGS.find((name) => flags[name] !== undefined && !(name === 'no-header' && output.format?.isTable))
  if (idle) throw new UsageError(`--${idle} is for -o csv and -o tsv, and the output is ${output.name}`)
  if (flags.flatten && !canFlatten(output)) {
    throw new UsageError(`--flatten makes columns, and -o ${output.name} has none`, {
      hint: 'it goes with -o table, list, csv, tsv, markdown or stats, and makes names for -o env and properties',
    })
  }
  const outputDelimiter = characterOf(flags['output-delimiter'])
  const { flatten, headerless, 'no-header': noHeader, 'no-quotes': noQuotes } = flags
  checkDelimiter('--output-delimiter', outputDelimiter)
  return { flatten, headerless, noHeader, noQuotes, outputDelimiter }
}
