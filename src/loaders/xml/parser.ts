/**
 * XML 1.0 and 1.1, checked and made into a tree in one pass. The packages on npm give no positions for attributes and expand
 * no declared entities; a test holds this parser to @rgrove/parse-xml.
 */
import { unitAt } from '../../support/code-units.js'
import { claimMemory } from '../../support/memory.js'
import { placeInText } from '../../support/place.js'
import { MAX_TEXT_DEPTH } from '../../tree/value.js'
import { TOO_DEEP, type LoadOptions } from '../loader.js'
import { readDoctype, type AttributeTypes } from './doctype.js'
import { Entities } from './entities.js'
import { compact, OpenElement } from './open-element.js'
import {
  ATTRIBUTE_MARK,
  CDATA_CLOSING,
  CDATA_OPENING,
  codePointName,
  FORBIDDEN_CHARACTER,
  NAME,
  SPACE_KEY,
  XmlFault,
  type Element,
  type Node,
} from './nodes.js'
import type { XmlSyntax } from './document.js'

const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\3)?\s*\?>$/
const VERSION_1_1 = /^\s*<\?xml\s+version\s*=\s*["']1\.1["']/
const ASCII_NAME = /[:A-Z_a-z][\w:.-]*(?![\w:.\x80-\uffff-])/y
const SPACE = 0x20
const MAY_NEED_DECODING = /[&\r\]\x85\u2028]/
const ATTRIBUTE_MAY_NEED_DECODING = /[&<\t\r\n\x85\u2028]/

/** Without `keepsSyntax`, the top element has its value and no nodes. Throws an `XmlFault`. */
export function parseXml(text: string, options: Omit<LoadOptions, 'format'>): XmlSyntax {
  return new Parser(text, options).parse()
}

class Parser {
  private at = 0
  private readonly isVersion11: boolean
  private readonly entities: Entities
  private readonly attributeTypes: AttributeTypes = new Map()
  private readonly anyName = new RegExp(NAME, 'uy')
  private readonly listNames: ReadonlySet<string>
  /** The first stands for the document. */
  private readonly open: OpenElement[]
  private current: OpenElement
  private hasRoot = false
  private hasDoctype = false

  constructor(
    private readonly text: string,
    private readonly options: Omit<LoadOptions, 'format'>,
  ) {
    this.isVersion11 = VERSION_1_1.test(text)
    this.entities = new Entities(this.isVersion11)
    this.listNames = new Set(options.list)
    this.current = this.opened('', 0, false)
    this.open = [this.current]
  }

  parse(): XmlSyntax {
    const { text, entities, isVersion11 } = this
    const forbidden = text.search(FORBIDDEN_CHARACTER)
    if (forbidden >= 0)
      throw new XmlFault(`${codePointName(text[forbidden]!)} is a character that XML does not allow`, forbidden)
    for (let tag; (tag = text.indexOf('<', this.at)) >= 0;) {
      if (tag > this.at) this.readText(tag)
      const next = text[tag + 1]
      if (next === '/') this.readEndTag()
      else if (next === '!') this.readDeclaration()
      else if (next === '?') this.readInstruction()
      else this.readStartTag()
    }
    if (this.open.length > 1)
      throw new XmlFault(`<${this.current.name}> is never closed`, this.current.start, 'was the input cut off?')
    this.readText(text.length)
    if (!this.hasRoot) throw new XmlFault('there is no root element', text.length)
    return { text, entities, isVersion11, top: this.elementOf(this.current, text.length) }
  }

  private opened(name: string, start: number, keepsSpace: boolean): OpenElement {
    const syntax = this.options.keepsSyntax ? { attributes: [], nodes: [] } : undefined
    return new OpenElement(name, start, keepsSpace, syntax)
  }

  private elementOf(element: OpenElement, contentEnd: number): Element {
    const { name, start, contentStart, syntax } = element
    const [attributes, nodes] = [compact(syntax?.attributes), compact(syntax?.nodes)]
    const content = { start: contentStart, end: contentEnd }
    return { kind: 'element', name, start, end: this.at, attributes, content, nodes, value: element.value(this.text) }
  }

  /** Returns whether there was any. */
  private skipSpace(): boolean {
    const { text, at: start } = this
    let at = start
    // The controls other than tab and line ends have been refused already.
    while (at < text.length && unitAt(text, at) <= SPACE) at++
    return (this.at = at) > start
  }

  private readName(expected: string, hint?: string): string {
    const { text, at, anyName } = this
    ASCII_NAME.lastIndex = anyName.lastIndex = at
    if (ASCII_NAME.test(text)) this.at = ASCII_NAME.lastIndex
    else if (anyName.test(text)) this.at = anyName.lastIndex
    else throw this.expected(expected, hint)
    return text.slice(at, this.at)
  }

  private expected(what: string, hint?: string): XmlFault {
    return new XmlFault(`expected ${what}`, this.at, this.at < this.text.length ? hint : 'was the input cut off?')
  }

  private readText(end: number): void {
    const start = this.at
    this.skipSpace()
    const isBlank = this.at >= end
    if (!isBlank && this.open.length === 1) throw new XmlFault('there is text outside the root element', this.at)
    this.at = end
    if (isBlank && this.current.text === '' && !this.current.keepsSpace) return
    let written = this.text.slice(start, end)
    if (MAY_NEED_DECODING.test(written)) {
      const closing = written.indexOf(CDATA_CLOSING)
      if (closing >= 0) throw new XmlFault(']]> is not allowed in text', start + closing, 'write it ]]&gt;')
      written = this.entities.decode(written, start, 'text')
    }
    this.current.text += written
  }

