/** YAML 1.2. A stream is parsed in runs of whole documents, as they arrive. */
import type { CST, Document as Syntax, ParsedNode } from 'yaml'
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { lazyModule } from '../../support/package.js'
import { formatPlace, placeInBytes, type Place } from '../../support/place.js'
import { MAX_TEXT_DEPTH } from '../../tree/value.js'
import { invisibleHint, refuseForeign } from '../foreign.js'
import { expectTextFits, MORE, textOf, TOO_DEEP, type Document, type LoadContext, type Loading } from '../loader.js'
import { refuseWithoutMemory } from '../memory.js'
import type { YamlNode } from './nodes.js'
import { QUICK_KINDS, quickRoots } from './quick-parser.js'
import { TreeBuilder, type NodeValues, type Troubles } from './tree-builder.js'

export const yaml = lazyModule<typeof import('yaml')>('yaml')

/** A document is `text` from `start` to `end`. Together the documents of a file cover all of its text. */
export interface YamlSyntax extends NodeValues {
  readonly text: string
  readonly start: number
  readonly end: number
  readonly root: ParsedNode
}

export interface YamlDocument extends Document {
  readonly syntax?: YamlSyntax
}

/** A document that knows its offset in the text, but not yet its line. */
type Unnumbered = Omit<YamlDocument, 'line'> & { readonly offset: number }

const BYTES_PER_MARK = 800
const TEMPLATE = /(?<!\$)\{\{.*\}\}|\{%.*%\}/
const TEMPLATE_HINT = 'render the template first (helm template, for one), or put the {{ … }} in quotes'

export function* loadYaml(window: ByteWindow, context: LoadContext): Loading<YamlDocument> {
  const reader = new YamlReader(context)
  for (let searched = 0; ;) {
    const { bytes, ended } = window
    const end = ended ? bytes.length : lastBoundary(bytes, searched)
    searched = bytes.length
    const documents: YamlDocument[] = []
    try {
      if (end > 0) reader.read(bytes.subarray(0, end), documents)
    } catch (error) {
      // The documents before a broken one are answered, however the input was cut into chunks.
      if (documents.length > 0) yield documents
      throw error
    }
    if (documents.length > 0) {
      yield documents
      window.release(end)
      searched -= end
    }
    if (ended) return
    expectTextFits(window.bytes, context)
    yield MORE
  }
}

/** Where the last `---` line starts, or 0. Directives belong to the document after them, so they put the cut off. */
function lastBoundary(bytes: Buffer, searched: number): number {
  const from = Math.max(0, searched - 5)
  const found = bytes.subarray(from).lastIndexOf('\n---')
  if (found < 0 || !(bytes[from + found + 4]! <= 0x20) || bytes[0] === 0x25 || bytes.includes('\n%')) return 0
  return from + found + 1
}

class YamlReader implements Troubles {
  private text = ''
  private firstLine = 1
  private hasWarned = false

  constructor(private readonly context: LoadContext) {}

  /** Adds to `documents`, up to one that is broken. */
  read(bytes: Buffer, documents: YamlDocument[]): void {
    if (this.firstLine === 1 && !this.context.strict) refuseForeign(bytes, this.context)
    const text = (this.text = textOf(bytes, this.context))
    refuseWithoutMemory(text, BYTES_PER_MARK, this.context)
    let line = this.firstLine
    let counted = 0
    const lineAt = (offset: number): number => {
      for (; (counted = text.indexOf('\n', counted) + 1) > 0 && counted <= offset;) line++
      counted = offset
      return line
    }
    for (const { offset, ...document } of this.readQuickly(text) ?? this.readFully(text))
      documents.push({ ...document, line: lineAt(offset) })
    if (documents.length > 0) this.firstLine = lineAt(text.length)
  }

  private readQuickly(text: string): Iterable<Unnumbered> | undefined {
    if (this.context.keepsSyntax || this.context.strict) return undefined
    const roots = quickRoots(text)
    return roots && this.built(roots, text)
  }

  private *built(roots: readonly YamlNode[], text: string): Iterable<Unnumbered> {
    const builder = new TreeBuilder(QUICK_KINDS, this.context, this)
    for (const root of roots) yield { value: builder.build(root, text).value, offset: root.range[0] }
  }

