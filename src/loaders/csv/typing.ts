/** A column has a type only if all of its filled cells do. */
import { numberFromText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

export type ColumnType = 'text' | 'number' | 'decimal-comma' | 'boolean'

const PATTERNS = {
  number: /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/,
  'decimal-comma': /^-?(?:0|[1-9]\d*)(?:,\d+)?(?:[eE][+-]?\d+)?$/,
  boolean: /^(?:true|false)$/i,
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
  if (type === 'boolean') return cell.length === 4
  return numberFromText(type === 'number' ? cell : cell.replace(',', '.'))
}
