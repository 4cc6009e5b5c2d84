/**
 * `lazy-json __complete SHELL`, which the scripts in completions/ call. The line comes in the environment, where no
 * shell requotes it. The answer is the kind of offer, and then a line for each candidate: its text, a tab, a remark.
 */
import { printable } from '../../printing/cells.js'
import { Failure } from '../../support/errors.js'
import type { Console } from '../console/console.js'
import { offerFor, type Offer } from './candidates.js'
import { powerShellReplacement } from './powershell.js'
import { quotedForBash, SHELLS, splitWords, type Mark, type Word } from './words.js'

export function complete([name]: readonly string[], console: Console): number {
  const shell = SHELLS.find((known) => known === name) ?? 'bash'
  const { LAZY_JSON_BEFORE: line = '', LAZY_JSON_AFTER: rest = '', LAZY_JSON_WORD: replaced = '' } = process.env
  const { words, end } = splitWords(shell, line)
  const current = words.at(-1)!
  const textsOf = (some: readonly Word[]): string[] => some.map(({ text }) => text)
  const after = splitWords(shell, line + rest).words.slice(words.length)
  let offer: Offer = { kind: 'words', candidates: [] }
  try {
    offer = offerFor(textsOf(words.slice(1, -1)), current.text, textsOf(after))
  } catch (error) {
    // A broken file or config has nothing to offer, and a message would garble the line.
    if (!(error instanceof Failure)) throw error
  }
  console.out.write(`${offer.kind}\n`)
  for (const { text, about } of offer.candidates) {
    if (/\p{Cc}/u.test(text)) continue
    const spelled = shell === 'powershell' ? powerShellReplacement(text, line, rest) : text
    const entry = shell === 'bash' ? bashReplacement(text, line, replaced, current, end) : spelled
    if (entry !== undefined) console.out.write(shell === 'bash' ? `${entry}\n` : `${entry}\t${printable(about)}\n`)
  }
  return 0
}

/** Bash replaces only the end of the word, `replaced`, and quotes nothing. Undefined if more would have to change. */
function bashReplacement(text: string, line: string, replaced: string, word: Word, end: Mark): string | undefined {
  let kept = 0
  while (kept < word.text.length && word.text[kept] === text[kept]) kept++
  const { at, quote } = word.marks[kept] ?? end
  const start = line.length - replaced.length
  if (at < start || quote !== end.quote) return undefined
  const replacement = line.slice(start, at) + quotedForBash(text.slice(kept), quote)
  // Bash closes an open quote, unless the text ends in that character, even an escaped one.
  return replacement.endsWith(quote) ? replacement + quote : replacement
}
