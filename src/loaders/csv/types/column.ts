/** One column's cells, and what they all are. */
import { isBoolean, isDecimal, isInteger, type ByteTest } from './cell-bytes.js'
import { parseLoose, type DecimalMark } from '../../../tree/loose-numbers.js'
import type { Records } from '../records.js'
import { isNullText, type ColumnType } from './typing.js'

export type PlainType = Exclude<ColumnType, 'text' | 'loose'>

/** Spaces around a cell only line it up. */
export const PATTERNS: Readonly<Record<PlainType, RegExp>> = {
  number: /^ *-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)? *$/,
  'decimal-comma': /^ *-?(?:0|[1-9]\d*)(?:,\d+)?(?:[eE][+-]?\d+)? *$/,
  boolean: /^ *(?:true|false) *$/i,
}
const BYTE_TESTS: Readonly<Record<PlainType, ByteTest>> = {
  number: isDecimal,
  'decimal-comma': isInteger,
  boolean: isBoolean,
}
const EMPTY = /^ *$/
const SAMPLE_CELLS = 1000

export class Column {
  private sampled: string[] | undefined

  /** `items` has the record of each row. */
  constructor(
    private readonly records: Records,
    readonly items: Uint32Array,
    private readonly position: number,
    private readonly nulls: readonly string[],
  ) {}

  cell(row: number): string {
    return this.records.cell(this.items[row]!, this.position)
  }

  /** The first of `candidates` that every filled cell is. With no filled cell, a column is text. */
  typeAmong(candidates: readonly PlainType[]): ColumnType {
    if (this.firstRow(() => true) === undefined) return 'text'
    return candidates.find((type) => this.firstUnlike(type) === undefined) ?? 'text'
  }

  firstUnlike(type: PlainType): number | undefined {
    const known = type === 'decimal-comma' ? Infinity : this.records.knownFrom(this.position, type)
    return this.firstRow((cell) => !PATTERNS[type].test(cell), BYTE_TESTS[type], known)
  }

  /** The first row that holds no loose number under this convention, or one in a second currency. */
  firstNotLoose(mark: DecimalMark): number | undefined {
    let currency = ''
    return this.firstRow((cell) => {
      const number = parseLoose(cell, mark)
      currency ||= number?.currency ?? ''
      return !number || (number.currency !== '' && number.currency !== currency)
    }, isInteger)
  }

  /** The first row whose cell has this text in it, in a column of numbers. */
  firstWith(mark: DecimalMark): number | undefined {
    return this.firstRow((cell) => cell.includes(mark), isInteger)
  }

  /** The first filled cells. */
  get sample(): readonly string[] {
    if (this.sampled) return this.sampled
    const cells: string[] = []
    this.firstRow((cell) => cells.push(cell) === SAMPLE_CELLS)
    return (this.sampled = cells)
  }

  /** The first row whose cell is filled and wanted. A cell that passes `isUnwanted` is not even decoded. */
  firstRow(isWanted: (cell: string) => boolean, isUnwanted?: ByteTest, endRecord = Infinity): number | undefined {
    const { records, items, position, nulls } = this
    const { bytes } = records
    for (let row = 0; row < items.length && items[row]! < endRecord; row++) {
      const record = items[row]!
      if (position >= records.widthOf(record)) continue
      const start = records.cellStart(record, position)
      const end = records.cellEnd(record, position)
      if (start === end || isUnwanted?.(bytes, start, end)) continue
      const cell = records.cell(record, position)
      if (!EMPTY.test(cell) && !isNullText(cell, nulls) && isWanted(cell)) return row
    }
    return undefined
  }
}
