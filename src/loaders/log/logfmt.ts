/** logfmt: `level=info msg="up now" ms=3`. */
import { numberFromText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

const PAIR = /([\p{L}_@][^\s="]*)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"|(?!")(\S*))(?:\s+|$)/uy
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
    const [, key, quoted, bare] = pair
    keys.push(key!)
    values.push(quoted !== undefined ? unescaped(quoted) : isTyped ? typed(bare!) : bare!)
  }
  return keys.length > 0 ? { keys, values } : undefined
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
