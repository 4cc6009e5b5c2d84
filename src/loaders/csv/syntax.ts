/** Where a table's rows and cells are written. */
import { DocumentText } from '../../syntax/source-text.js'
import type { Entry, SourceText } from '../../tree/written.js'
import type { Records } from './records.js'

export class TableText {
  private readonly source: SourceText

  /** `offset` is where the records start in the file, which is past a `sep=` line. */
  constructor(
    private readonly records: Records,
    offset: number,
  ) {
    this.source = new DocumentText(records.bytes, undefined, { line: offset > 0 ? 2 : 1, byte: offset })
  }

  all(): Entry {
    return this.entry(0, this.source.length)
  }

  row(record: number): Entry {
    const { records } = this
    return this.entry(records.startOf(record), records.cellEnd(record, records.widthOf(record) - 1))
  }

  /** A short row has no text for its last cells. They are at its end. */
  cell(record: number, column: number): Entry {
    const { records } = this
    if (column < records.widthOf(record))
      return this.entry(records.cellStart(record, column), records.cellEnd(record, column))
    const { end } = this.row(record)
    return this.entry(end, end)
  }

  private entry(start: number, end: number): Entry {
    return { source: this.source, start, end, floor: start, follows: 'entry', besideAt: [] }
  }
}
