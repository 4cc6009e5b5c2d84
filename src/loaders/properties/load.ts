/** Java's properties, parsed by the properties-file package. */
import type { PropertiesNode, PropertyNode } from 'properties-file/parser'
import { lineEnd } from '../../edit/text/lines.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { placeInText } from '../../support/place.js'
import { refuseForeign } from '../detection/foreign.js'
import { documentOf, withLineEnd, type Entry, type KeyValueDocument } from '../key-value/entries.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'

const parser = lazyModule<typeof import('properties-file/parser')>('properties-file/parser')

/** A comment line, a good escape, or else the start of a `\u` that lacks its digits. */
const ESCAPES = /^[ \t\f]*[#!].*|\\(?:u[\da-fA-F]{4}|[^u])|(\\u)/gm
const CONTINUATION = /(?:\\\r?\n[ \t\f]*)*/y

export function* loadProperties(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const bytes = yield* wholeInput(window)
  refuseForeign(bytes, context)
  // To Java a lone carriage return ends a line, even among line feeds.
  const text = withLineEnd(textOf(bytes, context).replace(/\r(?!\n)/g, '\n'))
  const entries: Entry[] = []
  let start = 0
  for (const node of parse(text, context)) {
    let end = lineEnd(text, start)
    if (node.type === 'property') {
      for (let line = 1; line < node.rawLines.length; line++) end = lineEnd(text, end)
      entries.push(entryOf(node, text, start, end))
    }
    start = end
  }
  yield [documentOf(text, { entries, sections: [] }, context)]
}

function parse(text: string, { name }: LoadContext): readonly PropertiesNode[] {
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
