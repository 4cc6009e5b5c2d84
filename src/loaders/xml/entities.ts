/** References, and the entities that a document declares in its own text. Nothing outside that text is ever read. */
import { FORBIDDEN_CHARACTER, FORBIDDEN_IN_1_1, NAME, XmlFault } from './nodes.js'

/** How many characters the declared entities of one document may expand to, in all. */
const MAX_EXPANSION = 10_000_000
const MAX_NESTING = 40
const MAX_CODE_POINT = 0x10ffff

const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))
const CHARACTER_REFERENCE = /&#(?:\d+|x[\da-fA-F]+);/g
/** A reference, or an ampersand that starts none. */
const REFERENCE = String.raw`&(?:(?:#\d+|#x[\da-fA-F]+|${NAME});)?`

export type TextKind = 'text' | 'attribute'

export class Entities {
  /** The first reference that was left as it is written. */
  firstUnread: { readonly reference: string; readonly at: number } | undefined
  /** Whether a DTD outside the text may declare more. */
  hasOutsideDeclarations = false
  /** The line ends that are read as a line feed. */
  readonly lineEnd: RegExp
  /** What is not read as it stands: references and line ends. In an attribute, a tab or a line end is read as a space. */
  readonly spelled: Readonly<Record<TextKind, RegExp>>
  private readonly forbidden: RegExp
  /** An external entity has no text. */
  private readonly declared = new Map<string, string | undefined>()
  private readonly expansions = { text: new Map<string, string>(), attribute: new Map<string, string>() }
  private readonly open: string[] = []
  private expandedLength = 0

  constructor(isVersion11: boolean) {
    this.lineEnd = isVersion11 ? /\r[\n\x85]?|[\x85\u2028]/g : /\r\n?/g
    this.forbidden = isVersion11 ? FORBIDDEN_IN_1_1 : FORBIDDEN_CHARACTER
    const spelled = `${REFERENCE}|${this.lineEnd.source}`
    this.spelled = { text: new RegExp(spelled, 'gu'), attribute: new RegExp(`${spelled}|[\\t\\n]`, 'gu') }
  }

  /** The first declaration of a name counts. */
  declare(name: string, literal: string | undefined, at: number): void {
    if (this.declared.has(name)) return
    const lines = literal?.replace(this.lineEnd, '\n')
    this.declared.set(
      name,
      lines?.replace(CHARACTER_REFERENCE, (reference) => characterOf(reference, at, this.forbidden)),
    )
  }

  /** Text or an attribute's value as it is read. `at` is where `written` is in the document. */
  decode(written: string, at: number, kind: TextKind): string {
    return written.replace(this.spelled[kind], (token, offset: number) => {
      const meaning = this.meaningOf(token, at + offset, kind)
      if (meaning.length > token.length) this.count(meaning.length, at + offset)
      return meaning
    })
  }

  /** What one match of `spelled` stands for. */
  meaningOf(token: string, at: number, kind: TextKind): string {
    if (!token.startsWith('&')) return kind === 'text' ? '\n' : ' '
    if (token === '&') throw new XmlFault('this & starts no reference', at, 'an ampersand itself is written &amp;')
    if (token.startsWith('&#')) return characterOf(token, at, this.forbidden)
    const name = token.slice(1, -1)
    return PREDEFINED.get(name) ?? this.expansions[kind].get(name) ?? this.expand(name, at, kind)
  }

  private expand(name: string, at: number, kind: TextKind): string {
    const reference = `&${name};`
    const literal = this.declared.get(name)
    if (literal === undefined) {
      if (!this.declared.has(name) && !this.hasOutsideDeclarations)
        throw new XmlFault(`the entity ${reference} is not declared`, at, 'write the character, or its &#number;')
      this.firstUnread ??= { reference, at }
      return reference
    }
    if (this.open.includes(name)) throw new XmlFault(`the entity ${reference} refers to itself`, at)
    if (this.open.length >= MAX_NESTING)
      throw new XmlFault(`entities are nested deeper than the limit of ${MAX_NESTING} levels`, at)
    if (literal.includes('<'))
      throw new XmlFault(`the entity ${reference} holds markup, and only text is expanded`, at, 'try xmllint --noent')
    this.open.push(name)
    const expansion = literal.replace(this.spelled[kind], (token) => {
      // A line end in here was written as references, so each of its characters counts.
      if (!token.startsWith('&')) return kind === 'text' ? token : token.replace(/[\t\r\n]/g, ' ')
      const meaning = this.meaningOf(token, at, kind)
      this.count(meaning.length, at)
      return meaning
    })
    this.open.pop()
    this.expansions[kind].set(name, expansion)
    return expansion
  }

  private count(length: number, at: number): void {
    this.expandedLength += length
    if (this.expandedLength > MAX_EXPANSION)
      throw new XmlFault(`entities expand to more than the limit of ${MAX_EXPANSION / 1e6} million characters`, at)
  }
}

function characterOf(reference: string, at: number, forbidden: RegExp): string {
  const code = Number(reference[2] === 'x' ? `0${reference.slice(2, -1)}` : reference.slice(2, -1))
  const character = code <= MAX_CODE_POINT ? String.fromCodePoint(code) : undefined
  if (character?.isWellFormed() && !forbidden.test(character)) return character
  throw new XmlFault(`${reference} is a character that XML does not allow`, at)
}
