/** The comments that belong to a file's nodes, for showing beside them. */
import type { AST } from 'toml-eslint-parser'
import type { ParsedNode } from 'yaml'
import type { Document } from '../loaders/loader.js'
import type { TomlDocument, TomlSyntax } from '../loaders/toml/load.js'
import { outlineOf, outlineOfInline, type Member, type Table } from '../loaders/toml/outline.js'
import { yaml, type YamlDocument, type YamlSyntax } from '../loaders/yaml/load.js'
import { keyText } from '../loaders/yaml/tree-builder.js'
import { Cursor, jsonSpanOf } from '../tree/json/views.js'
import { childOf, stepAt, type Step } from '../tree/path.js'
import { isContainer, type Container, type Value } from '../tree/value.js'
import { align, singly } from './align.js'

const REACH = 2000
/** A longer container that was edited is not aligned with its old self just for this. */
const LARGEST_ALIGNED = 2000

const patternsFor = (comment: string): { trailing: RegExp; wholeLine: RegExp } => ({
  trailing: new RegExp(String.raw`^[ \t,:\]]*(?:[&!|>]\S*[ \t]+)*(${comment})`),
  wholeLine: new RegExp(String.raw`^\s*(${comment})\s*$`),
})
const PATTERNS = { '#': patternsFor('#.*'), '/': patternsFor(String.raw`\/\/.*|\/\*.*?\*\/`) }

/** The comment lines directly above a node that starts its line, and the comment after it. */
function commentAround(before: string, after: string, mark: keyof typeof PATTERNS): string | undefined {
  const { trailing, wholeLine } = PATTERNS[mark]
  const own = trailing.exec(after)?.[1]
  const above: string[] = []
  let end = before.lastIndexOf('\n')
  const startsLine = /^[ \t]*$/.test(before.slice(end + 1))
  while (startsLine && end > 0) {
    const previous = before.lastIndexOf('\n', end - 1)
    const line = before.slice(previous + 1, end)
    if (!wholeLine.test(line)) break
    above.unshift(line.trim())
    end = previous
  }
  const text = above.map((line, at) => (at === 0 ? line : line.replace(/^(#+|\/\/)\s*/, ''))).join(' ')
  return [text, own?.trimEnd()].filter(Boolean).join('  ') || undefined
}

export class Comments {
  private readonly known = new WeakMap<Container, Map<Step, string>>()
  private readonly sources = new WeakMap<Container, readonly number[]>()

  /** Takes in a YAML or TOML document. JSON's comments are found from its bytes, when they are asked for. */
  add(document: Document): void {
    const { syntax, value } = document as YamlDocument | TomlDocument
    if (syntax && 'root' in syntax && syntax.text.slice(syntax.start, syntax.end).includes('#'))
      this.addYaml(syntax, syntax.root)
    else if (syntax && 'program' in syntax && syntax.text.includes('#'))
      this.addTable(syntax, outlineOf(syntax.program), value)
  }

  /** The comment on a child of a loaded container, or of one that was made from it by edits. */
  on(container: Container, position: number): string | undefined {
    const { origin } = container
    const span = jsonSpanOf(origin)
    if (span ? span.text.isRegular(span.node) || span.text.sizeOf(span.node) !== origin.size : !this.known.has(origin))
      return undefined
    const from = this.sourceOf(container, position)
    if (from < 0) return undefined
    if (!span) return this.known.get(origin)!.get(stepAt(origin, from))
    const { bytes } = span.text
    const cursor = new Cursor(span.text, span.node).moveTo(from)
    const end =
      isContainer(cursor.value) && bytes.subarray(cursor.valueStart, cursor.valueEnd).includes(0x0a)
        ? cursor.valueStart + 1
        : cursor.valueEnd
    return commentAround(
      bytes.toString('utf8', Math.max(0, cursor.start - REACH), cursor.start),
      bytes.toString('utf8', end, end + REACH),
      '/',
    )
  }

  private sourceOf(container: Container, position: number): number {
    const { origin } = container
    if (container === origin) return position
    if (container.size > LARGEST_ALIGNED) return container.size === origin.size ? position : -1
    if (!this.sources.has(container))
      this.sources.set(
        container,
        singly(align(origin, container)).map(({ from }) => from),
      )
    return this.sources.get(container)![position]!
  }

  private note(text: string, container: Value | undefined, step: Step, start: number, end: number): void {
    const comment = commentAround(text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH), '#')
    if (!comment || !isContainer(container)) return
    this.known.set(container, (this.known.get(container) ?? new Map<Step, string>()).set(step, comment))
  }

  private addYaml(syntax: YamlSyntax, node: ParsedNode | null): void {
    const { text, values } = syntax
    const isOneLine = (child: ParsedNode | null): child is ParsedNode =>
      child !== null &&
      !(yaml().isCollection(child) && !child.flow) &&
      !text.slice(child.range[0], child.range[1]).includes('\n')
    if (yaml().isMap(node)) {
      for (const { key, value } of node.items) {
        this.note(
          text,
          values.get(node),
          keyText(key, values.get(key) ?? null),
          key.range[0],
          (isOneLine(value) ? value : key).range[1],
        )
        this.addYaml(syntax, value)
      }
    } else if (yaml().isSeq(node)) {
      node.items.forEach((item, position) => {
        const start = node.flow ? item.range[0] : text.lastIndexOf('-', item.range[0] - 1)
        this.note(text, values.get(node), position, start, isOneLine(item) ? item.range[1] : start + 1)
        this.addYaml(syntax, item)
      })
    }
  }

  private addTable(syntax: TomlSyntax, table: Table, value: Value | undefined): void {
    for (const [name, member] of table.members) this.addMember(syntax, member, value, name)
  }

  private addMember(syntax: TomlSyntax, member: Member, parent: Value | undefined, step: Step): void {
    const value = childOf(parent, step)
    if (member.kind === 'tables')
      return member.tables.forEach((table, position) => this.addMember(syntax, table, value, position))
    if (member.kind === 'pair') return this.addContent(syntax, member.pair.value, member.pair.range[0], parent, step)
    if (member.header) this.note(syntax.text, parent, step, member.header.range[0], member.header.key.range[1])
    this.addTable(syntax, member, value)
  }

  private addContent(
    syntax: TomlSyntax,
    node: AST.TOMLContentNode,
    start: number,
    parent: Value | undefined,
    step: Step,
  ): void {
    const isOpen = node.type !== 'TOMLValue' && node.loc.start.line < node.loc.end.line
    this.note(syntax.text, parent, step, start, isOpen ? node.range[0] + 1 : node.range[1])
    const value = childOf(parent, step)
    if (node.type === 'TOMLInlineTable') this.addTable(syntax, outlineOfInline(node), value)
    if (node.type === 'TOMLArray')
      node.elements.forEach((element, position) => this.addContent(syntax, element, element.range[0], value, position))
  }
}
