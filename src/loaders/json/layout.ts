/** New JSON, laid out like the JSON around it. */
import { isSameKind } from '../../edit/difference.js'
import { movedToIndent } from '../../edit/text/lines.js'
import type { Piece } from '../../edit/text/pieces.js'
import { skipFiller, skipString } from '../../tree/json/tokens.js'
import { Cursor, jsonSpanOf, type JsonSpan } from '../../tree/json/views.js'
import { jsonText, quoteString } from '../../tree/json/writer.js'
import { childOf, stepAt } from '../../tree/path.js'
import { childAt, isContainer, List, type Container, type Value } from '../../tree/value.js'
import type { IndexedText } from '../../tree/json/index-format.js'

export interface JsonLayout {
  /** One level of indent. */
  readonly unit: string
  readonly eol: string
  readonly isBroken: boolean
  readonly colon: string
  /** After a comma, and inside the brackets, on one line. */
  readonly space: string
  readonly padding: string
  /** The document that is being edited, if it is a container. */
  readonly home?: IndexedText
}

/** The indent before an offset, if nothing else is before it on its line. */
export function indentBefore(bytes: Buffer, at: number): string | undefined {
  let start = at
  while (bytes[start - 1] === 0x20 || bytes[start - 1] === 0x09) start--
  return bytes[start - 1] === 0x0a || bytes[start - 1] === 0x0d ? bytes.toString('latin1', start, at) : undefined
}

/** The layout of a loaded container. What it does not show is taken from `outer`. */
export function layoutOf({ text, node }: JsonSpan, outer: JsonLayout): JsonLayout {
  if (text.sizeOf(node) === 0) return outer
  const { bytes } = text
  const cursor = new Cursor(text, node)
  const { start, valueEnd } = cursor
  const plain = (from: number, to: number, pattern: RegExp): string | undefined =>
    pattern.exec(bytes.toString('latin1', from, to))?.[1]
  const isDict = bytes[text.startOf(node)] === 0x7b
  const colon = (isDict ? plain(skipString(bytes, start), cursor.valueStart, /^( ?: ?) *$/) : undefined) ?? outer.colon
  const indent = indentBefore(bytes, start)
  const closing = closingIndent({ text, node })
  const hasUnit = indent !== undefined && closing !== undefined && indent.startsWith(closing)
  const space = text.sizeOf(node) > 1 ? plain(valueEnd, skipFiller(bytes, valueEnd), /^ *,( *)$/) : undefined
  return {
    unit: hasUnit ? indent.slice(closing.length) : outer.unit,
    eol: outer.eol,
    home: outer.home,
    isBroken: indent !== undefined,
    colon,
    space: space ?? (isDict || indent !== undefined ? (colon.endsWith(' ') ? ' ' : '') : outer.space),
    padding: plain(text.startOf(node) + 1, start, /^( ?)$/) ?? '',
  }
}

/** A string in quotes that escapes slashes, and all that is not ASCII, if the text `old` did. */
export function escapedLike(old: string, value: string): string {
  const written = quoteString(value)
  if (!old.includes('\\')) return written
  const escapes: string[] = old.match(/\\(?:u....|.)/g) ?? []
  const slashed = escapes.includes('\\/') ? written.replaceAll('/', '\\/') : written
  const wide = escapes.filter((escape) => /^\\u(?!00[0-7])/.test(escape)).join('')
  if (wide === '' || /[\x80-\uffff]/.test(old)) return slashed
  return slashed.replace(/[\x80-\uffff]/g, (unit) => {
    const digits = unit.charCodeAt(0).toString(16).padStart(4, '0')
    return `\\u${/[A-F]/.test(wide) ? digits.toUpperCase() : digits}`
  })
}

const NEIGHBOURS_TRIED = 8

/** A list of numbers on one line is no model for a list of objects, nor the other way round. */
function isModelFor(model: Value | undefined, value: Container): model is Container {
  if (!isContainer(model) || model.size === 0 || !isSameKind(model, value)) return false
  return !(value instanceof List) || isContainer(childAt(model, 0)) === isContainer(value.at(0))
}

/** The indent of the line on which a container closes, if the bracket starts that line. */
function closingIndent({ text, node }: JsonSpan): string | undefined {
  return indentBefore(text.bytes, text.endOf(node) - 1)
}

/** The text of a container that is copied or moved within its document, with the comments inside it. */
function copiedText(span: JsonSpan, indent: string | undefined): string | undefined {
  const { text, node } = span
  const written = text.bytes.toString('utf8', text.startOf(node), text.endOf(node))
  if (!/[\r\n]/.test(written)) return written
  const oldIndent = closingIndent(span)
  if (indent === undefined || oldIndent === undefined) return undefined
  return movedToIndent(written, oldIndent.length, indent).trimStart()
}

/** The filled container of a value's kind that is nearest above a position among its siblings, or else below it. */
export function modelAmong(siblings: Container, position: number, value: Value): Value | undefined {
  if (!isContainer(value)) return undefined
  const top = Math.min(siblings.size - 1, Math.max(0, position))
  for (let tried = 0; tried <= 2 * NEIGHBOURS_TRIED; tried++) {
    const at = tried <= NEIGHBOURS_TRIED ? top - tried : top + tried - NEIGHBOURS_TRIED
    const sibling = at >= 0 && at < siblings.size ? childAt(siblings, at) : undefined
    if (isModelFor(sibling, value)) return sibling
  }
  return undefined
}

/** `indent` is that of the line on which the value starts; without one, the value stays on that line. */
export function freshJson(
  value: Value,
  model: Value | undefined,
  outer: JsonLayout,
  indent: string | undefined,
): Piece {
  if (!isContainer(value) || value.size === 0) return jsonText(value)
  const own = jsonSpanOf(value)
  const copied = own && own.text === outer.home ? copiedText(own, indent) : undefined
  if (copied !== undefined) return copied
  const like = isModelFor(model, value) ? model : undefined
  const span = jsonSpanOf(like)
  const layout = span ? layoutOf(span, outer) : outer
  // In the style of `[{ … }, { … }]` an item starts on the line where the one before it closes.
  indent ??= span && closingIndent(span)
  const inner = indent !== undefined && layout.isBroken ? indent + layout.unit : undefined
  const padding = like || !(value instanceof List) ? layout.padding : ''
  const children = Array.from({ length: value.size }, (_, at): Piece => {
    const [step, child] = [stepAt(value, at), childAt(value, at)]
    const key = typeof step === 'string' ? step : undefined
    const entry = [
      key === undefined ? '' : quoteString(key) + layout.colon,
      () => freshJson(child, childOf(like, key ?? 0), layout, inner),
      at < value.size - 1 ? ',' : '',
    ]
    return inner === undefined ? [at > 0 ? layout.space : padding, entry] : [layout.eol, inner, entry]
  })
  const close = inner === undefined ? padding : layout.eol + indent
  return value instanceof List ? ['[', children, close, ']'] : ['{', children, close, '}']
}
