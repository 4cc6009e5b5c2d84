/**
 * New .env text, in a spelling that sh, Docker Compose and dotenv all read alike if there is one. Nothing that is
 * written here is expanded or run by a shell, unless the old value was.
 */
import { unmarked } from '../../tree/marks.js'
import { formatPath } from '../../tree/path.js'
import { checkCharacters, rootOf, type Dialect, type Setting, type Spelled } from '../key-value/dialect.js'
import { typed } from '../key-value/entries.js'
import { printedEntries, type PrintedEntry } from '../key-value/printing.js'
import { oneDocumentPrinter } from '../one-document.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { COMPOSE, DOTENV, entryAt, type EnvRules } from './entries.js'

const TITLE = 'a .env file'
const SPECIAL_WHEN_BARE = /[^\w@%+=:,./-]/u
/** A shell drops a backslash only before these, and at the end of a line. */
const SPECIAL_IN_DOUBLE_QUOTES = /[$`"]|\\(?:[\\\n]|$)/
/** What a shell replaces. */
const EXPANSION = /\$\{[^}"`(]*\}|\$\([^)]*\)|\$\w+|`[^`]*`|^~(?=\/|$)/g

/**
 * The text with a letter in the place of each expansion that it may keep: one that the old value had, or a reference
 * written like the old one's. So `${HOST}/x` may become `${PEER}/y`, but the `$word` of a password stays text.
 */
function withoutKeptExpansions(text: string, old: string): string {
  const live = old.startsWith("'") ? [] : (old.replace(/\\[^]/g, '').match(EXPANSION) ?? [])
  const formOf = (expansion: string): string => expansion.replace(/(?<=^\$)[A-Z_][A-Z\d_]*$|(?<=^\$\{).*/s, 'NAME')
  const forms = new Set(live.map(formOf))
  return text.replace(EXPANSION, (expansion, at: number) =>
    forms.has(formOf(expansion)) && text[at - 1] !== '\\' ? 'x' : expansion,
  )
}

/** The spellings that a shell reads as the text, plainest first. */
function shellSpellings(text: string, old: string): string[] {
  const literal = withoutKeptExpansions(text, old)
  const canBeBare = !SPECIAL_WHEN_BARE.test(literal)
  const canBeDouble = !SPECIAL_IN_DOUBLE_QUOTES.test(literal)
  // Single quotes would turn a reference into text.
  const expands = literal !== text && canBeDouble
  return [
    ...(canBeBare ? [text] : []),
    ...(text.includes("'") || expands ? [] : [`'${text}'`]),
    `"${canBeDouble ? text : text.replace(/[$`"\\]/g, '\\$&')}"`,
  ]
}

function isReadBy(rules: EnvRules, written: string, text: string, tail = ''): boolean {
  const entry = entryAt(`key=${written}${tail}\n`.replace(/\r(?!\n)/g, '\n'), 0, rules)
  return entry?.text === text && entry.isQuoted === /^["']/.test(written)
}

function isReadByAll(written: string, text: string, tail?: string): boolean {
  return !text.includes('\r') && isReadBy(DOTENV, written, text, tail) && isReadBy(COMPOSE, written, text, tail)
}

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/** In double quotes, with the escapes of dotenv or of Compose. Undefined if dotenv's would let a shell expand the text. */
function withOwnEscapes(text: string, old: string, rules: EnvRules): string | undefined {
  const isSafe = !SPECIAL_IN_DOUBLE_QUOTES.test(withoutKeptExpansions(text, old))
  if (!isSafe && rules === DOTENV) return undefined
  // Compose keeps a backslash before a backtick, but knows the character by its number.
  const escaped = isSafe && !text.includes('\\') ? text : text.replace(/[$"\\]/g, '\\$&').replaceAll('`', '\\0140')
  return `"${(rules === DOTENV ? text : escaped).replaceAll('\r', '\\r').replaceAll('\n', '\\n')}"`
}

function spelled(text: string, setting: Setting, rules: EnvRules): Spelled {
  const { path, source, eol, model, isReplacement, isTyped, looksTyped } = setting
  // To a shell, a `#` that touches the closing quote is more of the value.
  const gap = setting.tail.startsWith('#') ? ' ' : ''
  const tail = gap + setting.tail
  checkCharacters(text, path, TITLE)
  const modelText = model ? source.slice(model.valueSpan.start, model.valueSpan.end) : ''
  const old = isReplacement ? modelText : ''
  const oldQuote = model?.isQuoted && !isTyped ? modelText[0] : undefined
  const result = (written: string): Spelled => ({
    written: written.replaceAll('\n', eol) + gap,
    isQuoted: /^["']/.test(written),
  })
  const escaped = withOwnEscapes(text, old, rules)
  const fitsEscaped = escaped !== undefined && isReadBy(rules, escaped, text)
  // A value that only grows keeps the `\n`s that it has.
  if (fitsEscaped && model?.text?.includes('\n') && old.includes('\\n') && escaped.startsWith(old.slice(0, -1)))
    return result(escaped)
  const forShell = shellSpellings(text, old).filter((written) => !looksTyped || written !== text)
  const forAll = forShell.filter((written) => isReadByAll(written, text, tail))
  const shared = forAll.find((written) => written[0] === oldQuote) ?? forAll[0]
  if (shared !== undefined) return result(shared)
  const own = text.includes('\r') ? undefined : forShell.find((written) => isReadBy(rules, written, text))
  const [written, misreaders] =
    own !== undefined
      ? [own, rules === DOTENV ? 'Docker Compose' : 'dotenv']
      : fitsEscaped
        ? [escaped, isReadBy(DOTENV, escaped, text) ? 'a shell' : 'a shell and dotenv']
        : [shellQuoted(text), 'dotenv and Docker Compose']
  const advice = rules === DOTENV && misreaders !== 'a shell' ? '; --dialect compose writes it for Compose' : ''
  setting.note(`no spelling of ${formatPath(path)} suits every reader: ${misreaders} will misread this one${advice}`)
  return result(written)
}

function dialectWith(rules: EnvRules): Dialect {
  return {
    name: rules.name,
    title: TITLE,
    syntax: rules.name,
    commentMarks: ['#'],
    takesCommentBeside: true,
    separator: '=',
    key(key, { path }) {
      if (/^[\w.-]+$/.test(key)) return key
      throw cannotHold(TITLE, 'this name', path, 'a name has only letters, digits, _, . and -')
    },
    value: (text, setting) => spelled(text, setting, rules),
  }
}

export const DOTENV_DIALECT = dialectWith(DOTENV)
export const COMPOSE_DIALECT = dialectWith(COMPOSE)

function shellLine({ key, path, value, text }: PrintedEntry): string {
  if (!/^[a-z_]\w*$/i.test(key)) {
    const hint = `a shell's names have only letters, digits and _: try with_entries(.key |= gsub("\\\\W"; "_"))`
    throw cannotHold(TITLE, 'this name', path, hint)
  }
  checkCharacters(text, path, TITLE)
  const looksTyped = typeof unmarked(value) === 'string' && typed(text) !== text
  const shared = shellSpellings(text, '').find((one) => !(looksTyped && one === text) && isReadByAll(one, text))
  return `${key}=${shared ?? shellQuoted(text)}\n`
}

/** It never prints a source's own text, in which a shell would expand `$NAME` and run `$(…)`. */
export const envPrinter = oneDocumentPrinter(TITLE, 'merge them: -s -e add', (result) =>
  printedEntries(rootOf(result, TITLE), [], TITLE).map(shellLine).join(''),
)
