import { cellReader } from '../../printing/flatten.js'
import type { Dict } from '../../tree/value.js'
import { batchesOf, fieldColumnOf, ValueColumn } from './column.js'
import type { Column, ColumnarList } from './columnar-list.js'
import { SpanColumn } from './span-column.js'

export interface SpanBatch {
  readonly size: number
  readonly columns: readonly SpanColumn[]
}

/** Some columns of records, for a printer. Without `takesPaths`, each name is only a key. */
export function* spanBatches(
  rows: ColumnarList,
  names: readonly string[],
  takesPaths: boolean,
): Generator<SpanBatch, void> {
  for (const batch of batchesOf(rows, names.length)) {
    const fromRows = (name: string): Column => {
      const read = takesPaths ? cellReader(name) : (row: Dict) => row.get(name)
      return new ValueColumn(batch.items().map((row) => read(row as Dict)))
    }
    const columns = names.map(
      (name) => (takesPaths ? fieldColumnOf(batch, name) : batch.field([name])) ?? fromRows(name),
    )
    yield { size: batch.size, columns: columns.map((column) => SpanColumn.of(column, batch.size)) }
  }
}
