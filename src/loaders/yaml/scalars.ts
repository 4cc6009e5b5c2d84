/** The core schema of YAML 1.2. */
import { numberFromText, parseDecimal } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

const WORDS = new Map<string, Scalar>([
  ['', null],
  ['~', null],
])
for (const [spellings, value] of [
  ['null Null NULL', null],
  ['true True TRUE', true],
  ['false False FALSE', false],
  ['.inf .Inf .INF +.inf +.Inf +.INF', Infinity],
  ['-.inf -.Inf -.INF', -Infinity],
  ['.nan .NaN .NAN', NaN],
] as const) {
  for (const spelling of spellings.split(' ')) WORDS.set(spelling, value)
}

/** What unquoted text means. */
export function plainScalar(text: string): Scalar {
  const word = text.length <= 5 ? WORDS.get(text) : undefined
  if (word !== undefined) return word
  if (text.charCodeAt(0) > 0x39) return text
  if (/^0(x[\da-fA-F]+|o[0-7]+)$/.test(text)) return numberFromText(String(BigInt(text)))
  return parseDecimal(text) ?? text
}

export const CORE = 'tag:yaml.org,2002:'
const TYPED = new Set(['int', 'float', 'bool', 'null'].map((name) => CORE + name))

/** A tag that is not of the core schema changes nothing. */
export function taggedScalar(text: string, isPlain: boolean, tag: string | undefined): Scalar {
  if (tag === undefined) return isPlain ? plainScalar(text) : text
  if (TYPED.has(tag)) return plainScalar(text)
  return tag === '!' || tag.startsWith(CORE) || !isPlain ? text : plainScalar(text)
}
