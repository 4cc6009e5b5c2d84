/** The rows of a table as values. A cell is typed when it is asked for, and not kept. */
import { ByteRow, type CellBytes } from '../../printing/byte-row.js'
import type { Sink } from '../../support/sink.js'
import { KeyList, listOf } from '../../tree/built.js'
import { List, type Container, type Scalar, type Value } from '../../tree/value.js'
import type { Syntax } from '../../tree/written.js'
import type { TableText } from './syntax.js'
import { isBoolean, isDecimal, plainDouble } from './types/cell-bytes.js'
import { QUOTE, type Records } from './records.js'
import { RowJsonWriter } from './writing/row-json.js'
import { cellValue, type Typing } from './types/typing.js'

const BLOCK_ROWS = 256

export class TableView extends List {
  readonly size: number
  readonly keyList: KeyList
  /** For each column, whether its cells can be read as numbers straight from their bytes. */
  private readonly holdsDoubles: readonly boolean[]
  private readonly isVerbatim: boolean
  private jsonWriter: RowJsonWriter | undefined = undefined

  /** `itemRecords` has the record of each item. With no names, a row is a list. */
  constructor(
    private readonly records: Records,
    private readonly itemRecords: Uint32Array,
    private readonly typing: Typing,
    private readonly names: readonly string[] | undefined,
    private readonly text: TableText,
  ) {
    super()
    this.size = itemRecords.length
    this.keyList = new KeyList(names ?? [])
    this.isVerbatim = records.isStandard && typing.nulls.length === 0
    this.holdsDoubles = typing.types.map((type) => type === 'number' && typing.nulls.length === 0)
  }

  override get syntax(): Syntax<Container> {
    const { text, itemRecords } = this
    return { whole: () => text.all(), entry: (_, position) => text.row(itemRecords[position]!) }
  }

  rowSyntax(record: number): Syntax<Container> {
    return { whole: () => this.text.row(record), entry: (_, column) => this.text.cell(record, column) }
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

  locate(record: number, column: number, cell: CellBytes): boolean {
    const { records } = this
    if (!this.isVerbatim || column >= records.widthOf(record)) return false
    const bytes = (cell.bytes = records.bytes)
    let start = records.cellStart(record, column)
    let end = records.cellEnd(record, column)
    if (bytes[start] === QUOTE && start < end && records.dialect.hasQuotes) {
      start++
      end--
      for (let at = start; at < end; at++) if (bytes[at] === QUOTE) return false
    }
    cell.start = start
    cell.end = end
    const type = this.typing.types[column]
    cell.kind = type === 'text' ? 'string' : type === 'boolean' ? 'bool' : 'number'
    return (
      type === 'text' ||
      (type === 'boolean' ? isBoolean(bytes, start, end) : type === 'number' && isDecimal(bytes, start, end))
    )
  }

  get json(): RowJsonWriter {
    return (this.jsonWriter ??= new RowJsonWriter(this.records, this.keyList.names, this.typing))
  }
}

class RowView extends ByteRow {
  constructor(
    private readonly table: TableView,
    private readonly record: number,
  ) {
    super()
  }

  get size(): number {
    return this.table.keyList.names.length
  }

  override get syntax(): Syntax<Container> {
    return this.table.rowSyntax(this.record)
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

  locate(position: number, cell: CellBytes): boolean {
    return this.table.locate(this.record, position, cell)
  }

  writeJson(sink: Pick<Sink, 'writeInPlace'>, indent: string | undefined, depth: number): void {
    this.table.json.write(sink, this.record, indent, depth)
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

  override get syntax(): Syntax<Container> {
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
