import { Cursor, jsonSpanOf } from '../../tree/json/views.js'
import { isContainer } from '../../tree/value.js'
import { commentAround, SLASH_COMMENTS, type CommentReader } from '../comment-reader.js'

/** JSON's comments are found from its bytes, when they are asked for. */
export function jsonComments(): CommentReader {
  return {
    add() {},
    mayHaveComments(container) {
      const span = jsonSpanOf(container)
      // With repeated keys, a position in the object is not one in the text.
      return span !== undefined && !span.text.isRegular(span.node) && span.text.sizeOf(span.node) === container.size
    },
    on(container, position) {
      const { text, node } = jsonSpanOf(container)!
      const { start, value, valueStart, valueEnd } = new Cursor(text, node).moveTo(position)
      const spansLines = isContainer(value) && text.bytes.subarray(valueStart, valueEnd).includes('\n')
      return commentAround(text.bytes, start, spansLines ? valueStart + 1 : valueEnd, SLASH_COMMENTS)
    },
  }
}
