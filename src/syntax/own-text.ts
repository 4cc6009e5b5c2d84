/** A container as its file has it, for editing as text. */
import { movedToIndent } from '../edit/text/lines.js'
import { lineEndOf } from '../edit/text/pieces.js'
import type { Container } from '../tree/value.js'

export interface OwnText {
  /** With its comments, and without the indent that its place gives it. */
  readonly text: string
  /** All of the file's text, with `typed` in that place. It may not be valid: load it to know. */
  replacedBy(typed: string): Buffer
}

/** `container` was loaded from `file`. Undefined if it is not written in one place, or its format has no such text. */
export function ownTextOf(container: Container, file: Buffer): OwnText | undefined {
  const body = container.syntax?.body?.(container)
  if (!body) return undefined
  const { source, start, end, indent } = body
  const written = source.slice(start, end)
  const startsLine = (offset: number): boolean => offset === source.lineStart(offset)
  const lines = movedToIndent((startsLine(start) ? '' : indent) + written, indent.length, '')
  return {
    text: lines.replaceAll('\r\n', '\n').replace(/\n?$/, '\n'),
    replacedBy(given) {
      const typed = given.replaceAll('\r\n', '\n').replace(/\n?$/, '\n')
      const place = body.placeFor?.(typed) ?? { start, indent }
      const indented = movedToIndent(typed, 0, place.indent)
      const led = place.isBelow ? `\n${indented}` : startsLine(start) ? indented : indented.trimStart()
      const fresh = (written.endsWith('\n') ? led : led.replace(/\n$/, '')).replaceAll('\n', lineEndOf(file))
      return Buffer.concat([
        file.subarray(0, source.byteAt(place.start)),
        Buffer.from(fresh),
        file.subarray(source.byteAt(end)),
      ])
    },
  }
}
