/** The rows of a Parquet file as values. A cell is decoded when it is asked for, so a column that nothing asks for is never read. */
import { positionsFrom, ValueColumn } from '../../rows/columns/column.js'
import { ColumnarList, type Column, type FieldPath } from '../../rows/columns/columnar-list.js'
import type { KeyList } from '../../tree/built.js'
import { Dict, type Value } from '../../tree/value.js'
import type { ParquetColumn } from './column.js'

export interface Columns {
  readonly keys: KeyList
  readonly all: readonly ParquetColumn[]
}

export class ParquetRows extends ColumnarList {
  /** `rows` has the file's row for each item. Without it, the list is all of the file. */
  constructor(
    private readonly columns: Columns,
    readonly size: number,
    private readonly rows?: Uint32Array,
  ) {
    super()
  }

  at(position: number): Value | undefined {
    return position >= 0 && position < this.size
      ? new ParquetRow(this.columns, this.rows?.[position] ?? position)
      : undefined
  }

  get keys(): readonly string[] {
    return this.columns.keys.names
  }

  field([name, ...deeper]: FieldPath): Column | undefined {
    const column = this.columns.all[this.columns.keys.positionOf(name!)]
    if (!column || deeper.length > 0) return undefined
    const rows = this.rows ?? positionsFrom(0, this.size)
    return {
      at: (position) => column.at(rows[position]!),
      doubles: () => column.doubles(rows),
      coded: () => new ValueColumn(Array.from(rows, (row) => column.at(row))).coded(),
    }
  }

  picked(positions: Uint32Array): ColumnarList {
    const { rows } = this
    return new ParquetRows(this.columns, positions.length, rows ? positions.map((at) => rows[at]!) : positions)
  }
}

class ParquetRow extends Dict {
  constructor(
    private readonly columns: Columns,
    private readonly row: number,
  ) {
    super()
  }

  get size(): number {
    return this.columns.all.length
  }

  override get sharedKeys(): KeyList {
    return this.columns.keys
  }

  get(key: string): Value | undefined {
    const position = this.positionOf(key)
    return position < 0 ? undefined : this.valueAt(position)
  }

  override has(key: string): boolean {
    return this.positionOf(key) >= 0
  }

  positionOf(key: string): number {
    return this.columns.keys.positionOf(key)
  }

  keyAt(position: number): string {
    return this.columns.keys.names[position]!
  }

  valueAt(position: number): Value {
    return this.columns.all[position]!.at(this.row)
  }

  override keys(): readonly string[] {
    return this.columns.keys.names
  }
}
