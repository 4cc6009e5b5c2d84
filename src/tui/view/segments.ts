/** A line of the screen, as runs of printable text that each have one of the theme's slots. */
import { searchPattern } from '../../query/search.js'
import { cutEnd, printable, spaces, widthOf } from '../../render/cells.js'
import { paint, type Palette, type Slot } from '../../render/palette.js'

export interface Segment {
  readonly text: string
  readonly slot?: Slot
}

export type Segments = readonly Segment[]

/** Any text at all may be given: this is where control characters become escapes. */
export function segment(text: string, slot?: Slot): Segment {
  return { text: printable(text), slot }
}

export function totalWidth(segments: Segments): number {
  return segments.reduce((sum, { text }) => sum + widthOf(text), 0)
}

/** Exactly `width` cells: cut with a mark, or padded. */
export function fit(segments: Segments, width: number, padding?: Slot): Segment[] {
  const fitted: Segment[] = []
  let room = width
  for (const [at, { text, slot }] of segments.entries()) {
    const own = widthOf(text)
    const isWhole = own < room || (own === room && segments.slice(at + 1).every((later) => later.text === ''))
    const shown = isWhole ? text : cutEnd(`${text}  `, room)
    fitted.push({ text: shown, slot })
    room -= isWhole ? own : widthOf(shown)
    if (!isWhole) break
  }
  return room > 0 ? [...fitted, { text: spaces(room), slot: padding }] : fitted
}

/** `right` is shown only if it fits beside `left`. */
export function spread(left: Segments, right: Segments, width: number, padding?: Slot): Segment[] {
  const room = width - totalWidth(right)
  return totalWidth(left) < room ? [...fit(left, room, padding), ...right] : fit(left, width, padding)
}

/** With the matches of a search marked. Between quotes, quotes and backslashes are escaped. */
export function highlighted(text: string, slot: Slot, search: string | undefined, isQuoted = false): Segment[] {
  const part = (raw: string, its: Slot): Segment => segment(isQuoted ? raw.replace(/["\\]/g, '\\$&') : raw, its)
  const segments: Segment[] = []
  let from = 0
  for (const { 0: match, index } of search ? text.matchAll(searchPattern(search, 'g')) : []) {
    segments.push(part(text.slice(from, index), slot), part(match, 'search_hit'))
    from = index + match.length
  }
  return [...segments, part(text.slice(from), slot)]
}

export function selected(segments: Segments): Segment[] {
  return segments.map(({ text, slot }) => ({ text, slot: slot === 'search_hit' ? slot : 'selected' }))
}

export function painted(segments: Segments, palette: Palette | undefined): string {
  let line = ''
  let run = ''
  segments.forEach(({ text, slot }, at) => {
    run += text
    if (at + 1 < segments.length && segments[at + 1]!.slot === slot) return
    line += paint(palette, slot, run)
    run = ''
  })
  return line
}