  private readStartTag(): void {
    const { text } = this
    const start = this.at++
    const name = this.readName("an element's name", 'in text, < is written &lt;')
    if (this.open.length === 1 && this.hasRoot)
      throw new XmlFault('a document has one root element, and this is a second', start)
    if (this.open.length > MAX_TEXT_DEPTH) throw new XmlFault(TOO_DEEP, start)
    this.hasRoot = true
    const element = this.opened(name, start, this.current.keepsSpace)
    claimMemory()
    while (text[this.at] !== '>') {
      claimMemory()
      const isSpaced = this.skipSpace()
      if (text.startsWith('/>', this.at)) {
        element.contentStart = this.at += 2
        return this.close(element, this.at)
      }
      if (text[this.at] === '>') break
      if (!isSpaced) throw this.expected("a space, '>' or '/>'")
      this.readAttribute(element)
    }
    element.contentStart = ++this.at
    this.open.push((this.current = element))
  }

  private readAttribute(element: OpenElement): void {
    const { text, at: start } = this
    const name = this.readName("an attribute's name, '>' or '/>'")
    this.skipSpace()
    if (text[this.at] !== '=') throw this.expected(`'=' after the attribute ${name}`)
    this.at++
    this.skipSpace()
    const quote = text[this.at]
    if (quote !== '"' && quote !== "'") throw this.expected('a value in quotes')
    const valueStart = this.at + 1
    const valueEnd = text.indexOf(quote, valueStart)
    if (valueEnd < 0) throw new XmlFault('this quote is never closed', this.at)
    let value = text.slice(valueStart, valueEnd)
    if (ATTRIBUTE_MAY_NEED_DECODING.test(value)) {
      const hint = 'is a closing quote missing? < itself is written &lt;'
      if (value.includes('<')) throw new XmlFault("an attribute's value holds <", valueStart + value.indexOf('<'), hint)
      value = this.entities.decode(value, valueStart, 'attribute')
    }
    const type = this.attributeTypes.size > 0 ? this.attributeTypes.get(`${element.name} ${name}`) : undefined
    if (type !== undefined && type !== 'CDATA') value = value.split(' ').filter(Boolean).join(' ')
    const key = ATTRIBUTE_MARK + name
    if (element.has(key)) throw new XmlFault(`the attribute ${name} is repeated`, start)
    element.addAttribute(key, value)
    if (key === SPACE_KEY) element.keepsSpace = value === 'preserve'
    this.at = valueEnd + 1
    element.syntax?.attributes.push({ name, start, valueStart, end: this.at })
  }

  private readEndTag(): void {
    const { at: start, current: element } = this
    this.at += 2
    const name = this.readName("an element's name")
    if (this.open.length === 1) throw new XmlFault(`</${name}> closes nothing`, start)
    if (name !== element.name) {
      const hint = `<${element.name}> opens on line ${placeInText('', this.text, element.start).line}`
      throw new XmlFault(`expected </${element.name}>, not </${name}>`, start, hint)
    }
    if (this.text[this.at] !== '>') this.skipSpace()
    if (this.text[this.at] !== '>') throw this.expected("'>'")
    this.at++
    this.open.pop()
    this.current = this.open.at(-1)!
    this.close(element, start)
  }

  private close(element: OpenElement, contentEnd: number): void {
    const node = element.syntax && this.elementOf(element, contentEnd)
    if (node) this.current.syntax!.nodes.push(node)
    this.current.addChild(element, node ? node.value : element.value(this.text), this.listNames.has(element.name))
  }

  /** Passes a node that is no element, and returns what is between its marks. */
  private readMarked(kind: Exclude<Node['kind'], 'element'>, opening: string, closing: string): string {
    const start = this.at
    const end = this.text.indexOf(closing, start + opening.length)
    if (end < 0) throw new XmlFault(`this ${opening} is never closed by ${closing}`, start)
    this.at = end + closing.length
    this.current.syntax?.nodes.push({ kind, start, end: this.at })
    return this.text.slice(start + opening.length, end)
  }

  private readDeclaration(): void {
    const { text, at } = this
    if (text.startsWith('<!--', at)) {
      const comment = this.readMarked('comment', '<!--', '-->')
      if (this.options.strict && /--|-$/.test(comment)) throw new XmlFault('a comment holds --', at)
    } else if (text.startsWith(CDATA_OPENING, at) && this.open.length > 1) {
      this.current.text += this.readMarked('cdata', CDATA_OPENING, CDATA_CLOSING).replace(this.entities.lineEnd, '\n')
    } else if (text.startsWith('<!DOCTYPE', at) && !this.hasRoot && !this.hasDoctype) {
      this.hasDoctype = true
      this.at = readDoctype(text, at, this.entities, this.attributeTypes)
    } else throw new XmlFault('this <! starts nothing that is allowed here', at)
  }

  private readInstruction(): void {
    const { text, at: start } = this
    this.at += 2
    const target = this.readName("an instruction's name")
    if (!this.skipSpace() && !text.startsWith('?>', this.at)) throw this.expected("a space or '?>'")
    this.at = start
    this.readMarked('instruction', '<?', '?>')
    if (target.toLowerCase() !== 'xml') return
    // Templates often leave a blank line or a licence above the declaration.
    const isFirst = this.options.strict ? start === 0 : !this.hasRoot
    if (!isFirst) throw new XmlFault('the XML declaration must be the first thing in the document', start)
    if (this.options.strict && !DECLARATION.test(text.slice(start, this.at)))
      throw new XmlFault('this XML declaration is malformed', start)
  }
}
