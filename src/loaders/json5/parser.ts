/**
 * JSON5 with positions. The json5 package gives none, and momoa refuses `-.5` and takes `.` for a number. A test holds
 * this parser to the json5 package.
 */
import type { Span } from '../../edit/text/pieces.js'
import { InputError } from '../../support/errors.js'
import { claimMemory } from '../../support/memory.js'
import { placeInText } from '../../support/place.js'
import { DictBuilder, listOf } from '../../tree/built.js'
import { seenMarks } from '../../tree/marks.js'
import { numberFromText, parseDecimal } from '../../tree/number.js'
import { Marked, type MarkedValue } from '../../tree/marks.js'
import { repeatReporter, type OnRepeat } from '../repeats.js'
import { SYNTAX } from './write.js'
import { isContainer, MAX_TEXT_DEPTH, type Scalar, type Value } from '../../tree/value.js'
import { TOO_DEEP, type LoadContext } from '../loader.js'

export interface Json5Node extends Span {
  readonly value: Value
  /** Only a container has these, and they are kept only with `keepsSyntax`. */
  readonly children?: readonly Child[]
}

/** An item, or an entry from its key to the end of its value. */
export interface Child extends Span {
  readonly key?: { readonly name: string; readonly end: number }
  readonly node: Json5Node
}

const FILLER = /\s+|\/\/.*|\/\*[^]*?\*\//y
const NAME_START = String.raw`[\p{L}\p{Nl}$_]`
const NAME_PART = String.raw`[\p{L}\p{Nl}$_\p{Mn}\p{Mc}\p{Nd}\p{Pc}]|\u200c|\u200d`
const WORD = /[\w.+-]+/y
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const HEXADECIMAL = /^([+-]?)(0x[\da-f]+)$/i
/** Single quotes, a plus sign, a hexadecimal number, or a point with no digit on one side. */
const OWN_SPELLING = /^(?:['+]|-?(?:0x|\.|\d+\.(?!\d)))/i
const LITERALS = new Map<string, Scalar>([
  ['null', null],
  ['true', true],
  ['false', false],
  ...['', '+', '-'].flatMap((sign) => ['Infinity', 'NaN'].map((word) => [sign + word, Number(sign + word)] as const)),
])
const PLAIN_TEXT = { '"': /[^"\\\r\n]*/y, "'": /[^'\\\r\n]*/y }
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|\r\n|0(?!\d)|[^\dxu])/y
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
}

function unescaped(escape: string): string {
  const letter = escape[1]!
  if (letter === 'x' || letter === 'u') return String.fromCharCode(parseInt(escape.slice(2), 16))
  return /[\r\n\u2028\u2029]/.test(letter) ? '' : (NAMED_ESCAPES[letter] ?? letter)
}

/** Undefined for a text of only space and comments, which `strict` refuses. */
export function parseJson5(text: string, context: LoadContext): Json5Node | undefined {
  return new Parser(text, context).parse()
}

class Parser {
  private at = 0
  private onRepeat: OnRepeat | undefined
  private readonly writtenName = new RegExp(String.raw`(?:${NAME_PART}|\\u[\da-fA-F]{4})+`, 'uy')
  private readonly wholeName = new RegExp(`^${NAME_START}(?:${NAME_PART})*$`, 'u')

  constructor(
    private readonly text: string,
    private readonly context: LoadContext,
  ) {}

  parse(): Json5Node | undefined {
    if (this.next() === undefined && !this.context.strict) return undefined
    const root = this.node(1)
    if (this.next() !== undefined) throw this.fault('unexpected text after the value')
    return root
  }

  private fault(message: string, at = this.at, hint?: string): InputError {
    const place = placeInText(this.context.name, this.text, at)
    if (at >= this.text.length) return new InputError(`invalid JSON5: ${message}, but the input ends`, { place })
    return new InputError(`invalid JSON5: ${message}`, { place, hint })
  }

  private take(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at)
    return pattern.test(this.text) ? this.text.slice(start, (this.at = pattern.lastIndex)) : undefined
  }

  /** Passes space and comments, and gives the character after them. */
  private next(): string | undefined {
    while (this.take(FILLER) !== undefined);
    if (this.text.startsWith('/*', this.at)) throw this.fault('this comment is never closed')
    return this.text[this.at]
  }

  private node(depth: number): Json5Node {
    claimMemory()
    const first = this.next()
    if (first === '{' || first === '[') return this.container(first === '{' ? '}' : ']', depth)
    const start = this.at
    const value = first === '"' || first === "'" ? this.string(first) : this.word()
    return { start, end: this.at, value }
  }

  private container(closing: '}' | ']', depth: number): Json5Node {
    const start = this.at++
    if (depth > MAX_TEXT_DEPTH) throw this.fault(TOO_DEEP, start)
    const children: Child[] = []
    const entries = closing === '}' ? new DictBuilder() : undefined
    while (this.next() !== closing) {
      const childStart = this.at
      const key = entries && this.key(entries)
      const node = this.node(depth + 1)
      entries?.set(key!.name, this.marked(node))
      children.push({ start: childStart, end: node.end, key, node })
      if (this.next() === ',') this.at++
      else if (this.text[this.at] !== closing) throw this.fault(`expected ',' or '${closing}'`)
    }
    const value = entries?.build() ?? listOf(children.map(({ node }) => this.marked(node)))
    return { start, end: ++this.at, value, children: this.context.keepsSyntax ? children : undefined }
  }

  /** A scalar keeps a spelling that JSON does not have. */
  private marked({ value, start, end }: Json5Node): MarkedValue {
    if (isContainer(value)) return value
    const text = this.text.slice(start, end)
    return OWN_SPELLING.test(text) && !/[\r\n]/.test(text) ? new Marked(value, { syntax: SYNTAX, text }) : value
  }

  /** Passes the colon too. */
  private key(earlier: DictBuilder): Child['key'] {
    const start = this.at
    const first = this.text[start]
    const isQuoted = first === '"' || first === "'"
    const name = isQuoted ? this.string(first) : (this.take(this.writtenName) ?? '').replace(/\\u.{4}/g, unescaped)
    if (!isQuoted && !this.wholeName.test(name)) throw this.fault('expected a key', start)
    const end = this.at
    if (this.next() !== ':')
      throw this.fault("expected ':' after the key", this.at, isQuoted ? undefined : 'put the key in quotes')
    this.at++
    if (earlier.get(name) !== undefined) (this.onRepeat ??= repeatReporter(this.text, this.context))(name, start)
    return { name, end }
  }

  private string(quote: '"' | "'"): string {
    const start = this.at++
    let value = this.take(PLAIN_TEXT[quote])!
    while (this.text[this.at] === '\\') {
      const escape = this.take(ESCAPE)
      if (escape === undefined) throw this.fault('this escape is malformed', this.at, 'a backslash is written \\\\')
      value += unescaped(escape) + this.take(PLAIN_TEXT[quote])!
    }
    if (this.text[this.at++] !== quote) throw this.fault('this string is not closed on its line', start)
    return value
  }

  private word(): Scalar {
    const start = this.at
    const word = this.take(WORD) ?? ''
    if (typeof LITERALS.get(word) === 'number') seenMarks.nonFinite = true
    if (LITERALS.has(word)) return LITERALS.get(word)!
    if (NUMBER.test(word)) return parseDecimal(word)!
    const [, sign, digits] = HEXADECIMAL.exec(word) ?? []
    if (digits !== undefined) return numberFromText((sign === '-' ? sign : '') + String(BigInt(digits)))
    throw this.fault(/^[\d.+-]/.test(word) ? 'this number is malformed' : 'expected a value', start)
  }
}
