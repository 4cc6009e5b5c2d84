/** Sorting the cells of a stream of results into columns. No row is kept. */
import { asColumnar } from '../../rows/columns/columnar-list.js'
import { spanBatches } from '../../rows/columns/span-batches.js'
import { Dict, List, type Value } from '../../tree/value.js'
import { flattened, cellReader } from '../../printing/flatten.js'
import { chosenColumns, OTHER, positionName } from '../../printing/grid.js'
import type { PrintOptions } from '../../printing/options.js'
import { ColumnFigures } from './figures.js'

export class ColumnSorter {
  rowCount = 0
  /** Every key that was seen. One that `--columns` leaves out has no figures. */
  private readonly columns = new Map<string, ColumnFigures | undefined>()
  private readonly paths: readonly { readonly name: string; read(record: Dict): Value | undefined }[]
  /** The keys of the last record and their columns, since the next one probably has the same. */
  private lastKeys: readonly string[] = []
  private lastColumns: readonly (ColumnFigures | undefined)[] = []

  constructor(private readonly options: PrintOptions) {
    this.paths = (options.columns ?? [])
      .filter((name) => /[.[]/.test(name))
      .map((name) => ({ name, read: cellReader(name) }))
  }

  add(row: Value): void {
    this.rowCount++
    if (row instanceof Dict) this.addRecord(row)
    else if (row instanceof List) row.items().forEach((cell, position) => this.named(positionName(position))?.add(cell))
    else this.named(OTHER)?.add(row)
  }

  addAll(list: List): void {
    const rows = asColumnar(list)
    if (!rows?.keys || rows.size === 0 || this.options.flatten || this.paths.length > 0) {
      for (let position = 0; position < list.size; position++) this.add(list.at(position)!)
      return
    }
    this.rowCount += rows.size
    const wanted = rows.keys.filter((key) => this.named(key))
    for (const { columns } of spanBatches(rows, wanted, false))
      columns.forEach((column, at) => this.named(wanted[at]!)!.addColumn(column))
  }

  /** The columns to show, in order. */
  chosen(): [name: string, figures: ColumnFigures][] {
    const names = chosenColumns([...this.columns.keys()], this.options)
    return names.map((name) => [name, this.columns.get(name) ?? new ColumnFigures()])
  }

  private addRecord(row: Dict): void {
    const record = this.options.flatten ? flattened(row) : row
    const keys = record.keys()
    if (keys !== this.lastKeys) [this.lastKeys, this.lastColumns] = [keys, keys.map((key) => this.named(key))]
    for (let position = 0; position < keys.length; position++) this.lastColumns[position]?.add(record.valueAt(position))
    for (const { name, read } of this.paths) {
      const cell = record.has(name) ? undefined : read(row)
      if (cell !== undefined) this.named(name)!.add(cell)
    }
  }

  private named(name: string): ColumnFigures | undefined {
    if (!this.columns.has(name)) {
      const isWanted = this.options.columns?.some((column) => name === column || name.startsWith(`${column}.`)) ?? true
      this.columns.set(name, isWanted ? new ColumnFigures() : undefined)
    }
    return this.columns.get(name)
  }
}
