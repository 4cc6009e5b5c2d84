/** The rows of a table as values. A cell is typed when it is asked for, and not kept. */
import { KeyList, listOf } from '../../tree/built.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { rowOf, type Records } from './records.js'
import { cellValue, type ColumnType } from './typing.js'

export class TableView extends List {
  readonly size: number
  private readonly keyList: KeyList | undefined

  /** `itemRecords` has the record of each item. With no names, a row is a list. */
  constructor(
    private readonly records: Records,
    private readonly itemRecords: readonly number[],
    private readonly types: readonly ColumnType[],
    names: readonly string[] | undefined,
  ) {
    super()
    this.size = itemRecords.length
    this.keyList = names && new KeyList(names)
  }

  at(position: number): Value | undefined {
    const record = this.itemRecords[position]
    if (record === undefined) return undefined
    if (this.keyList) return new RowView(this, this.keyList, record)
    return listOf(rowOf(this.records, record).map((cell, column) => cellValue(cell, this.types[column]!)))
  }

  cell(record: number, column: number): Value {
    return cellValue(this.records.cell(record, column), this.types[column]!)
  }
}

class RowView extends Dict {
  constructor(
    private readonly table: TableView,
    private readonly keyList: KeyList,
    private readonly record: number,
  ) {
    super()
  }

  get size(): number {
    return this.keyList.names.length
  }

  get(key: string): Value | undefined {
    const column = this.positionOf(key)
    return column < 0 ? undefined : this.valueAt(column)
  }

  positionOf(key: string): number {
    return this.keyList.positionOf(key)
  }

  keyAt(position: number): string {
    return this.keyList.names[position]!
  }

  valueAt(position: number): Value {
    return this.table.cell(this.record, position)
  }

  override keys(): readonly string[] {
    return this.keyList.names
  }
}
