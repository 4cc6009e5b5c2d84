/** A new workbook of one sheet. Nothing is printed unless all of it can be. */
import { widthOf } from '../../printing/cells.js'
import type { PrintOptions } from '../../printing/options.js'
import type { Printer } from '../../printing/printer.js'
import { rowLinePrinter } from '../../printing/row-lines.js'
import { bareText } from '../../printing/summary.js'
import { OutputError } from '../../support/errors.js'
import { claimMemory } from '../../support/memory.js'
import { Sink } from '../../support/sink.js'
import { counted } from '../../support/words.js'
import { formatDouble, numberText, toDouble, type Numeric } from '../../tree/number.js'
import { isNumber, type Value } from '../../tree/value.js'
import { columnLetters, MOST_COLUMNS, MOST_ROWS, type Tally } from './cells.js'
import { STYLE, workbookBytes } from './parts.js'

/** Excel keeps this many digits of a number, and turns the rest into zeros. */
const MOST_DIGITS = 15
const LONGEST_TEXT = 32_767
/** From this size on, the general format shows an integer as 1.23457E+11. */
const LEAST_ABRIDGED = 1e11
const WIDTH = { least: 6, most: 60, margin: 2 }
const CSV_HINT = '-o csv has no such limit'

export function workbookPrinter(sink: Sink, options: PrintOptions): Printer {
  const sheet = new SheetWriter()
  const rows = rowLinePrinter(options, {
    writeHeader: (titles, grid) => options.noHeader || grid.isMatrix || sheet.writeHeader(titles),
    writeLine: (cells) => sheet.writeRow(cells),
  })
  // With no `pause`, the columns are those of all the rows.
  return {
    push: rows.push,
    pushItems: rows.pushItems,
    end() {
      rows.end()
      sink.writeBytes(sheet.finish())
      const { count, first } = sheet.longNumbers
      if (count === 0) return
      const numbers = counted(count, 'number has', 'numbers have')
      options.reporter?.note(`${numbers} more digits than a workbook holds, from ${first}; text keeps them`)
    },
  }
}

class SheetWriter {
  readonly longNumbers: Tally = { count: 0 }
  private readonly blocks: Buffer[] = []
  private readonly xml = new Sink((block) => this.blocks.push(Buffer.from(block)))
  /** Each text with its number among the shared strings. */
  private readonly strings = new Map<string, number>()
  private readonly widths: number[] = []
  private readonly letters: string[] = []
  private rowCount = 0
  private hasHeader = false

  writeHeader(titles: readonly string[]): void {
    this.hasHeader = true
    this.writeRow(titles, STYLE.header)
  }

  writeRow(cells: readonly (Value | undefined)[], style?: number): void {
    if (++this.rowCount > MOST_ROWS)
      throw new OutputError('there are too many rows: the limit of a sheet is 1,048,576, with its header', {
        hint: CSV_HINT,
      })
    if (cells.length > MOST_COLUMNS)
      throw new OutputError('there are too many columns: the limit of a sheet is 16,384', { hint: CSV_HINT })
    this.xml.write(`<row r="${this.rowCount}">`)
    cells.forEach((cell, column) => this.writeCell(cell, column, style))
    this.xml.write('</row>')
  }

  finish(): Buffer {
    this.xml.flush()
    const widths = Array.from(this.widths, (width = 0) =>
      Math.min(WIDTH.most, Math.max(WIDTH.least, width) + WIDTH.margin),
    )
    const { blocks: rows, rowCount, hasHeader } = this
    return workbookBytes({ rows, rowCount, hasHeader, widths, strings: [...this.strings.keys()] })
  }

  private writeCell(value: Value | undefined, column: number, style: number | undefined): void {
    if (value === undefined || value === null || Number.isNaN(value)) return
    const reference = (this.letters[column] ??= columnLetters(column)) + this.rowCount
    const text = bareText(value)
    const width = this.widths[column] ?? 0
    if (2 * text.length > width && width < WIDTH.most)
      this.widths[column] = Math.max(width, widthOf(text.slice(0, WIDTH.most)))
    if (typeof value === 'boolean') return this.xml.write(`<c r="${reference}" t="b"><v>${Number(value)}</v></c>`)
    if (isNumber(value) && isHeldExactly(value)) {
      const number = toDouble(value)
      const isLong = Number.isInteger(number) && Math.abs(number) >= LEAST_ABRIDGED && Math.abs(number) < 1e21
      const styled = isLong ? ` s="${STYLE.wholeNumber}"` : ''
      return this.xml.write(`<c r="${reference}"${styled}><v>${formatDouble(number)}</v></c>`)
    }
    if (isNumber(value) && this.longNumbers.count++ === 0) this.longNumbers.first = reference
    if (text.length > LONGEST_TEXT) {
      const length = counted(text.length, 'character')
      throw new OutputError(`the cell ${reference} has ${length}, and the limit of a workbook is 32,767`, {
        hint: CSV_HINT,
      })
    }
    // A string is never a formula. The style keeps it so when someone edits the cell.
    style ??= /^\s*[=+@-]/.test(text) ? STYLE.markedAsText : undefined
    this.xml.write(`<c r="${reference}"${style ? ` s="${style}"` : ''} t="s"><v>${this.numberOf(text)}</v></c>`)
  }

  private numberOf(text: string): number {
    let number = this.strings.get(text)
    if (number === undefined) {
      claimMemory()
      this.strings.set(text, (number = this.strings.size))
    }
    return number
  }
}

/** A double of up to 17 digits is a measurement, which loses nothing that matters. A long integer is often an id. */
function isHeldExactly(number: Numeric): boolean {
  const double = toDouble(number)
  if (typeof number === 'number' && (Math.abs(double) < 1e15 || !Number.isFinite(double))) return true
  const text = numberText(number)
  const digits = text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length
  if (!Number.isFinite(double) || (double === 0 && digits > 0)) return false
  const isInteger = /^-?\d+(?:\.0*)?$/.test(text)
  return (
    digits <= (isInteger ? MOST_DIGITS : 17) && (!isInteger || Math.abs(double) < 1e21 || typeof number === 'number')
  )
}
