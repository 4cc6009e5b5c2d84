/** What INI, .env and properties share: lines that each give one key a value. */
import type { Span } from '../../edit/text/pieces.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { quoted } from '../../support/words.js'
import { DictBuilder } from '../../tree/built.js'
import { Marked, type MarkedValue } from '../../tree/marks.js'
import { parseDecimal } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'
import type { Document, LoadContext } from '../loader.js'

/** Its span is its whole lines, with the last one's end. */
export interface Entry extends Span {
  readonly key: string
  readonly keySpan: Span
  /** Without quotes and escapes. Null for a key that stands alone in INI. */
  readonly text: string | null
  /** With its quotes. */
  readonly valueSpan: Span
  readonly isQuoted: boolean
  /** The comment after it on its line. */
  readonly comment?: string
}

/** The entries from one INI header to the next. Its span is the header's line. */
export interface Section extends Span {
  readonly key: string
  readonly keySpan: Span
  readonly comment?: string
  readonly entries: readonly Entry[]
}

export interface Outline {
  /** Those above the first section. */
  readonly entries: readonly Entry[]
  readonly sections: readonly Section[]
}

export interface KeyValueDocument extends Document {
  /** The text's last line has an end, which is lent if the file had none. */
  readonly syntax?: Outline & { readonly text: string }
}

/** As in a CSV cell: a leading zero or a plus sign makes it text. */
const NUMBER = /^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i
const BOOLEAN = /^(?:true|false)$/i

/** What a value without quotes stands for. */
export function typed(text: string): Scalar {
  if (BOOLEAN.test(text)) return text.toLowerCase() === 'true'
  return NUMBER.test(text) ? parseDecimal(text)! : text
}

export function valueOf({ text, isQuoted }: Pick<Entry, 'text' | 'isQuoted'>, keepsStrings = false): Scalar {
  return text === null || isQuoted || keepsStrings ? text : typed(text)
}

/** Bare text that every writer would spell just so. */
const USUAL_SPELLING = /^[\w./:-]*$/

/** Quotes decide what a shell or PHP expands, so a copy must be spelled as its original is. */
function withSpelling(value: Scalar, { valueSpan, isQuoted }: Entry, source: string, syntax?: string): MarkedValue {
  const text = source.slice(valueSpan.start, valueSpan.end)
  const isUsual = typeof value === 'boolean' ? text === String(value) : USUAL_SPELLING.test(text)
  if (syntax === undefined || isUsual || text.includes('\n')) return value
  return new Marked(value, { syntax, style: isQuoted ? 'quoted' : 'bare', text })
}

/** The text with an end to its last line, so that every entry is whole lines. */
export function withLineEnd(text: string): string {
  if (text === '' || text.endsWith('\n')) return text
  return text + (text.includes('\r\n') ? '\r\n' : '\n')
}

/** Sections of one name are one object. Of repeated keys the last wins, with one warning. `syntax` is the dialect's. */
export function documentOf(text: string, outline: Outline, context: LoadContext, syntax?: string): KeyValueDocument {
  let hasWarned = false
  const add = (builder: DictBuilder, entries: readonly Entry[]): void => {
    for (const entry of entries) {
      if (!hasWarned && builder.get(entry.key) !== undefined) {
        const place = formatPlace(placeInText(context.name, text, entry.keySpan.start))
        context.reporter.warn(`${place}: duplicate key ${quoted(entry.key)}; the last one wins`)
        hasWarned = true
      }
      builder.set(entry.key, withSpelling(valueOf(entry, context.strings), entry, text, syntax))
    }
  }
  const root = new DictBuilder()
  add(root, outline.entries)
  const sections = new Map<string, DictBuilder>()
  for (const { key, entries } of outline.sections) {
    if (!sections.has(key)) sections.set(key, new DictBuilder())
    add(sections.get(key)!, entries)
  }
  for (const [key, builder] of sections) root.set(key, builder.build())
  return { value: root.build(), line: 1, syntax: context.keepsSyntax ? { ...outline, text } : undefined }
}
