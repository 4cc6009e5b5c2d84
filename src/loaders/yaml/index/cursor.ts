/** The scanner's lowest level: lines, comments, anchors, tags and scalars. */
import type { Span } from '../../../edit/text/pieces.js'
import { portableTag } from '../scalars.js'
import { ALIAS, DOUBLE, IS_VERBATIM, SINGLE, type NodeTable, type Properties } from './table.js'

/** Thrown at anything that is not everyday YAML, valid or not. The reference reader then takes that entry. */
export const DECLINED = Symbol('not everyday YAML')

export const TAB = 0x09
export const LF = 0x0a
export const CR = 0x0d
export const SPACE = 0x20
export const DOUBLE_QUOTE = 0x22
export const HASH = 0x23
export const SINGLE_QUOTE = 0x27
export const STAR = 0x2a
export const DASH = 0x2d
export const COLON = 0x3a
const BANG = 0x21
const AMPERSAND = 0x26

/** `column` past the last line. */
export const AT_END = -1

const REST_OF_LINE = /(?:[ \t]+(#[^\n]*)?)?\r?\n/y
const ANCHOR = /&([^ \t\r\n,[\]{}:]+)(?=[ \r\n])/y
const TAG = /(![\w-]*!|!)([\w\-./:@=+~$&;?#*'()]+)(?=[ \r\n])/y
const ALIAS_NAME = /\*[^ \t\r\n,[\]{}:]+(?=[ \r\n,\]}])/y
const IN_SINGLE_QUOTES = /['\n]/g
const IN_DOUBLE_QUOTES = /["\\\n]/g
/** Readers differ on a blank line after an escaped line break, so that is left out. */
const ESCAPE =
  /\\(?:[0abtnvfreN_LP "/\\\t]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|(?=\r?\n *[^ \t\r\n]))/y

const INDICATORS = new Uint8Array(128)
for (const indicator of ',[]{}#&*!|>\'"%@`\t\r\n ') INDICATORS[indicator.charCodeAt(0)] = 1

/** The text has no other control characters. */
export function isBlank(code: number): boolean {
  return code <= SPACE
}

export class Cursor {
  at = 0
  /** After `nextLine`: the indent of the line whose first character is at `at`. */
  column = 0
  /** After `nextLine`: whether it passed a comment. */
  hasPassedComment = false

  /** `text` is the table's, up to any end marker, and ends with a line feed. */
  constructor(
    protected readonly text: string,
    protected readonly table: NodeTable,
    protected readonly isStrict: boolean,
    private readonly tagPrefixes: ReadonlyMap<string, string>,
  ) {}

  /** Goes from the end of a node to the next line that has content. */
  nextLine(): void {
    const { text, at } = this
    this.hasPassedComment = false
    if (text.charCodeAt(at) === LF) return this.skipBlankLines(at + 1)
    REST_OF_LINE.lastIndex = at
    const rest = REST_OF_LINE.exec(text)
    if (!rest) throw DECLINED
    if (rest[1] !== undefined) this.noteComment(text.indexOf('#', at))
    this.skipBlankLines(REST_OF_LINE.lastIndex)
  }

  skipBlankLines(lineStart: number): void {
    const { text } = this
    while (lineStart < text.length) {
      const at = this.afterSpaces(lineStart)
      const code = text.charCodeAt(at)
      if (code === TAB) throw DECLINED
      if (code !== HASH && code !== LF && code !== CR) {
        this.at = at
        this.column = at - lineStart
        return
      }
      if (code === HASH) this.noteComment(at)
      lineStart = text.indexOf('\n', at) + 1
    }
    this.at = text.length
    this.column = AT_END
  }

  protected noteComment(at: number): void {
    this.hasPassedComment = true
    this.table.comments.push(at)
  }

  protected afterSpaces(at: number): number {
    const { text } = this
    while (text.charCodeAt(at) === SPACE) at++
    return at
  }

  /** Reads an anchor and a tag, if they are here, and the spaces after them. */
  protected properties(): Properties | undefined {
    const { text } = this
    let code = text.charCodeAt(this.at)
    if (code !== AMPERSAND && code !== BANG) return undefined
    const found: { anchor?: string; tag?: string; spans: Span[] } = { spans: [] }
    for (; code === AMPERSAND || code === BANG; code = text.charCodeAt(this.at)) {
      const pattern = code === BANG ? TAG : ANCHOR
      pattern.lastIndex = this.at
      const [, name, suffix] = pattern.exec(text) ?? []
      if (name === undefined || (code === BANG ? found.tag : found.anchor) !== undefined) throw DECLINED
      if (code === AMPERSAND) found.anchor = name
      else if (this.tagPrefixes.has(name)) found.tag = portableTag(this.tagPrefixes.get(name)! + suffix!)
      else throw DECLINED
      found.spans.push({ start: this.at, end: pattern.lastIndex })
      this.at = this.afterSpaces(pattern.lastIndex)
    }
    return found
  }

  /** Whether a scalar with no quotes may start here. */
  protected startsPlain(at: number): boolean {
    const code = this.text.charCodeAt(at)
    if (code < INDICATORS.length && INDICATORS[code] === 1) return false
    return (code !== DASH && code !== COLON && code !== 0x3f) || !isBlank(this.text.charCodeAt(at + 1))
  }

  protected alias(from: number, properties: Properties | undefined): void {
    ALIAS_NAME.lastIndex = this.at
    if (properties || !ALIAS_NAME.test(this.text)) throw DECLINED
    this.table.add(ALIAS, from, this.at, ALIAS_NAME.lastIndex)
    this.at = ALIAS_NAME.lastIndex
  }

  /** Reads a quoted scalar, whose further lines belong at `leastIndent` or deeper. Says whether it is on one line. */
  protected quoted(from: number, properties: Properties | undefined, leastIndent: number): boolean {
    const { text, at: start } = this
    const isSingle = text.charCodeAt(start) === SINGLE_QUOTE
    const stops = isSingle ? IN_SINGLE_QUOTES : IN_DOUBLE_QUOTES
    let flags = IS_VERBATIM
    let isOneLine = true
    let at = start + 1
    for (;;) {
      stops.lastIndex = at
      if (!stops.test(text)) throw DECLINED
      at = stops.lastIndex
      const code = text.charCodeAt(at - 1)
      if (code === DOUBLE_QUOTE || (code === SINGLE_QUOTE && text.charCodeAt(at) !== SINGLE_QUOTE)) break
      flags = 0
      if (code === LF) {
        isOneLine = false
        at = this.continuedLine(at, leastIndent)
      } else if (code === SINGLE_QUOTE) at++
      else {
        ESCAPE.lastIndex = at - 1
        if (!ESCAPE.test(text)) throw DECLINED
        at = ESCAPE.lastIndex
      }
    }
    this.table.add((isSingle ? SINGLE : DOUBLE) | flags, from, start, at, properties)
    this.at = at
    return isOneLine
  }

  /**
   * Passes the indent of a line that goes on with a quoted scalar or a bracketed collection. PyYAML and go-yaml take
   * any indent there, and so does this unless it is strict.
   */
  protected continuedLine(lineStart: number, leastIndent: number): number {
    if (lineStart === this.text.length) throw DECLINED
    const at = this.afterSpaces(lineStart)
    const code = this.text.charCodeAt(at)
    const missing = leastIndent - (at - lineStart)
    if (missing <= 0 || code === LF || code === CR) return at
    if (this.isStrict) throw DECLINED
    this.table.leniencies.push({ start: lineStart, end: lineStart, text: ' '.repeat(missing) })
    return at
  }
}
