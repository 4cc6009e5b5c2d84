/** Telling JSON and NDJSON by their content. */
import { JsonScanner, parseJson } from '../../tree/json/scanner.js'
import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { TOML_PAIR } from '../toml/recognise.js'

export function recogniseJson({ text, lines, firstLine = '', isComplete }: Sample): Fit {
  if (/^\s*(\{(?!\{)|\/[/*])/.test(text)) return FIT.opensSo
  if (lines[0] === undefined) return isComplete ? FIT.likely : FIT.none
  if (holdsJson(lines[0])) return FIT.opensSo
  if (/^\s*\[/.test(firstLine)) return LOG_LEVEL.test(firstLine) ? FIT.none : FIT.plausible
  return /^\s*"/.test(firstLine) ? FIT.lastResort : FIT.none
}

/** A line such as `[INFO] started`. */
const LOG_LEVEL = /^\[[^"[\]{]*\] +\w/

export function recogniseNdjson({ text, lines, firstLine = '' }: Sample): Fit {
  // RFC 7464's separator opens each record of a sequence.
  if (text.startsWith('\x1e')) return FIT.unmistakable
  // A TOML string of several lines may hold a line of JSON.
  const isInText = TOML_PAIR.test(firstLine) && /"""|'''/.test(text)
  return !isInText && lines.some((line, at) => opensRecord(line, lines[at + 1])) ? FIT.hasRecords : FIT.none
}

/** Whether a line of a log is an object, or the first line of one that is indented. */
function opensRecord(line: string, next = ''): boolean {
  if (line.trimEnd() === '{') return /^\s+"[^"]*"\s*:/.test(next)
  return /^\{\s*"/.test(line) && 'value' in parseJson(line, { nonFinite: true })
}

/** Whether a line is JSON values, or the start of a list. */
function holdsJson(line: string): boolean {
  const bytes = Buffer.from(line)
  const scanner = new JsonScanner({ lenient: true, nonFinite: /^\s*\[/.test(line) })
  scanner.advance(bytes, true)
  scanner.finish(bytes)
  const { fault } = scanner
  if (/^\s*\[/.test(line)) return !fault || fault.kind === 'cut-off' || /^\s*\[\s*[[{]\s*"/.test(line)
  return !fault && !/\S\t/.test(line)
}
