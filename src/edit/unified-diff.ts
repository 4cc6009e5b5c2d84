import { lazyModule } from '../support/package.js'

const diff = lazyModule<typeof import('diff')>('diff')

const CONTEXT = 3
/** The search for the shortest diff is quadratic in the number of changed lines. */
const MAX_EDITS = 2000

/** A patch that `patch` and `git apply -p0` take. Only the lines between the first and last change are compared. */
export function unifiedDiff(name: string, before: Buffer, after: Buffer): string {
  const shortest = Math.min(before.length, after.length)
  let start = 0
  let tail = 0
  while (start < shortest && before[start] === after[start]) start++
  while (start + tail < shortest && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++
  for (let line = 0; line <= CONTEXT; line++) {
    if (start > 0) start = before.subarray(0, line === 0 ? start : start - 1).lastIndexOf(0x0a) + 1
    if (tail > 0) tail = before.length - (before.indexOf(0x0a, before.length - tail) + 1 || before.length)
  }
  let skipped = 0
  for (let at = before.indexOf(0x0a); at >= 0 && at < start; at = before.indexOf(0x0a, at + 1)) skipped++
  const [old, edited] = [before, after].map((bytes) => bytes.toString('utf8', start, bytes.length - tail)) as [
    string,
    string,
  ]
  const patch = diff().structuredPatch(name, name, old, edited, undefined, undefined, {
    context: CONTEXT,
    maxEditLength: MAX_EDITS,
  })
  const hunks = (patch?.hunks ?? [wholeHunk(old, edited)]).map(({ oldStart, oldLines, newStart, newLines, lines }) => {
    const range = (first: number, count: number): string => `${first + skipped - (count === 0 ? 1 : 0)},${count}`
    return `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join('\n')}\n`
  })
  return `--- ${name}\n+++ ${name}\n${hunks.join('')}`
}

function wholeHunk(before: string, after: string): import('diff').StructuredPatchHunk {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []
  const [old, edited] = [linesOf(before), linesOf(after)]
  const marked = (mark: string, line: string): string =>
    mark + (line.endsWith('\n') ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`)
  // Where each line has its counterpart, those that did not change are shown as such.
  const lines =
    old.length === edited.length
      ? old.flatMap((line, at) =>
          line === edited[at] ? [marked(' ', line)] : [marked('-', line), marked('+', edited[at]!)],
        )
      : [...old.map((line) => marked('-', line)), ...edited.map((line) => marked('+', line))]
  return { oldStart: 1, oldLines: old.length, newStart: 1, newLines: edited.length, lines }
}
