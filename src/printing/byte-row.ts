/** Rows whose cells can be measured and printed from their file's bytes, with no value made. */
import { SelfWritingDict } from '../tree/json/self-writing.js'

/** Where a cell's text lies, as UTF-8. One of these is used for cell after cell. */
export class CellBytes {
  bytes: Buffer = Buffer.alloc(0)
  start = 0
  end = 0
  kind: 'string' | 'number' | 'bool' = 'string'
}

export abstract class ByteRow extends SelfWritingDict {
  /** Fills `cell` in, if some bytes are exactly the `bareText` of the value at this position. Says whether it did. */
  abstract locate(position: number, cell: CellBytes): boolean
}
