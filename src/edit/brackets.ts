/** Rearranging children between brackets, with commas and comments: JSON, YAML's flow style, TOML's arrays. */
import { isInPlace, type Part } from './align.js'
import { mergeGaps, placeGaps, type GapRange } from './gaps.js'
import { movedToIndent } from './lines.js'
import { ADDED } from './match-items.js'
import type { Piece, Span } from './pieces.js'

export interface Bracketed extends Span {
  readonly count: number
  /** From the child's key, if it has one, to the end of its value. */
  child(position: number): Span
  slice(start: number, end: number): string
  /** Splits a gap into comments, line ends, commas and runs of spaces. */
  readonly tokens: RegExp
  readonly eol: string
  /** What follows a comma on its line, where the container has no comma to show it. */
  readonly space: string
  /** The comments that an added child brings along. */
  commentsOf?(part: Part): OwnComments | undefined
}

export interface OwnComments {
  /** Whole lines. */
  readonly above: string
  readonly after: string
}

export const JSON_TOKENS = /\/\/[^\r\n]*|\/\*[^]*?\*\/|\r\n?|[\n,]|[ \t]+/g
export const HASH_TOKENS = /#[^\r\n]*|\r\n?|[\n,]|[ \t]+/g

/** The text between two children, taken apart. */
interface Gap {
  /** On the line of the child before, on either side of its comma. */
  readonly trail: readonly [string, string]
  readonly hasComma: boolean
  readonly breaks: boolean
  /** Whole lines that belong to neither child. */
  readonly loose: string
  /** The comment lines directly above the next child, and the comments before it on its line. */
  readonly above: string
  readonly inline: string
  /** The indent, or the space after the comma. In the comma-first style it holds the comma. */
  readonly lead: string
}

const isSpace = (token: string): boolean => token.trim() === ''

function parseGap(text: string, tokens: RegExp, isLast: boolean): Gap {
  const lines: string[][] = [[]]
  for (const token of text.match(tokens) ?? []) {
    lines.at(-1)!.push(token)
    if (/^[\r\n]/.test(token)) lines.push([])
  }
  const hasComma = lines.some((line) => line.includes(','))
  const breaks = lines.length > 1
  const first = breaks ? lines[0]!.slice(0, -1) : lines[0]!
  const comma = first.indexOf(',')
  const trailEnd = breaks ? first.length : isLast ? first.findLastIndex((token) => !isSpace(token)) + 1 : comma + 1
  const trail = [first.slice(0, Math.max(0, comma)).join(''), first.slice(comma + 1, trailEnd).join('')] as const
  const last = breaks ? lines.at(-1)! : first.slice(trailEnd)
  const comment = last.findIndex((token) => token !== ',' && !isSpace(token))
  const leadEnd = comment < 0 ? last.length : comment
  const between = lines.slice(1, -1).map((line) => line.filter((token) => token !== ',').join(''))
  const looseCount = isLast ? between.length : between.findLastIndex(isSpace) + 1
  return {
    trail,
    hasComma,
    breaks,
    loose: between.slice(0, looseCount).join(''),
    above: between.slice(looseCount).join(''),
    lead: last.slice(0, leadEnd).join(''),
    inline: last
      .slice(leadEnd)
      .filter((token) => token !== ',')
      .join(''),
  }
}

function gapSpan({ start, end, count, child }: Bracketed, gap: number): Span {
  return { start: gap === 0 ? start + 1 : child(gap - 1).end, end: gap === count ? end - 1 : child(gap).start }
}

function gapAt(container: Bracketed, position: number): Gap {
  const { start, end } = gapSpan(container, position)
  return parseGap(container.slice(start, end), container.tokens, position === container.count)
}

export function ownComments(container: Bracketed, position: number): OwnComments {
  const { above, lead } = gapAt(container, position)
  const after = gapAt(container, position + 1).trail.join('')
  return { above: movedToIndent(above, lead.length, ''), after: after.trimEnd() }
}

/** `indent` is that of an added child's line, if it starts one. */
export type ChildText = (part: Part, indent: string | undefined, at: number) => Piece

/** The container's new text, brackets included. `childText` is called in the new order. */
export function arrangeBrackets(container: Bracketed, parts: readonly Part[], childText: ChildText): Piece[] {
  return new Arranger(container).arrange(parts, childText)
}

class Arranger {
  private readonly gaps = new Map<number, Gap>()
  /** The comments of the child that was added last. */
  private brought: OwnComments | undefined

  constructor(private readonly container: Bracketed) {}

