/** One `NAME=value` of a .env file, as dotenv or Docker Compose reads it. Neither gives positions; tests hold this to both. */
import { lineEnd } from '../../edit/text/lines.js'
import type { Entry } from '../key-value/entries.js'

export interface EnvRules {
  /** As `--dialect` takes it. */
  readonly name: 'dotenv' | 'compose'
  /** Matches a value in quotes, if only a comment follows it. */
  readonly quoted: RegExp
  /** Matches a shell's single quotes, in which `'\''` stands for one. It is tried first, since `-o env` prints it. */
  readonly shellQuoted: RegExp
  /** Whether a `#` that touches a bare value, as in `abc#123`, ends it. */
  readonly endsAtAnyHash: boolean
  /** The text that stands between quotes of some kind. */
  unescaped(inner: string, quote: string): string
}

export const DOTENV: EnvRules = {
  name: 'dotenv',
  // A quote with a backslash before it may be a part of the value, and keeps its backslash.
  quoted: /(?:'[^']*(?:(?<=\\)'[^']*)*'|"[^"]*(?:(?<=\\)"[^"]*)*"|`[^`]*(?:(?<=\\)`[^`]*)*`)(?=[^\S\n]*[#\n])/y,
  shellQuoted: /'[^']*'(?:\\''[^']*')*(?=[^\S\n]*[#\n])/y,
  endsAtAnyHash: true,
  unescaped: (inner, quote) => (quote === '"' ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner),
}

const CONTROLS: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }

export const COMPOSE: EnvRules = {
  name: 'compose',
  quoted: /(?:'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*")(?=[^\S\n]*[#\n])/y,
  shellQuoted: /'[^']*'(?:\\''[^']*')+(?=[^\S\n]*[#\n])/y,
  endsAtAnyHash: false,
  unescaped(inner, quote) {
    if (quote === "'") return inner.replace(/\\[^]/g, (escape) => (escape === "\\'" ? "'" : escape))
    return inner.replace(/\\(?:([abfnrtv$"\\])|0([0-3][0-7]{2}))/g, (_, letter?: string, octal?: string) =>
      letter === undefined ? String.fromCharCode(parseInt(octal!, 8)) : (CONTROLS[letter] ?? letter),
    )
  },
}

const HEAD = /([^\S\n]*(?:export[ \t]+)?)([\w.-]+)(?:[ \t]*=|:(?=\s))/y
const SPACE = /[ \t]*/y
/** Up to a `#` that has a space before it. */
const BARE = /[^#\n]*(?:(?<![ \t])#[^#\n]*)*/y
/** The same, but a `#` at the very start is text, whatever stands before it. */
const BARE_FROM_HASH = /#?[^#\n]*(?:(?<![ \t])#[^#\n]*)*/y

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

/**
 * The entry on the line that starts at `start`, if there is one. The text's last line must have an end. In `abc#123` all
 * is the value's span, even where its text is `abc`, so that an edit leaves nothing for a shell to add to the new value.
 */
export function entryAt(text: string, start: number, rules: EnvRules): Entry | undefined {
  const [head, lead = '', key = ''] = matchAt(HEAD, text, start) ?? []
  if (head === undefined) return undefined
  const afterSpace = start + head.length + matchAt(SPACE, text, start + head.length)![0].length
  const inShellQuotes = matchAt(rules.shellQuoted, text, afterSpace)?.[0]
  const inQuotes = inShellQuotes ?? matchAt(rules.quoted, text, afterSpace)?.[0]
  const written = inQuotes ?? matchAt(rules.endsAtAnyHash ? BARE : BARE_FROM_HASH, text, afterSpace)![0].trimEnd()
  // In `A= # why`, a new value must touch the `=`, or a shell would run it.
  const valueStart = /^(?:#|$)/.test(written) ? start + head.length : afterSpace
  const valueEnd = written === '' ? valueStart : afterSpace + written.length
  const end = lineEnd(text, valueEnd)
  const read = inQuotes === undefined && rules.endsAtAnyHash ? written.split('#', 1)[0]!.trim() : written
  const isQuoted = inQuotes !== undefined || (rules.endsAtAnyHash && /^(["'`])[^]*\1$/.test(read))
  let value = isQuoted ? read.slice(1, -1) : read
  if (text[end - 2] === '\r') value = value.replaceAll('\r\n', '\n')
  if (inShellQuotes) value = value.replaceAll("'\\''", "'")
  else if (isQuoted) value = rules.unescaped(value, read[0]!)
  return {
    start,
    end,
    key,
    keySpan: { start: start + lead.length, end: start + lead.length + key.length },
    text: value,
    valueSpan: { start: valueStart, end: valueEnd },
    isQuoted,
    comment: text.slice(valueEnd, end).trim() || undefined,
  }
}
