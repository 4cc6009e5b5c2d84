import { dictOf, type KeyList } from '../../tree/built.js'
import type { Value } from '../../tree/value.js'
import { ColumnarList, type Column, type FieldPath } from './columnar-list.js'
import { Span, SpanColumn } from './span-column.js'

/** The rows that `{id, login: .user.login}` makes of other rows. Their columns are the other rows' own. */
export class Projection extends ColumnarList {
  readonly size: number
  readonly keys: readonly string[]
  private readonly columns: (Column | undefined)[] = []

  /** `source` must have a column for each of `paths`. */
  constructor(
    private readonly source: ColumnarList,
    private readonly keyList: KeyList,
    private readonly paths: readonly FieldPath[],
    private readonly isFinal: boolean,
  ) {
    super()
    this.size = source.size
    this.keys = keyList.names
  }

  override get areKeysFinal(): boolean {
    return this.isFinal
  }

  at(position: number): Value | undefined {
    if (!(position >= 0 && position < this.size)) return undefined
    const cells = new Array<Value>(this.paths.length)
    for (let key = 0; key < cells.length; key++) cells[key] = this.columnAt(key).at(position)!
    return dictOf(this.keyList, cells)
  }

  field(path: FieldPath): Column | undefined {
    const key = path.length === 1 ? this.keyList.positionOf(path[0]!) : -1
    return key < 0 ? undefined : this.columnAt(key)
  }

  picked(positions: Uint32Array): ColumnarList {
    return new Projection(this.source.picked(positions), this.keyList, this.paths, this.isFinal)
  }

  private columnAt(key: number): Column {
    return (this.columns[key] ??= withNulls(this.source.field(this.paths[key]!)!, this.size))
  }
}

/** In jq, a field that a row lacks is null. */
function withNulls(column: Column, size: number): Column {
  const { bytes, starts, ends, kinds } = SpanColumn.of(column, size)
  const filled = kinds.includes(Span.absent) ? kinds.map((kind) => (kind === Span.absent ? Span.null : kind)) : kinds
  return new SpanColumn(bytes, { starts, ends, kinds: filled }, (row) => column.at(row) ?? null)
}
