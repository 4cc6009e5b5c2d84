/** New TOML. smol-toml's writer would move digit-only keys and drop the `.0` of a float. */
import type { PrinterFactory } from '../../render/printer.js'
import { OutputError } from '../../support/errors.js'
import { ExactNumber, numberText, toDouble, type Numeric } from '../../tree/number.js'
import { formatPath, type Path } from '../../tree/path.js'
import { Dict, kindOf, List, type Value } from '../../tree/value.js'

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

/** On one line. `path` is for errors. */
export function tomlInline(value: Value, path: Path): string {
  if (value === null) throw cannotHold('null', path, 'delete it, with del(.. | nulls), or give it a value')
  if (typeof value === 'string') return tomlString(value, path)
  if (typeof value === 'boolean') return String(value)
  if (path.length > MAX_DEPTH) throw new OutputError(`TOML cannot hold nesting of more than ${MAX_DEPTH} levels`)
  if (value instanceof List)
    return `[${value
      .items()
      .map((item, at) => tomlInline(item, [...path, at]))
      .join(', ')}]`
  if (!(value instanceof Dict)) return tomlNumber(value, path)
  return value.size === 0
    ? '{}'
    : `{ ${Array.from(value.entries(), ([key, field]) => tomlPair(key, field, path)).join(', ')} }`
}

function tomlPair(key: string, value: Value, parent: Path): string {
  const path = [...parent, key]
  return `${tomlKey(key, path)} = ${tomlInline(value, path)}`
}

export function isTableList(value: Value): value is List {
  return value instanceof List && value.size > 0 && value.items().every((item) => item instanceof Dict)
}

export function tomlHeader(path: Path): string {
  const name = path.flatMap((step) => (typeof step === 'string' ? [tomlKey(step, path)] : [])).join('.')
  return typeof path.at(-1) === 'number' ? `[[${name}]]` : `[${name}]`
}

/** The lines of each section of a table or a list of tables. A table's own values must come before its subtables. */
export function tomlSections(value: Dict | List, path: Path): string[][] {
  if (value instanceof List) return value.items().flatMap((item, at) => tomlSections(item as Dict, [...path, at]))
  const isSection = (field: Value): field is Dict | List =>
    path.length < MAX_DEPTH && (field instanceof Dict || isTableList(field))
  const entries = [...value.entries()]
  const pairs = entries.flatMap(([key, field]) => (isSection(field) ? [] : [tomlPair(key, field, path)]))
  const below = entries.flatMap(([key, field]) => (isSection(field) ? tomlSections(field, [...path, key]) : []))
  const isImplied = pairs.length === 0 && (path.length === 0 || (below.length > 0 && typeof path.at(-1) === 'string'))
  return isImplied ? below : [path.length === 0 ? pairs : [tomlHeader(path), ...pairs], ...below]
}

export function tomlRoot(value: Value): Dict {
  if (value instanceof Dict) return value
  throw cannotHold(
    `${value instanceof List ? 'a list' : `a ${kindOf(value)}`} as its root`,
    [],
    "put it under a key: -e '{items: .}'",
  )
}

export function tomlDocument(root: Value): string {
  return tomlSections(tomlRoot(root), [])
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n')
}

export const tomlPrinter: PrinterFactory = (sink, { sourceText }) => {
  let text: string | undefined
  return {
    push(result) {
      if (text !== undefined)
        throw new OutputError('TOML holds one document, and there are several results', {
          hint: "gather them under a key: -s -e '{items: .}'",
        })
      text = sourceText?.(result) ?? tomlDocument(result)
    },
    end: () => sink.write(text ?? ''),
  }
}
