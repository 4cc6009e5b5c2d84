/** A table's rows as JSON, from bytes to bytes. Only an unusual cell is made into a value first. */
import type { Sink } from '../../support/sink.js'
import { quoteString, scalarText } from '../../tree/json/writer.js'
import { copyBytes, copyEscaped, WIDEST_ESCAPE } from '../json/string-bytes.js'
import { isBoolean, isDecimal, type ByteTest } from './cell-bytes.js'
import { QUOTE, type Records } from './records.js'
import { cellValue, type Typing } from './typing.js'

/** The most that a cell's JSON takes beyond its escaped bytes, as the `null` of an empty one. */
const CELL_OVERHEAD = 4

/** What stands between the values of a row, at one depth and indent. */
interface Layout {
  readonly indent: string | undefined
  readonly depth: number
  /** What comes before each value, and then the row's end. */
  readonly pieces: readonly Buffer[]
  readonly overhead: number
}

export class RowJsonWriter {
  private layout: Layout | undefined = undefined
  private record = 0
  /** For each column, whether it is text that can be copied, or else which cells are JSON as they stand. */
  private readonly copiesText: readonly boolean[]
  private readonly isJson: readonly (ByteTest | undefined)[]

  constructor(
    private readonly records: Records,
    private readonly names: readonly string[],
    private readonly typing: Typing,
  ) {
    const canCopy = records.isStandard && typing.nulls.length === 0
    const tests: Partial<Record<string, ByteTest>> = canCopy ? { number: isDecimal, boolean: isBoolean } : {}
    this.copiesText = typing.types.map((type) => canCopy && type === 'text')
    this.isJson = typing.types.map((type) => tests[type])
  }

  write(sink: Pick<Sink, 'writeInPlace'>, record: number, indent: string | undefined, depth: number): void {
    const { records } = this
    if (!this.layout || this.layout.indent !== indent || this.layout.depth !== depth)
      this.layout = layoutOf(this.names, indent, depth)
    this.record = record
    const length = records.endOf(record) - records.startOf(record)
    sink.writeInPlace(this.layout.overhead + WIDEST_ESCAPE * length, this.writeRow)
  }

  private readonly writeRow = (out: Buffer, at: number): number => {
    const { records, record } = this
    const { bytes } = records
    const { pieces } = this.layout!
    const width = records.widthOf(record)
    const count = pieces.length - 1
    for (let column = 0; column < count; column++) {
      at = copyBytes(pieces[column]!, 0, pieces[column]!.length, out, at)
      const start = column < width ? records.cellStart(record, column) : 0
      const end = column < width ? records.cellEnd(record, column) : 0
      if (this.copiesText[column]) {
        const isQuoted = start < end && bytes[start] === QUOTE && records.dialect.hasQuotes
        out[at++] = QUOTE
        at = isQuoted ? copyEscaped(bytes, start + 1, end - 1, out, at, QUOTE) : copyEscaped(bytes, start, end, out, at)
        out[at++] = QUOTE
      } else if (this.isJson[column]?.(bytes, start, end)) at = copyBytes(bytes, start, end, out, at)
      else at += out.write(scalarText(cellValue(records.cell(record, column), column, this.typing)), at)
    }
    return copyBytes(pieces[count]!, 0, pieces[count]!.length, out, at)
  }
}

function layoutOf(names: readonly string[], indent: string | undefined, depth: number): Layout {
  const lineBreak = (level: number): string => (indent === undefined ? '' : `\n${indent.repeat(level)}`)
  const colon = indent === undefined ? ':' : ': '
  const leads = names.map(
    (name, column) => `${column === 0 ? '{' : ','}${lineBreak(depth + 1)}${quoteString(name)}${colon}`,
  )
  const pieces = [...leads, `${lineBreak(depth)}}`].map((piece) => Buffer.from(piece))
  return { indent, depth, pieces, overhead: pieces.reduce((sum, { length }) => sum + length + CELL_OVERHEAD, 0) }
}
