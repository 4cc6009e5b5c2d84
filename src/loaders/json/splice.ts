/** Splicing JSON and NDJSON. What an edit does not touch is never decoded. */
import { align, alignWritten } from '../../edit/align.js'
import { arrangeBrackets, JSON_TOKENS, type Bracketed } from '../../edit/text/brackets.js'
import { isSame, isSameKind } from '../../edit/difference.js'
import { lineEndOf, patchOf, type Piece, type Span } from '../../edit/text/pieces.js'
import { indentText } from '../../printing/options.js'
import { ADDED, isInPlace, type Part } from '../../tree/changes/parts.js'
import { RecordView } from '../../tree/json/record-view.js'
import { tryParseJson } from '../../tree/json/scanner.js'
import { skipString } from '../../tree/json/tokens.js'
import { Cursor, jsonSpanOf, type JsonSpan } from '../../tree/json/views.js'
import { quoteString } from '../../tree/json/writer.js'
import { identical } from '../../tree/order.js'
import { Dict, isContainer, type Container, type Value } from '../../tree/value.js'
import { escapedLike, freshJson, indentBefore, layoutOf, modelAmong, type JsonLayout } from './layout.js'
import { RECORD_SEPARATOR, type JsonDocument } from './load.js'
import type { Splicer } from '../format.js'

export const spliceJson: Splicer = (file, results, options) => {
  const { text, context } = file
  const documents = file.documents as readonly JsonDocument[]
  const isBroken = documents.length === 1 && !context.format.isStream
  const layout = {
    unit: indentText(options.indent),
    eol: lineEndOf(text),
    isBroken,
    colon: isBroken ? ': ' : ':',
    space: isBroken ? ' ' : '',
    padding: '',
  }
  const pieces: Piece[] = []
  let copied = 0
  documents.forEach((document, at) => {
    const result = results[at]
    if (identical(document.value, result)) return
    const { start, end } = result === undefined ? withOwnLine(text, document) : document
    pieces.push({ start: copied, end: Math.max(copied, start) })
    copied = end
    if (result === undefined) return
    const home = jsonSpanOf(document.value)?.text
    if (document.isPlainLine && isPlainLine(result)) pieces.push(result)
    else pieces.push(() => edited(document, document.value, result, { ...layout, home }, ''))
  })
  return { text: patchOf(text, [pieces, { start: copied, end: text.length }]) }
}

/** A dropped document takes its record separator and the space after it along, and its whole line if it is alone there. */
function withOwnLine(text: Buffer, { start, end }: Span): Span {
  if (text[start - 1] === RECORD_SEPARATOR) start--
  const [after, lineBreak] = /^[ \t]*(\r\n?|\n)?/.exec(text.toString('latin1', end, end + 80))!
  const indent = start === 0 ? '' : indentBefore(text, start)
  const endsLine = lineBreak !== undefined || end + after.length === text.length
  if (!endsLine) return { start, end: end + after.length }
  return indent === undefined ? { start, end } : { start: start - indent.length, end: end + after.length }
}

