/** A line of the screen, as runs of printable text that each have one of the theme's slots. */
import { SGR } from '../../config/colors.js'
import type { ThemePalette, ThemeSlot as Slot } from '../../config/themes.js'
import { cutEnd, printable, spaces, widthOf } from '../../printing/cells.js'
import type { Needle } from '../state/search.js'

export interface Segment {
  readonly text: string
  readonly slot?: Slot
  readonly isUnderlined?: boolean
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
  for (const [at, whole] of segments.entries()) {
    const { text } = whole
    const own = widthOf(text)
    const isWhole = own < room || (own === room && segments.slice(at + 1).every((later) => later.text === ''))
    const shown = isWhole ? text : cutEnd(`${text}  `, room)
    fitted.push(isWhole ? whole : { ...whole, text: shown })
    room -= isWhole ? own : widthOf(shown)
    if (!isWhole) break
  }
  return room > 0 ? [...fitted, { text: spaces(room), slot: padding }] : fitted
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

/** As a rule under a whole line. Its blanks have the colour of borders. */
export function underlined(segments: Segments): Segment[] {
  return segments.map(({ text, slot }) => ({ text, slot: slot ?? 'border', isUnderlined: true }))
}

export function painted(segments: Segments, palette: ThemePalette | undefined): string {
  if (!palette) return segments.map(({ text }) => text).join('')
  const parameters = segments.map(({ slot, isUnderlined }) =>
    [slot && palette[slot], isUnderlined && SGR.underline].filter(Boolean).join(';'),
  )
  let line = ''
  let run = ''
  segments.forEach(({ text }, at) => {
    run += text
    if (parameters[at + 1] === parameters[at]) return
    line += parameters[at] && run !== '' ? `\x1b[${parameters[at]}m${run}\x1b[0m` : run
    run = ''
  })
  return line
}
