import { commentAround, CommentTable, SLASH_COMMENTS } from '../comment-reader.js'
import { containerNodes, type Json5Document } from './load.js'

export class Json5Comments extends CommentTable {
  add({ syntax }: Json5Document): void {
    if (!syntax || !/\/[/*]/.test(syntax.text)) return
    const { text, root } = syntax
    for (const [container, { children }] of containerNodes(root)) {
      children!.forEach(({ start, key, node }, position) => {
        const spansLines = node.children !== undefined && text.slice(node.start, node.end).includes('\n')
        const comment = commentAround(text, start, spansLines ? node.start + 1 : node.end, SLASH_COMMENTS)
        this.set(container, key?.name ?? position, comment)
      })
    }
  }
}
