import type { CompileError } from '../../../support/errors.js'
import { compileError } from '../errors.js'
import type { Source } from './syntax.js'

export interface Token {
  /** A `quote` opens a string, whose text the parser then asks for. */
  readonly kind: 'word' | 'field' | 'variable' | 'format' | 'number' | 'quote' | 'mark' | 'end'
  /** Without the sigil of a field, variable or format. */
  readonly text: string
  readonly at: number
}

/** A backslash at the end of a comment's line continues the comment. */
const FILLER = /(?:[ \t\r\n]+|#(?:\\\\|\\\r?\n|[^\n])*)*/y
const NAME = '[A-Za-z_]\\w*'
const QUALIFIED = `${NAME}(?:::${NAME})*`
const KINDS = ['word', 'field', 'variable', 'format', 'number', 'quote', 'mark'] as const
const TOKEN = new RegExp(
  [
    `(${QUALIFIED})`,
    `\\.(${NAME})`,
    `\\$(${QUALIFIED})`,
    '@(\\w+)',
    '((?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?)',
    '(")',
    '(\\?//|//=?|[-+*/%|=<>]=?|!=|\\.\\.?|[?;:,()[\\]{}])',
  ].join('|'),
  'y',
)
const STRING_PIECE = /[^"\\]+|(?:\\u[\da-fA-F]{4}|\\["\\/bfnrt])+/y

const CHARACTER_HINTS = [
  ["'‘’“”", 'jq strings are in straight double quotes'],
  ['&!', 'jq writes `a and b`, `a or b` and `a | not`'],
] as const

/** Gives tokens one at a time, because what follows a quote is read by other rules. */
export class Lexer {
  token: Token = { kind: 'end', text: '', at: 0 }
  private end = 0

  constructor(readonly source: Source) {
    this.next()
  }

  /** Moves on, and returns the token that it leaves. */
  next(): Token {
    const passed = this.token
    const { text } = this.source
    FILLER.lastIndex = this.end
    FILLER.test(text)
    const at = (TOKEN.lastIndex = FILLER.lastIndex)
    const groups = TOKEN.exec(text)?.slice(1)
    if (groups) {
      const group = groups.findIndex((found) => found !== undefined)
      this.token = { kind: KINDS[group]!, text: groups[group]!, at }
      this.end = TOKEN.lastIndex
    } else if (at === text.length) this.token = { kind: 'end', text: '', at }
    else {
      const character = String.fromCodePoint(text.codePointAt(at)!)
      const hint = CHARACTER_HINTS.find(([characters]) => characters.includes(character))?.[1]
      throw this.error(`syntax error, unexpected character ${JSON.stringify(character)}`, at, hint)
    }
    return passed
  }

  /** Whether the current token is this keyword or mark. */
  is(text: string): boolean {
    return this.token.text === text && (this.token.kind === 'word' || this.token.kind === 'mark')
  }

  accept(text: string): boolean {
    const isThere = this.is(text)
    if (isThere) this.next()
    return isThere
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`)
  }

  take(kind: Token['kind'], description: string): Token {
    if (this.token.kind !== kind) throw this.unexpected(description)
    return this.next()
  }

  /** The text after the current token, a quote or the end of an interpolation, up to the next `"` or `\(`. */
  stringText(): { text: string; isLast: boolean } {
    const source = this.source.text
    let text = ''
    for (;;) {
      STRING_PIECE.lastIndex = this.end
      const piece = STRING_PIECE.exec(source)?.[0]
      if (piece === undefined) break
      text += piece[0] === '\\' ? (JSON.parse(`"${piece}"`) as string).toWellFormed() : piece
      this.end += piece.length
    }
    const isLast = source[this.end] === '"'
    if (this.end >= source.length) throw this.error('syntax error, this string is never closed', this.token.at)
    if (!isLast && source[this.end + 1] !== '(') {
      throw this.error('syntax error, invalid escape', this.end, 'a backslash itself is written \\\\')
    }
    this.end += isLast ? 1 : 2
    this.next()
    return { text, isLast }
  }

  unexpected(expected?: string): CompileError {
    const { kind, at } = this.token
    const found = kind === 'end' ? 'end of the expression' : `'${this.source.text.slice(at, this.end)}'`
    const before = this.source.text.slice(0, this.end)
    const digitKey = /[\w\]"]\.(\d\w*)$/.exec(before)?.[1]
    const hint = digitKey && `a position is written [${parseInt(digitKey)}], and such a key ."${digitKey}"`
    return this.error(`syntax error, unexpected ${found}${expected ? `, expecting ${expected}` : ''}`, at, hint)
  }

  error(message: string, at: number, hint?: string): CompileError {
    return compileError(this.source, at, message, hint)
  }
}
