/** The text of a scalar that the scanner has checked, with its quotes, escapes and folds resolved. */
import { BLOCK_TEXT, DOUBLE, EMPTY, IS_VERBATIM, PLAIN, type NodeTable } from './table.js'

/** A line break with the white space around it, and any blank lines after it. */
const FOLD = /(?:(?<![ \t])[ \t]+)?\r?\n[ \t\r\n]*/g
const ESCAPE_OR_FOLD = /\\(?:\r?\n[ \t]*|x..|u....|U........|[^])|(?:(?<![^\\][ \t])[ \t]+)?\r?\n[ \t\r\n]*/g
const ESCAPES: Readonly<Record<string, string>> = {
  '0': '\0',
  a: '\x07',
  b: '\b',
  t: '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
  e: '\x1b',
  N: '\x85',
  _: '\xa0',
  L: '\u2028',
  P: '\u2029',
  '\r': '',
  '\n': '',
}

export function scalarText(table: NodeTable, node: number): string {
  const { text } = table
  const form = table.form(node)
  const start = table.start(node)
  const end = table.end(node)
  if (table.has(node, IS_VERBATIM)) return form === PLAIN ? text.slice(start, end) : text.slice(start + 1, end - 1)
  if (form === EMPTY) return ''
  const decoded = table.decoded?.get(node)
  if (decoded !== undefined) return decoded
  if (form === BLOCK_TEXT) return blockText(text.slice(start, end), table.extra(node))
  if (form === PLAIN) return text.slice(start, end).replace(FOLD, folded)
  const inner = text.slice(start + 1, end - 1)
  return form === DOUBLE ? inner.replace(ESCAPE_OR_FOLD, unescaped) : inner.replace(FOLD, folded).replaceAll("''", "'")
}

/** One line break is a space, and each further one is itself. */
function folded(gap: string): string {
  const breaks = gap.split('\n').length - 1
  return breaks === 1 ? ' ' : '\n'.repeat(breaks - 1)
}

function unescaped(match: string): string {
  if (!match.startsWith('\\')) return folded(match)
  const letter = match[1]!
  if ('xuU'.includes(letter)) return String.fromCodePoint(parseInt(match.slice(2), 16))
  return ESCAPES[letter] ?? letter
}

/** `written` runs from the header to the end of the last line that counts, without its line end. */
function blockText(written: string, indent: number): string {
  const [header, ...indented] = written.split(written.includes('\r') ? /\r?\n/ : '\n')
  if (indented.length === 0) return ''
  const lines = indented.map((line) => line.slice(indent))
  const body = header!.startsWith('>') ? foldedLines(lines) : lines.join('\n')
  return /^.\d?-/.test(header!) ? body : `${body}\n`
}

/** In a `>` block, the break between two lines that are not indented further is folded. */
function foldedLines(lines: readonly string[]): string {
  let text = ''
  let breaks = 0
  let followsProse = false
  for (const line of lines) {
    if (line !== '') {
      const isProse = !/^[ \t]/.test(line)
      const isFolded = isProse && followsProse
      text += (isFolded && breaks === 1 ? ' ' : '\n'.repeat(isFolded ? breaks - 1 : breaks)) + line
      followsProse = isProse
      breaks = 0
    }
    breaks++
  }
  return text + '\n'.repeat(breaks - 1)
}
