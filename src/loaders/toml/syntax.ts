/** Where TOML's entries are written, from the offsets that its tables keep. */
import type { Span } from '../../support/span.js'
import { lineComments } from '../../syntax/comment-styles.js'
import { besideValue } from '../../syntax/ownership.js'
import { DocumentText, type TextStart } from '../../syntax/source-text.js'
import { childAt, isContainer, type Container } from '../../tree/value.js'
import type { Body, CommentStyle, Entry, SourceText, Syntax } from '../../tree/written.js'
import type { ArrayNode, PairNode, SectionNode } from './nodes.js'
import { TomlParser } from './parser.js'
import { TomlList, type TomlTable } from './tree.js'

const HEADER_LINE = /^\s*\[.*\]\s*(?:#.*)?\s*$/
const EMPTY_VALUE = /= *(?:\[\]|\{\})\s*(?:#.*)?\s*$/
/** Comment lines that are not directly above the next header. */
const COMMENTS_BELOW_SECTION = /(?:[ \t]*#.*(?:\r?\n|$))*(?=[ \t]*(?:\r?\n|$))/y
const PAIR_LINE = /^[\w."'-]+ *= *\S/

const TOML_COMMENTS: CommentStyle = {
  ...lineComments('#'),
  exampleAfter: (line) => (HEADER_LINE.test(line) || EMPTY_VALUE.test(line) ? PAIR_LINE : undefined),
}

export class TomlSyntax implements Syntax<Container> {
  readonly source: SourceText

  constructor(
    private readonly text: string,
    start?: TextStart,
  ) {
    this.source = new DocumentText(text, TOML_COMMENTS, start, text.includes('#'))
  }

  whole(container: Container): Entry | undefined {
    const { source } = this
    const loaded = container as TomlTable | TomlList
    if (loaded.bracketAt !== undefined) {
      const [start, end] = new TomlParser(this.text, loaded.bracketAt).value(0).range
      return { source, start, end, floor: start, follows: 'opening', besideAt: besideValue(source, { start, end }) }
    }
    if (!(loaded instanceof TomlList) && loaded.headerStart !== undefined) return this.section(loaded)
    // A table that has no header, and a list of tables, are written only as parts of their children's keys.
    const first = loaded.size > 0 ? this.entry(loaded, 0) : undefined
    const isRoot = !(loaded instanceof TomlList) && loaded.isRoot
    const comments = isRoot
      ? ({ floor: 0, follows: 'opening', takesNoComments: false } as const)
      : { takesNoComments: true }
    return first && { ...first, besideAt: [], lines: undefined, isScattered: true, ...comments }
  }

  entry(container: Container, position: number): Entry | undefined {
    const loaded = container as TomlTable | TomlList
    if (loaded instanceof TomlList && loaded.node) return this.element(loaded.node, position)
    const offset = loaded instanceof TomlList ? undefined : loaded.members.get(loaded.keyAt(position))
    if (typeof offset === 'number') {
      const table = loaded as TomlTable
      return table.isInline ? this.inlinePair(table.pairAt(offset)) : this.statement(table.pairAt(offset), offset)
    }
    const child = childAt(loaded, position)
    return isContainer(child) ? this.whole(child) : undefined
  }

  body(container: Container): Body | undefined {
    const { source } = this
    const loaded = container as TomlTable | TomlList
    const isRoot = !(loaded instanceof TomlList) && loaded.isRoot
    // Front matter starts with the end of the line that opens it.
    const whole = { start: /^\r?\n/.exec(this.text)?.[0].length ?? 0, end: source.length }
    const span = isRoot ? whole : loaded.bracketAt === undefined ? this.sectionsOf(loaded) : this.whole(loaded)
    return span && { source, start: span.start, end: span.end, indent: '' }
  }

  /** Where the sections of a table, or of a list of them, are. Undefined if dotted keys make it, or others stand between. */
  private sectionsOf(container: TomlTable | TomlList): Span | undefined {
    const { source } = this
    const tables = (container instanceof TomlList ? container.items() : [container]) as TomlTable[]
    if (tables[0]?.definedBy === 'dots') return undefined
    const all = [...tables]
    for (const { members } of all)
      for (const member of [...members.values()].flat()) if (typeof member !== 'number') all.push(member)
    const sections = all
      .filter(({ headerStart }) => headerStart !== undefined)
      .sort((a, b) => a.headerStart! - b.headerStart!)
    if (!sections.every(({ headerFloor }, at) => at === 0 || headerFloor === sections[at - 1]!.sectionEnd))
      return undefined
    const end = sections.at(-1)!.sectionEnd!
    COMMENTS_BELOW_SECTION.lastIndex = end
    const below = COMMENTS_BELOW_SECTION.exec(this.text)?.[0].length ?? 0
    return { start: source.lineStart(sections[0]!.headerStart!), end: end + below }
  }

  /** A pair or a header that stands on lines of its own. `floor` is the start of the line after the statement before. */
  statement(node: PairNode | SectionNode, floor: number): Entry {
    const { source } = this
    const [start, end] = node.range
    const besideAt = node.type === 'pair' ? besideValue(source, { start: node.value.range[0], end }) : [end]
    const isFirstPair = node.type === 'pair' && HEADER_LINE.test(source.raw(source.lineStart(floor - 1), floor))
    const follows = floor === 0 ? 'nothing' : isFirstPair ? 'opening' : 'entry'
    return { source, start, end, floor, follows, besideAt, lines: { indent: start - source.lineStart(start) } }
  }

  private section({ headerFloor, size, sectionEnd }: TomlTable): Entry {
    const header = this.statement(new TomlParser(this.text, headerFloor).statement()!, headerFloor!)
    const hasPairs = size > 0 && sectionEnd! > this.source.lineEnd(header.end)
    const lineBreak = /\r?\n$/.exec(this.source.raw(sectionEnd! - 2, sectionEnd!))?.[0] ?? ''
    return { ...header, end: hasPairs ? sectionEnd! - lineBreak.length : header.end, isScattered: true }
  }

  private element({ elements, range }: ArrayNode, position: number): Entry {
    const { source } = this
    const floor = position === 0 ? range[0] + 1 : elements.at(position - 1)!.range[1]
    const [start, end] = elements.at(position)!.range
    const follows = position === 0 ? 'opening' : 'entry'
    return { source, start, end, floor, follows, besideAt: besideValue(source, { start, end }) }
  }

  /** Before TOML 1.1 an inline table is one line, so only a pair that has a line to itself can have comments. */
  private inlinePair(pair: PairNode): Entry {
    const { source } = this
    const [start, end] = pair.range
    let floor = source.lineStart(start)
    const takesNoComments = /\S/.test(source.raw(floor, start))
    while (floor > 0 && /^\s*(?:#.*\s*)?$/.test(source.raw(source.lineStart(floor - 1), floor)))
      floor = source.lineStart(floor - 1)
    const besideAt = takesNoComments ? [] : besideValue(source, { start: pair.value.range[0], end })
    return { source, start, end, floor, follows: 'entry', besideAt, takesNoComments }
  }
}
