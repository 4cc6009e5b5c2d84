/** What PowerShell is given for a candidate. It replaces the whole token at the cursor, and a bare comma ends a token. */
import { splitWords, type Quote } from './words.js'

/**
 * The token that takes the place of the one between `before` and `after`, the two sides of the cursor. With the cursor
 * at `^`, `.users` turns `'.us^ | length'` into `'.users | length'`, and `id,first` turns the `f` of `id,f^` into `first`.
 * Undefined if the candidate cannot be reached by replacing that token.
 */
export function powerShellReplacement(candidate: string, before: string, after: string): string | undefined {
  const { words, end } = splitWords('powershell', before)
  const { text: typed, marks } = words.at(-1)!
  const keptLength = marks.findLastIndex(({ at, quote }) => quote === '' && before[at] === ',') + 1
  if (!candidate.startsWith(typed.slice(0, keptLength))) return undefined
  const text = candidate.slice(keptLength)
  const rest = restOfToken(after, end.quote)
  // The cursor may be inside the very name that is offered.
  const repeated = /^[\w-]*/.exec(rest)![0]
  const tail = text.endsWith(repeated) ? rest.slice(repeated.length) : rest
  // In a bare list, PowerShell would pass quotes on to the program, and split the list at a space between them.
  if (keptLength > 0) return end.quote === '' && /^[\p{L}\p{N}_.-]+$/u.test(text) ? text + tail : undefined
  if (end.quote !== '') return end.quote + escaped(text, end.quote) + (rest === '' ? end.quote : tail)
  const whole = text + splitWords('powershell', tail).words[0]!.text
  return /^[\w-]+$/.test(whole) ? whole : `'${escaped(whole, "'")}'`
}

const REST_IN_QUOTES = { '': '', "'": `(?:[^']|'')*'?`, '"': '(?:[^"`]|`.|"")*"?' }

/** The start of `after` that belongs to the token at the cursor, as it is written. */
function restOfToken(after: string, open: Quote): string {
  const more = `(?:'${REST_IN_QUOTES["'"]}|"${REST_IN_QUOTES['"']}|\`.|[^\\s,'"])*`
  return new RegExp(`^${REST_IN_QUOTES[open]}${more}`, 's').exec(after)![0]
}

/** PowerShell takes curly quotes for quotes too. */
function escaped(text: string, quote: Quote): string {
  return quote === "'" ? text.replace(/['\u2018-\u201b]/g, '$&$&') : text.replace(/["`$\u201c-\u201e]/g, '`$&')
}
