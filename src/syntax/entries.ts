/** From a node of a tree, loaded or edited, to its entry in the text; and from an entry to its place and its comments. */
import { align } from '../edit/align.js'
import type { Span } from '../support/span.js'
import { ADDED, singly } from '../tree/changes/parts.js'
import type { Comments } from '../tree/marks.js'
import { childOf, stepAt, type Path, type Step } from '../tree/path.js'
import { childAt, Dict, isContainer, type Container, type Value } from '../tree/value.js'
import type { Entry, LineAndColumn } from '../tree/written.js'
import { withoutMarks } from './comment-styles.js'
import { ownedBy } from './ownership.js'

/** A longer container that was edited is not aligned with its old self just to find an entry. */
const LARGEST_ALIGNED = 2000
const oldPositions = new WeakMap<Container, readonly number[]>()

/** The entry of a child of a loaded container, or of one that was made from it by edits. Undefined for a new child. */
export function entryAt(container: Container, position: number): Entry | undefined {
  const { origin } = container
  const { syntax } = origin
  const oldPosition = syntax ? oldPositionOf(container, position) : ADDED
  return oldPosition === ADDED ? undefined : syntax!.entry(origin, oldPosition)
}

/** If a child was loaded as an alias, the path in its document of what it repeats. */
export function aliasedPath(container: Container, position: number, orMerged: boolean): Path | undefined {
  const { origin } = container
  const oldPosition = origin.syntax?.aliased ? oldPositionOf(container, position) : ADDED
  return oldPosition === ADDED ? undefined : origin.syntax!.aliased!(origin, oldPosition, orMerged)
}

function oldPositionOf(container: Container, position: number): number {
  const { origin } = container
  if (container === origin) return position
  if (container.size > LARGEST_ALIGNED) {
    if (container instanceof Dict) return (origin as Dict).positionOf(container.keyAt(position))
    return container.size === origin.size ? position : ADDED
  }
  if (!oldPositions.has(container))
    oldPositions.set(
      container,
      singly(align(origin, container)).map(({ from }) => from),
    )
  return oldPositions.get(container)![position]!
}

/** A container itself, without its key. For a root that is the whole document. */
export function wholeEntry(value: Value): Entry | undefined {
  return isContainer(value) ? value.origin.syntax?.whole(value.origin) : undefined
}

export function entryAtPath(root: Value, path: Path): Entry | undefined {
  // Asking the root first lets a format that was read without positions find them.
  const whole = wholeEntry(root)
  if (path.length === 0) return whole
  const parent = path.slice(0, -1).reduce<Value | undefined>(childOf, root)
  const step = path.at(-1)!
  return childOf(parent, step) === undefined
    ? undefined
    : entryAt(parent as Container, positionOf(parent as Container, step))
}

export function positionOf(container: Container, step: Step): number {
  return container instanceof Dict ? container.positionOf(step as string) : (step as number)
}

export function placeOf({ source, at, start }: Entry): LineAndColumn {
  return source.placeAt(at ?? start)
}

/** The lines of an entry's comments as they are written, with their marks but without the entry's indent. */
export function writtenComments(entry: Entry): Record<'above' | 'beside' | 'example', string[]> {
  const { above, beside, example } = ownedBy(entry)
  const { source } = entry
  const columnOf = (offset: number): number => offset - source.lineStart(offset)
  const linesOf = ({ start, end }: Span): string[] =>
    source.slice(start, end).split(new RegExp(`\\r?\\n[ \\t]{0,${columnOf(start)}}`))
  const indented = (line: Span): string =>
    ' '.repeat(Math.max(0, columnOf(line.start) - entry.lines!.indent)) + source.slice(line.start, line.end)
  return { above: above.flatMap(linesOf), beside: beside.flatMap(linesOf), example: example.map(indented) }
}

/** The text of an entry's comments, without their marks. */
export function commentsOf(entry: Entry): Required<Comments> {
  const { above, beside } = ownedBy(entry)
  const textOf = (comments: readonly Span[]): string | null =>
    comments.length === 0
      ? null
      : comments.map(({ start, end }) => withoutMarks(entry.source.slice(start, end))).join('\n')
  return { beside: textOf(beside), above: textOf(above) }
}

/**
 * The path of the innermost node that starts on a line. If none does, it is the one whose comments hold the line, or else
 * the last one that starts before it.
 */
export function pathOnLine(root: Value, line: number): Path {
  wholeEntry(root)
  const path: Step[] = []
  for (let container = root; isContainer(container);) {
    const position = positionOnLine(container, line)
    if (position === undefined) break
    const child = childAt(container, position)
    path.push(stepAt(container, position))
    // In `a: [1, 2]` the key is the node of that line, but in `- name: x` the key is, and not its item.
    const entry = entryAt(container, position)!
    if (placeOf(entry).line === line && entry.besideAt.length > 0 && entry.at === undefined) break
    container = child
  }
  return path
}

/** A list's items are written in order, so it is searched by halves. An object's entries need not be, as in TOML and XML. */
function positionOnLine(container: Container, line: number): number | undefined {
  const firstLineOf = (position: number): number => {
    const entry = entryAt(container, position)
    return entry ? entry.source.placeAt(ownedBy(entry).start).line : Infinity
  }
  if (container instanceof Dict && container.size <= LARGEST_ALIGNED) {
    const reached = container
      .keys()
      .map((_, position) => lastLineUpTo(container, position, line, firstLineOf(position)))
    const latest = Math.max(0, ...reached)
    return latest === 0 ? undefined : reached.indexOf(latest)
  }
  let [low, high] = [0, container.size]
  while (low < high) {
    const middle = (low + high) >> 1
    if (firstLineOf(middle) < line) low = middle + 1
    else high = middle
  }
  return low < container.size && firstLineOf(low) === line ? low : low > 0 ? low - 1 : undefined
}

/** The last line, up to `line`, on which a child or a node inside it starts; 0 if there is none. */
function lastLineUpTo(container: Container, position: number, line: number, firstLine: number): number {
  const child = childAt(container, position)
  const entry = entryAt(container, position)
  const own = firstLine <= line ? firstLine : 0
  // Only a child whose parts may be scattered, which has no text of its own, can reach past its next sibling.
  if (!isContainer(child) || !entry?.isScattered) return own
  const inner = positionOnLine(child, line)
  const innerEntry = inner === undefined ? undefined : entryAt(child, inner)
  if (!innerEntry) return own
  return Math.max(own, lastLineUpTo(child, inner!, line, innerEntry.source.placeAt(ownedBy(innerEntry).start).line))
}
