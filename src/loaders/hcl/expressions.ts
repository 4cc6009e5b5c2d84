/**
 * HCL's expressions. Literals, tuples and objects become nodes. Everything else is checked against the grammar and kept
 * as its text, since nothing is evaluated here.
 */
import { lineStart, movedToIndent } from '../../edit/text/lines.js'
import { claimMemory } from '../../support/memory.js'
import { parseDecimal } from '../../tree/number.js'
import { MAX_TEXT_DEPTH, type Scalar } from '../../tree/value.js'
import { TOO_DEEP } from '../loader.js'
import { HclFault, type Attribute, type Expression, type Leaf, type Name } from './nodes.js'
import { NAME, Scanner } from './scanner.js'

const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const BINARY_OPERATOR = /\|\||&&|[=!<>]=|[<>+*/%-]/y
const ATTRIBUTE_ACCESS = /\.(?!\.)/y
const STEP = new RegExp(String.raw`\*|\d+|${NAME}`, 'uy')
const FOR = /for(?=\s+[\p{ID_Start}_])/uy
const HEREDOC = new RegExp(String.raw`<<(-?)(${NAME})\r?\n`, 'uy')
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u')
const PLAIN_TEXT = /[^"\\$%\n]+/y
const ESCAPE = /\\(?:[nrt"\\]|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y
const NAMED_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' }
const KEYWORDS = new Map<string, Scalar>([
  ['true', true],
  ['false', false],
  ['null', null],
])

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text)
}

export class ExpressionParser extends Scanner {
  protected depth = 0

  /** With `hasTemplates`, a string's value is a template, in which `$${` stays as it is. Otherwise it is text. */
  constructor(
    text: string,
    private readonly hasTemplates: boolean,
  ) {
    super(text)
  }

  /** `isInBrackets` says that line ends are space here. */
  expression(isInBrackets: boolean): Expression {
    if (++this.depth > MAX_TEXT_DEPTH) throw new HclFault(TOO_DEEP, this.at)
    claimMemory()
    this.skip(isInBrackets)
    const start = this.at
    const first = this.operand(isInBrackets)
    let end = this.at
    for (; ; end = this.at) {
      this.skip(isInBrackets)
      if (this.match(BINARY_OPERATOR)) this.operand(isInBrackets)
      else if (this.take('?')) {
        this.expression(isInBrackets)
        this.mark(':', isInBrackets)
        this.expression(isInBrackets)
      } else break
    }
    this.at = end
    this.depth--
    return first?.end === end ? first : { kind: 'expression', start, end, value: this.expressionValue(start, end) }
  }

  /** Later lines lose the indent of the first, so that the value is the same at any depth. A heredoc's lines cannot. */
  private expressionValue(start: number, end: number): string {
    const written = this.text.slice(start, end)
    if (!written.includes('\n')) return `\${${written}}`
    const indent = /^[ \t]*/.exec(this.text.slice(lineStart(this.text, start), start))![0].length
    return `\${${movedToIndent(written.replaceAll('\r\n', '\n'), written.includes('<<') ? 0 : indent, '')}}`
  }

  private mark(mark: string, isInBrackets: boolean): void {
    this.skip(isInBrackets)
    this.expect(mark)
  }

  /** A term with its signs and its steps. Undefined if that is no plain value. */
  private operand(isInBrackets: boolean): Expression | undefined {
    this.skip(isInBrackets)
    let hasSign = false
    for (; this.match(/!|-(?!\d)/y); hasSign = true) this.skip(isInBrackets)
    const term = this.term()
    for (let end = this.at; ; end = this.at) {
      this.skip(isInBrackets)
      if (this.match(ATTRIBUTE_ACCESS)) {
        this.skip(isInBrackets)
        if (!this.match(STEP)) throw this.unexpected('a name after the dot')
      } else if (this.take('[')) {
        if (!this.match(/\s*\*/y)) this.expression(true)
        this.mark(']', true)
      } else {
        this.at = end
        return hasSign ? undefined : term
      }
    }
  }

  private term(): Expression | undefined {
    const start = this.at
    const first = this.text[start]
    if (first === '"') return this.string()
    if (first === '[' || first === '{') return this.collection(first)
    if (first === '<') return this.heredoc()
    if (this.take('(')) {
      this.expression(true)
      return void this.mark(')', true)
    }
    const number = this.match(NUMBER)
    if (number) return { kind: 'literal', start, end: this.at, value: parseDecimal(number)! }
    const name = this.name()
    if (name === undefined) throw this.unexpected('a value')
    if (KEYWORDS.has(name)) return { kind: 'literal', start, end: this.at, value: KEYWORDS.get(name)! }
    while (this.take('::')) if (!this.name()) throw this.unexpected("a function's name")
    if (this.match(/[ \t]*\(/y)) this.listUntil(')')
    return undefined
  }

  /** The items of a tuple, or the arguments of a call. */
  private listUntil(closing: string): Expression[] {
    const items: Expression[] = []
    for (this.skip(true); !this.take(closing); this.skip(true)) {
      items.push(this.expression(true))
      this.skip(true)
      if (closing === ')' && this.take('...')) this.skip(true)
      if (!this.take(',') && this.text[this.at] !== closing) throw this.unexpected(`a comma or ${closing}`)
    }
    return items
  }

  private collection(opening: '[' | '{'): Expression | undefined {
    const start = this.at++
    this.skip(true)
    if (this.match(FOR)) return void this.comprehension(opening === '[' ? ']' : '}')
    if (opening === '[') return { kind: 'tuple', items: this.listUntil(']'), start, end: this.at }
    const items: Attribute[] = []
    for (; !this.take('}'); this.skip(true)) {
      if (this.at === this.text.length) throw new HclFault('this brace is never closed', start)
      items.push(this.attribute(this.objectKey(), /[=:]/y))
      this.skip(false)
      if (!this.take(',') && !this.isAtLineEnd && this.text[this.at] !== '}')
        throw this.unexpected('a comma, a new line or }')
    }
    return { kind: 'object', items, start, end: this.at }
  }

  private objectKey(): Name {
    const key = this.expression(false)
    const written = this.text.slice(key.start, key.end)
    const isSpelled = 'value' in key && key.kind !== 'literal' && !written.split('.').every(isName)
    return { start: key.start, end: key.end, name: isSpelled ? (key.value as string) : written }
  }

  protected attribute(key: Name, sign: RegExp): Attribute {
    this.skip(false)
    const signAt = this.at
    if (!this.match(sign)) throw this.unexpected('=')
    const value = this.expression(false)
    return { kind: 'attribute', start: key.start, end: value.end, key, signAt, value }
  }

  /** What follows `for`: its one or two names, `in`, and the collection. */
  private loopHead(): void {
    do {
      this.skip(true)
      if (!this.name()) throw this.unexpected('a name')
      this.skip(true)
    } while (this.take(','))
    this.expect('in')
    this.expression(true)
  }

  private comprehension(closing: string): void {
    this.loopHead()
    this.mark(':', true)
    this.expression(true)
    for (const mark of ['=>', '...', 'if']) {
      this.skip(true)
      if (this.take(mark) && mark !== '...') this.expression(true)
    }
    this.mark(closing, true)
  }

  /** Passes a template's `${…}` or `%{…}`, if one starts here. */
  interpolation(): boolean {
    const opening = this.match(/[$%]\{~?/y)
    if (!opening) return false
    this.skip(true)
    const directive = opening[0] === '%' ? this.match(/if\b|for\b|else\b|endif\b|endfor\b/y) : 'if'
    if (!directive) throw this.unexpected('if, for, else, endif or endfor')
    if (directive === 'if') this.expression(true)
    if (directive === 'for') this.loopHead()
    this.skip(true)
    this.take('~')
    this.expect('}')
    return true
  }

  protected string(): Leaf {
    const { text, hasTemplates } = this
    const start = this.at++
    let value = ''
    while (!this.take('"')) {
      const from = this.at
      if (this.isAtLineEnd) throw new HclFault('this string is not closed on its line', start)
      if (this.match(/\$\$\{|%%\{/y)) value += text.slice(hasTemplates ? from : from + 1, this.at)
      else if (text[from] === '\\') value += this.escape()
      else if (this.match(PLAIN_TEXT) || this.interpolation())
        value += text.slice(from, this.at).replaceAll('\r\n', '\n')
      else value += text[this.at++]
    }
    return { kind: 'string', start, end: this.at, value }
  }

  private escape(): string {
    const start = this.at
    const escape = this.match(ESCAPE)
    const code = parseInt(escape?.slice(2) ?? '', 16)
    if (!escape || code > 0x10ffff)
      throw new HclFault('this backslash starts no escape; a backslash itself is \\\\', start)
    const character = NAMED_ESCAPES[escape[1]!] ?? String.fromCodePoint(code)
    // An escaped dollar before a brace is text, which a template spells with two.
    return this.hasTemplates && /[$%]/.test(character) && this.text[this.at] === '{' ? character + character : character
  }

  private heredoc(): Leaf {
    const start = (HEREDOC.lastIndex = this.at)
    const [opening, isIndented, name] = HEREDOC.exec(this.text) ?? []
    if (!opening) throw this.unexpected('a value')
    const closing = new RegExp(String.raw`(?<=\n)[ \t]*${name}(?=[ \t\r]*(?:\n|$))`, 'g')
    closing.lastIndex = start + opening.length
    const last = closing.exec(this.text)
    if (!last) throw new HclFault(`this heredoc is never closed by a line of ${name}`, start)
    this.at = closing.lastIndex
    const written = this.text.slice(start + opening.length, last.index).replaceAll('\r\n', '\n')
    const lines = isIndented ? withoutCommonIndent(written) : written
    return {
      kind: 'heredoc',
      start,
      end: this.at,
      value: this.hasTemplates ? lines : lines.replace(/([$%])\1\{/g, '$1{'),
    }
  }
}

/** Blank lines do not count, and stay as they are. */
function withoutCommonIndent(text: string): string {
  const lines = text.split('\n')
  const least = lines.reduce(
    (indent, line) => (/\S/.test(line) ? Math.min(indent, line.search(/\S/)) : indent),
    Infinity,
  )
  return lines.map((line) => (/\S/.test(line) ? line.slice(least) : line)).join('\n')
}
