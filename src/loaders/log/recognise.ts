/** Telling a log by its content. Plain lines alone never make one. */
import { textWithoutColorCodes } from '../../sources/encoding/color-codes.js'
import { parseJson } from '../../tree/json/scanner.js'
import { FIT, type Fit, type Sample } from '../detection/sample.js'
import { TOML_PAIR } from '../toml/recognise.js'
import { YAML_ENTRY } from '../detection/yaml-entry.js'
import { isCriPart } from './cri.js'
import { DATA_FIELD, EVENT_FIELD } from './events.js'
import { parseLogfmt, parsePrefixedLogfmt } from './logfmt.js'

/** JSON would take these prefixes for values of their own: seconds since 1970 or since booting, and a process's number. */
const NUMERIC_PREFIX = /^(\d{9,}(\.\d+)?|\[ *\d+(\.\d+)?\])$/
/** What a prefix has and a YAML or TOML key does not: a time of day, or a word after an opening bracket. */
const HEADER_OF_LOG = /^[^:="'#]*\d:\d\d:\d\d|^\[[^\]]*\]|^<\d+>/
const SECTION = /^\s*\[.*\]\s*([#;].*)?$/
const COLUMN_NAME = /^\s*("?[\p{L}_#@]|$)/u
/** A container's name and its bar, as Docker Compose writes them. */
const SERVICE = /^[\w.-]+[-_]\d+ +\|/
/** The same with no number, which could also be a table's first cell. */
const BEFORE_BAR = /^[\w.-]+ +\| /
const LOGRUS_LEVEL = /^[A-Z]{4}\[\d+\] /

export function recogniseLog(sample: Sample): Fit {
  // A text that opens with a brace is JSON, and is spared the search.
  if (sample.options.headerless || /^\s*\{/.test(sample.text)) return FIT.none
  const lines = sample.lines.map(textWithoutColorCodes)
  // A TOML string of several lines may hold any line.
  if (TOML_PAIR.test(sample.firstLine ?? '') && /=\s*("""|''')/.test(sample.text)) return FIT.none
  return Math.max(
    eventsFit(lines, sample.text),
    prefixedFit(lines, sample.firstLine),
    logfmtFit(lines, sample.isComplete),
    prefixedLogfmtFit(lines, sample.firstLine),
    isCriPart(lines[0] ?? '') ? FIT.hasRecords : FIT.none,
  ) as Fit
}

function eventsFit(lines: readonly string[], text: string): Fit {
  const data = lines.filter((line) => line.startsWith(DATA_FIELD)).map((line) => line.slice(DATA_FIELD.length))
  if (data.length === 0) return FIT.none
  const objects = data.slice(0, 2).filter((part) => /^\s*[[{]/.test(part) && isJson(part)).length
  const isAllFields = lines.every((line) => EVENT_FIELD.test(line))
  // As YAML, one event loses nothing, so it takes the blank line that ends an event to tell.
  const isEnded = objects > 0 && /\n\r?\n$/.test(text)
  return objects > 1 || (isAllFields && (data.length > 1 || isEnded)) ? FIT.hasRecords : FIT.none
}

function prefixedFit(lines: readonly string[], firstLine = ''): Fit {
  const mayHaveEntries = mayOpenSettings(firstLine)
  let [sure, unsure, bare] = [0, 0, 0]
  for (const [position, line] of lines.entries()) {
    const brace = line.trimEnd().endsWith('}') ? line.search(/\{\s*"/) : -1
    if (brace < 0 || /^(\s|#|\/\/)/.test(line) || !isJson(line.slice(brace))) continue
    const prefix = line.slice(0, brace).trim()
    if (position === 0 && NUMERIC_PREFIX.test(prefix)) return FIT.unmistakable
    if (prefix === '') bare++
    else if ((mayHaveEntries && isEntry(line, prefix)) || isTableRow(line.slice(0, brace), lines.slice(0, position)))
      unsure++
    else sure++
  }
  // NDJSON, which can be edited, is preferred where it explains as many lines.
  if (sure > bare) return bare > 0 && !/^\s*\[/.test(lines[0]!) ? FIT.opensSo : FIT.hasRecords
  return unsure > 1 ? FIT.lastResort : FIT.none
}

function mayOpenSettings(line: string): boolean {
  return YAML_ENTRY.test(line) || TOML_PAIR.test(line) || SECTION.test(line)
}

/** Such as `labels: {"app": "web"}`. */
function isEntry(line: string, prefix: string): boolean {
  return (YAML_ENTRY.test(line) || TOML_PAIR.test(line)) && !HEADER_OF_LOG.test(prefix) && !isLogfmt(prefix)
}

/** Whether the object is the last cell of a row, under a header that is among the lines above. */
function isTableRow(lead: string, above: readonly string[]): boolean {
  const separator = /[\t,;|](?= ?$)/.exec(lead)?.[0]
  if (separator === undefined || SERVICE.test(lead)) return false
  const cells = lead.split(separator)
  const header = above.map((line) => line.split(separator)).find(({ length }) => length === cells.length)
  return header !== undefined && header[0] !== cells[0] && header.every((name) => COLUMN_NAME.test(name))
}

function logfmtFit(lines: readonly string[], isComplete: boolean): Fit {
  const [first = ''] = lines
  const records = lines.filter(isLogfmt).length
  const singles = lines.filter((line) => TOML_PAIR.test(line) && !isLogfmt(line)).length
  if (SECTION.test(first)) return FIT.none
  // A stack trace may outnumber the records.
  if (2 * records > lines.length || (isLogfmt(first) && records >= singles)) return FIT.hasRecords
  // Lines of one pair are settings, unless their keys repeat, which leaves no other guess standing.
  if (records === 0) return lines.length > 1 && lines.every((line) => parseLogfmt(line)) ? FIT.lastResort : FIT.none
  const mayBeOther = YAML_ENTRY.test(first) || first.includes('\t')
  return isComplete && records > 1 && !mayBeOther ? FIT.plausible : FIT.lastResort
}

/** Any sentence, cell or YAML value may end in pairs, so it takes a log's header before them, or lines that open alike. */
function prefixedLogfmtFit(lines: readonly string[], firstLine = ''): Fit {
  const records = lines.flatMap((line) => {
    const pairs = /^(?:#|- )/.test(line) ? undefined : parsePrefixedLogfmt(line, false)
    return pairs && pairs.keys.length > 2 && !isUnderHeader(line, lines[0]!) ? [{ line, ...pairs }] : []
  })
  const isMost = 2 * records.length > lines.length
  const mayBeOther = mayOpenSettings(firstLine) || /^(?:---|- )/.test(firstLine)
  if (!isMost && records[0]?.line !== firstLine && mayBeOther) return FIT.none
  const headed = records.filter(
    ({ line }) => HEADER_OF_LOG.test(line) || BEFORE_BAR.test(line) || LOGRUS_LEVEL.test(line),
  )
  if (headed.length > 0) return isMost || headed[0]!.line === firstLine ? FIT.hasRecords : FIT.plausible
  const areAlike = records.length > 1 && records.every(({ keys }) => keys[1] === records[0]!.keys[1])
  if (!isMost || !areAlike) return FIT.none
  return mayBeOther ? FIT.lastResort : FIT.hasRecords
}

/** Whether one separator splits a line as it does the first, into what could be the names of columns. */
function isUnderHeader(line: string, first: string): boolean {
  return (
    !first.includes('=') &&
    !SERVICE.test(line) &&
    [...'\t,;|'].some((separator) => {
      const [names, cells] = [first.split(separator), line.split(separator)]
      const isHeader = names.length > 1 && names[0] !== cells[0] && names.every((name) => COLUMN_NAME.test(name))
      return isHeader && cells.length >= names.length
    })
  )
}

/** Two pairs or more, and not one TOML value such as `point={x=1, y=2}`. */
function isLogfmt(line: string): boolean {
  return (
    line.includes('=') &&
    !/^[^=]*=[[{]|^[^=]*[,;|]/.test(line) &&
    (parseLogfmt(line.trimEnd(), false)?.keys.length ?? 0) > 1
  )
}

function isJson(text: string): boolean {
  return 'value' in parseJson(text, { nonFinite: true })
}
