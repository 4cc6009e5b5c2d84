/** Telling a format from the content, on as few bytes as can settle it. */
import type { ByteWindow } from '../sources/byte-window.js'
import { JsonScanner, tryParseJson } from '../tree/json/scanner.js'
import { likeliestSeparator } from './csv/dialect.js'
import { notData } from './foreign.js'
import { looksLikeToken } from './jwt.js'
import { MORE, type Format, type LoadOptions } from './loader.js'

const SAMPLE_BYTES = 64 * 1024

const TOML_KEY = String.raw`(?:[\w-]+|"[^"]*"|'[^']*')(?:\s*\.\s*(?:[\w-]+|"[^"]*"|'[^']*'))*`
const TOML_HEADER = new RegExp(String.raw`^\s*\[\[?\s*${TOML_KEY}\s*\]\]?\s*(#.*)?$`)
const TOML_PAIR = new RegExp(String.raw`^\s*${TOML_KEY}\s*=`)
const YAML_MARKER = /^(---(\s|$)|%YAML |%TAG )/
/** A YAML mapping in flow style, with a bare first key. */
const FLOW_MAPPING = /^\{\s*[a-z_][\w.-]*:\s/i
const MAY_BE_FLOW_MAPPING = /^\{\s*([a-z_][\w.-]*:?)?$/i
const FLOW_LIST = /^\[\s*(?!(true|false|null|none|nan|infinity|undefined)\b)[a-z][^\]]*,[^]*\]\s*$/i
const YAML_ENTRY = /^\s*(-(\s|$)|\? |[&!]\S|("[^"]*"|'[^']*'|[^\s,;|"'][^\t,;|]*?)\s*:(\s|$))/
/** How programs and servers report a failure in one line. YAML would take each for a mapping. */
const COMPLAINTS = [
  /^(\w*(error|exception)( from \w+)?|fatal|panic|warning|usage): +[^\s"'[{]\S* +\S/i,
  /^curl: \(\d+\) /,
  /^[45]\d\d: [A-Z][a-z]+/,
  /^[\w./-]+: .*: ([Cc]ommand not found|not found|No such file or directory|Permission denied)$/,
]

export function* detectFormat(
  window: ByteWindow,
  name: string,
  options: LoadOptions,
): Generator<typeof MORE, Format, void> {
  if (options.delimiter !== undefined) return 'csv'
  for (;;) {
    const { bytes, ended } = window
    const text = bytes.toString('utf8', 0, SAMPLE_BYTES)
    const isAll = ended || bytes.length >= SAMPLE_BYTES
    const lines = text.split(/\r\n?|\n/)
    if (!isAll || (bytes.length > SAMPLE_BYTES && lines.length > 1)) lines.pop()
    const filled = lines.filter((line) => line.trim() !== '')
    const evident =
      isAll || !MAY_BE_FLOW_MAPPING.test(text.trimStart()) ? evidentFormat(text.trimStart(), filled) : undefined
    const format = evident ?? (isAll ? likeliestFormat(text, filled, options) : undefined)
    if (format) return format
    if (isAll) throw notData(name, text)
    yield MORE
  }
}

/** What the start of a stream already settles. `lines` are those that are whole. */
function evidentFormat(text: string, lines: readonly string[]): Format | undefined {
  if (FLOW_MAPPING.test(text)) return 'yaml'
  if (/^(\{(?!\{)|\/[/*])/.test(text)) return 'json'
  const [first, second = ''] = lines
  if (first === undefined || /^<(?!<)/.test(text)) return undefined
  if (holdsJson(first)) return TOML_HEADER.test(first) && TOML_PAIR.test(second) ? 'toml' : 'json'
  if (TOML_HEADER.test(first) && TOML_PAIR.test(second)) return 'toml'
  const start = lines.find((line) => !/^\s*#/.test(line)) ?? ''
  if (YAML_MARKER.test(start)) return 'yaml'
  const isInText = TOML_PAIR.test(start) && /"""|'''/.test(text)
  if (!isInText && lines.some((line, at) => opensRecord(line, lines[at + 1]))) return 'ndjson'
  return YAML_ENTRY.test(start) && lines.some((line) => YAML_MARKER.test(line)) ? 'yaml' : undefined
}

/** Whether a line of a log is an object, or the first line of one that is indented. */
function opensRecord(line: string, next = ''): boolean {
  if (line.trimEnd() === '{') return /^\s+"[^"]*"\s*:/.test(next)
  return /^\{\s*"/.test(line) && tryParseJson(line) !== undefined
}

/** Whether a line is JSON values, or the start of a list. */
function holdsJson(line: string): boolean {
  const bytes = Buffer.from(line)
  const scanner = new JsonScanner({ lenient: true })
  scanner.advance(bytes, true)
  scanner.finish(bytes)
  const { fault } = scanner
  if (/^\s*\[/.test(line)) return !fault || fault.kind === 'cut-off' || /^\s*\[\s*[[{]\s*"/.test(line)
  return !fault && !/\S\t/.test(line)
}

function likeliestFormat(text: string, lines: readonly string[], { headerless }: LoadOptions): Format | undefined {
  if (lines.length === 0) return 'json'
  if (/^\s*<(?!<)|\0/.test(text)) return undefined
  if (looksLikeToken(text)) return 'jwt'
  const start = lines.find((line) => !/^\s*#/.test(line))
  if (start === undefined) return 'yaml'
  if (/^"?sep=.["\s]*$/i.test(start)) return 'csv'
  if (TOML_HEADER.test(start) || TOML_PAIR.test(start)) return 'toml'
  if (/^\s*\[/.test(start) && FLOW_LIST.test(text.trim()) && !/^\s*\[[^\]]*\] +\S/.test(start)) return 'yaml'
  if (/^\s*\[/.test(start)) return /^\[[^"[\]{]*\] +\w/.test(start) ? undefined : 'json'
  const separator = likeliestSeparator(text)
  const isTable = separator !== undefined && (headerless || !isProse(lines, separator))
  const isYaml =
    YAML_ENTRY.test(start) && !(isTable && !start.includes(separator) && !/^\s*-/.test(start) && isTitled(lines))
  if (isYaml && isSentenceWithColon(lines)) return undefined
  if (isYaml || start.trimStart().startsWith('{{')) return 'yaml'
  if (isTable || headerless) return separator === '\t' ? 'tsv' : 'csv'
  return /^\s*"/.test(start) ? 'json' : undefined
}

/** A title such as `Report: March` above rows that are no YAML. */
function isTitled(lines: readonly string[]): boolean {
  return lines.length > 2 && lines.slice(-2).every((line) => !/^[\s#]/.test(line) && !YAML_ENTRY.test(line))
}

/** YAML would take `The server said: try again later.` for a mapping, and a Python traceback too. */
function isSentenceWithColon([first = '', second]: readonly string[]): boolean {
  if (second === undefined && COMPLAINTS.some((pattern) => pattern.test(first))) return true
  const [, key, value] = /^(\p{Lu}[^:]*):(\s.*|)$/u.exec(first) ?? []
  if (key === undefined) return false
  const hasLongKey = key.split(' ').length >= 4
  if (second !== undefined) return hasLongKey && !YAML_ENTRY.test(second) && !/^\s*#|[|>]/.test(second + value)
  return first.split(' ').length >= 5 && (hasLongKey || /[.!?]$/.test(first))
}

function isProse(lines: readonly string[], separator: string): boolean {
  const [first = ''] = lines
  if (lines.slice(0, 2).some((line) => /^\|( *:?-+:? *\|)+$/.test(line))) return true // A Markdown table.
  if (separator === '\t' || !first.includes(`${separator} `)) return false
  return lines.length === 1 || /[.!?]$/.test(first) || first.split(separator).some((part) => part.split(' ').length > 6)
}
