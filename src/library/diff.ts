import { colorDepth } from '../config/colors.js'
import { DEFAULT_THEME } from '../config/settings.js'
import { builtInThemes, paletteOf, themeNamed } from '../config/themes.js'
import { recordsOf, type DifferenceRecord } from '../render/diff/records.js'
import type { RenderOptions } from '../printing/options.js'
import { Comparer, resultsOf, type Leniency, type Side } from '../run/comparison.js'
import { DIFF_OUTPUT_NAMES, DIFF_OUTPUTS, type DiffOutputName, type DiffPrinter } from '../run/diff-outputs.js'
import { collectText } from '../support/sink.js'
import { fromJS } from '../tree/convert.js'
import { PATH_STYLES } from '../tree/path.js'
import { checkChoice, queryOf, type EvaluateOptions } from './options.js'

export type Difference = DifferenceRecord

export interface DiffOptions
  extends EvaluateOptions, Leniency, Pick<RenderOptions, 'pathStyle' | 'width' | 'compact' | 'indent'> {
  /** The field or fields by which the items of lists are paired. */
  readonly key?: string | readonly string[]
  /** Runs on both values first. */
  readonly expression?: string
  /** Give the text that the command prints with this `-o`, and not a list. */
  readonly format?: DiffOutputName
  /** For `text`: cut nothing, and show what is added or removed as YAML. */
  readonly full?: boolean
  /** Colour that text, in a built-in theme. */
  readonly color?: boolean
  readonly theme?: string
}

/** What differs between two values, as data. The list is empty if they are the same. */
export function diff(before: unknown, after: unknown, options?: DiffOptions & { format?: undefined }): Difference[]
export function diff(before: unknown, after: unknown, options: DiffOptions & { format: DiffOutputName }): string
export function diff(before: unknown, after: unknown, options: DiffOptions = {}): Difference[] | string {
  const { key = [], expression, format, color, theme = DEFAULT_THEME, pathStyle, width, compact, indent } = options
  checkChoice('format', format, DIFF_OUTPUT_NAMES)
  checkChoice('pathStyle', pathStyle, PATH_STYLES)
  const steps = { expression: expression === undefined ? undefined : queryOf(expression, options) }
  const sideOf = (data: unknown): Side => ({ values: resultsOf(steps, fromJS(data)), isStream: false })
  const comparison = new Comparer([key].flat(), options).compare(sideOf(before), sideOf(after))
  if (format === undefined) return recordsOf(comparison.delta, pathStyle)

  const palette = color ? paletteOf(themeNamed(builtInThemes(), theme), colorDepth(process.env)) : undefined
  return collectText((sink) => {
    const printer: DiffPrinter = DIFF_OUTPUTS[format].print(sink, {
      palette,
      pathStyle,
      width,
      compact,
      indent,
      isFull: options.full,
    })
    printer.push(comparison)
    printer.end()
  })
}
