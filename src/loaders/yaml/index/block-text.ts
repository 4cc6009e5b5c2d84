/** Finding the end of a `|` or `>` scalar. */
import { DECLINED } from './cursor.js'

const HEADER = /[|>](?:([1-9])([+-])?|([+-])([1-9])?)?(?: +(#[^\n]*)?)?\r?\n/y
const BLANK_LINES = /(?: *\r?\n)*( *)/y

/** By indent: a line break that is followed by a line which is neither blank nor indented so far. */
const dedents: RegExp[] = []

export interface BlockTextExtent {
  readonly indent: number
  /** The end of its last line that counts, before the line end. */
  readonly end: number
  /** The start of the first line after it and its blank lines. */
  readonly nextLine: number
  readonly hasComment: boolean
}

/** `parentColumn` is that of its key or dash. */
export function blockTextExtent(text: string, start: number, parentColumn: number): BlockTextExtent {
  HEADER.lastIndex = start
  const header = HEADER.exec(text)
  if (!header || parentColumn < 0) throw DECLINED
  const bodyStart = HEADER.lastIndex
  const statedIndent = header[1] ?? header[4]
  const keepsBlankLines = (header[2] ?? header[3]) === '+'
  const hasComment = header[5] !== undefined

  BLANK_LINES.lastIndex = bodyStart
  const [opening, firstIndent] = BLANK_LINES.exec(text)!
  const isEmpty = firstIndent!.length <= parentColumn || BLANK_LINES.lastIndex === text.length
  const indent = statedIndent ? parentColumn + Number(statedIndent) : firstIndent!.length
  const firstLine = bodyStart + opening.length - firstIndent!.length
  // Where blank lines are all that it has, or are longer than its indent, the rules are subtle.
  if (isEmpty && (keepsBlankLines || statedIndent)) throw DECLINED
  if (isEmpty) return { indent, end: beforeLineEnd(text, bodyStart), nextLine: firstLine, hasComment }
  if (firstIndent!.length < indent || hasLongerRun(text, bodyStart, firstLine, indent)) throw DECLINED

  const dedent = (dedents[indent] ??= new RegExp(`\\n(?! {${indent}}| *\\r?\\n)`, 'g'))
  dedent.lastIndex = firstLine
  dedent.test(text)
  const nextLine = dedent.lastIndex
  let last = nextLine - 1
  while (text.charCodeAt(last) <= 0x20) last--
  const afterLastLine = text.indexOf('\n', last) + 1
  if (last < firstLine || hasLongerRun(text, afterLastLine, nextLine, indent)) throw DECLINED
  return { indent, end: beforeLineEnd(text, keepsBlankLines ? nextLine : afterLastLine), nextLine, hasComment }
}

/** Whether some blank lines have a tab, or more spaces than `indent`. */
function hasLongerRun(text: string, from: number, to: number, indent: number): boolean {
  if (from === to) return false
  const blank = text.slice(from, to)
  return blank.includes('\t') || blank.includes(' '.repeat(indent + 1))
}

function beforeLineEnd(text: string, lineStart: number): number {
  return lineStart - (text[lineStart - 2] === '\r' ? 2 : 1)
}
