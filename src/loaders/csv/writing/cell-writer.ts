/** The text of new CSV cells, in the file's quoting and spelling. */
import { inSameCase } from '../../../edit/text/spelling.js'
import type { Numeric } from '../../../tree/number.js'
import { isNumber, type Scalar } from '../../../tree/value.js'
import { widthOf } from '../../../printing/cells.js'
import { Column } from '../types/column.js'
import { ONE_COLUMN, quoteCell } from '../layout/dialect.js'
import type { CsvSyntax } from '../load.js'
import { parseLoose, spellLoose, type LooseNumber } from '../../../tree/loose-numbers.js'
import { isNullText } from '../types/typing.js'
import { cellText } from './write.js'

export interface Cell {
  /** As it is written, and as it reads back. */
  readonly raw: string
  readonly text: string
}

/** The rows from which the file's quoting habits are told. */
const SAMPLE_ROWS = 100

export class CellWriter {
  /** For each old column, whether its cells have quotes that they do not need. */
  private readonly quotesColumn: readonly boolean[]
  private readonly quotesNames: boolean
  private readonly quotesText: boolean
  private readonly quotesAll: boolean
  private readonly looseModels = new Map<number, readonly LooseNumber[]>()

  constructor(private readonly syntax: CsvSyntax) {
    const { records, header, items, names, typing } = syntax
    const sample = Array.from(items.subarray(0, SAMPLE_ROWS), (record) => records.rawRow(record))
    const isHabit = (raws: readonly string[]): boolean =>
      raws.every(this.isQuoted) && raws.some((raw) => !this.needsQuotes(this.unpadded(raw).slice(1, -1)))
    this.quotesNames = header >= 0 && isHabit(records.rawRow(header))
    this.quotesAll = sample.length > 0 ? isHabit(sample.flat()) : this.quotesNames
    this.quotesColumn = names.map((_, column) => isHabit(sample.flatMap((row) => row[column] || [])))
    this.quotesText = this.quotesNames && typing.types.every((type, at) => type !== 'text' || this.quotesColumn[at])
  }

  /** What the file cannot hold of a new cell, if anything. */
  obstacle(value: Scalar, { text }: Cell): string | undefined {
    const { hasQuotes, isPadded, separator } = this.syntax.records.dialect
    if (value !== null && isNullText(text, this.syntax.typing.nulls)) return 'a value that --null would read as null'
    if (isPadded && text !== text.trim()) return 'space around a cell, which --trim would drop'
    const splits = /[\r\n]/.test(text) || (separator !== ONE_COLUMN && text.includes(separator))
    return splits && !hasQuotes ? 'a separator or a line break in a cell, where quotes are text' : undefined
  }

  /** `old` is the name's old text, if it has one. */
  name(text: string, old: string | undefined): string {
    return this.paddedLike(old, this.written(text, old === undefined ? this.quotesNames : this.isQuoted(old), old))
  }

  /** A cell of the old column `source`, which may be `ADDED`. `raws` are its row's old cells, or a new row's neighbour's. */
  cell(value: Scalar, source: number, raws: readonly string[], isNewRow: boolean): Cell {
    const model = raws[source] ?? ''
    const text = this.textOf(value, source, this.unpadded(model).replaceAll('"', ''))
    const old = isNewRow ? '' : this.unpadded(model)
    const isUsual = this.quotesColumn[source] ?? (typeof value === 'string' && this.quotesText)
    const wantsQuotes = old === '' ? isUsual || this.quotesAll : this.isQuoted(old)
    const isBareNull = value === null && !(this.quotesAll && raws.length > 1 && raws.every(this.isQuoted))
    return { raw: this.paddedLike(model, this.written(text, wantsQuotes && !isBareNull, old)), text }
  }

  private textOf(value: Scalar, source: number, model: string): string {
    if (value === null) return this.syntax.typing.nulls[0] ?? ''
    if (typeof value === 'boolean') return inSameCase(model, value)
    return isNumber(value) ? this.numberText(value, source, model) : value
  }

  private numberText(number: Numeric, source: number, model: string): string {
    const { types, decimalMark } = this.syntax.typing
    if (types[source] === 'loose') {
      const own = parseLoose(model, decimalMark)
      return spellLoose(number, own ? [own, ...this.modelsOf(source)] : this.modelsOf(source), decimalMark)
    }
    const usesComma = types[source] === 'decimal-comma' || (decimalMark === ',' && !this.hasPoints(source))
    return usesComma ? cellText(number).replace('.', ',') : cellText(number)
  }

  private hasPoints(source: number): boolean {
    return this.modelsOf(source, '.').some(({ decimals }) => decimals > 0)
  }

  /** One of each form that the first numbers of an old column have. */
  private modelsOf(source: number, mark = this.syntax.typing.decimalMark): readonly LooseNumber[] {
    const { records, items, typing } = this.syntax
    if (typing.types[source] === undefined) return []
    let models = this.looseModels.get(source)
    if (!models) {
      const forms = new Map<string, LooseNumber>()
      for (const cell of new Column(records, items, source, typing.nulls).sample) {
        const form = cell.replace(/\d/g, '9')
        const number = forms.has(form) ? undefined : parseLoose(cell, mark)
        if (number) forms.set(form, number)
      }
      this.looseModels.set(source, (models = [...forms.values()]))
    }
    return models
  }

  private readonly isQuoted = (raw: string): boolean => this.unpadded(raw).startsWith('"')

  private unpadded(raw: string): string {
    return this.syntax.records.dialect.isPadded ? raw.trim() : raw
  }

  /** Under `--trim`, a cell keeps its place in the line as far as it can. */
  private paddedLike(old = '', raw: string): string {
    if (this.unpadded(old) === old) return raw
    const lead = old.trim() === '' ? '' : /^\s*/.exec(old)![0]
    const spare = widthOf(old) - widthOf(raw)
    if (/\s$/.test(old)) return lead + raw + ' '.repeat(Math.max(0, spare - lead.length))
    return (lead.length > 1 ? ' '.repeat(Math.max(1, spare)) : lead) + raw
  }

  private needsQuotes(text: string): boolean {
    const { separator, isSpaced } = this.syntax.records.dialect
    return /["\r\n]/.test(text) || text.includes(separator || ',') || (isSpaced && text.startsWith(' '))
  }

  private written(text: string, wantsQuotes: boolean, old = ''): string {
    const { hasQuotes, escape, separator } = this.syntax.records.dialect
    // A cell that had a bare quote inside it, as in `5" disk`, may have one again. So may a lone column's comma.
    let inner = !this.isQuoted(old) && old.includes('"') ? text.replace(/(?<!^)"/g, '') : text
    if (separator === ONE_COLUMN) inner = inner.replaceAll(',', '')
    return hasQuotes && (wantsQuotes || this.needsQuotes(inner)) ? quoteCell(text, escape) : text
  }
}
