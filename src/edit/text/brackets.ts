/** Rearranging children between brackets, with commas and comments: JSON, YAML's flow style, TOML's arrays. */
import { ADDED, isInPlace, type Part } from '../../tree/changes/parts.js'
import { gapAt, gapSpan, isBlank, type BracketedText, type Gap, type Trail } from './bracket-gaps.js'
import { mergeGaps, placeGaps, type GapRange } from './gaps.js'
import type { Piece } from './pieces.js'

export interface Bracketed extends BracketedText {
  readonly eol: string
  /** What follows a comma on its line, where the container has no comma to show it. */
  readonly space: string
}

export const JSON_TOKENS = /\/\/[^\r\n]*|\/\*[^]*?\*\/|\r\n?|[\n,]|[ \t]+/g
export const HASH_TOKENS = /#[^\r\n]*|\r\n?|[\n,]|[ \t]+/g

/** A comment that runs to the end of its line, so that whatever follows it needs a new one. */
const LINE_COMMENT = /\/\/|#/
/** Only a few gaps near the current child are looked at again, so a long container need not keep them all. */
const REMEMBERED_GAPS = 16
/** How far back the start of the opening bracket's line is looked for. */
const LINE_REACH = 200
const INDENT_STEP = '  '

/** `indent` is that of an added child's line, if it starts one. */
export type ChildText = (part: Part, indent: string | undefined, at: number) => Piece

/** The container's new text, brackets included. `childText` is called in the new order. */
export function arrangeBrackets(container: Bracketed, parts: readonly Part[], childText: ChildText): Piece[] {
  return new Arranger(container).arrange(parts, childText)
}

class Arranger {
  private readonly gaps = new Map<number, Gap>()
  /** The old gap that followed the child that was written last. Undefined if that child is new. */
  private gapBehind: number | undefined = 0
  /** The gap that followed the last old child that was written. A new child is laid out like the ones there. */
  private nearestGap = 0

  constructor(private readonly container: Bracketed) {}

  arrange(parts: readonly Part[], childText: ChildText): Piece[] {
    const { start, end, count } = this.container
    const placed = isInPlace(parts, count) ? undefined : placeGaps(parts, count)
    // A gap is copied if the same two children are still on either side of it, and no other gap falls there too.
    const isIntact = (range: GapRange | undefined, gap: number): boolean =>
      this.gapBehind === gap && (!placed || (range?.first === gap && range.last === gap))
    const pieces: Piece[] = [{ start, end: start + 1 }]
    parts.forEach((part, at) => {
      const range = placed?.before[at]
      const changesFirstPlace = (at === 0) !== (part.from === 0)
      if (isIntact(range, part.from) && !changesFirstPlace) {
        pieces.push(gapSpan(this.container, part.from), childText(part, undefined, at))
      } else {
        const { text, indent } = this.newGap(part, at === 0, range)
        pieces.push(text, childText(part, indent, at))
      }
      this.gapBehind = part.from === ADDED ? undefined : part.from + part.count
      this.nearestGap = this.gapBehind ?? this.nearestGap
    })
    const isEmptied = parts.length === 0 && count > 0
    const isClosedAsBefore = isIntact(placed?.after, count) && !isEmptied
    pieces.push(isClosedAsBefore ? gapSpan(this.container, count) : this.newClosingGap(placed!.after, isEmptied))
    pieces.push({ start: end - 1, end })
    return pieces
  }

  private gap(position: number): Gap {
    let gap = this.gaps.get(position)
    if (!gap) {
      if (this.gaps.size > REMEMBERED_GAPS) this.gaps.clear()
      this.gaps.set(position, (gap = gapAt(this.container, position)))
    }
    return gap
  }

  /** What follows the child that was written last, on its line. */
  private trail(): Trail {
    return this.gapBehind === undefined ? { beforeComma: '', afterComma: '' } : this.gap(this.gapBehind)
  }

