/** What a decoded view shows besides its tree. */
import { printable, wrap } from '../../printing/cells.js'
import type { OverlayOf, TextPart } from '../state/open-state.js'

/** A string that holds more than is decoded stands above the tree, on at most this many lines. */
const STRING_LINES = 3

export function headingOf({ comment, layers }: OverlayOf<'decoded'>, width: number): readonly string[] {
  const { text, decoding } = layers.at(-1)!
  if (!decoding.isPartial) return comment
  const room = Math.max(2, width - 2)
  const lines = wrap(printable(text.slice(0, (STRING_LINES + 1) * room)), room, STRING_LINES + 1)
  // The last line takes the rest, so that the screen cuts it with a mark.
  return [...comment, ...lines.slice(0, STRING_LINES - 1), lines.slice(STRING_LINES - 1).join('')].filter(Boolean)
}

export function asWritten({ layers }: OverlayOf<'decoded'>): TextPart {
  return { text: `\nAs it is written:\n${layers.at(-1)!.text}`, look: 'muted' }
}

/** Decoded text is read in the text viewer, and not as a tree of one row. Undefined for decoded data. */
export function decodedTextParts(view: OverlayOf<'decoded'>): TextPart[] | undefined {
  const { value } = view.layers.at(-1)!.decoding
  if (typeof value !== 'string') return undefined
  const comment: TextPart[] = view.comment.length > 0 ? [{ text: `${view.comment.join('\n')}\n`, look: 'comment' }] : []
  return [...comment, { text: value }, asWritten(view)]
}
