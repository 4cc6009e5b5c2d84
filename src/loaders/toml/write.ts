/** New TOML. smol-toml's writer would move digit-only keys and drop the `.0` of a float. */
import { OutputError } from '../../support/errors.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { ExactNumber, numberText, toDouble, type Numeric } from '../../tree/number.js'
import { formatPath, type Path } from '../../tree/path.js'
import { Dict, kindOf, List, type Value } from '../../tree/value.js'
import { ownSpelling } from './marks.js'

const MAX_DEPTH = 500

function cannotHold(what: string, path: Path, hint?: string): OutputError {
  return new OutputError(`TOML cannot hold ${what}, at ${formatPath(path)}`, { hint })
}

export function tomlString(text: string, path: Path): string {
  if (!text.isWellFormed()) throw cannotHold('half of a surrogate pair', path)
  return JSON.stringify(text).replace(/[\x7f-\x9f]/g, (unit) => `\\u00${unit.charCodeAt(0).toString(16)}`)
}

export function tomlKey(key: string, path: Path): string {
  return /^[\w-]+$/.test(key) ? key : tomlString(key, path)
}

export function tomlNumber(number: Numeric, path: Path, asFloat = false): string {
  const value = toDouble(number)
  if (!(number instanceof ExactNumber) && !Number.isFinite(value))
    return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf'
  const text = numberText(number)
  if (/[.e]/i.test(text)) return text
  if (!asFloat && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return text
  if (asFloat || !(number instanceof ExactNumber)) return `${text}.0`
  throw cannotHold('an integer of more than 64 bits', path, 'make it a string, with tostring')
}

/** On one line, unless it is a string that its file wrote on several. `path` is for errors. */
export function tomlInline(marked: MarkedValue, path: Path): string {
  const value = unmarked(marked)
  const own = ownSpelling(marked)
  if (own !== undefined) return own
  if (value === null) throw cannotHold('null', path, 'delete it, with del(.. | nulls), or give it a value')
  if (typeof value === 'string') return tomlString(value, path)
  if (typeof value === 'boolean') return String(value)
  if (path.length > MAX_DEPTH) throw new OutputError(`TOML cannot hold nesting of more than ${MAX_DEPTH} levels`)
  if (value instanceof List)
    return `[${value
      .markedItems()
      .map((item, at) => tomlInline(item, [...path, at]))
      .join(', ')}]`
  if (!(value instanceof Dict)) return tomlNumber(value, path)
  const pairs = value.keys().map((key, at) => tomlPair(key, value.markedAt(at), path))
  return pairs.length === 0 ? '{}' : `{ ${pairs.join(', ')} }`
}

function tomlPair(key: string, value: MarkedValue, parent: Path, valueText?: string): string {
  const path = [...parent, key]
  return `${tomlKey(key, path)} = ${valueText ?? tomlInline(value, path)}`
}

export function isTableList(value: MarkedValue): value is List {
  return value instanceof List && value.size > 0 && value.items().every((item) => item instanceof Dict)
}

export function tomlHeader(path: Path): string {
  const name = path.flatMap((step) => (typeof step === 'string' ? [tomlKey(step, path)] : [])).join('.')
  return typeof path.at(-1) === 'number' ? `[[${name}]]` : `[${name}]`
}

/** What stood around a statement. `valueText` is an array or inline table that has comments inside it. */
export interface Surroundings {
  readonly above: readonly string[]
  /** With the space before it. */
  readonly beside: string
  readonly valueText?: string
}

export interface OwnComments {
  ofPair(table: Dict, key: string): Surroundings | undefined
  /** The text of the array that a list was made from, edited to match, if that has comments inside it. */
  arrayText(list: List, path: Path): string | undefined
  ofHeader(table: Dict): Surroundings | undefined
  atEnd(table: Dict): readonly string[]
}

function surrounded(line: string, { above, beside }: Surroundings = { above: [], beside: '' }): string[] {
  return [...above, line + beside]
}

/** The lines of each section of a table or a list of tables. A table's own values must come before its subtables. */
export function tomlSections(table: Dict | List, path: Path, comments?: OwnComments): string[][] {
  if (table instanceof List)
    return table.items().flatMap((item, at) => tomlSections(item as Dict, [...path, at], comments))
  const lines: string[] = []
  const subtables: string[][][] = []
  table.keys().forEach((key, position) => {
    const field = table.markedAt(position)
    const around = comments?.ofPair(table, key)
    const valueText =
      around?.valueText ?? (field instanceof List ? comments?.arrayText(field, [...path, key]) : undefined)
    const hasComments =
      valueText !== undefined || (around !== undefined && (around.above.length > 0 || around.beside !== ''))
    const isSection = path.length < MAX_DEPTH && !hasComments && (field instanceof Dict || isTableList(field))
    if (isSection) subtables.push(tomlSections(field, [...path, key], comments))
    else for (const line of surrounded(tomlPair(key, field, path, valueText), around)) lines.push(line)
  })
  const own = [...lines, ...(comments?.atEnd(table) ?? [])]
  if (own[0] === '') own.shift()
  const below = subtables.flat()
  const header = path.length === 0 ? undefined : comments?.ofHeader(table)
  const isImplied =
    own.length === 0 && !header && (path.length === 0 || (below.length > 0 && typeof path.at(-1) === 'string'))
  return isImplied ? below : [path.length === 0 ? own : [...surrounded(tomlHeader(path), header), ...own], ...below]
}

export function tomlRoot(value: Value): Dict {
  if (value instanceof Dict) return value
  throw cannotHold(
    `${value instanceof List ? 'a list' : `a ${kindOf(value)}`} as its root`,
    [],
    "put it under a key: -e '{items: .}'",
  )
}

export function tomlDocument(root: Value, comments?: OwnComments): string {
  return tomlSections(tomlRoot(root), [], comments)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n')
}
