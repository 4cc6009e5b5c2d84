/** The lines that differ between two texts. */
import { claimMemory } from '../support/memory.js'
import { lazyModule } from '../support/package.js'

const diff = lazyModule<typeof import('diff')>('diff')

/** How many unchanged lines are shown on each side of a change. */
const CONTEXT_LINES = 3
/** The search for the shortest diff is quadratic in the number of changed lines. */
const MAX_EDITS = 2000
/** The compared text is held whole, in lines, and as the patch. */
const HEAP_PER_BYTE = 6
const LINE_FEED = 0x0a

/** Changes that lie close together. Each line starts with `-`, `+`, a space, or `\` for a missing last line break. */
export type Hunk = import('diff').StructuredPatchHunk

/** A patch that `patch` and `git apply -p0` take. */
export function unifiedDiff(name: string, before: Buffer, after: Buffer): string {
  // An empty range is named by the line before it.
  const range = (first: number, count: number): string => `${count === 0 ? first - 1 : first},${count}`
  const hunks = hunksOf(before, after).map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join('\n')}\n`,
  )
  return `--- ${name}\n+++ ${name}\n${hunks.join('')}`
}

/** Only the lines between the first and the last change are decoded and compared. */
export function hunksOf(before: Buffer, after: Buffer): Hunk[] {
  const { headLength, tailLength } = endsToSkip(before, after)
  const middleOf = (bytes: Buffer): string => bytes.toString('utf8', headLength, bytes.length - tailLength)
  claimMemory((before.length + after.length - 2 * (headLength + tailLength)) * HEAP_PER_BYTE)
  const old = middleOf(before)
  const edited = middleOf(after)
  const patch = diff().structuredPatch('', '', old, edited, undefined, undefined, {
    context: CONTEXT_LINES,
    maxEditLength: MAX_EDITS,
  })
  const skippedLines = countLineFeeds(before.subarray(0, headLength))
  return (patch?.hunks ?? [wholeHunk(old, edited)]).map((hunk) => ({
    ...hunk,
    oldStart: hunk.oldStart + skippedLines,
    newStart: hunk.newStart + skippedLines,
  }))
}

/** The bytes of the whole lines that both texts start and end with, less the lines that are shown as context. */
function endsToSkip(before: Buffer, after: Buffer): { headLength: number; tailLength: number } {
  const shorter = Math.min(before.length, after.length)
  let prefix = 0
  let suffix = 0
  while (prefix < shorter && before[prefix] === after[prefix]) prefix++
  while (prefix + suffix < shorter && before[before.length - 1 - suffix] === after[after.length - 1 - suffix]) suffix++

  const lineStart = (offset: number): number => before.subarray(0, offset).lastIndexOf(LINE_FEED) + 1
  const nextLineStart = (offset: number): number => before.indexOf(LINE_FEED, offset) + 1 || before.length
  let start = lineStart(prefix)
  let end = nextLineStart(before.length - suffix)
  for (let line = 0; line < CONTEXT_LINES; line++) {
    if (start > 0) start = lineStart(start - 1)
    end = nextLineStart(end)
  }
  return { headLength: start, tailLength: before.length - end }
}

function countLineFeeds(bytes: Buffer): number {
  let count = 0
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++
  return count
}

/** For texts that are too far apart to search. */
function wholeHunk(before: string, after: string): Hunk {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []
  const [old, edited] = [linesOf(before), linesOf(after)]
  const marked = (mark: string, line: string): string[] =>
    line.endsWith('\n') ? [mark + line.slice(0, -1)] : [mark + line, '\\ No newline at end of file']
  // Where each line has its counterpart, those that did not change are shown as such.
  const lines =
    old.length === edited.length
      ? old.flatMap((line, at) =>
          line === edited[at] ? marked(' ', line) : [...marked('-', line), ...marked('+', edited[at]!)],
        )
      : [...old.flatMap((line) => marked('-', line)), ...edited.flatMap((line) => marked('+', line))]
  return { oldStart: 1, oldLines: old.length, newStart: 1, newLines: edited.length, lines }
}
