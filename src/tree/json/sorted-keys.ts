/** Tells from its bytes whether loaded JSON has its keys sorted at every depth, so that sorting them is a copy. */
import { NEXT, NODE_WORDS, type IndexedText } from './index-format.js'
import { BACKSLASH, OPEN_DICT, QUOTE } from './tokens.js'
import { Cursor, type JsonSpan } from './views.js'

/**
 * A container and all within it are one run of the index. The run that was last found sorted is remembered, which makes
 * the questions of a walk from the root down take linear time in all.
 */
export class SortedKeysCheck {
  private text: IndexedText | undefined = undefined
  private from = 0
  private until = 0

  /** False for keys with escapes too. */
  holdsFor({ text, node }: JsonSpan): boolean {
    if (text !== this.text || node < this.from || node > this.until) {
      this.text = text
      this.from = this.until = node
    }
    const end = text.nodes[node * NODE_WORDS + NEXT]!
    while (this.until < end && hasOwnKeysSorted(text, this.until)) this.until++
    return this.until >= end
  }
}

function hasOwnKeysSorted(text: IndexedText, node: number): boolean {
  const size = text.sizeOf(node)
  if (size < 2 || text.bytes[text.startOf(node)] !== OPEN_DICT) return true
  for (const cursor = new Cursor(text, node); cursor.position < size - 1;) {
    const { start } = cursor
    cursor.advance()
    if (!isBefore(text.bytes, start, cursor.start)) return false
  }
  return true
}

/** Compares the strings that open at two offsets. UTF-8 has the order of code points. */
function isBefore(bytes: Buffer, first: number, second: number): boolean {
  for (;;) {
    const a = bytes[++first]!
    const b = bytes[++second]!
    if (a === BACKSLASH || b === BACKSLASH || b === QUOTE) return false
    if (a !== b) return a === QUOTE || a < b
  }
}
