/** A table's lines, written a cell at a time. */
import type { Sink } from '../../support/sink.js'
import type { CellBytes } from '../../printing/byte-row.js'
import { paint, type Palette, type Slot } from '../../printing/palette.js'

const LF = 0x0a
const SPACE = 0x20
/** The space between two columns that have no border. */
const GAP = 2

export interface Place {
  readonly width: number
  readonly isRightAligned: boolean
}

export class LineWriter {
  private readonly bar: string
  private isAtStart = true
  /** Spaces that are only written if something follows them on the line. */
  private owed = 0

  constructor(
    private readonly sink: Sink,
    private readonly isBordered: boolean,
    private readonly palette: Palette | undefined,
  ) {
    this.bar = paint(palette, 'border', '│')
  }

  /** `width` is that of `text`. */
  cell(text: string | CellBytes, width: number, place: Place, slot: Slot | undefined): void {
    const padding = Math.max(0, place.width - width)
    if (this.isBordered) this.write(this.bar)
    this.owed += this.isBordered ? 1 : this.isAtStart ? 0 : GAP
    this.isAtStart = false
    if (place.isRightAligned) this.owed += padding
    if (typeof text === 'string') {
      if (text !== '') this.write(paint(this.palette, slot, text))
    } else if (text.start < text.end) this.writeBytes(text, slot)
    this.owed += (place.isRightAligned ? 0 : padding) + (this.isBordered ? 1 : 0)
  }

  end(): void {
    if (this.isBordered) this.write(this.bar)
    this.sink.writeCharacter(LF)
    this.isAtStart = true
    this.owed = 0
  }

  private write(text: string): void {
    this.payOwed()
    this.sink.write(text)
  }

  private writeBytes({ bytes, start, end }: CellBytes, slot: Slot | undefined): void {
    if (this.palette) return this.write(paint(this.palette, slot, bytes.toString('utf8', start, end)))
    this.payOwed()
    this.sink.writeRange(bytes, start, end)
  }

  private payOwed(): void {
    this.sink.writeRepeated(SPACE, this.owed)
    this.owed = 0
  }
}
