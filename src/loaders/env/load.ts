/** A .env file, as dotenv reads it. The dotenv package gives no positions; a test holds this reader to it. */
import { lineEnd } from '../../edit/text/lines.js'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { refuseForeign } from '../detection/foreign.js'
import { documentOf, withLineEnd, type Entry, type KeyValueDocument } from '../key-value/entries.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'

export const ENV_SYNTAX = 'env'

const HEAD = /([^\S\n]*(?:export[ \t]+)?)([\w.-]+)(?:[ \t]*=|:(?=\s))/y
const SPACE = /[ \t]*/y
/** A shell's single quotes, in which `'\''` stands for one. */
const SHELL_QUOTED = /'[^']*'(?:\\''[^']*')*(?=[^\S\n]*[#\n])/y
/** A quote with a backslash before it may be a part of the value, and keeps its backslash. */
const QUOTED = /(?:'[^']*(?:(?<=\\)'[^']*)*'|"[^"]*(?:(?<=\\)"[^"]*)*"|`[^`]*(?:(?<=\\)`[^`]*)*`)(?=[^\S\n]*[#\n])/y
const BARE = /[^#\n]*/y

export function* loadEnv(window: ByteWindow, context: LoadContext): Loading<KeyValueDocument> {
  const bytes = yield* wholeInput(window)
  refuseForeign(bytes, context)
  const text = withLineEnd(textOf(bytes, context))
  const entries: Entry[] = []
  const said = new Set<string>()
  const allow = (fault: string, outcome: string, at: number): void => {
    if (said.has(fault)) return
    said.add(fault)
    const place = placeInText(context.name, text, at)
    if (context.strict) throw new InputError(`invalid .env: ${fault}`, { place })
    context.reporter.warn(`${formatPlace(place)}: ${fault}; ${outcome}`)
  }
  for (let start = 0; start < text.length;) {
    const entry = entryAt(text, start)
    const end = entry?.end ?? lineEnd(text, start)
    if (entry) entries.push(entry)
    else if (!/^\s*(#|$)/.test(text.slice(start, end)))
      allow('this line is not NAME=value', 'such lines are left out, and an edit keeps them', start)
    if (entry && !entry.isQuoted && /^["'`]/.test(entry.text!))
      allow('this quote does not close at the end of a value', 'it is read as text', entry.valueSpan.start)
    start = end
  }
  yield [documentOf(text, { entries, sections: [] }, context, ENV_SYNTAX)]
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/** The entry on the line that starts at `start`, if there is one. The text's last line must have an end. */
export function entryAt(text: string, start: number): Entry | undefined {
  const [head, lead = '', key = ''] = matchAt(HEAD, text, start) ?? []
  if (head === undefined) return undefined
  const afterSpace = start + head.length + matchAt(SPACE, text, start + head.length)![0].length
  const inShellQuotes = matchAt(SHELL_QUOTED, text, afterSpace)?.[0]
  const written =
    inShellQuotes ?? matchAt(QUOTED, text, afterSpace)?.[0] ?? matchAt(BARE, text, afterSpace)![0].trimEnd()
  const valueStart = written === '' ? start + head.length : afterSpace
  const valueEnd = valueStart + written.length
  const end = lineEnd(text, valueEnd)
  const isQuoted = /^(["'`])[^]*\1$/.test(written)
  let value = isQuoted ? written.slice(1, -1) : written.trim()
  if (text[end - 2] === '\r') value = value.replaceAll('\r\n', '\n')
  if (inShellQuotes) value = value.replaceAll("'\\''", "'")
  if (written.startsWith('"')) value = value.replaceAll('\\n', '\n').replaceAll('\\r', '\r')
  return {
    start,
    end,
    key,
    keySpan: { start: start + lead.length, end: start + lead.length + key.length },
    text: value,
    valueSpan: { start: valueStart, end: valueEnd },
    isQuoted,
    comment: text.slice(valueEnd, end).trim() || undefined,
  }
}