  arrange(parts: readonly Part[], childText: ChildText): Piece[] {
    const { start, end, count } = this.container
    const { before, after } = isInPlace(parts, count) ? { before: [], after: undefined } : placeGaps(parts, count)
    const pieces: Piece[] = [{ start, end: start + 1 }]
    /** The gap that followed the last child, or undefined if that one is new. */
    let behind: number | undefined = 0
    let nearest = 0
    const isIntact = (range: GapRange | undefined, gap: number): boolean =>
      behind === gap && (!after || (range?.first === gap && range.last === gap))
    parts.forEach((part, at) => {
      const isAdded = part.from === ADDED
      if (isIntact(before[at], part.from) && (at === 0) === (part.from === 0)) {
        pieces.push(gapSpan(this.container, part.from), childText(part, undefined, at))
      } else {
        const style = at === 0 ? this.gap(0) : this.separator(before[at], isAdded ? nearest : part.from)
        const ahead = isAdded ? undefined : this.gap(part.from)
        const brought = isAdded ? this.container.commentsOf?.(part) : undefined
        const above = movedToIndent(brought?.above ?? '', 0, style.lead.replace(',', ' '))
        const loose = this.looseBefore(before[at], at, style, isAdded) + above
        const [text, indent] = this.newGap(behind, style, loose, ahead, at > 0)
        this.brought = brought
        pieces.push(text, childText(part, indent, at))
      }
      behind = isAdded ? undefined : (nearest = part.from + part.count)
    })
    const isClosedAsBefore = isIntact(after, count) && (parts.length > 0 || count === 0)
    pieces.push(isClosedAsBefore ? gapSpan(this.container, count) : this.closing(behind, after!, parts.length === 0), {
      start: end - 1,
      end,
    })
    return pieces
  }

  private gap(position: number): Gap {
    let gap = this.gaps.get(position)
    if (!gap) {
      if (this.gaps.size > 16) this.gaps.clear()
      this.gaps.set(position, (gap = gapAt(this.container, position)))
    }
    return gap
  }

  /** What follows the last child on its line, on either side of its comma. */
  private trail(behind: number | undefined): readonly [string, string] {
    return behind === undefined ? ['', this.brought?.after ?? ''] : this.gap(behind).trail
  }

  /** The old gap whose layout a new one between two children follows. */
  private separator(range: GapRange | undefined, near: number): Gap {
    const { count, space } = this.container
    if (count < 2) return this.gap(0).breaks ? this.gap(0) : { ...this.gap(0), lead: space }
    if (range && range.first > 0 && range.first < range.last && this.gap(range.first).breaks)
      return this.gap(range.first)
    return this.gap(Math.min(Math.max(range?.last ?? near, 1), count - 1))
  }

  private looseBefore(range: GapRange | undefined, at: number, style: Gap, isAdded: boolean): string {
    const heading = at === 0 ? this.gap(0).loose : ''
    if (isAdded)
      return at === 0 || !isSpace(style.loose) || this.container.count < 2 ? heading : this.usualSpacing(style)
    return (
      heading +
      mergeGaps(
        { first: Math.max(1, range!.first), last: range!.last },
        (gap) => this.gap(gap).loose,
        range!.first === 0,
      )
    )
  }

  private usualSpacing(style: Gap): string {
    return this.gap(1).loose === '' || this.gap(this.container.count - 1).loose === '' ? '' : style.loose
  }

  private newGap(
    behind: number | undefined,
    style: Gap,
    loose: string,
    ahead: Gap | undefined,
    hasComma: boolean,
  ): [string, string | undefined] {
    const { count, eol } = this.container
    const [beforeComma, afterComma] = this.trail(behind)
    const above = loose + (ahead?.above ?? '')
    const breaks = style.breaks || above !== '' || /\/\/|#/.test(afterComma)
    const brokenLead = style.breaks ? style.lead : ahead?.breaks ? ahead.lead.replace(',', ' ') : this.deepIndent()
    // An empty container shows only the indent of its comments, or of its closing bracket.
    const firstLead = /^[ \t]+(?=\S)/m.exec(above)?.[0] ?? `${brokenLead}  `
    const lead = !breaks ? style.lead : count === 0 ? firstLead : brokenLead
    const comma = hasComma && !lead.includes(',') ? ',' : ''
    const text = beforeComma + comma + afterComma + (breaks ? eol + above : '') + lead + (ahead?.inline ?? '')
    return [text, breaks ? lead.replace(',', ' ') : undefined]
  }

  /** For a line that has to be broken where none was: past the start of the container's own line, as YAML needs. */
  private deepIndent(): string {
    const { start, slice } = this.container
    const line = /[^\r\n]*$/.exec(slice(Math.max(0, start - 200), start))![0]
    return `${/^[\s-]*/.exec(line)![0].replaceAll('-', ' ')}  `
  }

  private closing(behind: number | undefined, range: GapRange, isEmpty: boolean): string {
    const { count, eol } = this.container
    const last = this.gap(count)
    const [beforeComma, afterComma] = this.trail(behind)
    const between = mergeGaps(
      { first: isEmpty ? 0 : Math.max(1, range.first), last: count - 1 },
      (gap) => this.gap(gap).loose,
      true,
    )
    const loose = between + (count > 0 ? last.loose : '')
    const trail = beforeComma + (last.hasComma && !isEmpty ? ',' : '') + afterComma
    if (isEmpty && isSpace(trail + loose + last.inline)) return ''
    const lead = last.lead.replace(',', '')
    if (last.breaks) return trail + eol + loose + lead + last.inline
    return loose !== '' || /\/\/|#/.test(afterComma) ? trail + eol + loose + this.deepIndent() : trail + lead
  }
}
