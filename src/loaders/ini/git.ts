/** Git's own rules for its config files, which differ from INI's: quotes and escapes anywhere, and no meaning to an indent. */
import type { Path } from '../../tree/path.js'
import { cannotHold } from '../saving/cannot-hold.js'
import type { Dialect, Setting, Spelled } from '../key-value/dialect.js'
import { COMMENT_LINE, type LineValue } from './lines.js'

const TITLE = "git's config"
const FILE_NAME = /(?:gitconfig[^\\/]*|\.gitmodules|(?:^|[\\/])\.?git[\\/]config)$/i

const ESCAPE = String.raw`\\(?:[\\"ntb]|\r?\n)`
const WORD = String.raw`(?:[^\s"\\;#]|${ESCAPE}|"(?:[^"\\\n]|${ESCAPE})*")`
/** A value and its comment. */
const VALUE = new RegExp(String.raw`[^\S\n]*((?:${WORD}(?:[^\S\n]*${WORD})*)?)[^\S\n]*([;#][^\r\n]*)?\r?\n`, 'y')
const UNESCAPED: Readonly<Record<string, string>> = { '\\\\': '\\', '\\"': '"', '\\n': '\n', '\\t': '\t', '\\b': '\b' }
const ESCAPED = new Map(Object.entries(UNESCAPED).map(([escape, character]) => [character, escape]))

export function isGitConfig(sourceName: string): boolean {
  return FILE_NAME.test(sourceName)
}

/** The value that follows a separator, perhaps over several lines. Undefined if git would refuse it. */
export function gitValueAt(text: string, start: number): LineValue | undefined {
  VALUE.lastIndex = start
  const [, written, comment] = VALUE.exec(text) ?? []
  if (written === undefined) return undefined
  const value = written.replace(/\\(?:\r\n|[^])|"/g, (mark) => UNESCAPED[mark] ?? '')
  return { written, text: value, isQuoted: written.startsWith('"'), comment }
}

function checkCharacters(text: string, path: Path): void {
  if (text.includes('\0')) throw cannotHold(TITLE, 'the character U+0000', path)
  if (!text.isWellFormed()) throw cannotHold(TITLE, 'half of a surrogate pair', path)
}

function spelledLike(text: string, { path, model, isReplacement, isTyped, looksTyped }: Setting): Spelled {
  checkCharacters(text, path)
  const escaped = text.replace(/[\\"\n\t\b]/g, (character) => ESCAPED.get(character)!)
  const hadQuotes = isReplacement && model!.isQuoted && !isTyped
  const isQuoted = hadQuotes || looksTyped || /[;#\r]|^\s|\s$/.test(escaped)
  return { written: isQuoted ? `"${escaped}"` : escaped, isQuoted }
}

export const GIT_DIALECT: Dialect = {
  title: TITLE,
  syntax: 'git',
  commentLine: COMMENT_LINE,
  separator: ' = ',
  sectionName(name, path) {
    checkCharacters(name, path)
    if (/^[a-z\d.-]+(?: +"(?:[^"\\\n]|\\.)*")?$/i.test(name)) return name
    throw cannotHold(TITLE, 'this name of a section', path, 'write it as core, or as remote "origin"')
  },
  key(key, { path }) {
    if (/^[a-z][a-z\d-]*$/i.test(key)) return key
    throw cannotHold(TITLE, 'this key', path, 'a key starts with a letter, and has only letters, digits and -')
  },
  value: spelledLike,
}
