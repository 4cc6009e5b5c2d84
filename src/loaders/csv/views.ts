/** The rows of a table as values. A cell is typed when it is asked for, and not kept. */
import { ColumnarList, TableRow, type Column, type FieldPath } from '../../rows/columns/columnar-list.js'
import { emptySpans, SpanColumn } from '../../rows/columns/span-column.js'
import type { Sink } from '../../support/sink.js'
import { KeyList, listOf } from '../../tree/built.js'
import { List, type Container, type Scalar, type Value } from '../../tree/value.js'
import type { Syntax } from '../../tree/written.js'
import { spansOfColumn } from './columns.js'
import type { TableText } from './syntax.js'
import { plainDouble } from './types/cell-bytes.js'
import type { Records } from './records.js'
import { RowJsonWriter } from './writing/row-json.js'
import { cellValue, type Typing } from './types/typing.js'

const BLOCK_ROWS = 256

export class TableView extends ColumnarList {
  readonly size: number
  readonly keyList: KeyList
  private readonly whole: TableView
  /** For each column, whether its cells can be read as numbers straight from their bytes. */
  private readonly holdsDoubles: readonly boolean[]
  private jsonWriter: RowJsonWriter | undefined = undefined

  /** `itemRecords` has the record of each item. With no names, a row is a list. `whole` is given for some rows of a table. */
  constructor(
    private readonly records: Records,
    private readonly itemRecords: Uint32Array,
    private readonly typing: Typing,
    private readonly names: readonly string[] | undefined,
    private readonly text: TableText,
    whole?: TableView,
  ) {
    super()
    this.size = itemRecords.length
    this.whole = whole ?? this
    this.keyList = whole?.keyList ?? new KeyList(names ?? [])
    this.holdsDoubles =
      whole?.holdsDoubles ?? typing.types.map((type) => type === 'number' && typing.nulls.length === 0)
  }

  override get syntax(): Syntax<Container> | undefined {
    const { text, itemRecords } = this
    if (this.whole !== this) return undefined
    return { whole: () => text.all(), entry: (_, position) => text.row(itemRecords[position]!) }
  }

  rowSyntax(record: number): Syntax<Container> {
    return { whole: () => this.text.row(record), entry: (_, column) => this.text.cell(record, column) }
  }

  at(position: number): Value | undefined {
    const record = this.itemRecords[position]
    if (record === undefined) return undefined
    return this.names ? new RowView(this.whole, record) : listOf(this.cells(record, this.records.widthOf(record)))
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

  get keys(): readonly string[] | undefined {
    return this.names
  }

  field([name, ...deeper]: FieldPath): Column | undefined {
    if (!this.names || deeper.length > 0) return undefined
    const { records, itemRecords } = this
    const column = this.keyList.positionOf(name!)
    if (column < 0) return new SpanColumn(records.bytes, emptySpans(this.size), () => undefined)
    const spans = spansOfColumn(records, itemRecords, column, this.typing)
    return new SpanColumn(records.bytes, spans, (row) => this.cell(itemRecords[row]!, column))
  }

  picked(positions: Uint32Array): ColumnarList {
    const records = new Uint32Array(positions.length)
    for (let row = 0; row < records.length; row++) records[row] = this.itemRecords[positions[row]!]!
    return this.rowsAt(records)
  }

  rowsAt(records: Uint32Array): ColumnarList {
    return new TableView(this.records, records, this.typing, this.names, this.text, this.whole)
  }

  get json(): RowJsonWriter {
    return (this.jsonWriter ??= new RowJsonWriter(this.records, this.keyList.names, this.typing))
  }
}

class RowView extends TableRow {
  constructor(
    readonly owner: TableView,
    readonly place: number,
  ) {
    super()
  }

  get size(): number {
    return this.owner.keyList.names.length
  }

  override get syntax(): Syntax<Container> {
    return this.owner.rowSyntax(this.place)
  }

  get(key: string): Value | undefined {
    const column = this.positionOf(key)
    return column < 0 ? undefined : this.valueAt(column)
  }

  positionOf(key: string): number {
    return this.owner.keyList.positionOf(key)
  }

  keyAt(position: number): string {
    return this.owner.keyList.names[position]!
  }

  valueAt(position: number): Value {
    return this.owner.cell(this.place, position)
  }

  override keys(): readonly string[] {
    return this.owner.keyList.names
  }

  override values(): readonly Value[] {
    return this.owner.cells(this.place, this.size)
  }

  writeJson(sink: Pick<Sink, 'writeInPlace'>, indent: string | undefined, depth: number): void {
    this.owner.json.write(sink, this.place, indent, depth)
  }
}

/** A table whose rows stay the same objects, since an edit tells the rows that it left alone by their identity. */
export class SteadyTable extends List {
  readonly size: number
  /** In blocks, so that touching one row of a large table makes little. */
  private readonly blocks: (readonly Value[] | undefined)[] = []

  constructor(private readonly table: TableView) {
    super()
    this.size = table.size
  }

  override get syntax(): Syntax<Container> | undefined {
    return this.table.syntax
  }

  at(position: number): Value | undefined {
    if (!(position >= 0 && position < this.size)) return undefined
    const offset = position % BLOCK_ROWS
    return (this.blocks[(position - offset) / BLOCK_ROWS] ??= this.rowsFrom(position - offset))[offset]
  }

  private rowsFrom(first: number): Value[] {
    const rows: Value[] = []
    for (let row = first; row < Math.min(this.size, first + BLOCK_ROWS); row++) rows.push(this.table.at(row)!)
    return rows
  }
}
