/** Telling a table by its content. */
import { isSentenceWithColon } from '../../detection/prose.js'
import { FIT, type Fit, type Sample } from '../../detection/sample.js'
import { YAML_ENTRY } from '../../detection/yaml-entry.js'
import { headerPosition, isBlankRow, usualWidth } from '../../tables/header.js'
import { likeliestSeparator, rowsSplitBy } from './separator.js'

export function recogniseCsv(sample: Sample): Fit {
  if (sample.isComplete && /^"?sep=.["\s]*$/i.test(sample.firstLine ?? '')) return FIT.unmistakable
  return tableFit(sample, (separator) => separator !== '\t')
}

export function recogniseTsv(sample: Sample): Fit {
  return sample.text.includes('\t') ? tableFit(sample, (separator) => separator === '\t') : FIT.none
}

function tableFit(sample: Sample, isOwnSeparator: (separator: string | undefined) => boolean): Fit {
  const { text, lines, firstLine, isComplete, options } = sample
  // Text that opens with a bracket is some other format, and is spared the search for a separator.
  if (!isComplete || firstLine === undefined || /^\s*[[{]/.test(firstLine)) return FIT.none
  const separator = likeliestSeparator(text)
  if (!isOwnSeparator(separator)) return FIT.none
  const isTable =
    separator !== undefined && (options.headerless || !(isProse(lines, separator) || isRagged(text, separator)))
  if (YAML_ENTRY.test(firstLine)) {
    if (isTable && !firstLine.includes(separator) && !/^\s*-/.test(firstLine) && isTitled(lines)) return FIT.likely
    if (isSentenceWithColon(lines)) return FIT.none
  }
  return isTable || options.headerless ? FIT.possible : FIT.none
}

/** A title such as `Report: March` above rows that are no YAML. */
function isTitled(lines: readonly string[]): boolean {
  return lines.length > 2 && lines.slice(-2).every((line) => !/^[\s#]/.test(line) && !YAML_ENTRY.test(line))
}

/** Lines that the separator splits every which way, into more cells than the header has and into fewer. */
function isRagged(text: string, separator: string): boolean {
  const rows = rowsSplitBy(text, separator)
  const [header = [], ...below] = rows.slice(headerPosition(rows)).filter((row) => !isBlankRow(row))
  const strays = [below.some(({ length }) => length > header.length), below.some(({ length }) => length === 1)]
  return strays.every(Boolean) && usualWidth([header, ...below]).share <= 0.5
}

function isProse(lines: readonly string[], separator: string): boolean {
  const [first = ''] = lines
  if (lines.slice(0, 2).some((line) => /^\|( *:?-+:? *\|)+$/.test(line))) return true // A Markdown table.
  if (separator === '\t' || !first.includes(`${separator} `)) return false
  return lines.length === 1 || /[.!?]$/.test(first) || first.split(separator).some((part) => part.split(' ').length > 6)
}
