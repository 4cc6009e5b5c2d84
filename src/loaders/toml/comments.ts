/** The comments of a TOML document, found table by table when they are asked for. */
import { childOf, type Step } from '../../tree/path.js'
import type { Container, Value } from '../../tree/value.js'
import { commentAround, CommentTable, type Comment } from '../comment-reader.js'
import type { TomlDocument } from './load.js'
import { TomlParser } from './parser.js'
import type { ValueNode } from './nodes.js'
import { TomlTable } from './tree.js'

export class TomlComments extends CommentTable {
  /** The tables whose children have been noted. A list is noted with the table that holds it. */
  private readonly noted = new WeakSet<TomlTable>()
  private hasAny = false

  add({ value }: TomlDocument): void {
    this.hasAny ||= (value as TomlTable).text.includes('#')
  }

  override mayHaveComments(container: Container): boolean {
    if (this.hasAny && container instanceof TomlTable && !this.noted.has(container)) this.addTable(container)
    return super.mayHaveComments(container)
  }

  private addTable(table: TomlTable): void {
    this.noted.add(table)
    for (const [name, member] of table.members) {
      if (typeof member === 'number') {
        const pair = table.pairAt(member)
        this.addValue(table.text, pair.value, pair.range[0], table, name)
      } else if (Array.isArray(member))
        member.forEach((item, position) => this.set(table.get(name), position, headerComment(item)))
      else this.set(table, name, headerComment(member))
    }
  }

  private addValue(text: string, node: ValueNode, start: number, parent: Value | undefined, step: Step): void {
    const isOpen = node.type !== 'scalar' && text.slice(...node.range).includes('\n')
    this.note(text, parent, step, start, isOpen ? node.range[0] + 1 : node.range[1])
    if (node.type === 'array')
      for (let position = 0; position < node.elements.length; position++) {
        const element = node.elements.at(position)!
        this.addValue(text, element, element.range[0], childOf(parent, step), position)
      }
  }
}

export function headerComment({ text, headerStart }: TomlTable): Comment | undefined {
  if (headerStart === undefined) return undefined
  return commentAround(text, headerStart, new TomlParser(text, headerStart).statement()!.key.range[1])
}
