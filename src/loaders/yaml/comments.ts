import type { ParsedNode } from 'yaml'
import { CommentTable } from '../comment-reader.js'
import { yaml, type YamlDocument, type YamlSyntax } from './load.js'
import { keyText } from './tree-builder.js'

export class YamlComments extends CommentTable {
  add({ syntax }: YamlDocument): void {
    if (syntax?.text.slice(syntax.start, syntax.end).includes('#')) this.addNode(syntax, syntax.root)
  }

  private addNode(syntax: YamlSyntax, node: ParsedNode | null): void {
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
        this.addNode(syntax, value)
      }
    } else if (yaml().isSeq(node)) {
      node.items.forEach((item, position) => {
        const start = node.flow ? item.range[0] : text.lastIndexOf('-', item.range[0] - 1)
        this.note(text, values.get(node), position, start, isOneLine(item) ? item.range[1] : start + 1)
        this.addNode(syntax, item)
      })
    }
  }
}
