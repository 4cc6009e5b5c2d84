/**
 * TOML 1.1's grammar, one statement at a time. The libraries that give positions take several times as long as those
 * that do not, and an edit needs them. Tests hold this parser to both kinds.
 */
import { claimMemory } from '../../support/memory.js'
import { MAX_TEXT_DEPTH } from '../../tree/value.js'
import { TOO_DEEP } from '../loader.js'
import { stringAt, wordAt } from './scalars.js'
import { invalid, isLong, LONG_TEXT, TomlFault, type KeyNode, type KeyPart, type PairNode } from './nodes.js'
import type { ArrayNode, Elements, SectionNode, Statement, ValueNode } from './nodes.js'

const BARE_KEY = /[\w-]+/y
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]|\r(?!\n)/
const [TAB, LF, CR, SPACE, HASH] = [0x09, 0x0a, 0x0d, 0x20, 0x23]

const GAP = String.raw`[ \t\r\n]*(?:#[^\n]*\n[ \t\r\n]*){0,999}`
const PLAIN_SCALAR = String.raw`(?:"[^"\\\n]*"|'[^'\n]*'|true|false|0|-?[1-9]\d*)`
const PLAIN_ARRAY = String.raw`\[${GAP}(?:${PLAIN_SCALAR}${GAP},${GAP}){0,999}(?:${PLAIN_SCALAR}${GAP})?\]`
/** Most lines of most files. A pattern checks them several times faster than the parser does before it is optimised. */
const PLAIN_PAIR = new RegExp(String.raw`${GAP}([\w-]+) *= *(?:${PLAIN_SCALAR}|${PLAIN_ARRAY}) *(?:#[^\n]*)?\r?\n`, 'y')

/** Throws a `TomlFault` for a character that is allowed nowhere. The parser takes it that there is none. */
export function refuseControls(text: string): void {
  const at = text.search(CONTROL)
  if (at < 0) return
  if (text[at] === '\r') throw invalid('a carriage return has no line feed after it', at)
  const code = text.charCodeAt(at).toString(16).padStart(4, '0').toUpperCase()
  throw invalid(`the control character U+${code} needs an escape`, at)
}

export class TomlParser {
  constructor(
    private readonly text: string,
    /** After a statement, this is at the start of the next line. */
    public at = 0,
  ) {}

  /** The next statement, with nothing but a comment after it on its line. Undefined at the end. */
  statement(): Statement | undefined {
    const { text } = this
    claimMemory()
    this.skipBlankLines()
    if (this.at === text.length) return undefined
    const statement = text[this.at] === '[' ? this.header() : this.pair(0)
    this.skipSpaces()
    const code = text.charCodeAt(this.at)
    if (this.at < text.length && code !== LF && code !== CR && code !== HASH)
      throw invalid(`the line goes on after its ${statement.type === 'pair' ? 'value' : 'header'}`, this.at)
    this.at = code === LF ? this.at + 1 : text.indexOf('\n', this.at) + 1 || text.length
    return statement
  }

  /** If the next statement is a pair of the plainest kind, passes it without making its nodes, and gives its key. */
  passPlainPair(): string | undefined {
    claimMemory()
    PLAIN_PAIR.lastIndex = this.at
    const key = PLAIN_PAIR.exec(this.text)?.[1]
    if (key !== undefined) this.at = PLAIN_PAIR.lastIndex
    return key
  }

  /** The next pair, which may be one of an inline table. `depth` counts the arrays and inline tables around it. */
  pair(depth: number): PairNode {
    this.skipBlankLines()
    const key = this.key()
    if (this.text[this.at] !== '=') throw invalid('a key needs an = and a value after it', this.at)
    this.at++
    this.skipSpaces()
    const value = this.value(depth)
    return { type: 'pair', key, value, range: [key.range[0], value.range[1]] }
  }

