/** What INI, .env and properties share: lines that each give one key a value. */
import type { Span } from '../../edit/text/pieces.js'
import { numberInText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

/** One key with its value. Its span is its whole lines, with the last one's end. Each item of a list is an entry. */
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

/** The entries from one INI header to the next. Its span is the header's line, up to a key that shares the line. */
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

/** As in a CSV cell: a leading zero or a plus sign makes it text. */
const NUMBER = /^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i
const BOOLEAN = /^(?:true|false)$/i

/** What a value without quotes stands for. */
export function typed(text: string): Scalar {
  if (BOOLEAN.test(text)) return text.toLowerCase() === 'true'
  return NUMBER.test(text) ? numberInText(text) : text
}

export function valueOf({ text, isQuoted }: Pick<Entry, 'text' | 'isQuoted'>, keepsStrings = false): Scalar {
  return text === null || isQuoted || keepsStrings ? text : typed(text)
}

/** Every entry and header, as the text has them. */
export function inOrder({ entries, sections }: Outline): (Entry | Section)[] {
  return [...entries, ...sections.flatMap((section) => [section, ...section.entries])]
}
