/** The types of a table's columns, and a cell's value under its column's type. */
import { numberFromText } from '../../../tree/number.js'
import type { Scalar } from '../../../tree/value.js'
import { parseLoose, type DecimalMark } from '../../../tree/loose-numbers.js'

export type ColumnType = 'text' | 'number' | 'decimal-comma' | 'loose' | 'boolean'

export interface Typing {
  readonly types: readonly ColumnType[]
  /** That of the loose numbers, and of numbers that an edit writes. */
  readonly decimalMark: DecimalMark
  /** The texts that stand for `null`. */
  readonly nulls: readonly string[]
}

export function isNullText(cell: string, nulls: readonly string[]): boolean {
  return nulls.length > 0 && (nulls.includes(cell) || nulls.includes(cell.trim()))
}

export function cellValue(cell: string, column: number, { types, decimalMark, nulls }: Typing): Scalar {
  if (isNullText(cell, nulls)) return null
  const type = types[column]
  if (type === 'text') return cell
  const text = cell.trim()
  if (text === '') return null
  if (type === 'boolean') return text.length === 'true'.length
  if (type === 'loose') return parseLoose(text, decimalMark)!.value
  if (type === 'decimal-comma') return numberFromText(text.replace(',', '.'))
  return numberFromText(text.startsWith('.') || text.startsWith('-.') ? text.replace('.', '0.') : text)
}
