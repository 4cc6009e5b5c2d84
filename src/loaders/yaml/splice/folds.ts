/** A changed string that was folded over several lines keeps its line breaks, before and after the change. */

/** A line break that stands for one space, in a plain or quoted scalar. */
export const FLOW_FOLD = /(?<=[^\s\\])\r?\n +(?=\S)/g
/** The same in a `>` block whose indent has been taken off. The break comes first, so a line is looked back over once. */
export const BLOCK_FOLD = /\n(?<=^\S(?:.*\S)?\n)(?=\S)/gm

/** `old` and `fresh` are as they are written; `fresh` has no folds. */
export function refolded(old: string, fresh: string, fold: RegExp): string {
  const flat = old.replace(fold, ' ')
  if (flat === old) return fresh
  const shortest = Math.min(flat.length, fresh.length)
  let head = 0
  let tail = 0
  while (head < shortest && flat[head] === fresh[head]) head++
  while (head + tail < shortest && flat.at(-1 - tail) === fresh.at(-1 - tail)) tail++
  let text = ''
  let copied = 0
  let shrunk = 0
  for (const { 0: lineBreak, index } of old.matchAll(fold)) {
    const inFlat = index - shrunk
    shrunk += lineBreak.length - 1
    if (inFlat >= head && inFlat < flat.length - tail) continue
    const at = inFlat < head ? inFlat : inFlat + fresh.length - flat.length
    if (!/^[^\s\\] \S$/.test(fresh.slice(at - 1, at + 2))) continue
    text += fresh.slice(copied, at) + lineBreak
    copied = at + 1
  }
  return text + fresh.slice(copied)
}
