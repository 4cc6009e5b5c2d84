/** Scalars as YAML text that means the same to readers of YAML 1.2 and of 1.1. */
import { type MarkedKey, marksOf, unmarked } from '../../tree/marks.js'
import { ExactNumber, numberText, type Numeric } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'
import { type YamlMarks, isYamlMarks } from './marks.js'

/** What only a double-quoted string can hold: controls, the line breaks of YAML 1.1, and lone surrogates. */
const NEEDS_ESCAPE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Surrogate}]/u
const SYNTAX = /^[\s,[\]{}#&*!|>'"%@`]|^[-?:](\s|$)|^(---|\.\.\.)|:(\s|$)|\s#|\s$|[\n\t]/
const WORD = /^(~|null|true|false|y|n|yes|no|on|off|<<|=|[+-]?\.(inf|nan))$/i
const LONGEST_WORD = 'false'.length
const NUMBER = /^[+-]?(0[box][\da-f_]+|[\d_]*\d[\d_]*(:[0-5]?\d)*(\.[\d_]*)?(e[+-]?\d+)?|\.[\d_]*(e[+-]?\d+)?)$/i
const DATE = /^\d{4}-\d\d?-\d\d?($|[Tt ])/

export type Quoting = 'plain' | 'single' | 'double'

/** What some reader would take the text for, if it had no quotes. */
export function lookalike(text: string): 'word' | 'number' | 'date' | undefined {
  if (text.length > LONGEST_WORD && text > ':' && !text.startsWith('_')) return undefined
  return WORD.test(text) ? 'word' : NUMBER.test(text) ? 'number' : DATE.test(text) ? 'date' : undefined
}

/** Whether the text would be read as one scalar with no quotes, whatever its type. */
export function isPlainSyntax(text: string, inFlow: boolean): boolean {
  return text !== '' && !SYNTAX.test(text) && !NEEDS_ESCAPE.test(text) && !(inFlow && /[,[\]{}?]|^:/.test(text))
}

/** On one line, in the wanted quoting if that can hold the text. */
export function yamlString(text: string, inFlow = false, wanted: Quoting = 'plain'): string {
  if (wanted === 'plain' && isPlainSyntax(text, inFlow) && !lookalike(text)) return text
  if (wanted === 'single' && !text.includes('\n') && !NEEDS_ESCAPE.test(text)) return `'${text.replaceAll("'", "''")}'`
  return JSON.stringify(text).replace(
    new RegExp(NEEDS_ESCAPE, 'gu'),
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function yamlNumber(number: Numeric): string {
  if (typeof number === 'number' && !Number.isFinite(number))
    return Number.isNaN(number) ? '.nan' : number > 0 ? '.inf' : '-.inf'
  const text = numberText(number)
  if (!/e/i.test(text) || /\..*e[+-]/i.test(text)) return text
  // YAML 1.1 takes an exponent with no point or no sign for a string. The tag keeps such a spelling a number.
  return number instanceof ExactNumber ? `!!float ${text}` : text.replace('e', '.0e')
}

export function yamlScalar(value: Scalar, inFlow = false): string {
  if (typeof value === 'string') return yamlString(value, inFlow)
  return value === null || typeof value === 'boolean' ? String(value) : yamlNumber(value)
}

export interface Block {
  /** `|`, `>-`, `|+`. */
  readonly header: string
  /** Not yet indented. */
  readonly lines: readonly string[]
}

/** Undefined for text that a block would not keep, or would keep only with an indent indicator. */
export function yamlBlock(text: string, style: '|' | '>'): Block | undefined {
  if (NEEDS_ESCAPE.test(text) || !/^\n*\S/.test(text) || /\n[ \t]+\n*$/.test(text)) return undefined
  const body = text.replace(/\n$/, '')
  const header = style + (body === text ? '-' : body.endsWith('\n') ? '+' : '')
  // In a folded block a line break between two unindented lines is written as an empty line.
  const written = style === '>' ? body.replace(/\n(?<=^[^ \t\n].*\n)\n*(?=[^ \t\n])/gm, '$&\n') : body
  return { header, lines: written.split('\n') }
}

/** A scalar as its file spelled it. Undefined if it has no spelling, or none that can stand here on one line. */
export function ownSpelling(value: Scalar, marks: YamlMarks | undefined, inFlow: boolean): string | undefined {
  const { style, text } = marks ?? {}
  const isShown = text !== undefined && !NEEDS_ESCAPE.test(text)
  if (style === 'single' || style === 'double')
    return isShown ? text : typeof value === 'string' ? yamlString(value, inFlow, style) : undefined
  if (style !== 'plain' || !isShown) return undefined
  return (text === '' ? !inFlow : isPlainSyntax(text, inFlow)) ? text : undefined
}

/** A key as its file spelled it. A value that became a key keeps only a lack of quotes. */
export function ownKeySpelling(key: MarkedKey, inFlow: boolean): string | undefined {
  const marks = marksOf(key)
  if (!isYamlMarks(marks) || marks.text === '<<' || marks.text === '') return undefined
  if (!marks.isKey && (marks.style !== 'plain' || marks.tag)) return undefined
  const text = ownSpelling(unmarked(key), marks, inFlow)
  return text && afterTag(marks.tag, text)
}

/** A tag takes the place of the one that only made a spelling a number. */
export function afterTag(tag: string | null | undefined, text: string): string {
  return tag ? `${tag} ${text.replace(/^!!float /, '')}`.trimEnd() : text
}
