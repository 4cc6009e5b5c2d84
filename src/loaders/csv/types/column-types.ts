/** Typing a table. A column has a type only if all of its filled cells do, and numbers follow one convention. */
import { counted, quoted } from '../../../support/words.js'
import type { LoadContext } from '../../loader.js'
import { Column, PATTERNS, type PlainType } from './column.js'
import { parseLoose, type DecimalMark } from '../../../tree/loose-numbers.js'
import type { Records } from '../records.js'
import type { Remarks } from '../remarks.js'
import type { ColumnType, Typing } from './typing.js'

const MARKS = ['.', ','] as const
const MARK_NAMES = { '.': 'point', ',': 'comma' }
/** A column with this share of numbers is one that a person would take for numbers. */
const NUMERIC_SHARE = 0.6
const MAX_COLUMN_NOTES = 5
const LOOSE_FLAG = '--loose-numbers'
/** What exports write for a missing value. */
const USUAL_NULL = /^\s*(n\/?a|#n\/a|null|none|nan|\\N|[-–—?.]+)\s*$/i

interface ColumnNote {
  /** Finding a line takes a pass over the text, so only a note that is shown is worded. */
  readonly message: () => string
  readonly flags: readonly string[]
}

export function typeColumns(
  records: Records,
  items: Uint32Array,
  names: readonly string[],
  options: LoadContext,
  remarks: Remarks,
): Typing {
  const { nulls = [] } = options
  if (options.strings) return { types: names.map(() => 'text'), decimalMark: '.', nulls }
  const columns = names.map((_, position) => new Column(records, items, position, nulls))
  const typer = new Typer(columns, names, records, options, remarks)
  const types = columns.map((_, position) => typer.typeOf(position))
  for (const { message, flags } of typer.notes.slice(0, MAX_COLUMN_NOTES)) remarks.note(message(), ...flags)
  const unsaid = typer.notes.slice(MAX_COLUMN_NOTES)
  if (unsaid.length > 0) {
    const more = counted(unsaid.length, 'more column has', 'more columns have')
    remarks.note(`${more} a note like these`, ...new Set(unsaid.flatMap(({ flags }) => flags)))
  }
  const usualMark = types.includes('decimal-comma') ? ',' : '.'
  return { types, decimalMark: types.includes('loose') ? typer.convention : usualMark, nulls }
}

class Typer {
  readonly notes: ColumnNote[] = []
  private readonly plainTypes: readonly ColumnType[]
  private readonly numberTypes: readonly PlainType[]
  private readonly usesSemicolons: boolean
  private readonly votes = new Map<boolean, Record<DecimalMark, number>>()

  constructor(
    private readonly columns: readonly Column[],
    private readonly names: readonly string[],
    private readonly records: Records,
    private readonly options: LoadContext,
    private readonly remarks: Remarks,
  ) {
    this.usesSemicolons = records.dialect.separator === ';'
    this.numberTypes = this.usesSemicolons && !options.strict ? ['number', 'decimal-comma'] : ['number']
    this.plainTypes = columns.map((column) => column.typeAmong([...this.numberTypes, 'boolean']))
  }

  /** What the columns say, or else the separator. */
  get convention(): DecimalMark {
    return this.provenConvention() ?? (this.usesSemicolons ? ',' : '.')
  }

  typeOf(position: number): ColumnType {
    const type = this.plainTypes[position]!
    if (type === 'boolean') return type
    if (type === 'text') return this.textOrLoose(position)
    const own = type === 'number' ? '.' : ','
    const other = type === 'number' ? ',' : '.'
    const isOtherInUse = this.votesOf(other === '.')[other] > 0
    const mayBeOther = isOtherInUse || (this.usesSemicolons && !this.options.strict)
    const grouped = mayBeOther ? this.firstGrouped(position, own, other) : undefined
    if (grouped !== undefined && this.options.looseNumbers) {
      this.noteUnproven(position, grouped)
      return this.convention === own ? type : 'loose'
    }
    if (grouped !== undefined && isOtherInUse && this.outweighs(other, own)) {
      const doubt = `may be thousands, since other columns have a decimal ${MARK_NAMES[other]}`
      this.note(position, grouped, (name, cell) => `${name} stays text: ${cell} ${doubt}`, LOOSE_FLAG)
      return 'text'
    }
    if (type === 'decimal-comma') {
      const message = (): string => `the commas in column ${quoted(this.names[position]!)} were read as decimal points`
      if (!this.options.looseNumbers) this.notes.push({ message, flags: ['--strings'] })
    } else if (grouped !== undefined) {
      const number = this.columns[position]!.cell(grouped).trim()
      this.note(
        position,
        grouped,
        (name) => `the point in ${number}, in ${name}, was read as a decimal point`,
        LOOSE_FLAG,
      )
    }
    return type
  }

  /** The first cell such as `1.200`, if every `own` mark in a column of numbers could set thousands apart. */
  private firstGrouped(position: number, own: DecimalMark, other: DecimalMark): number | undefined {
    const column = this.columns[position]!
    return column.firstNotLoose(other) === undefined ? column.firstWith(own) : undefined
  }

  /** Decimal commas beside semicolons or tabs are believed even where another column has decimal points. */
  private outweighs(other: DecimalMark, own: DecimalMark): boolean {
    return (other === ',' && this.records.dialect.separator !== ',') || this.votesOf(own === '.')[own] === 0
  }

  private textOrLoose(position: number): ColumnType {
    const column = this.columns[position]!
    if (!seemsNumeric(column.sample)) return 'text'
    const { looseNumbers } = this.options
    const odd = looseNumbers ? column.firstNotLoose(this.convention) : this.firstNotPlain(column)
    if (odd === undefined) {
      const grouped = this.provenConvention() ? undefined : column.firstRow((cell) => /\d[.,]\d/.test(cell))
      if (grouped !== undefined) this.noteUnproven(position, grouped)
      return 'loose'
    }
    const cells = [column.cell(odd), ...column.sample]
    const flags = [
      ...(!looseNumbers && cells.some((cell) => isLoose(cell) && !this.isPlain(cell)) ? [LOOSE_FLAG] : []),
      ...(cells.some((cell) => !/\d/.test(cell)) ? ['--null'] : []),
      ...(odd === column.items.length - 1 && /^\s*(total|sum)|\brows?\b/i.test(cells[0]!) ? ['--skip-footer'] : []),
    ]
    const message = (name: string, cell: string): string =>
      `${name} is mostly numbers, but stays text because of ${cell}`
    this.note(position, odd, message, ...(flags.length > 0 ? flags : ['--strings']))
    return 'text'
  }

  private isPlain(cell: string): boolean {
    return this.numberTypes.some((type) => PATTERNS[type].test(cell))
  }

  /** The first row that is not of the type which takes the most rows from the top. */
  private firstNotPlain(column: Column): number {
    return Math.max(...this.numberTypes.map((type) => column.firstUnlike(type)!))
  }

  private provenConvention(): DecimalMark | undefined {
    // Plain numbers such as `1.5` are found in files of either convention, so they only break a tie.
    const votes = [this.votesOf(false), this.votesOf(true)].find((counts) => counts['.'] !== counts[','])
    return votes && (votes['.'] > votes[','] ? '.' : ',')
  }

  /** How many columns can only be read with each decimal mark. */
  private votesOf(countsPlainNumbers: boolean): Record<DecimalMark, number> {
    let votes = this.votes.get(countsPlainNumbers)
    if (votes) return votes
    votes = { '.': 0, ',': 0 }
    for (const [position, column] of this.columns.entries()) {
      const type = this.plainTypes[position]
      if (type === 'boolean' || (type === 'number' && !countsPlainNumbers)) continue
      const fits = (mark: DecimalMark): boolean => {
        if (type !== 'text') return mark === (type === 'number' ? '.' : ',') || column.firstNotLoose(mark) === undefined
        return column.sample.every((cell) => !/\d/.test(cell) || parseLoose(cell, mark))
      }
      const [only, second] = MARKS.filter(fits)
      if (only && !second) votes[only]++
    }
    this.votes.set(countsPlainNumbers, votes)
    return votes
  }

  private noteUnproven(position: number, row: number): void {
    if (this.provenConvention()) return
    const guess = `was read with a ${MARK_NAMES[this.convention]} as the decimal mark, which no cell proves`
    this.note(position, row, (name, cell) => `in ${name}, ${cell} ${guess}`, '--strings')
  }

  /** `word` is given the column and the cell, as a message names them. */
  private note(position: number, row: number, word: (name: string, cell: string) => string, ...flags: string[]): void {
    const column = this.columns[position]!
    const message = (): string => {
      const line = this.remarks.lineAt(this.records.startOf(column.items[row]!))
      return word(`column ${quoted(this.names[position]!)}`, `${quoted(column.cell(row))} on line ${line}`)
    }
    this.notes.push({ message, flags })
  }
}

function isLoose(cell: string): boolean {
  return MARKS.some((mark) => parseLoose(cell, mark))
}

function seemsNumeric(sample: readonly string[]): boolean {
  const filled = sample.filter((cell) => !USUAL_NULL.test(cell))
  const numbers = filled.filter((cell) => PATTERNS.number.test(cell) || isLoose(cell))
  return numbers.length > 0 && numbers.length >= NUMERIC_SHARE * filled.length
}