  private header(): SectionNode {
    const { text, at: start } = this
    const closer = text[start + 1] === '[' ? ']]' : ']'
    this.at += closer.length
    const key = this.key()
    if (!text.startsWith(closer, this.at)) throw invalid(`this header needs a ${closer} here`, this.at)
    this.at += closer.length
    return { type: 'section', isListItem: closer === ']]', key, body: [], range: [start, this.at] }
  }

  /** Also passes the spaces around it. */
  private key(): KeyNode {
    const keys = [this.keyPart()]
    while (this.text[this.at] === '.') {
      this.at++
      keys.push(this.keyPart())
    }
    return { keys, range: [keys[0]!.range[0], keys[keys.length - 1]!.range[1]] }
  }

  private keyPart(): KeyPart {
    this.skipSpaces()
    const { text, at: start } = this
    let part: KeyPart
    BARE_KEY.lastIndex = start
    if (BARE_KEY.test(text))
      part = { name: text.slice(start, BARE_KEY.lastIndex), style: 'bare', range: [start, BARE_KEY.lastIndex] }
    else {
      const string = text[start] === '"' || text[start] === "'" ? stringAt(text, start) : undefined
      if (!string || string.multiline)
        throw invalid('a key belongs here, of letters, digits, _ and -, or in quotes', start)
      part = { name: string.value as string, style: string.style!, range: string.range }
    }
    this.at = part.range[1]
    this.skipSpaces()
    return part
  }

  value(depth: number): ValueNode {
    const { text, at: start } = this
    const first = text[start]
    claimMemory()
    if (first === '[') return this.array(depth)
    if (first === '{') {
      const body = this.children('}', depth, () => this.pair(depth + 1))
      return { type: 'inline-table', body, range: [start, this.at] }
    }
    const node = first === '"' || first === "'" ? stringAt(text, start) : wordAt(text, start)
    this.at = node.range[1]
    return node
  }

  private array(depth: number): ArrayNode {
    const { text, at: start } = this
    const elements = this.children(']', depth, () => {
      const node = this.value(depth + 1)
      return this.at - start > LONG_TEXT && !isLong(node) ? node.range[0] : node
    })
    const hasOffsets = this.at - start > LONG_TEXT
    return {
      type: 'array',
      elements: hasOffsets ? new SparseElements(text, elements) : (elements as ValueNode[]),
      range: [start, this.at],
    }
  }

  private children<Child>(closer: string, depth: number, readChild: () => Child): Child[] {
    const { text, at: start } = this
    if (depth >= MAX_TEXT_DEPTH) throw new TomlFault(TOO_DEEP, start)
    const children: Child[] = []
    do {
      this.at++
      this.skipBlankLines()
      if (text[this.at] === closer || this.at === text.length) break
      children.push(readChild())
      this.skipBlankLines()
    } while (text[this.at] === ',')
    if (this.at === text.length) throw invalid(`this ${text[start]!} is never closed`, start)
    if (text[this.at] !== closer) throw invalid(`a comma or a ${closer} belongs here`, this.at)
    this.at++
    return children
  }

  private skipSpaces(): void {
    const { text } = this
    let { at } = this
    while (at < text.length && (text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB)) at++
    this.at = at
  }

  private skipBlankLines(): void {
    const { text } = this
    let { at } = this
    while (at < text.length) {
      const code = text.charCodeAt(at)
      if (code === HASH) at = text.indexOf('\n', at) + 1 || text.length
      else if (code <= SPACE) at++
      else break
    }
    this.at = at
  }
}

/** The elements of a long array. Most are kept as offsets. A long one keeps its node, so that nesting costs no more parsing. */
class SparseElements implements Elements {
  constructor(
    private readonly text: string,
    private readonly kept: readonly (ValueNode | number)[],
  ) {}

  get length(): number {
    return this.kept.length
  }

  at(position: number): ValueNode | undefined {
    const element = this.kept[position]
    return typeof element === 'number' ? new TomlParser(this.text, element).value(0) : element
  }

  *[Symbol.iterator](): Iterator<ValueNode> {
    for (let position = 0; position < this.length; position++) yield this.at(position)!
  }
}
