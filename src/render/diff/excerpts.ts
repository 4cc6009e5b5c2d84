/** Two long texts, cut so that the place where they differ is in sight. */
import { cutEnd, cutStart, widthOf } from '../../printing/cells.js'

/** Printable. `differing` lies between the start and the end that the two texts share. */
export interface Excerpt {
  readonly before: string
  readonly differing: string
  readonly after: string
}

/** Of a text that must be cut, this part of the width goes to what comes before the difference. */
const LEAD_SHARE = 1 / 3
/** A cell seldom holds more UTF-16 units than this, so no more of a long text is measured. */
export const UNITS_PER_CELL = 8

function isLowSurrogate(text: string, at: number): boolean {
  return /[\udc00-\udfff]/.test(text[at] ?? '')
}

/** `escape` makes a part of a text printable. Each excerpt fits in `width`. */
export function excerptsOf(a: string, b: string, width: number, escape: (text: string) => string): [Excerpt, Excerpt] {
  const shorter = Math.min(a.length, b.length)
  let start = 0
  while (start < shorter && a[start] === b[start]) start++
  if (start > 0 && isLowSurrogate(a, start)) start--
  let endLength = 0
  while (start + endLength < shorter && a.at(-1 - endLength) === b.at(-1 - endLength)) endLength++
  if (isLowSurrogate(a, a.length - endLength)) endLength--

  const reach = UNITS_PER_CELL * width
  const lead = escape(a.slice(Math.max(0, start - reach), start))
  const after = escape(a.slice(a.length - endLength).slice(0, reach))
  const middles = [a, b].map((text) => escape(text.slice(start, text.length - endLength).slice(0, reach)))
  // Both get the same lead, so that the eye finds the difference at the same distance in each.
  const widestRest = Math.max(...middles.map(widthOf)) + widthOf(after)
  const before = cutStart(lead, Math.max(width - widestRest, Math.floor(width * LEAD_SHARE)))
  return middles.map((middle) => {
    const rest = cutEnd(middle + after, width - widthOf(before))
    return { before, differing: rest.slice(0, middle.length), after: rest.slice(middle.length) }
  }) as [Excerpt, Excerpt]
}
