/** A table whose text has not all been split. Its first rows settle the names and the types, until the end does. */
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { List, type Scalar, type Value } from '../../tree/value.js'
import type { SoFar } from '../so-far.js'
import type { Records } from './records.js'
import { PATTERNS } from './types/column.js'
import { parseLoose } from '../../tree/loose-numbers.js'
import { cellValue, isNullText, type Typing } from './types/typing.js'

/** What the first rows tell. */
interface Head {
  /** The position of the header among the records; -1 if there is none. */
  readonly header: number
  readonly names: readonly string[]
  readonly typing: Typing
}

/** A cell that does not fit the type of the first rows is text, as its whole column will be in the end. */
function guardedValue(cell: string, column: number, typing: Typing): Scalar {
  const type = typing.types[column] ?? 'text'
  if (cell.trim() === '' || isNullText(cell, typing.nulls)) return cellValue(cell, column, typing)
  const fits =
    type === 'loose' ? parseLoose(cell.trim(), typing.decimalMark) : type !== 'text' && PATTERNS[type].test(cell)
  return fits ? cellValue(cell, column, typing) : cell
}

class UnfinishedTable extends List {
  readonly size: number
  private readonly keyList: KeyList

  constructor(
    private readonly records: Records,
    private readonly itemRecords: Uint32Array,
    private readonly head: Head,
  ) {
    super()
    this.size = itemRecords.length
    this.keyList = new KeyList(head.names)
  }

  at(position: number): Value | undefined {
    const { records, head } = this
    const record = this.itemRecords[position]
    if (record === undefined) return undefined
    const length = head.header < 0 ? records.widthOf(record) : head.names.length
    const cells = Array.from({ length }, (_, column) => guardedValue(records.cell(record, column), column, head.typing))
    return head.header < 0 ? listOf(cells) : dictOf(this.keyList, cells)
  }
}

/** Each call looks only at the records that are new since the last one. */
export function tableSoFar(recordsSoFar: () => Records, readHead: (records: Records) => Head | undefined): SoFar {
  let head: Head | undefined
  let items = new Uint32Array(0)
  let [itemCount, nextRecord] = [0, 0]
  return () => {
    const records = recordsSoFar()
    if (!head && records.size > 1) head = readHead(records)
    if (!head) return undefined
    if (items.length < records.size) {
      const grown = new Uint32Array(2 * records.size)
      grown.set(items.subarray(0, itemCount))
      items = grown
    }
    for (nextRecord = Math.max(nextRecord, head.header + 1); nextRecord < records.size; nextRecord++)
      if (!records.isBlank(nextRecord)) items[itemCount++] = nextRecord
    return itemCount === 0 ? undefined : new UnfinishedTable(records, items.subarray(0, itemCount), head)
  }
}