  private *readFully(text: string): Iterable<Unnumbered> {
    const builder = new TreeBuilder(yaml(), this.context, this)
    const parsed = this.parse(text)
    const starts = parsed.map((document, at) => (at === 0 ? 0 : startOf(document, parsed[at - 1]!, text)))
    for (const [at, { contents, errors }] of parsed.entries()) {
      const start = starts[at]!
      const end = starts[at + 1] ?? text.length
      if (errors[0]) throw this.syntaxError(errors[0].message, errors[0].pos[0], start, end)
      const { value, ...nodeValues } = builder.build(contents!, text)
      const syntax = this.context.keepsSyntax ? { text, start, end, root: contents!, ...nodeValues } : undefined
      yield { value, offset: contents!.range[0], syntax }
    }
  }

  fail(message: string, offset: number, hint?: string): InputError {
    const place = this.place(offset)
    return new InputError(message, { place, hint: hint ?? invisibleHint(place) })
  }

  template(offset: number): InputError {
    return this.fail('this is a template, not YAML: it has {{ … }} syntax', offset, TEMPLATE_HINT)
  }

  warn(message: string, offset: number): void {
    if (!this.hasWarned) this.context.reporter.warn(`${formatPlace(this.place(offset))}: ${message}`)
    this.hasWarned = true
  }

  private place(offset: number): Place {
    const { text } = this
    return placeInBytes(this.context.name, Buffer.from(text), Buffer.byteLength(text.slice(0, offset)), this.firstLine)
  }

  private parse(text: string): Syntax.Parsed[] {
    const { Composer, Lexer, Parser } = yaml()
    const parser = new Parser()
    // The package looks for repeated keys in quadratic time, and its tags make values that the tree has no place for.
    const composer = new Composer({
      schema: 'failsafe',
      resolveKnownTags: false,
      uniqueKeys: false,
      keepSourceTokens: this.context.keepsSyntax,
    })
    const documents: Syntax.Parsed[] = []
    let hasVersion = false
    const compose = (token: CST.Token): void => {
      if (token.type === 'document') hasVersion = false
      if (token.type === 'directive' && /^%YAML\s/.test(token.source)) {
        if (hasVersion) throw this.fail('invalid YAML: a document has two %YAML directives', token.offset)
        hasVersion = true
      }
      documents.push(...composer.next(token))
    }
    for (const lexeme of new Lexer().lex(text)) {
      for (const token of parser.next(lexeme)) compose(token)
      if (parser.stack.length > MAX_TEXT_DEPTH + 2) throw this.fail(TOO_DEEP, parser.offset)
    }
    for (const token of parser.end()) compose(token)
    documents.push(...composer.end())
    const [stray] = documents.length === 0 ? composer.streamInfo().errors : []
    if (stray) throw this.syntaxError(stray.message, stray.pos[0], 0, text.length)
    if (documents.length === 0 && /^%/m.test(text))
      throw this.fail('invalid YAML: a directive has no document after it', 0)
    return documents.filter((document) => !isBareEnd(document))
  }

  private syntaxError(message: string, offset: number, start: number, end: number): InputError {
    // A template explains an error only where it stands unquoted.
    const bare = this.text
      .slice(start, end)
      .replace(/(?<=^|\s)("[^"\n]*"|'[^'\n]*'|#.*)/g, (part) => ' '.repeat(part.length))
    const template = this.context.strict ? -1 : bare.search(new RegExp(`(?<=^\\s*|[:-] +)(?:${TEMPLATE.source})`, 'm'))
    if (template >= 0) return this.template(start + template)
    const hint = /^ *\t/.test(this.text.slice(this.text.lastIndexOf('\n', offset) + 1))
      ? 'indent with spaces, not tabs'
      : undefined
    return this.fail(`invalid YAML: ${message[0]!.toLowerCase()}${message.slice(1)}`, offset, hint)
  }
}

/** A `...` with no document before it ends nothing. */
function isBareEnd({ contents, directives, errors }: Syntax.Parsed): boolean {
  const { range, tag, anchor } = contents!
  return (
    !directives.docStart && errors.length === 0 && range[0] === range[1] && !tag && !anchor && !('items' in contents!)
  )
}

/** A later document starts at its `---`, or after the `...` of the one before. */
function startOf(document: Syntax.Parsed, previous: Syntax.Parsed, text: string): number {
  if (previous.directives.docEnd) return previous.range[2]
  return text.lastIndexOf('\n', document.range[0] - 1) + 1
}
