/** New JSON5, spelled and laid out like the JSON5 around it. */
import { joinText, type Piece } from '../../edit/text/pieces.js'
import { inSameBase } from '../../edit/text/spelling.js'
import { indentText } from '../../printing/options.js'
import { OutputError } from '../../support/errors.js'
import { jsonText, quoteString } from '../../tree/json/writer.js'
import { isContainer, List, MAX_TEXT_DEPTH, type Container, type Scalar } from '../../tree/value.js'
import { marksOf, unmarked, type Marked, type MarkedValue } from '../../tree/marks.js'
import { oneDocumentPrinter } from '../one-document.js'

/** Names the marks of its scalars. */
export const SYNTAX = 'json5'

export interface Json5Style {
  /** One level of indent. */
  readonly unit: string
  readonly eol: string
  readonly quote: string
  /** The quote around keys; none if they have one only where they must. */
  readonly keyQuote: string
  readonly colon: string
  /** After a comma, and inside braces, on one line. */
  readonly space: string
  readonly padding: string
  readonly hasTrailingCommas: boolean
  /** The old text of a container that is copied or moved, if it has one. */
  readonly reuse?: (value: Container, indent: string | undefined) => string | undefined
}

export function plainStyle(unit: string, eol: string): Json5Style {
  return { unit, eol, quote: '"', keyQuote: '', colon: ': ', space: ' ', padding: ' ', hasTrailingCommas: false }
}

function stringText(text: string, quote: string): string {
  const double = quoteString(text).replace(/[\u2028\u2029]/g, (one) => `\\u${one.charCodeAt(0).toString(16)}`)
  if (quote === '"') return double
  const inner = double.slice(1, -1).replace(/\\.|'/g, (one) => (one === "'" ? "\\'" : one === '\\"' ? '"' : one))
  return `'${inner}'`
}

/** Bare, these would be taken for values by some readers. */
const LITERAL = /^(?:true|false|null|NaN|Infinity)$/

export function keyText(key: string, { keyQuote, quote }: Json5Style): string {
  const canBeBare = /^[a-z_$][\w$]*$/i.test(key) && !LITERAL.test(key)
  return keyQuote === '' && canBeBare ? key : stringText(key, keyQuote || quote)
}

/** `old` is the text of the value that it replaces. */
export function scalarText(marked: Scalar | Marked, { quote }: Json5Style, old = ''): string {
  const marks = marksOf(marked)
  // A terminal would act on a control character that stood unescaped in the file.
  if (marks?.syntax === SYNTAX && !/\p{Cc}/u.test(marks.text!)) return marks.text!
  const value = unmarked(marked) as Scalar
  if (typeof value === 'string') return stringText(value, /^["']/.exec(old)?.[0] ?? quote)
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
  return inSameBase(old, value) ?? jsonText(value)
}

/** `indent` is that of the line on which the value starts; without one, the value stays on that line. */
export function freshJson5(value: MarkedValue, style: Json5Style, indent: string | undefined, depth = 1): Piece {
  if (!isContainer(value)) return scalarText(value, style)
  if (depth > MAX_TEXT_DEPTH) throw new OutputError(`JSON5 cannot hold nesting of more than ${MAX_TEXT_DEPTH} levels`)
  const [open, close] = value instanceof List ? ['[', ']'] : ['{', '}']
  const reused = value.size === 0 ? open + close : style.reuse?.(value, indent)
  if (reused !== undefined) return reused
  const inner = indent === undefined ? undefined : indent + style.unit
  const padding = value instanceof List ? '' : style.padding
  const children = Array.from({ length: value.size }, (_, at): Piece => [
    at > 0 ? ',' : '',
    inner !== undefined ? style.eol + inner : at > 0 ? style.space : padding,
    value instanceof List ? '' : keyText(value.keyAt(at), style) + style.colon,
    freshJson5(value.markedAt(at), style, inner, depth + 1),
  ])
  const ending = indent === undefined ? padding : (style.hasTrailingCommas ? ',' : '') + style.eol + indent
  return [open, children, ending, close]
}

export const json5Printer = oneDocumentPrinter(
  'JSON5',
  'gather them in a list, with -s',
  (result, { sourceText, indent, compact }) => {
    const style = plainStyle(indentText(indent), '\n')
    const isOneLine = compact || indent === 0
    const own = isOneLine ? undefined : sourceText?.(result)
    return own ?? `${joinText('', freshJson5(result, style, isOneLine ? undefined : ''))}\n`
  },
)
