/** A table's lines, written a cell at a time. They gather in a buffer, so `flush` must come before any other output. */
import { paint, type Palette, type Slot } from '../../printing/palette.js'
import type { SpanColumn } from '../../rows/columns/span-column.js'
import { viewOf } from '../../support/byte-ranges.js'
import { putText, type Sink } from '../../support/sink.js'
import { isShownAsSpan, slotOfSpan, SpanFitter, UNSURE } from './span-cells.js'

const LF = 0x0a
const FOUR_SPACES = 0x20202020
/** The three bytes of `│` and a space, as a word. */
const BAR_AND_SPACE = 0x208294e2
/** The space between two columns that have no border. */
const GAP = 2
const BUFFER_BYTES = 64 * 1024
/** A border, an ellipsis, and what writing a word at a time puts past the end. */
const CELL_OVERHEAD = 24

export interface Place {
  readonly width: number
  readonly isRightAligned: boolean
}

export class LineWriter {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES)
  private readonly view = viewOf(this.buffer)
  private readonly fitter = new SpanFitter(this.buffer, this.view)
  private length = 0
  private isAtStart = true
  /** Spaces that are only written if something follows them on the line. */
  private owed = 0

  constructor(
    private readonly sink: Sink,
    private readonly isBordered: boolean,
    private readonly palette: Palette | undefined,
  ) {}

  /** `width` is that of `text`. */
  cell(text: string, width: number, place: Place, slot: Slot | undefined): void {
    const padding = Math.max(0, place.width - width)
    this.open(place.isRightAligned ? padding : 0)
    if (text !== '') this.write(paint(this.palette, slot, text))
    this.close(place.isRightAligned ? 0 : padding)
  }

  /** Writes a cell from its bytes, cut to its place, if that can be done without its value. Says whether it did. */
  trySpan(column: SpanColumn, row: number, place: Place): boolean {
    const kind = column.kinds[row]!
    const size = column.ends[row]! - column.starts[row]!
    const most = this.owed + 2 * size + place.width + CELL_OVERHEAD
    if (!isShownAsSpan(kind) || size === 0 || most > BUFFER_BYTES) return false
    if (this.length + most > BUFFER_BYTES) this.flush()
    const { fitter, view, isBordered } = this
    if (this.palette || (place.isRightAligned && slotOfSpan(kind) !== 'number')) {
      const { length } = this
      const end = fitter.put(column, row, place.width, length)
      if (end !== UNSURE) this.cell(this.buffer.toString('utf8', length, end), fitter.width, place, slotOfSpan(kind))
      return end !== UNSURE
    }
    // A number is as wide as it is long, so its padding is known before it is written.
    const padding = place.isRightAligned ? Math.max(0, place.width - size) : 0
    let at = putSpaces(view, this.length, this.owed)
    if (isBordered) {
      view.setInt32(at, BAR_AND_SPACE, true)
      at += 4
    }
    at = putSpaces(view, at, isBordered || this.isAtStart ? padding : GAP + padding)
    const end = fitter.put(column, row, place.width, at)
    if (end === UNSURE) return false
    this.length = end
    this.isAtStart = false
    this.owed = (place.isRightAligned ? 0 : place.width - fitter.width) + (isBordered ? 1 : 0)
    return true
  }

  end(): void {
    if (this.isBordered) this.writeBar()
    if (this.length === BUFFER_BYTES) this.flush()
    this.buffer[this.length++] = LF
    this.isAtStart = true
    this.owed = 0
  }

  flush(): void {
    this.sink.writeRange(this.buffer, 0, this.length)
    this.length = 0
  }

  private open(padding: number): void {
    if (this.isBordered) this.writeBar()
    this.owed += padding + (this.isBordered ? 1 : this.isAtStart ? 0 : GAP)
    this.isAtStart = false
  }

  private close(padding: number): void {
    this.owed += padding + (this.isBordered ? 1 : 0)
  }

  private writeBar(): void {
    if (this.palette || this.length + this.owed + CELL_OVERHEAD > BUFFER_BYTES)
      return this.write(paint(this.palette, 'border', '│'))
    this.payOwed()
    this.view.setInt32(this.length, BAR_AND_SPACE, true)
    this.length += 3
  }

  private write(text: string): void {
    const most = this.owed + 3 * text.length + CELL_OVERHEAD
    if (this.length + most > BUFFER_BYTES) this.flush()
    if (most > BUFFER_BYTES) {
      this.sink.write(' '.repeat(this.owed) + text)
      this.owed = 0
      return
    }
    this.payOwed()
    this.length = putText(text, this.buffer, this.length)
  }

  /** There must be room. */
  private payOwed(): void {
    this.length = putSpaces(this.view, this.length, this.owed)
    this.owed = 0
  }
}

/** Returns where the spaces end. It may write up to eight more. */
function putSpaces(view: DataView, start: number, count: number): number {
  const end = start + count
  view.setInt32(start, FOUR_SPACES)
  view.setInt32(start + 4, FOUR_SPACES)
  for (let at = start + 8; at < end; at += 4) view.setInt32(at, FOUR_SPACES)
  return end
}
