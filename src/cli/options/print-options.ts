/** Which format to print, and how, given the flags and where the output goes. */
import { colorDepth } from '../../config/colors.js'
import { loadThemes, paletteOf, themeNamed } from '../../config/themes.js'
import { JSON_FORMAT } from '../../loaders/json/format.js'
import type { PrintOptions } from '../../printing/options.js'
import { columnHintsOf } from '../../render/schema.js'
import { groupedColumns } from '../../rows/steps/group.js' // deferred
import { columnsOf } from '../../rows/spelling.js' // deferred
import { outputNamed, outputOfFormat, type Output } from '../../run/outputs.js'
import { UsageError } from '../../support/errors.js'
import { schemaForHints } from '../../schema/finding/for-hints.js' // deferred
import { isTerminal, wantsColor } from '../console/console.js'
import { countOf, type Request } from './request.js'
import { tablePrintOptions } from './table-flags.js'

export function chosenOutput({ flags }: Request): Output {
  const { output = 'auto', compact, raw, indent } = flags
  if (output !== 'auto') return outputNamed(output)
  return compact || raw || indent !== undefined || !isTerminal(1) ? outputOfFormat(JSON_FORMAT) : outputNamed('table')
}

/** Throws a `UsageError` for an output that a terminal cannot show. */
export function refuseBinary({ name, format }: Output): void {
  if (!format?.binary) return
  throw new UsageError(`-o ${name} is binary, and is not printed to a terminal`, {
    hint: `redirect it to a file, as in > out.${format.extensions[0]}`,
  })
}

export function printOptions(request: Request): PrintOptions {
  const { flags, console, style, steps } = request
  const { settings } = request.config
  const forTerminal = isTerminal(1)
  if (forTerminal && flags.split === undefined) refuseBinary(chosenOutput(request))
  const hasColor = wantsColor(flags.color, forTerminal)
  const theme =
    hasColor || flags.theme !== undefined ? themeNamed(loadThemes(settings, console), settings.theme) : undefined
  const schema = flags.schema === undefined ? undefined : schemaForHints(flags.schema, console)
  return {
    forTerminal,
    reporter: console,
    palette: theme && hasColor ? paletteOf(theme, colorDepth(process.env)) : undefined,
    bordered: flags.color !== false,
    width: countOf(flags, 'width', 1) ?? (forTerminal ? process.stdout.columns || 80 : undefined),
    compact: flags.compact,
    raw: flags.raw,
    comments: flags.comments,
    ...style,
    arrayStyle: settings.arrayStyle,
    columnarMode: settings.columnarMode,
    pathStyle: steps.pathStyle,
    treeDepth: countOf(flags, 'tree-depth'),
    treeNoValues: flags['tree-no-values'],
    treeExpandArrays: flags['tree-expand-arrays'],
    mermaidDirection: flags['mermaid-direction'],
    formulaGuard: flags['formula-guard'],
    ...tablePrintOptions(flags, chosenOutput(request)),
    columns: flags.columns === undefined ? undefined : columnsOf(flags.columns),
    keyColumns: steps.rows?.steps.groupBy && groupedColumns(steps.rows.steps).slice(0, steps.rows.steps.groupBy.length),
    awaitsRecords: flags.columns !== undefined || (flags.expression ?? flags.select) === undefined,
    columnHints: schema === undefined ? undefined : columnHintsOf(schema),
    caption: flags.expression ?? flags.select ?? '.',
  }
}
