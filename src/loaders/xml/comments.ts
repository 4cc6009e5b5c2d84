import type { Span } from '../../edit/text/pieces.js'
import { Dict, List } from '../../tree/value.js'
import { CommentTable } from '../comment-reader.js'
import { extentsIn } from './layout.js'
import type { Element } from './nodes.js'
import type { XmlDocument } from './document.js'

export class XmlComments extends CommentTable {
  add({ syntax }: XmlDocument): void {
    if (syntax?.text.includes('<!--')) this.addChildren(syntax.text, syntax.top)
  }

  private addChildren(text: string, parent: Element): void {
    if (!(parent.value instanceof Dict)) return
    const linesOf = (comments: readonly Span[]): string[] =>
      comments.flatMap(({ start, end }) => text.slice(start, end).split('\n')).map((line) => line.trim())
    const counts = new Map<string, number>()
    for (const { element, above, beside } of extentsIn(text, parent)) {
      const position = counts.get(element.name) ?? 0
      counts.set(element.name, position + 1)
      this.addChildren(text, element)
      const [first] = element.nodes
      const isAfterTag = first?.kind === 'comment' && !text.slice(element.content.start, first.start).includes('\n')
      const onLine = isAfterTag ? [first, ...beside] : beside
      if (above.length === 0 && onLine.length === 0) continue
      const comment = { above: linesOf(above), beside: linesOf(onLine).join(' ') || undefined }
      const group = parent.value.get(element.name)
      if (group instanceof List) this.set(group, position, comment)
      else this.set(parent.value, element.name, comment)
    }
  }
}
