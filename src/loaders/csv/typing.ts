/** A column has a type only if all of its filled cells do. */
import { numberFromText } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'

export type ColumnType = 'text' | 'number' | 'decimal-comma' | 'boolean'

/** Spaces around a cell only line it up. Each pattern takes an empty cell too. */
const PATTERNS = {
  number: /^ *(?:-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)? *)?$/,
  'decimal-comma': /^ *(?:-?(?:0|[1-9]\d*)(?:,\d+)?(?:[eE][+-]?\d+)? *)?$/,
  boolean: /^ *(?:(?:true|false) *)?$/i,
}
const EMPTY = /^ *$/
/** A number with a decimal comma, or with its thousands set apart. */
const PUNCTUATED = /^ *(?:-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[ ,.'\u00a0\u202f]\d{3})+)(?:[.,]\d+)? *)?$/
const MAY_GROUP_THOUSANDS = /^(?:-?(?:0|[1-9]\d{0,2}(?:\.\d{3})?))?$/

const NUMERIC_SHARE = 0.6
const SAMPLE_ROWS = 1000

export class Column {
  private readonly numberTypes: readonly ('number' | 'decimal-comma')[]

  constructor(
    private readonly size: number,
    readonly cell: (row: number) => string,
    allowsDecimalComma: boolean,
  ) {
    this.numberTypes = allowsDecimalComma ? ['number', 'decimal-comma'] : ['number']
  }

  type(): ColumnType {
    if (this.firstUnlike(EMPTY) === undefined) return 'text'
    const candidates = [...this.numberTypes, 'boolean'] as const
    return candidates.find((type) => this.firstUnlike(PATTERNS[type]) === undefined) ?? 'text'
  }

  /** In a text column that a person would take for numbers, the first row that holds something else. */
  firstOddRow(): number | undefined {
    const head = Array.from({ length: Math.min(this.size, SAMPLE_ROWS) }, (_, row) => this.cell(row))
    const sample = head.filter((cell) => !EMPTY.test(cell))
    if (sample.length === 0) return undefined
    const isUsual = (pattern: RegExp): boolean =>
      sample.filter((cell) => pattern.test(cell)).length >= NUMERIC_SHARE * sample.length
    const usual = this.numberTypes.map((type) => PATTERNS[type]).find(isUsual)
    if (usual) return this.firstUnlike(usual)
    return isUsual(PUNCTUATED) ? this.firstUnlike(PATTERNS[this.numberTypes.at(-1)!]) : undefined
  }

  /** The first cell such as `1.200`, if every point in the column could separate thousands. */
  ambiguousThousands(): string | undefined {
    const row = this.firstUnlike(MAY_GROUP_THOUSANDS) === undefined ? this.firstUnlike(/^[^.]*$/) : undefined
    return row === undefined ? undefined : this.cell(row)
  }

  private firstUnlike(pattern: RegExp): number | undefined {
    for (let row = 0; row < this.size; row++) if (!pattern.test(this.cell(row))) return row
    return undefined
  }
}

export function cellValue(cell: string, type: ColumnType): Scalar {
  if (type === 'text') return cell
  const text = cell.trim()
  if (text === '') return null
  if (type === 'boolean') return text.length === 4
  if (type === 'decimal-comma') return numberFromText(text.replace(',', '.'))
  return numberFromText(text.startsWith('.') || text.startsWith('-.') ? text.replace('.', '0.') : text)
}