function isPlainLine(value: Value): value is string {
  return typeof value === 'string' && /^[^\s{"[][^\r\n]*$/.test(value) && tryParseJson(value) === undefined
}

/** The new text of the value at `place`. */
function edited(
  place: Span,
  before: Value,
  after: Value,
  layout: JsonLayout,
  indent: string | undefined,
  model?: Value,
): Piece {
  const span = jsonSpanOf(before)
  if (!span || !isContainer(before) || !isContainer(after) || !isSameKind(before, after)) {
    return isSame(before, after) ? { start: place.start, end: place.end } : freshJson(after, model, layout, indent)
  }
  const isBlank =
    before.size === 0 &&
    !span.text.bytes.subarray(span.text.startOf(span.node), span.text.endOf(span.node)).includes('/')
  return isBlank && after.size > 0
    ? freshJson(after, model, layout, indent)
    : editedChildren(span, before, after, layout)
}

function partsOf({ text, node }: JsonSpan, before: Container, after: Container): Part[] {
  if (!(before instanceof Dict) || before.size === text.sizeOf(node)) return align(before, after)
  const cursor = new Cursor(text, node)
  return alignWritten(
    Array.from({ length: text.sizeOf(node) }, (_, at) => cursor.moveTo(at).key),
    before,
    after as Dict,
  )
}

/** From a child's key to the end of its value. A record's outline spares walking its text again for each question. */
function childSpan(span: JsonSpan, cursor: Cursor, position: number): Span {
  const { offset } = span.text
  return span instanceof RecordView && span.text.isRegular(span.node)
    ? { start: offset + span.startOf(position), end: offset + span.endOf(position) }
    : { start: offset + cursor.moveTo(position).start, end: offset + cursor.valueEnd }
}

function bracketed(span: JsonSpan, cursor: Cursor, { eol, space }: JsonLayout): Bracketed {
  const { text, node } = span
  const { bytes, offset } = text
  return {
    start: offset + text.startOf(node),
    end: offset + text.endOf(node),
    count: text.sizeOf(node),
    child: (position) => childSpan(span, cursor, position),
    slice: (start, end) => bytes.toString('utf8', Math.max(0, start - offset), end - offset),
    tokens: JSON_TOKENS,
    eol,
    space,
  }
}

function editedChildren(span: JsonSpan, before: Container, after: Container, outer: JsonLayout): Piece {
  const { text, node } = span
  const { bytes, offset } = text
  const cursor = new Cursor(text, node)
  let ownLayout: JsonLayout | undefined
  /** Most edits only put a scalar in another's place, which needs none. */
  const layout = (): JsonLayout => (ownLayout ??= layoutOf(span, outer))
  let lastKept = 0
  const childText = ({ from, count, key, value }: Part, indent?: string): Piece => {
    const newKey = key === undefined ? '' : quoteString(key)
    if (from === ADDED)
      return [
        newKey && newKey + layout().colon,
        freshJson(value!, modelAmong(before, lastKept, value!), layout(), indent),
      ]
    lastKept = from + count - 1
    const { start, valueStart, valueEnd } = cursor.moveTo(from)
    const kept = offset + (key === undefined ? start : skipString(bytes, start))
    if (value === undefined) return [newKey, { start: kept, end: childSpan(span, cursor, lastKept).end }]
    const old = cursor.value
    const place = { start: offset + valueStart, end: offset + valueEnd }
    if (typeof old === 'string' && typeof value === 'string') {
      const escaped = escapedLike(bytes.toString('utf8', valueStart, valueEnd), value)
      return [newKey, { start: kept, end: place.start }, escaped]
    }
    if (!isContainer(value))
      return [newKey, { start: kept, end: place.start }, edited(place, old, value, outer, undefined)]
    const model =
      isContainer(old) && old.size > 0 && isSameKind(old, value) ? undefined : modelAmong(before, from, value)
    const ownIndent = indentBefore(bytes, start)
    return [newKey, { start: kept, end: place.start }, () => edited(place, old, value, layout(), ownIndent, model)]
  }
  const parts = partsOf(span, before, after)
  if (!isInPlace(parts, text.sizeOf(node))) return arrangeBrackets(bracketed(span, cursor, layout()), parts, childText)
  /** No gap changes, so all between the changed children is copied. Each is spelled only when its turn comes. */
  const restFrom = (at: number, copied: number): Piece => {
    while (at < parts.length && parts[at]!.value === undefined && parts[at]!.key === undefined) at++
    const part = parts[at]
    if (!part) return { start: copied, end: offset + text.endOf(node) }
    const { start, valueEnd } = cursor.moveTo(part.from)
    return [{ start: copied, end: offset + start }, childText(part), () => restFrom(at + 1, offset + valueEnd)]
  }
  return restFrom(0, offset + text.startOf(node))
}
