/** The tokens of JSON as jq reads it, and the places that its messages name. */
import { numberFromText, parseDecimal, type Numeric } from '../../tree/number.js'
import type { Value } from '../../tree/value.js'

export interface TokenReader {
  /** Whether the text must not end here. */
  readonly isInValue: boolean
  /** May `complain`. */
  take(token: string): void
}

/** `column` counts the bytes of the line that have been read. */
export interface TextPosition {
  readonly line: number
  readonly column: number
}

const START: TextPosition = { line: 1, column: 0 }

export function positionAfter(text: string, { line, column } = START): TextPosition {
  const lineStart = text.lastIndexOf('\n') + 1
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) line++
  return { line, column: (lineStart > 0 ? 0 : column) + Buffer.byteLength(text.slice(lineStart)) }
}

const TOKEN = /"[^"\\]*(?:\\[^]?[^"\\]*)*"?|[[\]{}:,]|[^[\]{}:,"\x20\t\r\n]+/g

export class JsonTokenizer {
  /** The start of a token that the last piece cut off. It is scanned again, so feed more when it is long. */
  rest = ''

  constructor(
    private readonly reader: TokenReader,
    public position = START,
  ) {}

  /** Takes the next piece of the text. Returns jq's message if there is a fault in it. */
  feed(piece: string, isLast: boolean): string | undefined {
    const text = this.rest + piece
    let end = 0
    let isAtEnd = false
    this.rest = ''
    try {
      for (const { 0: token, index } of text.matchAll(TOKEN)) {
        // jq sees that a bare word has ended only at the next character.
        const isBare = !'"[]{}:,'.includes(token[0]!)
        end = index + token.length + (isBare ? 1 : 0)
        isAtEnd = end > text.length || (end === text.length && token[0] === '"' && !isClosed(token))
        if (isAtEnd && !isLast) this.rest = token
        else this.reader.take(token)
      }
      ;[end, isAtEnd] = [text.length, true]
      if (isLast && this.reader.isInValue) complain('Unfinished JSON term')
    } catch (error) {
      if (!(error instanceof Complaint)) throw error
      const { line, column } = positionAfter(text.slice(0, end), this.position)
      return `${error.message}${isAtEnd ? ' at EOF' : ''} at line ${line}, column ${column}`
    }
    this.position = positionAfter(text.slice(0, text.length - this.rest.length), this.position)
    return undefined
  }
}

export function numberInJqSpelling(text: string): Numeric | undefined {
  if (/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text)) return numberFromText(text)
  if (/^[+-]?nan$/i.test(text)) return NaN
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  return parseDecimal(text)
}

class Complaint extends Error {}

function isClosed(token: string): boolean {
  return token.length > 1 && token.replace(/\\[^]/g, '_').endsWith('"')
}

export function complain(message: string): never {
  throw new Complaint(message)
}

export function scalarOf(token: string): Value {
  if (token[0] === '"') {
    if (/^"[^"\\\0-\x1f]*"$/.test(token)) return token.slice(1, -1)
    if (!isClosed(token)) complain('Unfinished string')
    const escapes: string[] = token.match(/\\(?:u[\da-fA-F]{4}|[^])/g) ?? []
    if (escapes.includes('\\u')) complain('Invalid characters in \\uXXXX escape')
    if (escapes.some((escape) => !'"\\/bfnrtu'.includes(escape[1]!))) complain('Invalid escape')
    if (/[\0-\x1f]/.test(token))
      complain('Invalid string: control characters from U+0000 through U+001F must be escaped')
    return (JSON.parse(token) as string).toWellFormed()
  }
  if (token[0] === "'") complain(`Invalid string literal; expected ", but got '`)
  if (token === 'true' || token === 'false' || token === 'null') return JSON.parse(token) as Value
  return numberInJqSpelling(token) ?? complain(/^(t|f|nu)/.test(token) ? 'Invalid literal' : 'Invalid numeric literal')
}
