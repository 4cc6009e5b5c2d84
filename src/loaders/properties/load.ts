/** Java's properties, parsed by the properties-file package. */
import type { PropertiesNode, PropertyNode } from 'properties-file/parser'
import { lineEnd, lineStart } from '../../edit/text/lines.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { withoutPackedExtension } from '../../sources/packed/packings.js'
import { InputError } from '../../support/errors.js'
import { claimMemory } from '../../support/memory.js'
import { lazyModule } from '../../support/package.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { documentOf, type KeyValueDocument } from '../key-value/document.js'
import type { Entry } from '../key-value/entries.js'
import { decoded, sourceOf } from '../key-value/source.js'
import { wholeInput, type LoadContext, type Loading } from '../loader.js'
import { PROPERTIES_DIALECT } from './write.js'

const parser = lazyModule<typeof import('properties-file/parser')>('properties-file/parser')

/** A comment line, a good escape, or else the start of a `\u` that lacks its digits. */
const ESCAPES = /^[ \t\f]*[#!].*|\\(?:u[\da-fA-F]{4}|[^u])|(\\u)/gm
const CONTINUATION = /(?:\\\r?\n[ \t\f]*)*/y

/** The parser makes all of its nodes in one call, so their memory is claimed beforehand. */
const HEAP_PER_LINE = 450
const SPRING_FILE = /(?:^|[\\/])application[^\\/]*\.properties$/i
const SPRING_SEPARATOR = /^([#!])---\s*$/

export function* loadProperties(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const source = sourceOf(decoded(yield* wholeInput(window), context), { continuesByBackslash: true })
  const { text } = source
  const isSpring = SPRING_FILE.test(withoutPackedExtension(context.name))
  const documents = [{ separator: '', start: 0, line: 1, entries: [] as Entry[] }]
  let [start, line] = [0, 1]
  for (const node of parse(text, context)) {
    claimMemory()
    const lineCount = node.type === 'property' ? node.rawLines.length : 1
    let end = start
    for (let passed = 0; passed < lineCount; passed++) end = lineEnd(text, end)
    const { entries } = documents.at(-1)!
    if (node.type === 'property') {
      // A lone backslash continues into the blank line below it, and together they are still blank.
      if (node.key !== '' || node.separatorChar) entries.push(entryOf(node, text, start, end))
    } else if (isSpring && entries.length > 0 && isSeparator(text, start, end, context))
      documents.push({ separator: source.original.slice(start, end), start: end, line: line + 1, entries: [] })
    start = end
    line += lineCount
  }
  if (documents.length > 1 && documents.at(-1)!.entries.length === 0) documents.pop()
  yield documents.map(({ separator, start, line, entries }, at) => {
    const next = documents[at + 1]
    const end = next ? next.start - next.separator.length : text.length
    return documentOf(source, { entries, sections: [] }, PROPERTIES_DIALECT, context, { separator, start, end, line })
  })
}

/** Spring takes `#---` for an ordinary comment if the line above or below it is a comment with the same mark. */
function isSeparator(text: string, start: number, end: number, { name, reporter }: LoadContext): boolean {
  const mark = SPRING_SEPARATOR.exec(text.slice(start, end))?.[1]
  if (mark === undefined) return false
  if (text[lineStart(text, start - 1)] !== mark && text[end] !== mark) return true
  const place = formatPlace(placeInText(name, text, start))
  reporter.warn(`${place}: Spring starts no document at a ${mark}--- that touches another ${mark} comment`)
  return false
}

function parse(text: string, { name }: LoadContext): readonly PropertiesNode[] {
  let lines = 0
  for (let at = 0; at < text.length; at = lineEnd(text, at)) lines++
  claimMemory(text.length + lines * HEAP_PER_LINE)
  try {
    return new (parser().Properties)(text).nodes
  } catch (error) {
    const fault = [...text.matchAll(ESCAPES)].find(([, malformed]) => malformed)
    if (!fault) throw error
    throw new InputError('invalid properties: \\u must be followed by four hexadecimal digits', {
      place: placeInText(name, text, fault.index),
      hint: 'a backslash itself is written \\\\',
    })
  }
}

function entryOf(node: PropertyNode, text: string, start: number, end: number): Entry {
  const { key, escapedKey, separatorLeading, separatorChar = '', separatorTrailing, rawLines } = node
  /** The parser counts in the line as it is with its continuations joined. */
  const advanced = (from: number, count: number): number => {
    if (rawLines.length === 1) return from + count
    let at = from
    for (let passed = 0; passed < count; passed++) {
      CONTINUATION.lastIndex = at
      at += CONTINUATION.exec(text)![0].length + 1
    }
    return at
  }
  const keyStart = start + node.leadingWhitespace.length
  const keyEnd = advanced(keyStart, escapedKey.length)
  const valueStart = advanced(keyEnd, (separatorLeading + separatorChar + separatorTrailing).length)
  return {
    start,
    end,
    key,
    keySpan: { start: keyStart, end: keyEnd },
    text: node.value,
    valueSpan: { start: valueStart, end: end - (text[end - 2] === '\r' ? 2 : 1) },
    isQuoted: false,
  }
}
