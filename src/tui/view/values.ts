/** A value in one row. Only as much of it is read as can be shown. */
import { slotOf } from '../../render/palette.js'
import { scalarText } from '../../tree/json/writer.js'
import { childAt, Dict, isContainer, type Container, type Scalar, type Value } from '../../tree/value.js'
import { highlighted, segment, totalWidth, type Segment } from './segments.js'

/** Enough characters for a width, even if most are combining marks. */
export function charactersFor(width: number): number {
  return 4 * Math.max(0, width) + 16
}

/** A match that is far into a long string is brought into view. */
function around(text: string, width: number, search: string | undefined): string {
  const start = text.slice(0, charactersFor(width))
  if (!search || text.length <= width) return start
  const at = text.slice(0, 1e6).toLowerCase().indexOf(search.toLowerCase())
  return at < 0 || at + search.length < width - 2
    ? start
    : `…${text.slice(Math.max(1, at - (width >> 2)), at + charactersFor(width))}`
}

export function scalarSegments(value: Scalar, width: number, search: string | undefined, isQuoted = true): Segment[] {
  if (typeof value !== 'string')
    return highlighted(scalarText(value).slice(0, charactersFor(width)), slotOf(value), search)
  const quote = isQuoted ? [segment('"', 'string')] : []
  return [...quote, ...highlighted(around(value, width, search), 'string', search, isQuoted), ...quote]
}

export function brackets(container: Container): readonly [string, string] {
  return container instanceof Dict ? ['{', '}'] : ['[', ']']
}

const PREVIEW_STRING = 40

/** One level of a folded container: `{id: 1, tags: […]}`. */
export function preview(container: Container, width: number, search: string | undefined): Segment[] {
  const [open, close] = brackets(container)
  const segments = [segment(open, 'muted')]
  for (let at = 0, used = 1; at < container.size && used <= width; at++) {
    const key =
      container instanceof Dict
        ? [...highlighted(container.keyAt(at).slice(0, charactersFor(width)), 'muted', search), segment(': ', 'muted')]
        : []
    const part = [
      segment(at > 0 ? ', ' : '', 'muted'),
      ...key,
      ...childPreview(
        childAt(container, at),
        container.size > 1 ? Math.max(PREVIEW_STRING, width >> 1) : charactersFor(width),
        search,
      ),
    ]
    segments.push(...part)
    used += totalWidth(part)
  }
  return [...segments, segment(close, 'muted')]
}

function childPreview(value: Value, longest: number, search: string | undefined): Segment[] {
  if (isContainer(value)) return [segment(brackets(value).join(value.size > 0 ? '…' : ''), 'muted')]
  const isLong = typeof value === 'string' && value.length > longest
  return scalarSegments(
    isLong ? `${value.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…` : value,
    2 * longest,
    search,
  )
}
