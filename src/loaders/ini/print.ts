/** `-o ini`. Readers disagree on quotes, on comments after a value and on a colon in a key, so none of them is printed. */
import { marksOf } from '../../tree/marks.js'
import type { Path } from '../../tree/path.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { checkCharacters, isSectionValue, repeatsAsList, rootOf } from '../key-value/dialect.js'
import { dialectOf } from '../key-value/document.js'
import { printedEntries, type PrintedEntry } from '../key-value/printing.js'
import { oneDocumentPrinter } from '../one-document.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { CONTINUATION_INDENT, linesOf } from './continued.js'
import { INI_DIALECTS, PLAIN_INI } from './dialects.js'
import { PLAIN } from './quoting.js'
import { keyText, sectionName } from './write.js'

const TITLE = PLAIN_INI.title

/** A value that comes from INI has the spelling that it had there. */
function printedLines({ key, path, value, text }: PrintedEntry): string {
  checkCharacters(text, path, TITLE)
  if (text.includes('\r')) throw cannotHold(TITLE, 'a carriage return', path)
  if (key.includes(':')) throw cannotHold(TITLE, 'a key with a colon', path)
  const head = `${keyText(key, path, PLAIN_INI)} =`
  const marks = marksOf(value)
  if (marks?.text !== undefined && INI_DIALECTS.some(({ name }) => name === marks.syntax))
    return `${head} ${marks.text}\n`
  if (!text.includes('\n') && PLAIN.read(` ${text}\n`, 0).text !== text) {
    const hint = 'readers drop the space or quotes around a value, and what follows " ; " or " # "'
    throw cannotHold(TITLE, 'this text', path, hint)
  }
  const [first, ...lines] = text === '' ? [''] : linesOf(text, path)
  const further = lines.map((line) => `${line && CONTINUATION_INDENT + line}\n`)
  return `${head}${first && ` ${first}`}\n${further.join('')}`
}

function printedBlock(dict: Dict, path: Path, keys?: readonly string[]): string {
  return printedEntries(dict, path, TITLE, keys).map(printedLines).join('')
}

/** A list of objects is printed only if they were such repeated sections in their file. */
function printedSections(name: string, value: Value): string[] {
  const header = `[${sectionName(name, [name], PLAIN_INI)}]\n`
  if (!(value instanceof List)) return [header + printedBlock(value as Dict, [name])]
  const dialect = dialectOf(value.at(0))
  return value.items().map((item, at) => {
    if (item instanceof Dict && dialect && repeatsAsList(dialect, name, true))
      return header + printedBlock(item, [name, at])
    throw cannotHold(TITLE, 'a list', [name], 'make it an object, with a name for each section')
  })
}

function iniDocument(result: Value): string {
  const root = rootOf(result, TITLE)
  const isSection = (key: string): boolean => isSectionValue(root.get(key)!)
  const keys = root.keys().filter((key) => !isSection(key))
  const sections = root.keys().filter(isSection)
  return [printedBlock(root, [], keys), ...sections.flatMap((name) => printedSections(name, root.get(name)!))]
    .filter((block) => block !== '')
    .join('\n')
}

export const iniPrinter = oneDocumentPrinter(
  TITLE,
  'merge them: -s -e add',
  (result, { sourceText }) => sourceText?.(result) ?? iniDocument(result),
)
