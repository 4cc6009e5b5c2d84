/** The core schema of YAML 1.2. */
import { seenMarks } from '../../tree/marks.js'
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
  if (typeof word === 'number') seenMarks.nonFinite = true
  if (word !== undefined) return word
  if (text.charCodeAt(0) > 0x39) return text
  if (/^(?:0|[1-9]\d{0,14})$/.test(text)) return Number(text)
  if (/^0(x[\da-fA-F]+|o[0-7]+)$/.test(text)) return numberFromText(String(BigInt(text)))
  return parseDecimal(text) ?? text
}

export const CORE = 'tag:yaml.org,2002:'
const TYPED = new Set(['!!int', '!!float', '!!bool', '!!null'])

/** A resolved tag, spelled so that it needs no `%TAG` directive. */
export function portableTag(resolved: string): string {
  const escaped = resolved.replace(/[^\x21-\x7e]+|[<>"{}]/gu, (part) => encodeURIComponent(part.toWellFormed()))
  if (/[,[\]!]/.test(escaped.slice(escaped.startsWith(CORE) ? CORE.length : 1))) return `!<${escaped}>`
  return escaped.startsWith(CORE)
    ? `!!${escaped.slice(CORE.length)}`
    : escaped.startsWith('!')
      ? escaped
      : `!<${escaped}>`
}

/** A tag that is not of the core schema changes nothing. */
export function taggedScalar(text: string, isPlain: boolean, tag: string): Scalar {
  if (TYPED.has(tag)) return plainScalar(text)
  return isCoreTag(tag) || !isPlain ? text : plainScalar(text)
}

/** Whether a tag has a say in the type of its value. */
export function isCoreTag(tag: string): boolean {
  return tag === '!' || tag.startsWith('!!')
}
