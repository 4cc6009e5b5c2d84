/**
 * Checks and indexes everyday YAML in one pass, without decoding anything. What it is not sure of, it declines, one
 * entry at a time, and the reference reader indexes that entry instead. So it may be too careful, but never too lax.
 */
import { blockTextExtent } from './block-text.js'
import { AT_END, COLON, CR, DASH, DECLINED, DOUBLE_QUOTE, HASH, isBlank, LF, SINGLE_QUOTE, STAR } from './cursor.js'
import { DEEPEST_SCANNED, FlowScanner, LONGEST_KEY, OPEN_BRACE, OPEN_BRACKET } from './flow-scanner.js'
import { BLOCK_LIST, BLOCK_MAP, BLOCK_TEXT, EMPTY, IS_VERBATIM, PLAIN } from './table.js'
import type { NodeTable, Properties } from './table.js'

const BAR = 0x7c
const GREATER_THAN = 0x3e

/** The parent's column of a root node. */
const ROOT_COLUMN = -1

const QUOTED_KEY = /(?:"(?:[^"\\\n]|\\.){0,1000}"|'(?:[^'\n]|''){0,1000}') *:[ \r\n]/y
/** Unity puts this word after the anchor of a document whose object is only a reference. */
const STRIPPED = /stripped(?=\r?\n)/y

/** Indexes the entry of a block that starts at an offset and a column, and gives the start of the line after it. */
export type EntryReader = (start: number, column: number, isItem: boolean) => number

export class Scanner extends FlowScanner {
  constructor(
    text: string,
    table: NodeTable,
    isStrict: boolean,
    tagPrefixes: ReadonlyMap<string, string>,
    private readonly readDeclined: EntryReader,
  ) {
    super(text, table, isStrict, tagPrefixes)
  }

  /** `from` is just past the document's `---`, or 0 if it has none. Throws `DECLINED` for all of the document. */
  document(from: number): void {
    this.at = this.afterSpaces(from)
    const properties = from > 0 ? this.properties() : undefined
    STRIPPED.lastIndex = this.at
    if (properties?.anchor !== undefined && properties.tag !== undefined && STRIPPED.test(this.text)) {
      if (this.isStrict) throw DECLINED
      this.table.leniencies.push({ start: this.at, end: STRIPPED.lastIndex, text: '' })
      this.at = STRIPPED.lastIndex
      this.nextLine()
      if (!this.startsKey()) throw DECLINED
    } else if (from > 0) this.toNextLine(from, properties)
    else this.skipBlankLines(0)
    this.nodeOnLaterLine(from, properties, ROOT_COLUMN, false)
    if (this.column !== AT_END) throw DECLINED
  }

  /** The node after a key's colon or an item's dash, up to the next line with content. */
  private node(from: number, parentColumn: number, isItem: boolean): void {
    this.at = this.afterSpaces(from)
    const properties = this.properties()
    const code = this.text.charCodeAt(this.at)
    if (code === LF || code === CR || code === HASH) {
      this.toNextLine(from, properties)
      return this.nodeOnLaterLine(from, properties, parentColumn, !isItem)
    }
    if (isItem && !properties) {
      this.column = parentColumn + 1 + this.at - from
      if (this.startsItem()) return this.block(BLOCK_LIST, from, undefined)
      if (this.startsKey()) return this.block(BLOCK_MAP, from, undefined)
    }
    this.inlineNode(from, properties, parentColumn)
  }

  private toNextLine(from: number, properties: Properties | undefined): void {
    this.at = properties?.spans.at(-1)!.end ?? from
    this.nextLine()
  }

  /** Under a key, a list may stand at the key's own column. */
  private nodeOnLaterLine(
    from: number,
    properties: Properties | undefined,
    parentColumn: number,
    isUnderKey: boolean,
  ): void {
    const isDeeper = this.column > parentColumn
    if ((isDeeper || (isUnderKey && this.column === parentColumn)) && this.startsItem())
      return this.block(BLOCK_LIST, from, properties)
    if (!isDeeper) {
      const at = properties?.spans.at(-1)!.end ?? from
      return void this.table.add(EMPTY, from, at, at, properties)
    }
    if (this.startsKey()) return this.block(BLOCK_MAP, from, properties)
    const code = this.text.charCodeAt(this.at)
    const isBracketed = code === OPEN_BRACKET || code === OPEN_BRACE
    const isUnusual =
      parentColumn === ROOT_COLUMN ? !isBracketed : this.hasPassedComment || code === BAR || code === GREATER_THAN
    if (isUnusual) throw DECLINED
    this.inlineNode(from, properties, parentColumn)
  }

