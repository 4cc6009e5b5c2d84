/**
 * The columns that `terraform fmt` keeps. In a run of lines that each hold a whole attribute, the `=` signs stand in one
 * column; and so do the comments at the ends of a run of lines.
 */
import { lineEnd, lineStart } from '../../edit/text/lines.js'
import type { Span } from '../../support/span.js'
import type { Expression, ParsedHcl, Statement } from './nodes.js'
import { parseHcl } from './parser.js'

/** The space before an `=` or a comment. */
interface Gap extends Span {
  readonly lineStart: number
  /** The start of the next line, which for a heredoc is the one after its end. */
  readonly nextLine: number
  /** Whether its value goes on below, which keeps it out of any run with other lines. */
  readonly isAlone?: boolean
}

function gapBefore(text: string, end: number, lastOffset: number): Gap {
  let start = end
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return { start, end, lineStart: lineStart(text, end), nextLine: lineEnd(text, lastOffset) }
}

function signGaps(text: string, nodes: readonly (Statement | Expression)[], gaps: Gap[] = []): Gap[] {
  for (const node of nodes) {
    if (node.kind === 'block') signGaps(text, node.body.items, gaps)
    else if ('items' in node) signGaps(text, node.items, gaps)
    else if (node.kind === 'attribute') {
      const gap = gapBefore(text, node.signAt, node.end)
      const isWhole = node.value.kind === 'heredoc' || gap.nextLine === lineEnd(text, node.start)
      if (text[node.signAt] === '=' && text.slice(gap.lineStart, node.start).trim() === '')
        gaps.push({ ...gap, isAlone: !isWhole })
      signGaps(text, [node.value], gaps)
    }
  }
  return gaps
}

function runsIn(text: string, parsed: ParsedHcl, kind: 'signs' | 'comments'): Gap[][] {
  const gaps =
    kind === 'signs'
      ? signGaps(text, parsed.root.items)
      : parsed.lineComments.map((at) => gapBefore(text, at, at)).filter((gap) => gap.start > gap.lineStart)
  const runs: Gap[][] = []
  for (const gap of gaps) {
    const last = runs.at(-1)?.at(-1)
    if (last?.nextLine === gap.lineStart && !last.isAlone && !gap.isAlone) runs.at(-1)!.push(gap)
    else runs.push([gap])
  }
  return runs
}

/** The width that each gap of a run should have. */
function widthsFor(text: string, run: readonly Gap[]): number[] {
  const leads = run.map((gap) => [...text.slice(gap.lineStart, gap.start)].length)
  const longest = leads.reduce((a, b) => Math.max(a, b))
  return leads.map((lead) => longest - lead + 1)
}

/** A line up to its `=`, or from its comment on, with the gap. An edit of its value leaves that as it is. */
function signatureOf(text: string, gap: Gap, kind: 'signs' | 'comments'): string {
  return kind === 'signs' ? text.slice(gap.lineStart, gap.end) : text.slice(gap.start, gap.nextLine)
}

/** The spans of the old and the new text between what the two have in common at their starts and their ends. */
function changedSpans(old: string, text: string): [old: Span, fresh: Span] {
  const most = Math.min(old.length, text.length)
  let [start, tail] = [0, 0]
  while (start < most && old.charCodeAt(start) === text.charCodeAt(start)) start++
  while (tail < most - start && old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail))
    tail++
  // The lines next to a change may have been in a run with the changed ones.
  return [
    { start: lineStart(old, start), end: lineEnd(old, old.length - tail) },
    { start: lineStart(text, start), end: lineEnd(text, text.length - tail) },
  ]
}

const NO_TEXT = { text: '', root: { start: 0, end: 0, items: [] }, lineComments: [] }

/** `text`, which must be valid, with the runs that an edit of `before` has touched in their columns, unless such a run was not so before. */
export function aligned(text: string, before: ParsedHcl & { readonly text: string } = NO_TEXT): string {
  const old = before.text
  let parsed: ParsedHcl | undefined
  for (const kind of ['signs', 'comments'] as const) {
    if (kind === 'comments' && !/#|\/\//.test(text)) break
    const touching =
      ({ start, end }: Span) =>
      (run: Gap[]) =>
        run[0]!.lineStart <= end && run.at(-1)!.nextLine >= start
    const [oldSpan, span] = changedSpans(old, text)
    const isRagged = (run: Gap[]): boolean =>
      widthsFor(old, run).some((width, at) => run[at]!.end - run[at]!.start !== width)
    const ragged = runsIn(old, before, kind).filter(touching(oldSpan)).filter(isRagged)
    const leftAlone = new Set(ragged.flat().map((gap) => signatureOf(old, gap, kind)))
    const pieces: string[] = []
    let copied = 0
    for (const run of runsIn(text, (parsed ??= parseHcl(text, true)), kind).filter(touching(span))) {
      if (run.some((gap) => leftAlone.has(signatureOf(text, gap, kind)))) continue
      widthsFor(text, run).forEach((width, at) => {
        pieces.push(text.slice(copied, run[at]!.start), ' '.repeat(width))
        copied = run[at]!.end
      })
    }
    const moved = pieces.join('') + text.slice(copied)
    if (moved !== text) [text, parsed] = [moved, undefined]
  }
  return text
}
