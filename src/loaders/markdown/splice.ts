/** Splicing front matter, through the splicer of its own format. */
import { lineEndOf, type Patch } from '../../edit/text/pieces.js'
import { printedBytes } from '../../printing/printer.js'
import { OutputError } from '../../support/errors.js'
import { placeInBytes } from '../../support/place.js'
import { silentReporter } from '../../support/reporter.js'
import { EMPTY_DICT } from '../../tree/built.js'
import { Dict, type Value } from '../../tree/value.js'
import { cannotHold, kindInWords } from '../saving/cannot-hold.js'
import { editText } from '../saving/edit-text.js'
import type { Format, Splicer } from '../format.js'
import type { EditStyle } from '../saving/splicer.js'
import { YAML_FORMAT } from '../yaml/format.js'
import { unreadBlockIn, type FrontMatter } from './front-matter.js'
import { frontFile, type MarkdownDocument } from './load.js'

export function frontMatterRoot(value: Value): Dict {
  if (value instanceof Dict) return value
  throw cannotHold('front matter', `${kindInWords(value)} as its root`, [], "put it under a key: -e '{name: .}'")
}

export const spliceMarkdown: Splicer = ({ text, documents, context }, [result = EMPTY_DICT], style) => {
  const after = frontMatterRoot(result)
  const { front } = documents[0] as MarkdownDocument
  const eol = lineEndOf(text)
  if (!front || !(front.file.documents[0]?.value instanceof Dict)) {
    if (!front && !style.force) refuseSecondBlock(text, context.name)
    const lines = newLines(front?.format ?? YAML_FORMAT, after, style, eol)
    const at = front?.end ?? 0
    const added = front || lines === '' ? lines : `---${eol}${lines}---${eol}`
    return { text: { start: at, end: at, bytes: Buffer.from(added) }, expected: [after] }
  }
  const notes: string[] = []
  const warnings: string[] = []
  const addTo = (said: string[]) => (message: string) => void said.push(message.replace(`${context.name}: `, ''))
  const edited = editText(front.file, [after], style, {
    ...silentReporter,
    note: addTo(notes),
    warn: addTo(warnings),
  }).text
  // An edit at a YAML anchor changes more than the result says, so the front matter tells what to expect.
  const [read] = frontFile(edited, { ...front.file.context, keepsSyntax: false, reporter: silentReporter }).documents
  return { text: frontPatch(front, edited, eol), expected: [read?.value ?? EMPTY_DICT], notes, warnings }
}

function refuseSecondBlock(text: Buffer, name: string): void {
  const start = unreadBlockIn(text)
  if (start === undefined) return
  throw new OutputError(
    'this block may be front matter that is not read here, and the edit would put a second one above it',
    {
      place: placeInBytes(name, text, start),
      hint: 'front matter is YAML, TOML or JSON, below nothing but blank lines and comments; if this is prose, add --force',
    },
  )
}

/** The lines that open and close front matter must stay lines of their own. */
function frontPatch({ start, end, isFenced }: FrontMatter, text: Buffer, eol: string): Patch {
  if (!isFenced) return { start, end, bytes: text }
  const lines = text
    .toString()
    .replace(/^(?![\r\n])/, eol)
    .replace(/(?<![\r\n])$/, eol)
  return { start, end, bytes: Buffer.from(lines) }
}

function newLines(format: Format, entries: Dict, style: EditStyle, eol: string): string {
  return entries.size === 0 ? '' : printedBytes(format.write!, [entries], style).toString().replaceAll('\n', eol)
}
