/** New .env text. Nothing that is written here is expanded or run by a shell, unless the old value was. */
import { formatPath, type Path } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { rootOf, scalarText, type Dialect, type Setting, type Spelled } from '../key-value/dialect.js'
import { typed } from '../key-value/entries.js'
import { oneDocumentPrinter } from '../one-document.js'
import { entryAt, ENV_SYNTAX } from './load.js'

const TITLE = 'a .env file'
const SPECIAL_WHEN_BARE = /[^\w@%+=:,./-]/gu
const SPECIAL_IN_DOUBLE_QUOTES = /[$`\\"]|(?<=\$)[({]/g

function checkText(text: string, path: Path): void {
  if (text.includes('\0')) throw cannotHold(TITLE, 'the character U+0000', path)
  if (!text.isWellFormed()) throw cannotHold(TITLE, 'half of a surrogate pair', path)
}

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/** In the old value's quotes if they can hold it; else in the first that dotenv and a shell read alike. */
function spelledLike(text: string, { path, source, eol, model, isReplacement, ...setting }: Setting): Spelled {
  checkText(text, path)
  const modelText = model ? source.slice(model.valueSpan.start, model.valueSpan.end) : ''
  const old = isReplacement ? modelText : ''
  const oldQuote = model?.isQuoted && !setting.isTyped ? modelText[0]! : ''
  /** Where the old value had `${HOST}` or a space in this very style, the new one may too. */
  const addsNothingSpecial = (special: RegExp, quote: string): boolean => {
    const known = new Set(quote === oldQuote ? old.slice(quote.length, old.length - quote.length).match(special) : [])
    return (text.match(special) ?? []).every((character) => known.has(character))
  }
  const inLines = text.replaceAll('\n', eol)
  const inDoubleQuotes = (old.includes('\\n') ? text.replaceAll('\n', '\\n') : inLines).replace(/\r(?!\n)/g, '\\r')
  const spellings: Record<string, string | false> = {
    '': !setting.looksTyped && addsNothingSpecial(SPECIAL_WHEN_BARE, '') && text,
    "'": !text.includes("'") && `'${inLines}'`,
    '"': addsNothingSpecial(SPECIAL_IN_DOUBLE_QUOTES, '"') && `"${inDoubleQuotes}"`,
    '`': old.startsWith('`') && `\`${inLines}\``,
  }
  for (const quote of [oldQuote, '', "'", '"']) {
    const written = spellings[quote]!
    if (written === false) continue
    const read = entryAt(`key=${written}${eol}`, 0)
    if (read?.text === text && read.isQuoted === (quote !== '')) return { written, isQuoted: read.isQuoted }
  }
  setting.note(`${formatPath(path)} is quoted as for a shell, with '\\'', which dotenv does not read`)
  return { written: shellQuoted(inLines), isQuoted: true }
}

export const ENV_DIALECT: Dialect = {
  title: TITLE,
  syntax: ENV_SYNTAX,
  commentLine: /^\s*#/,
  separator: '=',
  key(key, { path }) {
    if (/^[\w.-]+$/.test(key)) return key
    throw cannotHold(TITLE, 'this name', path, 'a name has only letters, digits, _, . and -')
  },
  value: spelledLike,
}

function shellLine([key, value]: [string, Value]): string {
  if (!/^[a-z_]\w*$/i.test(key)) {
    const hint = `a shell's names have only letters, digits and _: try with_entries(.key |= gsub("\\\\W"; "_"))`
    throw cannotHold(TITLE, 'this name', [key], hint)
  }
  const text = scalarText(value, [key], TITLE)
  checkText(text, [key])
  const needsQuotes = typeof value === 'string' && (text.search(SPECIAL_WHEN_BARE) >= 0 || typed(text) !== text)
  return `${key}=${needsQuotes ? shellQuoted(text) : text}\n`
}

/** It never prints a source's own text, in which a shell would expand `$NAME` and run `$(…)`. */
export const envPrinter = oneDocumentPrinter(TITLE, 'merge them: -s -e add', (result) =>
  Array.from(rootOf(result, TITLE).entries(), shellLine).join(''),
)
