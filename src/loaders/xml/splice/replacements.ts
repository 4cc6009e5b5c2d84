import type { Piece, Span } from '../../../edit/text/pieces.js'

/** New text for a span of the old. An empty span inserts. */
export interface Replacement extends Span {
  readonly text: Piece
}

/** A span with replacements made in it. They must not overlap; insertions at one place keep their order. */
export function withReplacements({ start, end }: Span, replacements: readonly Replacement[]): Piece {
  const pieces: Piece[] = []
  let copied = start
  for (const replacement of replacements.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push({ start: copied, end: replacement.start }, replacement.text)
    copied = replacement.end
  }
  return [pieces, { start: copied, end }]
}

export function insertion(at: number, text: Piece): Replacement {
  return { start: at, end: at, text }
}
