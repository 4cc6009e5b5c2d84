/** Where JSON's entries are written, from its index. */
import { SLASH_COMMENTS } from '../../syntax/comment-styles.js'
import { besideValue } from '../../syntax/ownership.js'
import { DocumentText, type TextStart } from '../../syntax/source-text.js'
import { Cursor, jsonSpanOf, type JsonText } from '../../tree/json/views.js'
import type { Container, Dict } from '../../tree/value.js'
import type { Entry, SourceText, Syntax } from '../../tree/written.js'

/** A container with this many children keeps its cursor, so that going through them takes linear time. */
const MANY_CHILDREN = 32

export class JsonSyntax implements Syntax<Container> {
  private madeSource: SourceText | undefined
  private cursors: Map<number, Cursor> | undefined

  constructor(
    private readonly text: JsonText,
    private readonly start: TextStart,
  ) {}

  private get source(): SourceText {
    if (this.madeSource) return this.madeSource
    const { text, start } = this
    const { bytes } = text
    const aroundRoot = [bytes.subarray(0, text.startOf(0)), bytes.subarray(text.endOf(0))]
    const mayHaveComments = !text.isRegular(0) || aroundRoot.some((part) => part.includes('/'))
    return (this.madeSource = new DocumentText(bytes, SLASH_COMMENTS, start, mayHaveComments))
  }

  whole(container: Container): Entry {
    const { text, source } = this
    const { node } = jsonSpanOf(container)!
    const span = { start: text.startOf(node), end: text.endOf(node) }
    return {
      ...span,
      source,
      floor: node === 0 ? 0 : span.start,
      follows: 'opening',
      besideAt: besideValue(source, span),
    }
  }

  entry(container: Container, position: number): Entry {
    const { text, source } = this
    const { node } = jsonSpanOf(container)!
    const cursor = this.cursorOf(node)
    const written =
      text.sizeOf(node) === container.size ? position : this.lastWritten(node, (container as Dict).keyAt(position))
    const floor = written === 0 ? text.startOf(node) + 1 : cursor.moveTo(written - 1).valueEnd
    const { start, valueStart, valueEnd: end } = cursor.moveTo(written)
    const besideAt = besideValue(source, { start: valueStart, end })
    return { source, start, end, floor, follows: written === 0 ? 'opening' : 'entry', besideAt }
  }

  private cursorOf(node: number): Cursor {
    const cursor = this.cursors?.get(node) ?? new Cursor(this.text, node)
    if (this.text.sizeOf(node) >= MANY_CHILDREN) (this.cursors ??= new Map()).set(node, cursor)
    return cursor
  }

  /** Of the entries that repeat a key, the last one counts. */
  private lastWritten(node: number, key: string): number {
    let found = 0
    for (const cursor = new Cursor(this.text, node); cursor.position < this.text.sizeOf(node); cursor.advance())
      if (cursor.key === key) found = cursor.position
    return found
  }
}
