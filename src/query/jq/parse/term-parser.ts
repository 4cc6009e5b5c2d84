/** The grammar of terms: what an operator can stand between. */
import { dictFromEntries } from '../../../tree/built.js'
import { parseDecimal } from '../../../tree/number.js'
import type { Lexer } from './lexer.js'
import { IDENTITY, literal, type Entry, type Node, type Pattern } from './syntax.js'

const KEYWORDS = new Set(
  'as def module import include if then else elif end and or reduce foreach try catch label break __loc__'.split(' '),
)
const CONSTANTS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
])

export abstract class TermParser {
  /** The name of every call so far. */
  protected readonly calls: string[] = []

  constructor(protected readonly lexer: Lexer) {}

  protected abstract query(): Node
  protected abstract expression(): Node
  protected abstract patterns(): Pattern[]

  protected term(): Node {
    const { lexer } = this
    let term = this.primary()
    for (;;) {
      if (lexer.token.kind === 'field') term = this.index(term, literal(lexer.next().text))
      else if (lexer.accept('[')) term = this.brackets(term)
      else if (lexer.accept('?')) term = { kind: 'try', body: term, handler: undefined }
      else if (!lexer.accept('.')) return term
      else if (this.startsString()) term = this.index(term, this.formattedString())
      else if (!lexer.is('[')) throw lexer.unexpected("a key, a quoted key or '['")
    }
  }

  private index(target: Node, key: Node): Node {
    return { kind: 'index', target, key, isOptional: this.lexer.accept('?') }
  }

  private brackets(target: Node): Node {
    const { lexer } = this
    if (lexer.accept(']')) return { kind: 'iterate', target, isOptional: lexer.accept('?') }
    const from = lexer.is(':') ? undefined : this.query()
    if (from && lexer.accept(']')) return this.index(target, from)
    if (!lexer.accept(':')) throw lexer.unexpected("']'")
    const to = from && lexer.is(']') ? literal(null) : this.query()
    lexer.expect(']')
    return { kind: 'slice', target, from: from ?? literal(null), to, isOptional: lexer.accept('?') }
  }

  private primary(): Node {
    const { lexer } = this
    const { kind, text, at } = lexer.token
    if (kind === 'field') return IDENTITY
    if (kind === 'number') return literal(parseDecimal(lexer.next().text)!)
    if (kind === 'variable') return this.variable()
    if (kind === 'word') return this.word()
    if (kind === 'quote') return this.string('text')
    if (kind === 'format') {
      lexer.next()
      const format: Node = { kind: 'call', name: 'format', parameters: [literal(text)], at }
      return lexer.token.kind === 'quote' ? this.string(text) : format
    }
    if (lexer.accept('.')) return this.startsString() ? this.index(IDENTITY, this.formattedString()) : IDENTITY
    if (lexer.accept('..')) return { kind: 'call', name: 'recurse', parameters: [], at }
    if (lexer.accept('-')) return { kind: 'negate', operand: this.term() }
    if (lexer.accept('(')) return this.queryBefore(')')
    if (lexer.accept('[')) return { kind: 'array', body: lexer.accept(']') ? undefined : this.queryBefore(']') }
    if (lexer.accept('{')) return this.object()
    throw lexer.unexpected()
  }

  private queryBefore(closer: string): Node {
    const query = this.query()
    this.lexer.expect(closer)
    return query
  }

  private variable(): Node {
    const { text: name, at } = this.lexer.next()
    if (name !== '__loc__') return { kind: 'variable', name, at }
    const { name: file, text } = this.lexer.source
    return literal(dictFromEntries(Object.entries({ file, line: text.slice(0, at).split('\n').length })))
  }

  private word(): Node {
    const { lexer } = this
    const { at } = lexer.token
    if (lexer.accept('if')) return this.conditional()
    if (lexer.accept('try')) {
      return { kind: 'try', body: this.term(), handler: lexer.accept('catch') ? this.term() : undefined }
    }
    if (lexer.accept('reduce')) return this.fold('reduce')
    if (lexer.accept('foreach')) return this.fold('foreach')
    if (lexer.accept('break')) return { kind: 'break', name: lexer.take('variable', 'a label').text, at }
    const name = this.functionName()
    const parameters: Node[] = []
    if (lexer.accept('(')) {
      do parameters.push(this.query())
      while (lexer.accept(';'))
      lexer.expect(')')
    } else if (CONSTANTS.has(name)) return literal(CONSTANTS.get(name)!)
    this.calls.push(name)
    return { kind: 'call', name, parameters, at }
  }

  protected functionName(): string {
    if (KEYWORDS.has(this.lexer.token.text)) throw this.lexer.unexpected()
    return this.lexer.take('word', 'a name').text
  }

  private conditional(): Node {
    const { lexer } = this
    const condition = this.queryBefore('then')
    const yes = this.query()
    if (lexer.accept('elif')) return { kind: 'if', condition, yes, no: this.conditional() }
    const no = lexer.accept('else') ? this.query() : IDENTITY
    lexer.expect('end')
    return { kind: 'if', condition, yes, no }
  }

  private fold(kind: 'reduce' | 'foreach'): Node {
    const { lexer } = this
    const source = this.expression()
    const patterns = this.patterns()
    lexer.expect('(')
    const start = this.queryBefore(';')
    const update = this.query()
    const extract = kind === 'foreach' && lexer.accept(';') ? this.query() : IDENTITY
    lexer.expect(')')
    return { kind, source, patterns, start, update, extract }
  }

  private object(): Node {
    const entries: Entry[] = []
    while (!this.lexer.accept('}')) {
      entries.push(this.entry())
      if (!this.lexer.accept(',') && !this.lexer.is('}')) throw this.lexer.unexpected("',' or '}'")
    }
    return { kind: 'object', entries }
  }

  private entry(): Entry {
    const { lexer } = this
    const { kind, text, at } = lexer.token
    const key = kind === 'variable' ? this.variable() : this.objectKey()
    if (lexer.accept(':')) return { key, value: this.entryValue(), at }
    if (kind === 'mark') throw lexer.unexpected("':'")
    return kind === 'variable' ? { key: literal(text), value: key, at } : { key, value: undefined, at }
  }

  private entryValue(): Node {
    const left = this.expression()
    return this.lexer.accept('|') ? { kind: 'pipe', left, right: this.entryValue() } : left
  }

  protected objectKey(): Node {
    if (this.lexer.accept('(')) return this.queryBefore(')')
    return this.startsString() ? this.formattedString() : literal(this.lexer.take('word', 'a key').text)
  }

  private startsString(): boolean {
    return this.lexer.token.kind === 'quote' || this.lexer.token.kind === 'format'
  }

  protected formattedString(): Node {
    const format = this.lexer.token.kind === 'format' ? this.lexer.next().text : 'text'
    if (this.lexer.token.kind !== 'quote') throw this.lexer.unexpected('a string')
    return this.string(format)
  }

  private string(format: string): Node {
    const parts: (string | Node)[] = []
    for (;;) {
      const { text, isLast } = this.lexer.stringText()
      if (isLast && parts.length === 0) return literal(text)
      parts.push(text)
      if (isLast) return { kind: 'string', format, parts }
      parts.push(this.query())
      if (!this.lexer.is(')')) throw this.lexer.unexpected("')'")
    }
  }
}
