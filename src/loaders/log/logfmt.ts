/** logfmt: `level=info msg="up now" ms=3`. */
import { numberFromText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

const KEY = String.raw`[\p{L}_@][^\s="]*`
const DOUBLE_QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`
/** Few writers escape an apostrophe, so a single quote closes a value only before the next pair or the end. */
const SINGLE_QUOTED = String.raw`'(.*?)'(?=\s+${KEY}=|$)`
const PAIR = new RegExp(String.raw`(${KEY})=(?:${DOUBLE_QUOTED}|${SINGLE_QUOTED}|(?!")(\S*))(?:\s+|$)`, 'uy')
/** What ends a prefix that is plainly no sentence: a service's bar, a bracket, a colon, a time, or CRI's tag. */
const END_OF_HEADER = /(?:[|\]:]|\d:\d\d:\d\d\S*| std(?:out|err) F)$/
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/
const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([0-7][\da-fA-F])|(["\\/nrt]))/g
const SHORT_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' }

export interface Pairs {
  readonly keys: readonly string[]
  readonly values: readonly Scalar[]
}

/** Undefined unless the whole line, which has no space around it, is pairs. */
export function parseLogfmt(line: string, isTyped = true): Pairs | undefined {
  const keys: string[] = []
  const values: Scalar[] = []
  for (PAIR.lastIndex = 0; PAIR.lastIndex < line.length;) {
    const pair = PAIR.exec(line)
    if (!pair) return undefined
    const [, key, quoted, singleQuoted, bare] = pair
    keys.push(key!)
    if (singleQuoted !== undefined) values.push(singleQuoted.replaceAll("\\'", "'"))
    else values.push(quoted !== undefined ? unescaped(quoted) : isTyped ? typed(bare!) : bare!)
  }
  return keys.length > 0 ? { keys, values } : undefined
}

/**
 * Pairs behind a prefix, which comes first under `_prefix`. The prefix is the words before the first that has an `=`.
 * An indented line, as of a stack trace, has none; nor has a sentence that ends in one pair, such as `retrying with n=3`.
 */
export function parsePrefixedLogfmt(line: string, isTyped = true): Pairs | undefined {
  let start = line.indexOf('=')
  while (start > 0 && !/\s/.test(line[start - 1]!)) start--
  if (start <= 0 || /^\s/.test(line)) return undefined
  const prefix = line.slice(0, start).trimEnd()
  const pairs = parseLogfmt(line.slice(start).trimEnd(), isTyped)
  if (!pairs || (pairs.keys.length === 1 && !END_OF_HEADER.test(prefix))) return undefined
  return { keys: ['_prefix', ...pairs.keys], values: [prefix, ...pairs.values] }
}

function typed(text: string): Scalar {
  if (text === 'true' || text === 'false') return text === 'true'
  return NUMBER.test(text) ? numberFromText(text) : text
}

/** Any other backslash is itself. */
function unescaped(text: string): string {
  if (!text.includes('\\')) return text
  return text.replace(ESCAPE, (_, unit?: string, byte?: string, letter?: string) =>
    letter ? (SHORT_ESCAPES[letter] ?? letter) : String.fromCharCode(parseInt(unit ?? byte!, 16)),
  )
}
