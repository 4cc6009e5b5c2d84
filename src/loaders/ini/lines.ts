/** What one line of INI can be. Lines are given without their ends. */

export const COMMENT_LINE = /^\s*[;#]/
/** The opening, the name, and a comment. A name may hold brackets, as .editorconfig's patterns do. */
export const HEADER = /^(\s*\[)(.+?)\]\s*([;#].*)?$/s

export function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)![0]
}

/** Where the `=` or `:` is, or -1. A colon inside a word is a part of the key, if an `=` follows. */
export function separatorIndex(line: string): number {
  const plain = line.search(/=|:(?=\s|$)/)
  return plain >= 0 ? plain : line.indexOf(':')
}

/** A switch such as `skip-networking`, or a directive such as `!include more.cnf`. */
export const LONE_KEY = /^\s*([^\s[]\S*|!\w+ .*\S)(?:\s+([;#].*))?\s*$/s

export interface LineValue {
  /** With its quotes. */
  readonly written: string
  readonly text: string
  readonly isQuoted: boolean
  readonly comment?: string
}

const QUOTED = /^("[^"]*"|'[^']*')\s*([;#].*)?$/s
/** A mark that touches a word, as in `#fff` or `a;b`, is text. */
const COMMENT_AFTER = /\s[;#]+(?:\s|$)/

/** The value in what follows a separator, where no other line continues it. */
export function lineValue(rest: string): LineValue {
  const [, quoted, afterQuotes] = QUOTED.exec(rest.trim()) ?? []
  if (quoted) return { written: quoted, text: quoted.slice(1, -1), isQuoted: true, comment: afterQuotes }
  // Directly after the separator, a mark with nothing behind it is the value: `comment_char = #`.
  const commentAt = /^\s*[;#]+\s*$/.test(rest) ? -1 : rest.search(COMMENT_AFTER)
  const text = (commentAt < 0 ? rest : rest.slice(0, commentAt)).trim()
  return { written: text, text, isQuoted: false, comment: commentAt < 0 ? undefined : rest.slice(commentAt).trim() }
}
