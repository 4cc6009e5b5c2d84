/** The cells of one sheet, as values. */
import { DamagedData } from '../../sources/packed/unpacker.js'
import { claimItem, claimMemory } from '../../support/memory.js'
import { quoted } from '../../support/words.js'
import { parseDecimal, type Numeric } from '../../tree/number.js'
import type { Scalar } from '../../tree/value.js'
import { isoText, withoutIdleTime, type Display } from './dates.js'
import { richText, withoutEscapes, type Sheet, type Workbook } from './workbook.js'
import type { XmlCursor } from './xml-cursor.js'

export const MOST_ROWS = 1_048_576
export const MOST_COLUMNS = 16_384

/** From column A to the last cell that has a value. A cell with none is a hole. */
export type Cells = (Scalar | undefined)[]

export interface SheetRow {
  /** As the workbook numbers it, from 1. */
  readonly number: number
  readonly cells: Cells
}

/** Cells of one kind that the user is told of. */
export interface Tally {
  count: number
  /** The first of them, such as `B7`. */
  first?: string
}

export interface SheetCells {
  /** Only those that have a value in them. Formatting alone makes no row. */
  readonly rows: SheetRow[]
  readonly errors: Tally
  readonly unsavedFormulas: Tally
}

/** Column 0 is `A`, and 26 is `AA`. */
export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(0x41 + (column % 26))
}

/** `B7` gives 1. */
function columnIn(reference: string): number {
  let column = 0
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) | 0x20) - 0x60
    if (letter >= 1 && letter <= 26) column = column * 26 + letter
  }
  return column - 1
}

export function readCells(workbook: Workbook, sheet: Sheet): SheetCells {
  const reader = new CellReader(workbook.sharedStrings(), workbook.displays(), workbook.countsFrom1904)
  workbook.read(sheet.part, (xml) => reader.readSheet(xml))
  return reader
}

const BYTES_PER_CELL = 32

class CellReader implements SheetCells {
  readonly rows: SheetRow[] = []
  readonly errors: Tally = { count: 0 }
  readonly unsavedFormulas: Tally = { count: 0 }
  private row = 0
  private column = -1

  constructor(
    private readonly strings: readonly string[],
    private readonly displays: readonly Display[],
    private readonly countsFrom1904: boolean,
  ) {}

  readSheet(xml: XmlCursor): void {
    if (!xml.find('worksheet')) throw new DamagedData('it holds no sheet')
    if (xml.isEmpty || !xml.find('sheetData') || xml.isEmpty) return
    while (xml.nextInside('sheetData')) {
      if (xml.name !== 'row') continue
      this.row = Number(xml.attribute('r')) || this.row + 1
      const cells = xml.isEmpty ? [] : this.readRow(xml)
      if (cells.length === 0) continue
      claimMemory(cells.length * BYTES_PER_CELL)
      claimItem(this.rows.push({ number: this.row, cells }))
      if (this.rows.length > MOST_ROWS) throw new DamagedData('it has more rows than the limit of 1,048,576')
    }
    this.rows.sort((a, b) => a.number - b.number)
  }

  private readRow(xml: XmlCursor): Cells {
    const cells: Cells = []
    this.column = -1
    while (xml.nextInside('row')) {
      if (xml.name !== 'c') continue
      const reference = xml.attribute('r')
      this.column = reference ? columnIn(reference) : this.column + 1
      if (!(this.column >= 0 && this.column < MOST_COLUMNS))
        throw new DamagedData(`row ${this.row} has a cell in no column`)
      const value = xml.isEmpty ? undefined : this.readCell(xml)
      if (value !== undefined) cells[this.column] = value
    }
    return cells
  }

  private readCell(xml: XmlCursor): Scalar | undefined {
    const type = xml.attribute('t')
    const style = type === undefined || type === 'n' ? xml.attribute('s') : undefined
    let written: string | undefined
    let inline: string | undefined
    let hasFormula = false
    while (xml.nextInside('c')) {
      if (xml.name === 'v') written = xml.readText()
      else if (xml.name === 'is') inline = richText(xml)
      else if (xml.name === 'f') hasFormula = true
    }
    if (inline !== undefined) return inline
    if (written !== undefined && (type === 'str' || type === 'inlineStr')) return withoutEscapes(written)
    if (!written) return void (hasFormula && this.count(this.unsavedFormulas))
    switch (type) {
      case 's':
        return (
          this.strings[Number(written)] ?? this.refuse(`names the shared string ${quoted(written)}, which is missing`)
        )
      case 'b':
        return /^\s*(?:1|true)\s*$/i.test(written)
      case 'd':
        return withoutIdleTime(written)
      case 'e':
        this.count(this.errors)
        return written
      default:
        return this.numberOrDate(written, this.displays[Number(style ?? 0)] ?? 'number')
    }
  }

  private numberOrDate(written: string, display: Display): Numeric | string {
    const number = Number(written)
    // Some programs write text without marking it as such.
    if (!Number.isFinite(number)) return written
    if (display !== 'number') return isoText(number, display, this.countsFrom1904) ?? number
    // Excel writes 17 digits of a double, as in 0.10000000000000001. Only a long integer has digits worth keeping.
    return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(written) ? parseDecimal(written)! : number
  }

  private get reference(): string {
    return columnLetters(this.column) + this.row
  }

  private count(tally: Tally): void {
    tally.count++
    tally.first ??= this.reference
  }

  private refuse(problem: string): never {
    throw new DamagedData(`the cell ${this.reference} ${problem}`)
  }
}
