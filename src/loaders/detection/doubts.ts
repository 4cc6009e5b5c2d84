/** What speaks against a guess that rests on an input's first line alone. */
import { textWithoutColorCodes } from '../../sources/encoding/color-codes.js'
import { quoted } from '../../support/words.js'
import type { Format } from '../format.js'
import type { Sample } from './sample.js'

export interface Doubt {
  /** What follows "X looks like FORMAT, but". */
  readonly reason: string
  readonly hint: string
}

const ENTRY_KEY = /^([^\s#;"'-][^=]*?)(?::(?:\s|$)|\s*=)/
const LOG_LEVEL = /^(TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL)$/
const DATE = String.raw`\d{4}[-/]\d\d[-/]\d\d[T ]|[A-Z][a-z]{2} +\d+ `
/** A time and then words, as in `2031-03-02 10:00:01,123 INFO started`. */
const LOG_LINE = new RegExp(
  String.raw`^\[?(${DATE})\d\d:\d\d:\d\d([.,]\d+)?(Z|[+-][\d:]+)?\]? +(- )?\[?[\w.-]+\]?:? +\w`,
)
/** With its quotes as they are, doubled or escaped. */
const JSON_TEXT = /\{\s*[\\"]+[^"]*"+\s*:/

export function doubtAbout(format: Format, { lines, firstLine = '', options }: Sample): Doubt | undefined {
  if (format.isStream || options.headerless) return undefined
  const asLog = '-f log reads a record or a string from each line'
  const hint = `${asLog}, and -f ${format.name} reads it so all the same`
  if (textWithoutColorCodes(firstLine) !== firstLine)
    return { reason: 'it has colour codes', hint: 'pipe it in, and they are dropped' }
  if (LOG_LINE.test(firstLine)) return { reason: 'it starts as a log does', hint }
  if (format.isTable) {
    const reason = 'its first row holds JSON, which makes no header'
    return JSON_TEXT.test(firstLine) ? { reason, hint: `--headerless reads it as rows, and ${asLog}` } : undefined
  }
  const key = recurringKey(lines)
  return key === undefined
    ? undefined
    : { reason: `${quoted(key)} starts several lines, and only the last would be kept`, hint }
}

/** A key of the top level that comes again, if so many do that the lines are records and not one object with a slip. */
function recurringKey(lines: readonly string[]): string | undefined {
  if (lines.some((line) => /^(\s*\[|---)/.test(line))) return undefined
  const keys = lines.flatMap((line) => ENTRY_KEY.exec(line)?.[1] ?? [])
  const seen = new Set<string>()
  const repeats = keys.filter((key) => seen.has(key) || !seen.add(key))
  const areRecords =
    (repeats.length > 1 && 3 * repeats.length >= keys.length) ||
    repeats.some((key) => LOG_LEVEL.test(key)) ||
    lines.every((line) => JSON_TEXT.test(line))
  return areRecords ? repeats[0] : undefined
}
