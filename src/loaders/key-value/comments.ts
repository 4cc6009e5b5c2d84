/** The comments that an entry or a section owns. */
import { lineStart } from '../../edit/text/lines.js'
import { childOf } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'
import { CommentTable } from '../comment-reader.js'
import type { Entry, KeyValueDocument, Section } from './entries.js'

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
    let floor = 0
    const take = (parent: Value | undefined, { key, start, end, comment }: Entry | Section): void => {
      const lines = text.slice(commentsStart(text, start, floor, this.commentLine), start).split('\n')
      const above = lines.slice(0, -1).map((line) => line.trim())
      if (above.length > 0 || comment) this.set(parent, key, { above, beside: comment })
      floor = end
    }
    for (const entry of syntax.entries) take(value, entry)
    for (const section of syntax.sections) {
      take(value, section)
      for (const entry of section.entries) take(childOf(value, section.key), entry)
    }
  }
}
