/** The scanner's middle level: collections in brackets. */
import { COLON, CR, Cursor, DECLINED, DOUBLE_QUOTE, HASH, isBlank, LF, SINGLE_QUOTE, STAR } from './cursor.js'
import { FLOW_LIST, FLOW_MAP, IS_VERBATIM, PLAIN, type Properties } from './table.js'

export const OPEN_BRACKET = 0x5b
export const OPEN_BRACE = 0x7b
const CLOSE_BRACKET = 0x5d
const CLOSE_BRACE = 0x7d
const COMMA = 0x2c

/** Deeper nesting is left to the reference reader, which also enforces the limit. */
export const DEEPEST_SCANNED = 200
/** YAML allows a key with no `?` 1,024 characters. */
export const LONGEST_KEY = 1000

/** What ends a scalar with no quotes inside brackets, with the spaces before it. */
const PLAIN_END = /(?<![ \t])[ \t]*(?:[,[\]{}\r\n]|:[ \t\r\n,[\]{}]|(?<=[ \t])#)/g

export class FlowScanner extends Cursor {
  protected depth = 0

  /** Reads a collection whose further lines belong at `leastIndent` or deeper. */
  protected flow(from: number, properties: Properties | undefined, leastIndent: number, isOutermost = true): void {
    const { text, table } = this
    if (++this.depth > DEEPEST_SCANNED) throw DECLINED
    const isMapping = text.charCodeAt(this.at) === OPEN_BRACE
    const closer = isMapping ? CLOSE_BRACE : CLOSE_BRACKET
    const node = table.add(isMapping ? FLOW_MAP : FLOW_LIST, from, this.at++, 0, properties)
    let code = this.skipGap(leastIndent, isOutermost)
    while (code !== closer) {
      if (isMapping) this.flowPair(leastIndent)
      else this.flowNode(this.at, leastIndent)
      code = this.skipGap(leastIndent, isOutermost)
      if (code === closer) break
      if (code !== COMMA) throw DECLINED
      this.at++
      code = this.skipGap(leastIndent, isOutermost)
    }
    table.close(node, ++this.at)
    this.depth--
  }

  private flowPair(leastIndent: number): void {
    const { text, at: start } = this
    const code = text.charCodeAt(start)
    const isQuoted = code === SINGLE_QUOTE || code === DOUBLE_QUOTE
    if (!isQuoted) this.flowPlain(start, undefined)
    else if (!this.quoted(start, undefined, leastIndent)) throw DECLINED
    const colon = this.afterSpaces(this.at)
    if (text.charCodeAt(colon) !== COLON || colon - start > LONGEST_KEY) throw DECLINED
    if (!isQuoted && !isBlank(text.charCodeAt(colon + 1))) throw DECLINED
    this.at = colon + 1
    this.skipGap(leastIndent, false)
    this.flowNode(colon + 1, leastIndent)
  }

  private flowNode(from: number, leastIndent: number): void {
    const properties = this.properties()
    const code = this.text.charCodeAt(this.at)
    if (code === OPEN_BRACKET || code === OPEN_BRACE) this.flow(from, properties, leastIndent, false)
    else if (code === SINGLE_QUOTE || code === DOUBLE_QUOTE) this.quoted(from, properties, leastIndent)
    else if (code === STAR) this.alias(from, properties)
    else this.flowPlain(from, properties)
  }

  /** One that goes on to another line is declined by the caller, which finds no comma after it. */
  private flowPlain(from: number, properties: Properties | undefined): void {
    const { text, at: start } = this
    if (!this.startsPlain(start)) throw DECLINED
    PLAIN_END.lastIndex = start
    const end = PLAIN_END.exec(text)!.index
    const isLoneIndicator = end - start === 1 && '-?:'.includes(text[start]!)
    if (end === start || isLoneIndicator) throw DECLINED
    this.table.add(PLAIN | IS_VERBATIM, from, start, end, properties)
    this.at = end
  }

  /** Passes spaces, comments and line ends, and gives the character after them. */
  private skipGap(leastIndent: number, isOutermost: boolean): number {
    const { text } = this
    for (let at = this.afterSpaces(this.at); ;) {
      const code = text.charCodeAt(at)
      const isComment = code === HASH && isBlank(text.charCodeAt(at - 1))
      if (!isComment && code !== LF && code !== CR) {
        this.at = at
        return code
      }
      if (isComment) this.noteComment(at)
      const lineStart = text.indexOf('\n', at) + 1
      const first = text.charCodeAt(this.afterSpaces(lineStart))
      // A comment may stand anywhere, and the last bracket may stand under its key.
      const isLast = isOutermost && (first === CLOSE_BRACKET || first === CLOSE_BRACE)
      at = this.continuedLine(lineStart, first === HASH ? 0 : isLast ? leastIndent - 1 : leastIndent)
    }
  }
}
