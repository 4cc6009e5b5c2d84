/** The ways in which INI's dialects quote a value and put a comment after it. */
import { COMMENT_LINE, lineAt } from './lines.js'

export interface ReadValue {
  /** From the value's first character to its last, with its quotes. */
  readonly written: string
  readonly text: string
  readonly isQuoted: boolean
  readonly comment?: string
  /** The offset of the value's last line, where that is a blank one which a backslash continued into. */
  readonly blankLine?: number
}

export interface Quoting {
  /** The value that follows a separator. `start` is just past the separator, and the text's last line has an end. */
  read(text: string, start: number): ReadValue
  /**
   * The spellings of a text that its program would take, best first. The first that `read` gives back is written. `old`
   * is the spelling of the value that is replaced, or empty.
   */
  spellings(text: string, old: string): string[]
  /** What a backslash at the end of a line is read as, where that continues the line. */
  readonly continuedAs?: string
  /** Why some texts have no spelling. */
  readonly limit?: string
}

function bare(written: string, comment?: string): ReadValue {
  return { written, text: written, isQuoted: false, comment }
}

/** What stands before the comment that starts at an offset, or before the line's end for -1. */
function bareUpTo(rest: string, commentAt: number): ReadValue {
  return commentAt < 0 ? bare(rest.trim()) : bare(rest.slice(0, commentAt).trim(), rest.slice(commentAt).trim())
}

/** A pattern for all the characters of a class in a row. Matched one at a time, a long value would fill the stack. */
export function wholeRun(characters: string): string {
  return `${characters}+(?!${characters})`
}

const ONE_LINE = 'a value is one line, with no space at either end'

/** No comment follows a value, and quotes are text. */
export const VERBATIM: Quoting = {
  read: (text, start) => bare(lineAt(text, start).trim()),
  spellings: (text) => [text],
  limit: ONE_LINE,
}

