/** How a file writes its comments, so that a new one looks like the others. */
import type { SourceText } from '../tree/written.js'
import { escapedMarkup } from './comment-styles.js'
import { commentsIn } from './ownership.js'

/** Habits are taken from this much of a text's start. */
const SAMPLE_LENGTH = 256 * 1024

/** Some readers end a line at each of these. */
const LINE_BREAK = /\r\n|[\n\r\v\f\x85\u2028\u2029]/
/** No format allows these in a comment, and none has an escape for them there. */
export const UNWRITABLE = /[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ufeff\ufffe\uffff]|\p{Surrogate}/u

export interface CommentHabits {
  /** The lines of a comment with this text. `like` is one that it replaces, whose mark it takes. */
  linesOf(text: string, like?: string): string[]
  /** The space before a comment that follows the data which ends at this offset. */
  gapAfter(offset: number): string
}

const known = new WeakMap<SourceText, CommentHabits>()

export function commentHabits(source: SourceText): CommentHabits {
  if (!known.has(source)) known.set(source, habitsOf(source))
  return known.get(source)!
}

function habitsOf(source: SourceText): CommentHabits {
  const { lineMarks, brackets } = source.commentStyle!
  // A mark inside a string is taken for a comment too, unless it follows the string's text at once.
  const samples = commentsIn(source, { start: 0, end: Math.min(source.length, SAMPLE_LENGTH) })
    .map(({ start, end }) => ({
      before: source.raw(Math.max(source.lineStart(start), start - 200), start),
      comment: source.raw(start, end),
    }))
    .filter(({ before }) => !/\S$/.test(before))
  const usualMark =
    commonest(samples.flatMap(({ comment }) => lineMarks.filter((mark) => comment.startsWith(mark)))) ?? lineMarks[0]
  const gaps = samples.flatMap(({ before }) => /\S([ \t]+)$/.exec(before)?.[1] ?? [])
  const usualGap = commonest(gaps.filter((gap) => gap.length <= 2 || gaps.every((other) => other === gap))) ?? ' '
  return {
    linesOf(text, like) {
      const lines = text.split(LINE_BREAK)
      if (brackets) return lines.map((line) => `${brackets[0]} ${escapedMarkup(line)} ${brackets[1]}`)
      const mark = /^(?:#+|;+|\/\/+)/.exec(like ?? '')?.[0] ?? usualMark!
      return lines.map((line) => `${mark} ${line}`.trimEnd())
    },
    gapAfter: (offset) => alignedGap(source, offset) ?? usualGap,
  }
}

/** How many lines above and below are looked at for a column of comments. */
const NEIGHBOURS = 3

/** If the comments on the lines around stand in one column, which is more than chance, the space that leads there. */
function alignedGap(source: SourceText, offset: number): string | undefined {
  const line = source.lineStart(offset)
  let [start, end] = [line, source.lineEnd(offset)]
  for (let step = 0; step < NEIGHBOURS; step++) [start, end] = [source.lineStart(start - 1), source.lineEnd(end)]
  const mark = source.commentStyle!.lineMarks[0] ?? source.commentStyle!.brackets![0]
  const found = [...source.slice(start, end).matchAll(new RegExp(String.raw`^(.*?\S)( +)${mark}`, 'gm'))]
  const columns = new Set(found.map(([, data, gap]) => data!.length + gap!.length))
  const isAligned = columns.size === 1 && new Set(found.map(([, , gap]) => gap)).size > 1
  const width = [...columns][0]! - source.slice(line, offset).length
  return isAligned && width > 0 ? ' '.repeat(width) : undefined
}

function commonest(items: readonly string[]): string | undefined {
  const counts = new Map<string, number>()
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1)
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0]
}
