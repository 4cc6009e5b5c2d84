/** New HCL. Lines end in `\n`, and an `=` has one space on each side until `aligned` has seen the text. */
import { movedToIndent } from '../../edit/text/lines.js'
import { marksOf, unmarked, type MarkedValue, type Marks } from '../../tree/marks.js'
import { ExactNumber, numberText, type Numeric } from '../../tree/number.js'
import type { Path } from '../../tree/path.js'
import { Dict, isContainer, List, MAX_TEXT_DEPTH, type Container } from '../../tree/value.js'
import { cannotHold } from '../saving/cannot-hold.js'
import { ExpressionParser, isName } from './expressions.js'
import { HclFault, type Leaf } from './nodes.js'

const SYNTAX = 'hcl'
export const INDENT_STEP = '  '
const OPENS_TEMPLATE = /[$%]\{/
/** A list of scalars stays on one line up to this length. */
const LINE_LENGTH = 80

export interface HclStyle {
  /** Whether a string that has no marks is a template, so that `${a}` is the expression `a`. Otherwise it is text. */
  readonly hasTemplates: boolean
  /** Told of each such string that was written as a template. */
  readonly onTemplate?: (path: Path) => void
  /** The text of a container that is a copy of one in the file. */
  readonly reuse?: (value: Container, indent: string, path: Path) => string | undefined
}

/** A string that holds `${` says what it was, since it may be written into a file whose strings are of the other kind. */
export function hclMarks({ kind, value }: Leaf, hasTemplates: boolean): Marks | undefined {
  if (typeof value !== 'string' || !OPENS_TEMPLATE.test(value)) return undefined
  return { syntax: SYNTAX, style: hasTemplates || kind === 'expression' ? 'template' : 'text' }
}

/** `indent` is that of the line on which the value starts. With `endsLine`, nothing follows it there, so it may be a heredoc. */
export function hclValue(marked: MarkedValue, style: HclStyle, indent: string, path: Path, endsLine = false): string {
  const value = unmarked(marked)
  if (typeof value === 'string') return stringText(marked, style, indent, path, endsLine)
  if (!isContainer(value)) return typeof value === 'boolean' || value === null ? String(value) : hclNumber(value, path)
  if (path.length > MAX_TEXT_DEPTH) throw cannotHold('HCL', `nesting of more than ${MAX_TEXT_DEPTH} levels`, [])
  if (value.size === 0) return value instanceof List ? '[]' : '{}'
  const inner = indent + INDENT_STEP
  const reused = style.reuse?.(value, indent, path)
  if (reused !== undefined) return reused
  if (value instanceof Dict) {
    const items = value
      .keys()
      .map((key, at) => inner + hclItem(key, value.markedAt(at), style, inner, [...path, key], true))
    return `{\n${items.join('\n')}\n${indent}}`
  }
  const items = value.markedItems().map((item, at) => hclValue(item, style, inner, [...path, at]))
  const line = `[${items.join(', ')}]`
  const fits = line.length <= LINE_LENGTH && !line.includes('\n')
  return fits ? line : `[\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}]`
}

/** `key = value`, in an object. */
export function hclItem(
  key: string,
  value: MarkedValue,
  style: HclStyle,
  indent: string,
  path: Path,
  endsLine: boolean,
): string {
  return `${objectKey(key, style, path)} = ${hclValue(value, style, indent, path, endsLine)}`
}

export function objectKey(key: string, style: HclStyle, path: Path): string {
  // An object that starts with `for` is a loop.
  if (isName(key) && key !== 'for') return key
  const expression = style.hasTemplates ? bareExpression(key) : undefined
  return expression?.startsWith('(') ? expression : quotedText(key, style.hasTemplates, path)
}

/** The name of an attribute, or the type of a block. */
export function bodyName(name: string, path: Path): string {
  if (isName(name)) return name
  throw cannotHold(
    'HCL',
    'this name outside an object',
    path,
    'a name starts with a letter or _, and has only letters, digits, _ and -',
  )
}

function hclNumber(number: Numeric, path: Path): string {
  if (!(number instanceof ExactNumber) && !Number.isFinite(number)) throw cannotHold('HCL', String(number), path)
  return numberText(number)
}

function stringText(marked: MarkedValue, style: HclStyle, indent: string, path: Path, endsLine: boolean): string {
  const [text, marks] = [unmarked(marked) as string, marksOf(marked)]
  const known = marks?.syntax === SYNTAX ? marks.style : undefined
  const isTemplate = OPENS_TEMPLATE.test(text) && (known ? known === 'template' : style.hasTemplates)
  if (isTemplate && !known) style.onTemplate?.(path)
  const expression = isTemplate ? bareExpression(text) : undefined
  if (expression !== undefined)
    return expression.includes('<<') ? expression : movedToIndent(expression, 0, indent).trimStart()
  // This also checks a template that becomes a heredoc.
  const quoted = quotedText(text, isTemplate, path)
  return (endsLine && heredoc(isTemplate ? text : text.replace(/[$%](?=\{)/g, '$&$&'), indent)) || quoted
}

/** The `a.b` of `${a.b}`. Undefined unless that is all of the string, and would be read back as this very string. */
function bareExpression(text: string): string | undefined {
  if (!text.startsWith('${') || !text.endsWith('}')) return undefined
  const inside = text.slice('${'.length, -1)
  try {
    const node = new ExpressionParser(inside, true).expression(false)
    return node.kind === 'expression' && node.value === text ? inside : undefined
  } catch (error) {
    if (error instanceof HclFault) return undefined
    throw error
  }
}

const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
}

function escaped(text: string): string {
  return text.replace(/["\\\0-\x1f\x7f-\x9f]/g, (unit) => NAMED_ESCAPES[unit] ?? unicodeEscape(unit))
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
}

export function quotedText(text: string, isTemplate: boolean, path: Path): string {
  if (!text.isWellFormed()) throw cannotHold('HCL', 'half of a surrogate pair', path)
  // HCL reads a run of dollars two at a time, so those before the pair that stands for `${` are escaped.
  if (!isTemplate)
    return `"${escaped(text).replace(/([$%]*)([$%])\{/g, (_, run: string, last: string) => `${[...run].map(unicodeEscape).join('')}${last}${last}{`)}"`
  const parser = new ExpressionParser(text, true)
  let written = ''
  try {
    for (let from; (from = parser.at) < text.length;)
      written += parser.interpolation()
        ? text.slice(from, parser.at)
        : escaped(parser.match(/\$\$\{|%%\{|[^$%]+|[^]/y)!)
  } catch (error) {
    if (!(error instanceof HclFault)) throw error
    throw cannotHold(
      'HCL',
      `this template (${error.message})`,
      path,
      'in a template, the text ${ is written $${, and %{ is written %%{',
    )
  }
  return `"${written}"`
}

/** Undefined unless the text is whole lines, several of them, that a heredoc gives back as they are. */
function heredoc(text: string, indent: string): string | undefined {
  if (!/\n[^]*\n$/.test(text) || /[\0-\x08\x0b-\x1f\x7f-\x9f]|[$%]{3}\{/.test(text)) return undefined
  let name = 'EOT'
  while (text.includes(name)) name += '_'
  // `<<-` takes off the indent that all lines share, so a text that has such an indent of its own cannot be given more.
  if (!/^\S/m.test(text) || /\{[^}]*\n/.test(text.match(/[$%]\{[^}]*/g)?.join('}') ?? ''))
    return `<<${name}\n${text}${name}`
  return `<<-${name}\n${text.replace(/(?<=^|\n)(?=[^\n]*\S)/g, indent + INDENT_STEP)}${indent}${name}`
}