const QUOTED = /^("[^"]*"|'[^']*')\s*([;#].*)?$/s
/** A mark that touches a word, as in `#fff` or `a;b`, is text. */
const COMMENT_AFTER = /\s[;#]+(?:\s|$)/

/** For a file whose program is not known: quotes around a whole value, and a comment that stands between spaces. */
export const PLAIN: Quoting = {
  read(text, start) {
    const rest = lineAt(text, start)
    const [, quoted, comment] = QUOTED.exec(rest.trim()) ?? []
    if (quoted) return { written: quoted, text: quoted.slice(1, -1), isQuoted: true, comment }
    // Directly after the separator, a mark with nothing behind it is the value: `comment_char = #`.
    return bareUpTo(rest, /^\s*[;#]+\s*$/.test(rest) ? -1 : rest.search(COMMENT_AFTER))
  },
  spellings: (text) => [text, `"${text}"`, `'${text}'`],
  limit: 'it needs quotes, and has both kinds in it',
}

/** Lines that end in a backslash, joined by `joint`. With `skipsComments`, the value goes on below a comment line. */
function continuedValue(text: string, start: number, joint: string, skipsComments: boolean): ReadValue {
  let [joined, end] = ['', start]
  for (let at = start; ; at = text.indexOf('\n', at) + 1) {
    const line = lineAt(text, at)
    const isLast = text.indexOf('\n', at) === text.length - 1
    if (skipsComments && at > start && COMMENT_LINE.test(line) && !isLast) continue
    const isBlank = line.trim() === ''
    if (!isBlank) end = at + line.trimEnd().length
    const continues = /(?<!\\)(?:\\\\)*\\$/.test(line) && !isLast
    joined += continues ? line.slice(0, -1) + joint : line
    if (continues) continue
    const blankLine = isBlank && at > start ? at : undefined
    return { written: text.slice(start, end).trimStart(), text: joined.trim(), isQuoted: false, blankLine }
  }
}

export const SYSTEMD: Quoting = {
  read: (text, start) => continuedValue(text, start, ' ', true),
  spellings: (text) => [text],
  continuedAs: ' ',
  limit: `${ONE_LINE} and no backslash at its end`,
}

export const SAMBA: Quoting = {
  read(text, start) {
    const value = continuedValue(text, start, '', false)
    return { ...value, text: value.text.replace(/(\s)\s+/g, '$1') }
  },
  spellings: (text) => [text],
  limit: `${ONE_LINE}, no two spaces in a row and no backslash at its end`,
}

export const WIREGUARD: Quoting = {
  read(text, start) {
    const rest = lineAt(text, start)
    return bareUpTo(rest, rest.indexOf('#'))
  },
  spellings: (text) => [text],
  limit: `${ONE_LINE}, and # always starts a comment`,
}

/** Backslash escapes in both directions, from a table of what follows the backslash and what that stands for. */
function escapes(table: Readonly<Record<string, string>>): Record<'read' | 'write', (text: string) => string> {
  const letters = new Map(Object.entries(table).map(([letter, character]) => [character, letter]))
  return {
    read: (text) => text.replace(/\\([^])/g, (escape, letter: string) => table[letter] ?? escape),
    write: (text) => text.replace(/[\\"\n\r\t\b]/g, (mark) => (letters.has(mark) ? `\\${letters.get(mark)}` : mark)),
  }
}

const GIT_TABLE: Readonly<Record<string, string>> = { '\\': '\\', '"': '"', n: '\n', t: '\t', b: '\b' }
const GIT_ESCAPES = escapes(GIT_TABLE)
const GIT_ESCAPE = String.raw`\\(?:[\\"ntb]|\r?\n)`
const GIT_WORD = String.raw`(?:${wholeRun(String.raw`[^\s"\\;#]`)}|${GIT_ESCAPE}|"(?:${wholeRun(String.raw`[^"\\\n]`)}|${GIT_ESCAPE})*")`
const GIT_VALUE = new RegExp(
  String.raw`[^\S\n]*((?:${GIT_WORD}(?:[^\S\n]*${GIT_WORD})*)?)[^\S\n]*([;#][^\r\n]*)?\r?\n`,
  'y',
)

/** Quotes and escapes anywhere in a value. A value that git would refuse is read as plain INI, so that it can be mended. */
export const GIT: Quoting = {
  read(text, start) {
    GIT_VALUE.lastIndex = start
    const [, written, comment] = GIT_VALUE.exec(text) ?? []
    if (written === undefined) return PLAIN.read(text, start)
    const value = written.replace(/\\(\r\n|[^])|"/g, (_, letter?: string) => GIT_TABLE[letter ?? ''] ?? '')
    return { written, text: value, isQuoted: written.startsWith('"'), comment }
  },
  spellings(text) {
    const escaped = GIT_ESCAPES.write(text)
    return text.includes('\r') ? [`"${escaped}"`] : [escaped, `"${escaped}"`]
  },
  continuedAs: '',
}

const MYSQL_ESCAPES = escapes({ '\\': '\\', '"': '"', "'": "'", n: '\n', r: '\r', t: '\t', b: '\b', s: ' ' })
/** All that stands before a comment. A quote that does not close runs to the end of the line. */
const MYSQL_VALUE = /^(?:[^#"']+|"(?:[^"\\]+|\\.?)*"?|'(?:[^'\\]+|\\.?)*'?)*/s

export const MYSQL: Quoting = {
  read(text, start) {
    const rest = lineAt(text, start)
    const { length } = MYSQL_VALUE.exec(rest)![0]
    const { written, comment } = bareUpTo(rest, length < rest.length ? length : -1)
    const isQuoted = /^(["']).*\1$/s.test(written)
    return { written, text: MYSQL_ESCAPES.read(isQuoted ? written.slice(1, -1) : written), isQuoted, comment }
  },
  spellings: (text) => [text, `"${MYSQL_ESCAPES.write(text)}"`],
}

/** A value in quotes is JSON. In any other, `;` and `#` start a comment unless a backslash stands before them. */
export const NPM: Quoting = {
  read(text, start) {
    const rest = lineAt(text, start).trim()
    if (/^(["']).*\1$/s.test(rest)) {
      const json = rest.startsWith("'") ? rest.slice(1, -1) : rest
      return { written: rest, text: jsonString(json) ?? json, isQuoted: true }
    }
    const { length } = /^(?:[^\\;#]+|\\.?)*/s.exec(rest)![0]
    const { written, comment } = bareUpTo(rest, length < rest.length ? length : -1)
    return { written, text: written.replace(/\\([\\;#])/g, '$1'), isQuoted: false, comment }
  },
  spellings: (text) => [text, JSON.stringify(text), text.replace(/[\\;#]/g, '\\$&')],
  limit: 'this text needs quotes, and npm takes none on a line that has a comment',
}

function jsonString(json: string): string | undefined {
  try {
    const value: unknown = JSON.parse(json)
    return typeof value === 'string' ? value : undefined
  } catch {
    return undefined
  }
}
