/** The comments that an entry or a section owns. */
import { lineStart } from '../../edit/text/lines.js'
import { valueAtPath } from '../../tree/path.js'
import { CommentTable } from '../comment-reader.js'
import type { KeyValueDocument } from './document.js'
import { inOrder } from './entries.js'

/** Goes up from a line's start over the comment lines directly above it, but not past `floor`. */
export function commentsStart(text: string, start: number, floor: number, commentLine: RegExp): number {
  let top = start
  while (top > floor && commentLine.test(text.slice(lineStart(text, top - 1), top))) top = lineStart(text, top - 1)
  return top
}

export class KeyValueComments extends CommentTable {
  constructor(private readonly commentLine: RegExp) {
    super()
  }

  add({ syntax, value }: KeyValueDocument): void {
    if (!syntax) return
    const { text } = syntax
    let floor = syntax.start
    for (const item of inOrder(syntax)) {
      const lines = text.slice(commentsStart(text, item.start, floor, this.commentLine), item.start).split('\n')
      const above = lines.slice(0, -1).map((line) => line.trim())
      const path = syntax.paths.get(item)!
      if (above.length > 0 || item.comment)
        this.set(valueAtPath(value, path.slice(0, -1)), path.at(-1)!, { above, beside: item.comment })
      floor = item.end
    }
  }
}
