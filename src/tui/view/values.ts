/** A value in one row. Only as much of it is read as can be shown. */
import { slotOf } from '../../printing/palette.js'
import { tagOf, unmarked, type MarkedValue } from '../../tree/marks.js'
import { childAt, Dict, isContainer, type Container, type Scalar, type Value } from '../../tree/value.js'
import { epochDate } from '../meaning/epoch.js'
import { leadingPositions, nestedName } from '../meaning/records.js'
import type { Needle } from '../state/search.js'
import { valueText } from '../typing/typed-value.js'
import { highlighted, segment, totalWidth, type Segment } from './segments.js'

/** A cell may take several characters: a letter with its combining marks, or the parts of an emoji. */
const CHARACTERS_PER_CELL = 4
const SPARE_CHARACTERS = 16
/** A match further into a string than this is not brought into view. */
const FARTHEST_MATCH = 1_000_000
/** In a preview, a string among others is cut to this length, or to half the width if that is more. */
const PREVIEW_STRING = 40

/** How much of a text to read so as to fill a width. */
export function charactersFor(width: number): number {
  return CHARACTERS_PER_CELL * Math.max(0, width) + SPARE_CHARACTERS
}

/** The start of a text; or if its first match lies beyond the width, the part around that. */
export function partInView(text: string, width: number, needle: Needle | undefined): string {
  const start = text.slice(0, charactersFor(width))
  if (!needle || needle.kind === 'key' || text.length <= width) return start
  const [match] = needle.rangesIn(text.slice(0, FARTHEST_MATCH))
  if (!match || match[1] < width - 2) return start
  return `…${text.slice(Math.max(1, match[0] - (width >> 2)), match[0] + charactersFor(width))}`
}

function scalarSegments(value: Scalar, width: number, needle: Needle | undefined, isQuoted = true): Segment[] {
  if (typeof value !== 'string')
    return highlighted(valueText(value).slice(0, charactersFor(width)), slotOf(value), needle)
  const quote = isQuoted ? [segment('"', 'string')] : []
  return [...quote, ...highlighted(partInView(value, width, needle), 'string', needle, isQuoted), ...quote]
}

export function tagSegments(marked: MarkedValue): Segment[] {
  const tag = tagOf(marked)
  return tag === undefined ? [] : [segment(`${tag} `, 'bool')]
}

/** With its tag. A container is shown one level deep. */
export function valueSegments(
  marked: MarkedValue,
  width: number,
  needle: Needle | undefined,
  isQuoted = true,
): Segment[] {
  const value = unmarked(marked)
  return [
    ...tagSegments(marked),
    ...(isContainer(value) ? preview(value, width, needle) : scalarSegments(value, width, needle, isQuoted)),
  ]
}

export function brackets(container: Container): readonly [string, string] {
  return container instanceof Dict ? ['{', '}'] : ['[', ']']
}

/** The entries or items of a preview, in its order: a record's name comes first. */
function* previewed(container: Container): Generator<readonly [key: string | undefined, value: Value]> {
  const record = container instanceof Dict ? container : undefined
  const [nested, leading] = record ? [nestedName(record), leadingPositions(record)] : [undefined, []]
  if (nested) yield nested
  for (const at of leading) yield [record!.keyAt(at), childAt(container, at)]
  for (let at = 0; at < container.size; at++)
    if (!leading.includes(at)) yield [record?.keyAt(at), childAt(container, at)]
}

/** `{id: 1, tags: […]}`. */
function preview(container: Container, width: number, needle: Needle | undefined): Segment[] {
  const [open, close] = brackets(container)
  const longest = container.size > 1 ? Math.max(PREVIEW_STRING, width >> 1) : charactersFor(width)
  const segments = [segment(open, 'muted')]
  let used = 1
  for (const [key, value] of previewed(container)) {
    if (used > width) break
    const label =
      key === undefined
        ? []
        : [...highlighted(key.slice(0, charactersFor(width)), 'muted', needle), segment(': ', 'muted')]
    // While a search is on, the digits stay, since they may be its match.
    const date = key === undefined || needle ? undefined : epochDate(key, value)
    const part = [
      segment(segments.length > 1 ? ', ' : '', 'muted'),
      ...label,
      ...(date ? [segment(date, 'number')] : childPreview(value, longest, needle)),
    ]
    segments.push(...part)
    used += totalWidth(part)
  }
  return [...segments, segment(close, 'muted')]
}

function childPreview(value: Value, longest: number, needle: Needle | undefined): Segment[] {
  if (isContainer(value)) return [segment(brackets(value).join(value.size > 0 ? '…' : ''), 'muted')]
  const isLong = typeof value === 'string' && value.length > longest
  // The cut must not leave half of a surrogate pair.
  return scalarSegments(
    isLong ? `${value.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…` : value,
    2 * longest,
    needle,
  )
}
