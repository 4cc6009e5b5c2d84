/** A line of the screen, as runs of printable text that each have one of the theme's slots. */
import type { ThemePalette, ThemeSlot as Slot } from '../../config/themes.js'
import { cutEnd, printable, spaces, widthOf } from '../../render/cells.js'
import type { Needle } from '../search.js'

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
export function highlighted(
  text: string,
  slot: Slot | undefined,
  needle: Needle | undefined,
  isQuoted = false,
): Segment[] {
  const part = (raw: string, its: Slot | undefined): Segment =>
    segment(isQuoted ? raw.replace(/["\\]/g, '\\$&') : raw, its)
  const segments: Segment[] = []
  let from = 0
  for (const [start, end] of needle && (needle.kind !== 'key' || slot === 'key') ? needle.rangesIn(text) : []) {
    if (start === end) continue
    segments.push(part(text.slice(from, start), slot), part(text.slice(start, end), 'search_hit'))
    from = end
  }
  return [...segments, part(text.slice(from), slot)]
}

/** All in one slot, as a band across the screen. The matches of a search still stand out. */
export function banded(segments: Segments, band: Slot): Segment[] {
  return segments.map(({ text, slot }) => ({ text, slot: slot === 'search_hit' ? slot : band }))
}

export function painted(segments: Segments, palette: ThemePalette | undefined): string {
  let line = ''
  let run = ''
  segments.forEach(({ text, slot }, at) => {
    run += text
    if (at + 1 < segments.length && segments[at + 1]!.slot === slot) return
    const parameters = slot && palette?.[slot]
    line += parameters && run !== '' ? `\x1b[${parameters}m${run}\x1b[0m` : run
    run = ''
  })
  return line
}
