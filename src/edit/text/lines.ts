/** Rearranging children that each take whole lines: YAML blocks, TOML statements, CSV rows. */
import { isReordered, type Part } from '../../tree/changes/parts.js'
import { mergeGaps, placeGaps, withMoversAsAdded } from './gaps.js'
import type { Piece, Span } from './pieces.js'

export interface LineLayout {
  /** Each old child's lines, with its own comments. */
  readonly extents: readonly Span[]
  slice(start: number, end: number): string
  /** What goes before an added child. By default a blank line, if there is one between all the old ones. */
  readonly spacing?: string
}

/** The new text from the first extent's start to the last one's end. `childText` is called in the new order. */
export function arrangeLines(
  layout: LineLayout,
  parts: readonly Part[],
  childText: (part: Part, at: number) => Piece,
): Piece[] {
  const { extents, slice } = layout
  const gapText = (gap: number): string =>
    gap > 0 && gap < extents.length ? slice(extents[gap - 1]!.end, extents[gap]!.start) : ''
  const spacing = layout.spacing ?? commonBlankLine(extents.length, gapText)
  // Gaps that are not all alike, such as a heading over a group, are landmarks. They stay with the children that do.
  const hasLandmarks = isReordered(parts) && extents.some((_, gap) => gap > 1 && gapText(gap) !== gapText(1))
  const { before, after } = placeGaps(hasLandmarks ? withMoversAsAdded(parts) : parts, extents.length)
  const gapBefore = (at: number): string => {
    const range = before[at]
    const isFirstKept = range?.first === 0
    const old = range ? mergeGaps(range, gapText, isFirstKept) : ''
    if (at === 0) return old.replace(/^(\r?\n)+/, '')
    // An added child has no gap of its own, and neither has the one that used to be first.
    return !range || isFirstKept ? old || spacing : old
  }
  return [parts.map((part, at) => [gapBefore(at), childText(part, at)]), mergeGaps(after, gapText, true)]
}

/** The blank line that stands before every child but the first, or nothing. */
function commonBlankLine(childCount: number, gapText: (gap: number) => string): string {
  const blankLineIn = (gap: number): string => /(?<=^|\n)\r?\n$/.exec(gapText(gap))?.[0] ?? ''
  for (let gap = 2; gap < childCount; gap++) if (blankLineIn(gap) === '') return ''
  return blankLineIn(1)
}

export function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1
}

/** Just past the line's end. */
export function lineEnd(text: string, at: number): number {
  return text.indexOf('\n', at) + 1 || text.length
}

const COMMENT_LINE = /[ \t]*#/y

/** The indent of the `#` comment that is all of the line at `start`, or -1. */
function commentIndent(text: string, start: number): number {
  COMMENT_LINE.lastIndex = start
  return COMMENT_LINE.test(text) ? COMMENT_LINE.lastIndex - start - 1 : -1
}

/** Goes down from a line's start over the comment lines that are indented past `column`. */
export function withCommentsBelow(text: string, end: number, ceiling: number, column: number): number {
  while (end < ceiling && commentIndent(text, end) > column) end = lineEnd(text, end)
  return end
}

/**
 * Whether a comment line with this indent goes on with the comment at the end of the line above it. It does if it stands
 * past that line's key. The two need not be in one column, since a new value of another length moves the first.
 */
export function continuesComment(lineAbove: string, indent: number): boolean {
  return indent > /^[\s,-]*[^\s=,]*/.exec(lineAbove)![0].length
}

/** Runs an edit on text whose last line has an end, and takes that off again if it was lent. */
export function withLastLineEnded(text: string, eol: string, edit: (text: string) => string): string {
  if (text === '' || text.endsWith('\n')) return edit(text)
  const edited = edit(text + eol)
  return edited.endsWith(eol) ? edited.slice(0, -eol.length) : edited
}

export function columnOf(text: string, at: number): number {
  return at - lineStart(text, at)
}

/** Moves lines from one indent to another. A line that is indented less loses what it has. */
export function movedToIndent(lines: string, from: number, indent: string): string {
  return lines.replace(new RegExp(`(?<=^|\\n)(?![\\r\\n]|$)[ \\t]{0,${from}}`, 'g'), indent)
}

/** Where the gaps after some keys all end in one column, the spaces that lead from `column` to it. */
export function alignedPadding(gaps: readonly Span[], column: number): string | undefined {
  const [first] = gaps
  const isAligned =
    first && gaps.every(({ end }) => end === first.end) && gaps.some(({ start }) => start !== first.start)
  return isAligned ? ' '.repeat(Math.max(1, first.end - column)) : undefined
}
