/** The grammar above terms: modules, definitions, pipes, bindings and operators. */
import { Lexer, type Token } from './lexer.js'
import { IDENTITY } from './syntax.js'
import type { Assignment, Definition, Import, Node, Operator, Pattern, Program, Source } from './syntax.js'
import { TermParser } from './term-parser.js'

/** From the loosest to the tightest. */
const LEVELS: readonly { operators: readonly string[]; chains: 'left' | 'right' | 'never' }[] = [
  { operators: ['//'], chains: 'right' },
  { operators: ['=', '|=', '+=', '-=', '*=', '/=', '%=', '//='], chains: 'never' },
  { operators: ['or'], chains: 'left' },
  { operators: ['and'], chains: 'left' },
  { operators: ['==', '!=', '<', '<=', '>', '>='], chains: 'never' },
  { operators: ['+', '-'], chains: 'left' },
  { operators: ['*', '/', '%'], chains: 'left' },
]

export function parseProgram(source: Source): Program {
  return new Parser(new Lexer(source)).program()
}

class Parser extends TermParser {
  program(): Program {
    const { lexer } = this
    let metadata: Program['metadata']
    if (lexer.accept('module')) {
      metadata = { at: lexer.token.at, node: this.query() }
      lexer.expect(';')
    }
    const imports: Import[] = []
    while (lexer.is('import') || lexer.is('include')) imports.push(this.import())
    const definitions: Definition[] = []
    while (lexer.is('def')) definitions.push(this.definition())
    const hasMain = lexer.token.kind !== 'end'
    const main = hasMain ? this.query() : IDENTITY
    if (lexer.token.kind !== 'end') throw lexer.unexpected()
    const body = definitions.reduceRight<Node>((rest, definition) => ({ kind: 'define', definition, rest }), main)
    return { metadata, imports, body, hasMain }
  }

  private import(): Import {
    const { lexer } = this
    const { text: keyword, at } = lexer.next()
    const path = this.formattedString()
    if (path.kind !== 'literal') throw lexer.error('Import path must be constant', at)
    if (keyword === 'import') lexer.expect('as')
    const isData = keyword === 'import' && lexer.token.kind === 'variable'
    const alias = keyword === 'import' ? lexer.take(isData ? 'variable' : 'word', 'a name').text : undefined
    const metadata = lexer.is(';') ? undefined : this.query()
    lexer.expect(';')
    return { path: path.value as string, alias, isData, metadata, at }
  }

  private definition(): Definition {
    const { lexer } = this
    lexer.expect('def')
    const name = this.functionName()
    const parameters: { name: string; isValue: boolean }[] = []
    if (lexer.accept('(')) {
      do {
        const isValue = lexer.token.kind === 'variable'
        parameters.push({ name: isValue ? lexer.next().text : this.functionName(), isValue })
      } while (lexer.accept(';'))
      lexer.expect(')')
    }
    lexer.expect(':')
    const firstCall = this.calls.length
    let body = this.query()
    lexer.expect(';')
    const called = this.calls.slice(firstCall)
    if (!parameters.some(({ name, isValue }) => isValue && called.includes(name))) return { name, parameters, body }
    // `$x` also defines the filter `x`. Only a body that calls it pays for a closure.
    for (const { name } of parameters.filter(({ isValue }) => isValue).reverse()) {
      const source: Node = { kind: 'call', name, parameters: [], at: 0 }
      body = { kind: 'bind', source, patterns: [{ kind: 'variable', name }], body }
    }
    return { name, parameters: parameters.map(({ name }) => ({ name, isValue: false })), body }
  }

  protected query(): Node {
    const parts = [this.commaPart()]
    while (this.lexer.accept(',')) parts.push(this.commaPart())
    const left: Node = parts.length > 1 ? { kind: 'comma', parts } : parts[0]!
    return this.lexer.accept('|') ? { kind: 'pipe', left, right: this.query() } : left
  }

  /** A definition, a label and a binding each reach as far to the right as they can. */
  private commaPart(): Node {
    const { lexer } = this
    if (lexer.is('def')) return { kind: 'define', definition: this.definition(), rest: this.query() }
    if (lexer.accept('label')) {
      const name = lexer.take('variable', 'a name such as $out').text
      lexer.expect('|')
      return { kind: 'label', name, body: this.query() }
    }
    const source = this.expression()
    if (!lexer.is('as')) return source
    const patterns = this.patterns()
    lexer.expect('|')
    return { kind: 'bind', source, patterns, body: this.query() }
  }

  protected expression(level = 0): Node {
    if (level === LEVELS.length) return this.term()
    const { operators, chains } = LEVELS[level]!
    let left = this.expression(level + 1)
    while (operators.some((operator) => this.lexer.is(operator))) {
      const operator = this.lexer.next().text
      const right = this.expression(chains === 'right' ? level : level + 1)
      if (operator === 'and' || operator === 'or') left = { kind: operator, left, right }
      else if (operator === '//') left = { kind: 'alternative', left, right }
      else if (operators.includes('=')) left = { kind: 'assign', operator: operator as Assignment, left, right }
      else left = { kind: 'binary', operator: operator as Operator, left, right }
      if (chains === 'never') break
    }
    return left
  }

  protected patterns(): Pattern[] {
    this.lexer.expect('as')
    const patterns = [this.pattern()]
    while (this.lexer.accept('?//')) patterns.push(this.pattern())
    return patterns
  }

  private pattern(): Pattern {
    const { lexer } = this
    if (this.lexer.token.kind === 'variable') return { kind: 'variable', name: lexer.next().text }
    const isList = lexer.accept('[')
    if (!isList && !lexer.accept('{')) throw lexer.unexpected("a variable, '[' or '{'")
    const parts: { key: Node; pattern: Pattern; at: number }[] = []
    do {
      const { kind, text, at }: Token = lexer.token
      if (isList || kind === 'variable') {
        const key: Node = { kind: 'literal', value: isList ? parts.length : text }
        parts.push({ key, pattern: this.pattern(), at })
        if (!isList && lexer.accept(':')) parts.push({ key, pattern: this.pattern(), at })
      } else {
        const key = this.objectKey()
        lexer.expect(':')
        parts.push({ key, pattern: this.pattern(), at })
      }
    } while (lexer.accept(','))
    lexer.expect(isList ? ']' : '}')
    // jq takes a list apart from its end.
    return { kind: 'parts', parts: isList ? parts.reverse() : parts }
  }
}
