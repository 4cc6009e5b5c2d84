/** The rows of a table as values. A cell is typed when it is asked for, and not kept. */
import type { Sink } from '../../support/sink.js'
import { KeyList, listOf } from '../../tree/built.js'
import { SelfWritingDict } from '../../tree/json/self-writing.js'
import { List, type Scalar, type Value } from '../../tree/value.js'
import { plainDouble } from './cell-bytes.js'
import type { Records } from './records.js'
import { RowJsonWriter } from './row-json.js'
import { cellValue, type Typing } from './typing.js'

export class TableView extends List {
  readonly size: number
  readonly keyList: KeyList
  /** For each column, whether its cells can be read as numbers straight from their bytes. */
  private readonly holdsDoubles: readonly boolean[]
  private jsonWriter: RowJsonWriter | undefined = undefined

  /** `itemRecords` has the record of each item. With no names, a row is a list. */
  constructor(
    private readonly records: Records,
    private readonly itemRecords: Uint32Array,
    private readonly typing: Typing,
    private readonly names: readonly string[] | undefined,
  ) {
    super()
    this.size = itemRecords.length
    this.keyList = new KeyList(names ?? [])
    this.holdsDoubles = typing.types.map((type) => type === 'number' && typing.nulls.length === 0)
  }

  at(position: number): Value | undefined {
    const record = this.itemRecords[position]
    if (record === undefined) return undefined
    return this.names ? new RowView(this, record) : listOf(this.cells(record, this.records.widthOf(record)))
  }

  cell(record: number, column: number): Scalar {
    const { records } = this
    if (this.holdsDoubles[column] && column < records.widthOf(record)) {
      const double = plainDouble(records.bytes, records.cellStart(record, column), records.cellEnd(record, column))
      if (!Number.isNaN(double)) return double
    }
    return cellValue(records.cell(record, column), column, this.typing)
  }

  cells(record: number, count: number): Scalar[] {
    const cells = new Array<Scalar>(count)
    for (let column = 0; column < count; column++) cells[column] = this.cell(record, column)
    return cells
  }

  get json(): RowJsonWriter {
    return (this.jsonWriter ??= new RowJsonWriter(this.records, this.keyList.names, this.typing))
  }
}

class RowView extends SelfWritingDict {
  constructor(
    private readonly table: TableView,
    private readonly record: number,
  ) {
    super()
  }

  get size(): number {
    return this.table.keyList.names.length
  }

  get(key: string): Value | undefined {
    const column = this.positionOf(key)
    return column < 0 ? undefined : this.valueAt(column)
  }

  positionOf(key: string): number {
    return this.table.keyList.positionOf(key)
  }

  keyAt(position: number): string {
    return this.table.keyList.names[position]!
  }

  valueAt(position: number): Value {
    return this.table.cell(this.record, position)
  }

  override keys(): readonly string[] {
    return this.table.keyList.names
  }

  override values(): readonly Value[] {
    return this.table.cells(this.record, this.size)
  }

  writeJson(sink: Pick<Sink, 'writeInPlace'>, indent: string | undefined, depth: number): void {
    this.table.json.write(sink, this.record, indent, depth)
  }
}
