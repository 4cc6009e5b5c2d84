/** The reference reader, the `yaml` package. It indexes what the scanner declines, and words the errors. */
import type { CST, Document, ParsedNode, YAMLMap, YAMLSeq } from 'yaml'
import { lineEnd, lineStart } from '../../../edit/text/lines.js'
import type { Span } from '../../../edit/text/pieces.js'
import { claimMemory } from '../../../support/memory.js'
import { lazyModule } from '../../../support/package.js'
import { MAX_TEXT_DEPTH } from '../../../tree/value.js'
import { TOO_DEEP } from '../../loader.js'
import { portableTag } from '../scalars.js'
import { ALIAS, BLOCK_LIST, BLOCK_MAP, BLOCK_TEXT, DOUBLE, EMPTY, FLOW_LIST, FLOW_MAP } from './table.js'
import { IS_EXPLICIT, LACKS_COLON, PLAIN, SINGLE, type NodeTable, type Properties } from './table.js'

export const yaml = lazyModule<typeof import('yaml')>('yaml')

/** Something wrong at an offset of a document's text. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly offset: number,
    /** `syntax` if the reference reader found it; `template` for `{{ … }}`. */
    readonly kind?: 'syntax' | 'template',
  ) {
    super(message)
  }
}

const TRIVIA = /(?:[ \t\r\n]|#[^\n]*|(?<![^\n])\ufeff)*/y
const FLOW_TRIVIA = /(?:[ \t\r\n,]|#[^\n]*)*/y
const KEY_MARK = /\?(?![^ \t\r\n])/y
const FLOW_KEY_MARK = /\?(?![^ \t\r\n,[\]{}])/y
const PROPERTY = /!<[^>]*>|[&!][^ \t\r\n,[\]{}]*/y
const START_MARKER =
  /(?:[ \t\r\n\ufeff]|#[^\n]*(?![^\n])|(?<=^\ufeff?|\n)(?:%[^\n]*(?![^\n])|\.\.\.))*(?<![^\n\ufeff])---(?![^ \t\r\n])/y
const SCALAR_FORMS = {
  PLAIN,
  QUOTE_SINGLE: SINGLE,
  QUOTE_DOUBLE: DOUBLE,
  BLOCK_LITERAL: BLOCK_TEXT,
  BLOCK_FOLDED: BLOCK_TEXT,
}
/** The lexer puts this before each scalar, so that text which starts with `#` is no comment. */
const SCALAR_LEXEME = '\x1f'
/** The package makes all of a document's nodes in one call, so their memory is claimed beforehand. */
const COMPOSED_BYTES_PER_LEXEME = 100

/** Reads some text of a table's, which may have been given an opening of its own, into that table. */
export class ReferenceReader {
  private readonly text: string
  /** What turns an offset in the text that was parsed into one in the table's. */
  private readonly shift: number
  private readonly source: string

  constructor(
    private readonly table: NodeTable,
    opening: string,
    private readonly span: Span,
  ) {
    this.text = table.text
    this.source = opening + table.text.slice(span.start, span.end)
    this.shift = span.start - opening.length
  }

  /** Says whether the text has a document. */
  document(): boolean {
    const root = this.parse()
    if (root) this.node(root, this.skip(START_MARKER, 0))
    return root !== undefined
  }

  /** The text must be one entry of a block. */
  entry(isItem: boolean): void {
    const root = this.parse()
    const isBlock = (isItem ? yaml().isSeq(root) : yaml().isMap(root)) && !(root as YAMLMap).flow
    const block = root as YAMLMap.Parsed | YAMLSeq.Parsed
    if (!isBlock || block.items.length !== 1 || block.anchor !== undefined || block.tag !== undefined)
      throw new Fault('invalid YAML: this line is no entry of the block that it stands in', this.span.start, 'syntax')
    this.entries(block, this.span.start)
  }

  private parse(): ParsedNode | undefined {
    const { Composer, Lexer, Parser } = yaml()
    const parser = new Parser()
    // The package looks for repeated keys in quadratic time, and its tags make values that the tree has no place for.
    const composer = new Composer({
      schema: 'failsafe',
      resolveKnownTags: false,
      uniqueKeys: false,
      keepSourceTokens: true,
    })
    const documents: Document.Parsed[] = []
    let hasVersion = false
    let lexemes = 0
    const compose = (token: CST.Token): void => {
      if (token.type === 'directive' && /^%YAML\s/.test(token.source)) {
        if (hasVersion) throw this.fault('invalid YAML: a document has two %YAML directives', token.offset)
        hasVersion = true
      }
      if (token.type === 'document') claimMemory(lexemes * COMPOSED_BYTES_PER_LEXEME)
      documents.push(...composer.next(token))
    }
    let previous = ''
    for (const lexeme of new Lexer().lex(this.source)) {
      if (lexeme.startsWith('#') && previous !== SCALAR_LEXEME) this.table.comments.push(parser.offset + this.shift)
      previous = lexeme
      lexemes++
      claimMemory()
      for (const token of parser.next(lexeme)) compose(token)
      if (parser.stack.length > MAX_TEXT_DEPTH + 2) throw this.fault(TOO_DEEP, parser.offset)
    }
    for (const token of parser.end()) compose(token)
    documents.push(...composer.end())
    const [error] = documents.length === 0 ? composer.streamInfo().errors : documents.flatMap(({ errors }) => errors)
    if (error)
      throw this.fault(
        `invalid YAML: ${error.message.replace(/^./, (first) => first.toLowerCase())}`,
        error.pos[0],
        'syntax',
      )
    if (documents.length === 0 && /^%/m.test(this.text))
      throw new Fault('invalid YAML: a directive has no document after it', 0)
    const [first, second] = documents.filter((document) => !isBareEnd(document))
    if (second)
      throw this.fault('invalid YAML: a second document starts with no --- before it', second.range[0], 'syntax')
    return first?.contents ?? undefined
  }

  private fault(message: string, offset: number, kind?: 'syntax'): Fault {
    return new Fault(message, Math.max(this.span.start, offset + this.shift), kind)
  }

  private skip(pattern: RegExp, at: number): number {
    pattern.lastIndex = at
    return pattern.test(this.text) ? pattern.lastIndex : at
  }

  /** Adds a node, and gives its end. The parser knows where its own text is; this finds the marks around that. */
  private node(node: ParsedNode | null, from: number, flags = 0): number {
    const { table } = this
    const properties = this.properties(node, from)
    const at = properties?.spans.at(-1)!.end ?? from
    if (!node || (yaml().isScalar(node) && node.type === 'PLAIN' && node.source === ''))
      return table.end(table.add(EMPTY | flags, from, at, at, properties))
    const [start, end] = [node.range[0] + this.shift, node.range[1] + this.shift]
    if (yaml().isAlias(node)) return table.end(table.add(ALIAS | flags, from, start, end))
    if (yaml().isScalar(node)) {
      const form = SCALAR_FORMS[node.type!]
      const ownEnd = form === BLOCK_TEXT ? this.blockTextEnd(start, end, node.source) : end
      table.decoded ??= new Map()
      table.decoded.set(table.add(form | flags, from, start, ownEnd, properties), node.source)
      return ownEnd
    }
    const first = this.skip(TRIVIA, at)
    const form = yaml().isMap(node) ? (node.flow ? FLOW_MAP : BLOCK_MAP) : node.flow ? FLOW_LIST : BLOCK_LIST
    const added = table.add(form | flags, from, first, 0, properties)
    // A lone pair in a list, as in `[a: 1]`, has no brackets of its own.
    const isBracketed = node.flow === true && node.srcToken !== undefined
    const lastEnd = this.entries(node, isBracketed ? first + 1 : first)
    table.close(added, isBracketed ? end : lastEnd)
    return table.end(added)
  }

  private properties(node: ParsedNode | null, at: number): Properties | undefined {
    const { anchor, tag } = node ?? {}
    const spans: Span[] = []
    for (const property of [anchor, tag]) {
      if (property === undefined) continue
      const start = this.skip(TRIVIA, at)
      at = this.skip(PROPERTY, start)
      spans.push({ start, end: at })
    }
    return spans.length > 0 ? { anchor, tag: tag === undefined ? undefined : portableTag(tag), spans } : undefined
  }

  /** Blank lines after a block of text are not its own, unless it keeps them. */
  private blockTextEnd(start: number, end: number, content: string): number {
    const { text } = this
    const keeps = /^.\d?\+/.test(text.slice(start, start + 3))
    const blankLine = /\n[ \t]+\n?$/.test(content) ? /^\r?\n$/ : /^[ \t\r\n]*$/
    let last = lineStart(text, Math.max(start, end - 1))
    while (!keeps && last > start && blankLine.test(text.slice(last, lineEnd(text, last))))
      last = lineStart(text, last - 1)
    return this.skip(/[^\r\n]*/y, Math.max(start, last))
  }

  /** Adds the children of a collection, which start after `at`, and gives the end of the last. */
  private entries(node: YAMLMap.Parsed | YAMLSeq.Parsed, at: number): number {
    const trivia = node.flow ? FLOW_TRIVIA : TRIVIA
    if (yaml().isSeq(node)) {
      for (const item of node.items) at = this.node(item, this.skip(trivia, at) + (node.flow ? 0 : '-'.length))
      return at
    }
    for (const { key, value, srcToken } of node.items) {
      if (value === null && srcToken?.value)
        throw this.fault(
          'invalid YAML: this value follows a ? key, but has no : before it',
          srcToken.value.offset,
          'syntax',
        )
      const start = this.skip(trivia, at)
      const keyFrom = this.skip(node.flow ? FLOW_KEY_MARK : KEY_MARK, start)
      const keyEnd = this.node(key, keyFrom, keyFrom > start ? IS_EXPLICIT : 0)
      const colon = this.skip(TRIVIA, keyEnd)
      at =
        value !== null && this.text[colon] === ':' ? this.node(value, colon + 1) : this.node(null, keyEnd, LACKS_COLON)
    }
    return at
  }
}

/** A `...` with no document before it ends nothing. */
function isBareEnd({ contents, directives }: Document.Parsed): boolean {
  const { range, tag, anchor } = contents!
  return !directives.docStart && range[0] === range[1] && !tag && !anchor && !('items' in contents!)
}
