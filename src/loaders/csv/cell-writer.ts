/** The text of CSV cells: old ones as they are written, and new ones in the file's quoting and spelling. */
import { inSameCase } from '../../edit/spelling.js'
import { isNumber, type Scalar } from '../../tree/value.js'
import type { CsvSyntax } from './load.js'
import type { Dialect } from './records.js'
import { cellText, quoteCell } from './write.js'

export interface Cell {
  /** As it is written, and as it reads back. */
  readonly raw: string
  readonly text: string
}

/** The cells of a record with their quotes, from its line and what was read from it. */
export function rawCells(
  line: string,
  cells: readonly string[],
  { separator, isSpaced, hasQuotes }: Dialect,
): string[] {
  let at = 0
  return cells.map((cell) => {
    const quoted = quoteCell(cell)
    const raw = !(hasQuotes && line.startsWith(quoted, at)) && line.startsWith(cell, at) ? cell : quoted
    at += raw.length + separator.length
    if (isSpaced && line[at] === ' ') at++
    return raw
  })
}

const isQuoted = (raw: string): boolean => raw.startsWith('"')

export class CellWriter {
  /** For each old column, whether its cells have quotes that they do not need. */
  private readonly quotesColumn: readonly boolean[]
  private readonly quotesNames: boolean
  private readonly quotesText: boolean
  private readonly quotesAll: boolean

  /** `header` and `sample` are raw cells. */
  constructor(
    private readonly syntax: CsvSyntax,
    header: readonly string[],
    sample: readonly (readonly string[])[],
  ) {
    const isHabit = (raws: readonly string[]): boolean =>
      raws.every(isQuoted) && raws.some((raw) => !this.needsQuotes(raw.slice(1, -1)))
    this.quotesNames = isHabit(header)
    this.quotesAll = sample.length > 0 ? isHabit(sample.flat()) : this.quotesNames
    this.quotesColumn = syntax.names.map((_, column) => isHabit(sample.flatMap((row) => row[column] || [])))
    this.quotesText = this.quotesNames && syntax.types.every((type, at) => type !== 'text' || this.quotesColumn[at])
  }

  /** `old` is the name's old text, if it has one. */
  name(text: string, old: string | undefined): string {
    return this.written(text, old === undefined ? this.quotesNames : isQuoted(old), old)
  }

  /** A cell of the old column `source`, which may be `ADDED`. `raws` are its row's old cells, or a new row's neighbour's. */
  cell(value: Scalar, source: number, raws: readonly string[], isNewRow: boolean): Cell {
    const model = raws[source] ?? ''
    const text = this.textOf(value, source, model)
    const old = isNewRow ? '' : model
    const isUsual = this.quotesColumn[source] ?? (typeof value === 'string' && this.quotesText)
    const wantsQuotes = old === '' ? isUsual || this.quotesAll : isQuoted(old)
    const isBareNull = value === null && !(this.quotesAll && raws.length > 1 && raws.every(isQuoted))
    return { raw: this.written(text, wantsQuotes && !isBareNull, old), text }
  }

  private textOf(value: Scalar, source: number, model: string): string {
    if (typeof value === 'boolean') return inSameCase(model.replaceAll('"', ''), value)
    const { types } = this.syntax
    const usesComma = types[source] === 'decimal-comma' || (types.includes('decimal-comma') && !model.includes('.'))
    return isNumber(value) && usesComma ? cellText(value).replace('.', ',') : cellText(value)
  }

  private needsQuotes(text: string): boolean {
    const { separator, isSpaced } = this.syntax.dialect
    return /["\r\n]/.test(text) || text.includes(separator) || (isSpaced && text.startsWith(' '))
  }

  private written(text: string, wantsQuotes: boolean, old = ''): string {
    // A cell that had a bare quote inside it, as in `5" disk`, may have one again.
    const inner = !isQuoted(old) && old.includes('"') ? text.replace(/(?<!^)"/g, '') : text
    return this.syntax.dialect.hasQuotes && (wantsQuotes || this.needsQuotes(inner)) ? quoteCell(text) : text
  }
}
