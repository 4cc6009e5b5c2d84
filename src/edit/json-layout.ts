/** New JSON, laid out like the JSON around it. */
import { skipFiller, skipString } from '../tree/json/tokens.js'
import { Cursor, jsonSpanOf, type JsonSpan } from '../tree/json/views.js'
import { jsonText, quoteString } from '../tree/json/writer.js'
import { childOf, stepAt } from '../tree/path.js'
import { childAt, isContainer, List, type Container, type Value } from '../tree/value.js'
import { isSameKind } from './difference.js'
import type { Piece } from './pieces.js'

export interface JsonLayout {
  /** One level of indent. */
  readonly unit: string
  readonly eol: string
  readonly isBroken: boolean
  readonly colon: string
  /** After a comma, and inside the brackets, on one line. */
  readonly space: string
  readonly padding: string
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
  const closing = indentBefore(bytes, text.endOf(node) - 1)
  const hasUnit = indent !== undefined && closing !== undefined && indent.startsWith(closing)
  const space = text.sizeOf(node) > 1 ? plain(valueEnd, skipFiller(bytes, valueEnd), /^ *,( *)$/) : undefined
  return {
    unit: hasUnit ? indent.slice(closing.length) : outer.unit,
    eol: outer.eol,
    isBroken: indent !== undefined,
    colon,
    space: space ?? (isDict || indent !== undefined ? (colon.endsWith(' ') ? ' ' : '') : outer.space),
    padding: plain(text.startOf(node) + 1, start, /^( ?)$/) ?? '',
  }
}

const NEIGHBOURS_TRIED = 8

/** The filled container of a value's kind that is nearest above a position among its siblings. */
export function modelAmong(siblings: Container, position: number, value: Value): Value | undefined {
  if (!isContainer(value)) return undefined
  const top = Math.min(siblings.size - 1, Math.max(0, position))
  for (let at = top; at >= Math.max(0, top - NEIGHBOURS_TRIED); at--) {
    const sibling = childAt(siblings, at)
    if (isSameKind(sibling, value) && (sibling as Container).size > 0) return sibling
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
  const isLike = isContainer(model) && model.size > 0 && isSameKind(model, value)
  // A list of numbers on one line is no model for a list of objects.
  const like =
    isLike && (value instanceof List ? isContainer(childAt(model, 0)) || !isContainer(value.at(0)) : true)
      ? model
      : undefined
  const span = jsonSpanOf(like)
  const layout = span ? layoutOf(span, outer) : outer
  const inner = layout.isBroken && indent !== undefined ? indent + layout.unit : undefined
  const padding = like || !(value instanceof List) ? layout.padding : ''
  const [open, separator, close] =
    inner === undefined
      ? [padding, `,${layout.space}`, padding]
      : [layout.eol + inner, `,${layout.eol}${inner}`, layout.eol + indent]
  const children = Array.from({ length: value.size }, (_, at): Piece => {
    const step = stepAt(value, at)
    const key = typeof step === 'string' ? quoteString(step) + layout.colon : ''
    return [
      at > 0 ? separator : '',
      key,
      () => freshJson(childAt(value, at), childOf(like, key ? step : 0), layout, inner),
    ]
  })
  return value instanceof List ? ['[', open, children, close, ']'] : ['{', open, children, close, '}']
}
