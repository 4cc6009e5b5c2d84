/** A column has a type only if all of its filled cells do. */
import { numberFromText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

export type ColumnType = 'text' | 'number' | 'decimal-comma' | 'boolean'

/** Spaces around a cell only line it up. */
const PATTERNS = {
  number: /^ *-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)? *$/,
  'decimal-comma': /^ *-?(?:0|[1-9]\d*)(?:,\d+)?(?:[eE][+-]?\d+)? *$/,
  boolean: /^ *(?:true|false) *$/i,
}

type Rows = readonly (readonly string[])[]

export function columnType(rows: Rows, column: number, allowsDecimalComma: boolean): ColumnType {
  if (!rows.some((row) => row[column])) return 'text'
  const candidates = allowsDecimalComma
    ? (['number', 'decimal-comma', 'boolean'] as const)
    : (['number', 'boolean'] as const)
  return candidates.find((type) => rows.every((row) => !row[column] || PATTERNS[type].test(row[column]))) ?? 'text'
}

const NUMERIC_SHARE = 0.6
const SAMPLE_ROWS = 1000

/** In a text column that is mostly numbers, the first row that holds something else. */
export function firstOddRow(rows: Rows, column: number, allowsDecimalComma: boolean): number | undefined {
  const sample = rows.slice(0, SAMPLE_ROWS).flatMap((row) => row[column] || [])
  for (const pattern of allowsDecimalComma ? [PATTERNS.number, PATTERNS['decimal-comma']] : [PATTERNS.number]) {
    if (sample.length === 0 || sample.filter((cell) => pattern.test(cell)).length < NUMERIC_SHARE * sample.length)
      continue
    return rows.findIndex((row) => row[column] && !pattern.test(row[column]))
  }
  return undefined
}

export function cellValue(cell: string, type: ColumnType): Scalar {
  if (type === 'text') return cell
  if (cell === '') return null
  const text = cell.trim()
  if (type === 'boolean') return text.length === 4
  return numberFromText(type === 'number' ? text : text.replace(',', '.'))
}

/** The first cell such as `1.200`, if every point in the column could separate thousands. */
export function ambiguousThousands(rows: Rows, column: number): string | undefined {
  if (!rows.every((row) => !row[column] || /^-?(?:0|[1-9]\d{0,2}(?:\.\d{3})?)$/.test(row[column]))) return undefined
  return rows.find((row) => row[column]?.includes('.'))?.[column]
}
