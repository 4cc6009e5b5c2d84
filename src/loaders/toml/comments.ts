import type { AST } from 'toml-eslint-parser'
import { childOf, type Step } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { CommentTable } from '../comment-reader.js'
import type { TomlDocument, TomlSyntax } from './load.js'
import { outlineOf, outlineOfInline, type Member, type Table } from './outline.js'

export class TomlComments extends CommentTable {
  add({ syntax, value }: TomlDocument): void {
    if (syntax?.text.includes('#')) this.addTable(syntax, outlineOf(syntax.program), value)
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
