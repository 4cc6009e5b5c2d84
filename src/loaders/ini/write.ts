/** New INI. It has no escapes, so some texts cannot be written at all. */
import { matchItems } from '../../edit/match/match-items.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { Dict, type Value } from '../../tree/value.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { ownSpelling, rootOf, scalarText, type Dialect, type Setting, type Spelled } from '../key-value/dialect.js'
import { oneDocumentPrinter } from '../one-document.js'
import { COMMENT_LINE, HEADER, indentOf, lineValue } from './lines.js'

const TITLE = 'INI'
const CONTINUATION_INDENT = '    '

function checkCharacters(text: string, path: Path): void {
  if (/[\r\0]/.test(text)) throw cannotHold(TITLE, 'a carriage return or U+0000', path)
  if (!text.isWellFormed()) throw cannotHold(TITLE, 'half of a surrogate pair', path)
}

function keyText(key: string, path: Path): string {
  checkCharacters(key, path)
  if (key !== '' && key === key.trim() && !/^[;#[]|[=\n]|:(\s|$)|\s[;#]/.test(key)) return key
  throw cannotHold(TITLE, 'this key', path, 'a key has no = or line break, and does not start with [, ; or #')
}

function sectionName(name: string, path: Path): string {
  checkCharacters(name, path)
  if (!name.includes('\n') && HEADER.exec(`[${name}]`)?.[2] === name) return name
  throw cannotHold(TITLE, 'this name of a section', path)
}

function canBeBare(line: string): boolean {
  return lineValue(` ${line}`).text === line
}

function linesOf(text: string, path: Path): string[] {
  const lines = text.split('\n')
  if (lines.at(-1) === '' || lines.some((line) => line !== line.trim()))
    throw cannotHold(TITLE, 'space at either end of a line, or a line break at the end of a value', path, 'trim it')
  if (lines.slice(1).some((line) => COMMENT_LINE.test(line)))
    throw cannotHold(TITLE, 'a further line that starts with ; or #', path)
  return lines
}

/** A value of several lines. The old lines that are still there keep their text, and the comments above them. */
function continued(text: string, { path, source, eol, indent, model, isReplacement }: Setting): string {
  const [first, ...lines] = linesOf(text, path)
  const modelLines = model ? source.slice(model.valueSpan.start, model.valueSpan.end).split(/\r?\n/).slice(1) : []
  const isDeeper = (line: string): boolean => line.trim() !== '' && indentOf(line).length > indent.length
  const modelLine = modelLines.find((line) => isDeeper(line) && !COMMENT_LINE.test(line))
  const inner = modelLine === undefined ? indent + CONTINUATION_INDENT : indentOf(modelLine)
  const old: { line: string; comments: string }[] = []
  let comments = ''
  for (const line of isReplacement ? modelLines : []) {
    if (COMMENT_LINE.test(line)) comments += eol + line
    else {
      old.push({ line, comments })
      comments = ''
    }
  }
  const sources = matchItems(
    old.map(({ line }) => line.trim()),
    lines,
  )
  const written = lines.map((line, at) => {
    const kept = old[sources[at]!]
    const isSame = kept?.line.trim() === line && isDeeper(kept.line)
    return (kept?.comments ?? '') + eol + (isSame ? kept.line : line && inner + line)
  })
  return first + written.join('')
}

function spelledLike(text: string, setting: Setting): Spelled {
  const { path, source, model, isReplacement, isTyped } = setting
  checkCharacters(text, path)
  if (text.includes('\n')) return { written: continued(text, setting), isQuoted: false }
  const oldQuote = isReplacement && model!.isQuoted && !isTyped ? source[model!.valueSpan.start] : undefined
  // A lone mark would start a comment, with the old comment behind it.
  const joinsComment = isReplacement && model!.comment !== undefined && /^[;#]+$/.test(text)
  if (oldQuote === undefined && canBeBare(text) && !joinsComment) return { written: text, isQuoted: false }
  const quote = [oldQuote ?? '"', '"', "'"].find((mark) => !text.includes(mark))
  if (quote) return { written: quote + text + quote, isQuoted: true }
  if (canBeBare(text)) return { written: text, isQuoted: false }
  throw cannotHold(TITLE, 'text that needs quotes and has both kinds in it', path)
}

export const INI_DIALECT: Dialect = {
  title: TITLE,
  syntax: 'ini',
  commentLine: COMMENT_LINE,
  separator: ' = ',
  sectionName,
  key: (key, { path }) => keyText(key, path),
  value: spelledLike,
}

/** Readers disagree on quotes, on comments after a value and on a colon in a key, so none of them is printed, but for the quotes that a value had in INI. */
function printedEntry(key: string, value: MarkedValue, parent: Path): string {
  const path = [...parent, key]
  const text = scalarText(unmarked(value), path, TITLE)
  checkCharacters(text, path)
  if (key.includes(':')) throw cannotHold(TITLE, 'a key with a colon', path)
  const own = ownSpelling(value, INI_DIALECT)
  if (own) return `${keyText(key, path)} = ${own.written}\n`
  if (!text.includes('\n') && !canBeBare(text)) {
    const hint = 'readers drop the space or quotes around a value, and what follows " ; " or " # "'
    throw cannotHold(TITLE, 'this text', path, hint)
  }
  const [first, ...lines] = text === '' ? [''] : linesOf(text, path)
  const further = lines.map((line) => `${line && CONTINUATION_INDENT + line}\n`)
  return `${keyText(key, path)} =${first && ` ${first}`}\n${further.join('')}`
}

function iniDocument(root: Value): string {
  const blocks = ['']
  const entries = rootOf(root, TITLE)
  for (const key of entries.keys()) {
    const value = entries.getMarked(key)!
    if (value instanceof Dict) {
      const lines = value.keys().map((name) => printedEntry(name, value.getMarked(name)!, [key]))
      blocks.push(`[${sectionName(key, [key])}]\n${lines.join('')}`)
    } else blocks[0] += printedEntry(key, value, [])
  }
  return blocks.filter((block) => block !== '').join('\n')
}

export const iniPrinter = oneDocumentPrinter(
  TITLE,
  'merge them: -s -e add',
  (result, { sourceText }) => sourceText?.(result) ?? iniDocument(result),
)