  /** A list or a mapping whose first entry is at the cursor. */
  private block(form: number, from: number, properties: Properties | undefined): void {
    const { table, column } = this
    const depth = ++this.depth
    if (depth > DEEPEST_SCANNED) throw DECLINED
    const isList = form === BLOCK_LIST
    const node = table.add(form, from, this.at, 0, properties)
    let entry: number
    do {
      const start = this.at
      entry = table.count
      try {
        if (isList) this.node(start + 1, column, true)
        else this.node(this.key() + 1, column, false)
        if (this.column > column) throw DECLINED
      } catch (error) {
        if (error !== DECLINED) throw error
        table.truncate(entry, start)
        this.depth = depth
        this.skipBlankLines(this.readDeclined(start, column, isList))
      }
    } while (this.column === column && (!isList || this.startsItem()))
    table.close(node, table.end(isList ? entry : table.next(entry)))
    this.depth--
  }

  private startsItem(): boolean {
    return (
      this.column !== AT_END && this.text.charCodeAt(this.at) === DASH && isBlank(this.text.charCodeAt(this.at + 1))
    )
  }

  private startsKey(): boolean {
    const { text, at } = this
    if (this.startsPlain(at)) return text.charCodeAt(this.afterSpaces(this.plainEnd(at))) === COLON
    QUOTED_KEY.lastIndex = at
    // Only the reference reader takes `? key`, but it need not take all of the mapping.
    return QUOTED_KEY.test(text) || text.startsWith('? ', at)
  }

  /** Reads a key, and gives the place of its colon. */
  private key(): number {
    const { text, at: start } = this
    const code = text.charCodeAt(start)
    if (code === SINGLE_QUOTE || code === DOUBLE_QUOTE) {
      if (!this.quoted(start, undefined, 0)) throw DECLINED
    } else if (this.startsPlain(start)) {
      this.at = this.plainEnd(start)
      this.table.add(PLAIN | IS_VERBATIM, start, start, this.at)
    } else throw DECLINED
    const colon = this.afterSpaces(this.at)
    if (text.charCodeAt(colon) !== COLON || !isBlank(text.charCodeAt(colon + 1)) || colon - start > LONGEST_KEY)
      throw DECLINED
    return colon
  }

  /** Any node but a block collection. */
  private inlineNode(from: number, properties: Properties | undefined, parentColumn: number): void {
    if (this.startsPlain(this.at)) return this.plain(from, properties, parentColumn)
    const code = this.text.charCodeAt(this.at)
    if (code === BAR || code === GREATER_THAN) return this.blockText(from, properties, parentColumn)
    if (code === SINGLE_QUOTE || code === DOUBLE_QUOTE) this.quoted(from, properties, parentColumn + 1)
    else if (code === OPEN_BRACKET || code === OPEN_BRACE) this.flow(from, properties, parentColumn + 1)
    else if (code === STAR) this.alias(from, properties)
    else throw DECLINED
    this.nextLine()
  }

  /** Deeper lines go on with a plain scalar, until a comment. */
  private plain(from: number, properties: Properties | undefined, parentColumn: number): void {
    const start = this.at
    let flags = IS_VERBATIM
    for (;;) {
      const end = this.plainEnd(this.at)
      if (end === this.at) throw DECLINED
      this.at = end
      this.nextLine()
      if (this.column <= parentColumn || this.hasPassedComment)
        return void this.table.add(PLAIN | flags, from, start, end, properties)
      flags = 0
    }
  }

  /** Where the text that starts at `at` ends on its line: before a `: `, a comment or the line's end. */
  private plainEnd(at: number): number {
    const { text } = this
    for (let end = at; ; at++) {
      const code = text.charCodeAt(at)
      if (code > COLON) end = at + 1
      else if (code === LF || code === CR) return end
      else if (isBlank(code)) {
        if (text.charCodeAt(at + 1) === HASH) return end
      } else if (code === COLON && isBlank(text.charCodeAt(at + 1))) return end
      else end = at + 1
    }
  }

  private blockText(from: number, properties: Properties | undefined, parentColumn: number): void {
    const { text, table, at: start } = this
    const { indent, end, nextLine, hasComment } = blockTextExtent(text, start, parentColumn)
    // The text was lent its last line feed, which a block that keeps its blank lines would count.
    if (nextLine > table.text.length && text.slice(start, start + 3).includes('+')) throw DECLINED
    table.setExtra(table.add(BLOCK_TEXT, from, start, end, properties), indent)
    if (hasComment) this.noteComment(text.indexOf('#', start))
    this.skipBlankLines(nextLine)
  }
}
