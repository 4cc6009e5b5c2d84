/** A table's rows as JSON, from bytes to bytes. Only an unusual cell is made into a value first. */
import { copyWords, viewOf } from '../../../support/byte-ranges.js'
import type { Sink } from '../../../support/sink.js'
import { quoteString, scalarText } from '../../../tree/json/writer.js'
import { copyEscaped, copyPlainWords, WIDEST_ESCAPE } from '../../../tree/json/string-bytes.js'
import { isBoolean, isDecimal, type ByteTest } from '../types/cell-bytes.js'
import { QUOTE, type Records } from '../records.js'
import { cellValue, type Typing } from '../types/typing.js'

/** The most that a cell's JSON takes beyond its escaped bytes, as the `null` of an empty one. */
const CELL_OVERHEAD = 4

/** What stands between the values of a row, at one depth and indent. */
interface Layout {
  readonly indent: string | undefined
  readonly depth: number
  /** What comes before each value, and then the row's end. */
  readonly pieces: DataView
  readonly pieceEnds: readonly number[]
  readonly overhead: number
}

export class RowJsonWriter {
  private layout: Layout | undefined = undefined
  private record = 0
  private readonly source: DataView
  private out: { readonly buffer: Buffer; readonly view: DataView } | undefined = undefined
  /** For each column, whether it is text that can be copied, or else which cells are JSON as they stand. */
  private readonly copiesText: readonly boolean[]
  private readonly isJson: readonly (ByteTest | undefined)[]

  constructor(
    private readonly records: Records,
    private readonly names: readonly string[],
    private readonly typing: Typing,
  ) {
    this.source = viewOf(records.bytes)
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

  private readonly writeRow = (buffer: Buffer, at: number): number => {
    const { records, record, source } = this
    const { bytes } = records
    const { pieces, pieceEnds } = this.layout!
    if (this.out?.buffer !== buffer) this.out = { buffer, view: viewOf(buffer) }
    const { view } = this.out
    const width = records.widthOf(record)
    const count = pieceEnds.length - 1
    let pieceStart = 0
    for (let column = 0; column < count; column++) {
      at = copyWords(pieces, pieceStart, pieceEnds[column]!, view, at)
      pieceStart = pieceEnds[column]!
      let start = column < width ? records.cellStart(record, column) : 0
      let end = column < width ? records.cellEnd(record, column) : 0
      if (this.copiesText[column]) {
        const isQuoted = start < end && bytes[start] === QUOTE && records.dialect.hasQuotes
        if (isQuoted) {
          start++
          end--
        }
        buffer[at++] = QUOTE
        const plain = copyPlainWords(source, start, end, view, at)
        at = copyEscaped(bytes, start + plain, end, buffer, at + plain, isQuoted ? QUOTE : -1)
        buffer[at++] = QUOTE
      } else if (this.isJson[column]?.(bytes, start, end)) at = copyWords(source, start, end, view, at)
      else at += buffer.write(scalarText(cellValue(records.cell(record, column), column, this.typing)), at)
    }
    return copyWords(pieces, pieceStart, pieceEnds[count]!, view, at)
  }
}

function layoutOf(names: readonly string[], indent: string | undefined, depth: number): Layout {
  const lineBreak = (level: number): string => (indent === undefined ? '' : `\n${indent.repeat(level)}`)
  const colon = indent === undefined ? ':' : ': '
  const leads = names.map(
    (name, column) => `${column === 0 ? '{' : ','}${lineBreak(depth + 1)}${quoteString(name)}${colon}`,
  )
  const pieces = [...leads, `${lineBreak(depth)}}`]
  let length = 0
  const pieceEnds = pieces.map((piece) => (length += Buffer.byteLength(piece)))
  const overhead = length + CELL_OVERHEAD * pieces.length
  return { indent, depth, pieces: viewOf(Buffer.from(pieces.join(''))), pieceEnds, overhead }
}