  /**
   * The gap before a child that is new, has moved, or has lost its neighbour. It has the last child's trail, the loose
   * comments of the old gaps in `range`, and this child's own comments, in the layout of an old gap nearby.
   */
  private newGap(
    part: Part,
    isFirst: boolean,
    range: GapRange | undefined,
  ): { text: string; indent: string | undefined } {
    const isAdded = part.from === ADDED
    const model = isFirst ? this.gap(0) : this.modelGap(range, isAdded ? this.nearestGap : part.from)
    const own = isAdded ? undefined : this.gap(part.from)
    const above = this.looseLines(range, isFirst, model) + (own?.above ?? '')
    const { beforeComma, afterComma } = this.trail()

    const startsLine = model.hasLineBreak || above !== '' || LINE_COMMENT.test(afterComma)
    const lead = startsLine ? this.leadOnNewLine(model, own, above) : model.lead
    const comma = isFirst || lead.includes(',') ? '' : ','
    const lineBreak = startsLine ? this.container.eol + above : ''
    return {
      text: beforeComma + comma + afterComma + lineBreak + lead + (own?.inline ?? ''),
      indent: startsLine ? lead.replace(',', ' ') : undefined,
    }
  }

  /** The old gap whose layout a new one between two children follows. */
  private modelGap(range: GapRange | undefined, nearGap: number): Gap {
    const { count, space } = this.container
    const hasInnerGap = count > 1
    if (!hasInnerGap) return this.gap(0).hasLineBreak ? this.gap(0) : { ...this.gap(0), lead: space }
    // Where the first child of a line was deleted, the next one starts that line.
    if (range && range.first > 0 && range.first < range.last && this.gap(range.first).hasLineBreak)
      return this.gap(range.first)
    return this.gap(Math.min(Math.max(range?.last ?? nearGap, 1), count - 1))
  }

  /** `range` is undefined for an added child. The lines that head the container stay first. */
  private looseLines(range: GapRange | undefined, isFirst: boolean, model: Gap): string {
    const { count } = this.container
    const heading = isFirst ? this.gap(0).loose : ''
    if (range)
      return heading + this.mergedLoose({ first: Math.max(1, range.first), last: range.last }, range.first === 0)
    if (isFirst || count === 0 || count === 1 || !isBlank(model.loose)) return heading
    const areChildrenSpaced = this.gap(1).loose !== '' && this.gap(count - 1).loose !== ''
    return areChildrenSpaced ? model.loose : ''
  }

  private mergedLoose(range: GapRange, isAtEdge: boolean): string {
    return mergeGaps(range, (gap) => this.gap(gap).loose, isAtEdge)
  }

  private leadOnNewLine(model: Gap, own: Gap | undefined, above: string): string {
    const ownIndent = own?.hasLineBreak ? own.lead.replace(',', ' ') : undefined
    const lead = model.hasLineBreak ? model.lead : (ownIndent ?? this.deepIndent())
    if (this.container.count > 0) return lead
    // An empty container shows only the indent of its comments, or of its closing bracket.
    return /^[ \t]+(?=\S)/m.exec(above)?.[0] ?? lead + INDENT_STEP
  }

  /** For a line that has to be broken where none was: past the start of the container's own line, as YAML needs. */
  private deepIndent(): string {
    const { start, slice } = this.container
    const line = /[^\r\n]*$/.exec(slice(Math.max(0, start - LINE_REACH), start))![0]
    return /^[\s-]*/.exec(line)![0].replaceAll('-', ' ') + INDENT_STEP
  }

  /** `range` has the old gaps that fall after the last child. A trailing comma stays if there was one. */
  private newClosingGap(range: GapRange, isEmptied: boolean): string {
    const { count, eol } = this.container
    const closing = this.gap(count)
    const { beforeComma, afterComma } = this.trail()
    const inner = this.mergedLoose({ first: isEmptied ? 0 : Math.max(1, range.first), last: count - 1 }, true)
    const loose = inner + (count > 0 ? closing.loose : '')
    const trail = beforeComma + (closing.hasComma && !isEmptied ? ',' : '') + afterComma
    if (isEmptied && isBlank(trail + loose + closing.inline)) return ''
    const lead = closing.lead.replace(',', '')
    if (closing.hasLineBreak) return trail + eol + loose + lead + closing.inline
    return loose !== '' || LINE_COMMENT.test(afterComma) ? trail + eol + loose + this.deepIndent() : trail + lead
  }
}
