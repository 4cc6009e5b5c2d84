/** Splicing CSV and TSV. A row that changes keeps the text of its other cells. */
import { align, singly, type Part } from '../../edit/align.js'
import { isSameScalar } from '../../edit/difference.js'
import { arrangeLines } from '../../edit/lines.js'
import { ADDED } from '../../edit/match-items.js'
import { joinBytes, lineEndOf, type Piece, type Span } from '../../edit/pieces.js'
import { surveyRecords } from '../../render/grid.js'
import { OutputError } from '../../support/errors.js'
import { dictOf, KeyList, listOf } from '../../tree/built.js'
import { formatPath, type Path } from '../../tree/path.js'
import { Dict, isContainer, List, type Value } from '../../tree/value.js'
import type { Spliced, Splicer } from '../splicer.js'
import { CellWriter, rawCells, type Cell } from './cell-writer.js'
import { distinctNames, type CsvDocument, type CsvSyntax } from './load.js'
import { isBlankRow } from './records.js'

/** The rows from which the file's quoting habits are told. */
const SAMPLE_ROWS = 100

export const spliceCsv: Splicer = (file, [result]) => {
  if (result === undefined) return { text: Buffer.alloc(0) }
  if (!(result instanceof List)) throw cannotHold('anything but a list of rows', [])
  const { value, syntax } = file.documents[0] as CsvDocument
  return new CsvEditor(file.text, syntax!, value as List, result).splice()
}

function cannotHold(what: string, path: Path, hint?: string): OutputError {
  return new OutputError(`CSV cannot hold ${what}, at ${formatPath(path)}`, { hint })
}

class CsvEditor {
  private readonly bytes: Buffer
  private readonly eol: string
  private readonly lent: number
  private readonly parts: Part[]
  private readonly names: readonly string[]
  /** For each new column the old one, or `ADDED`. */
  private readonly sources: readonly number[]
  private readonly keepsColumns: boolean
  private readonly writer: CellWriter

  constructor(
    text: Buffer,
    private readonly syntax: CsvSyntax,
    private readonly before: List,
    private readonly after: List,
  ) {
    this.eol = lineEndOf(text)
    this.lent = text.at(-1) === 0x0a || text.at(-1) === 0x0d ? 0 : this.eol.length
    this.bytes = this.lent > 0 ? Buffer.concat([text, Buffer.from(this.eol)]) : text
    const Row = syntax.header < 0 ? List : Dict
    const odd = after.items().findIndex((row) => !(row instanceof Row))
    if (odd >= 0) throw cannotHold(`a row that is no ${Row === List ? 'list' : 'object'}`, [odd])
    const sample = syntax.items.slice(0, SAMPLE_ROWS).map((record) => this.rawCells(record))
    this.writer = new CellWriter(syntax, syntax.header < 0 ? [] : this.rawCells(syntax.header), sample)
    this.parts = singly(align(before, after))
    this.names = syntax.header < 0 ? syntax.names : this.newNames()
    this.sources = this.columnSources()
    this.keepsColumns = this.names.length === syntax.names.length && this.sources.every((from, at) => from === at)
  }

  splice(): Spliced {
    const { bytes, syntax } = this
    const { header, items, rows } = syntax
    const keys = new KeyList(this.names)
    const expected: Value[] = []
    const extents = items.map((record) => this.extent(record))
    const slice = (start: number, end: number): string => bytes.toString('utf8', start, end)
    const body = arrangeLines({ extents, slice }, this.parts, ({ from, value }, at): Piece => {
      const record = items[from]
      const cells = value === undefined && this.keepsColumns ? undefined : this.cells(from, at)
      const texts = cells?.map(({ text }) => text) ?? rows[record!]!
      expected.push(
        header < 0
          ? listOf(texts)
          : dictOf(
              keys,
              this.names.map((_, column) => texts[column] ?? ''),
            ),
      )
      return cells
        ? this.line(
            cells.map(({ raw }) => raw),
            record,
          )
        : extents[from]!
    })
    const top = header < 0 ? extents[0]!.start : this.extent(header).end
    const head = header < 0 ? { start: 0, end: top } : [{ start: 0, end: this.extent(header).start }, this.header()]
    const text = joinBytes(bytes, [
      head,
      { start: top, end: extents[0]?.start ?? top },
      body,
      { start: extents.at(-1)?.end ?? top, end: bytes.length },
    ])
    return {
      text: text.subarray(0, Math.max(0, text.length - this.lent)),
      expected: header < 0 && expected.length === 0 ? [] : [listOf(expected)],
    }
  }

  private extent(record: number): Span {
    const { offset, ends } = this.syntax
    return {
      start: offset + (ends[record - 1] ?? 0),
      end: record === ends.length - 1 ? this.bytes.length : offset + ends[record]!,
    }
  }

  /** Columns move only if they moved in every row. */
  private newNames(): readonly string[] {
    const { keys } = surveyRecords(this.after)
    if (this.after.size === 0) return this.syntax.names
    // With no old rows, the expression never saw the columns, so it cannot have dropped or moved one.
    if (this.before.size === 0) return [...new Set([...this.syntax.names, ...keys])]
    const hasKeys = (row: Dict): boolean => row.size === keys.length && row.keys().every((key, at) => key === keys[at])
    if ((this.after.items() as Dict[]).every(hasKeys)) return keys
    const present = new Set(keys)
    return [...new Set([...this.syntax.names.filter((name) => present.has(name)), ...keys])]
  }

  /** A new column with a vanished one's values in every row is that one, renamed. */
  private columnSources(): number[] {
    const old = new KeyList(this.syntax.names)
    const present = new Set(this.names)
    const vanished = new Set(old.names.filter((name) => !present.has(name)))
    return this.names.map((name) => {
      if (old.positionOf(name) >= 0) return old.positionOf(name)
      const hasValuesOf = (source: string): boolean =>
        this.parts.every(
          ({ from }, at) =>
            from === ADDED ||
            isSameScalar((this.before.at(from) as Dict).get(source)!, (this.after.at(at) as Dict).get(name) ?? null),
        )
      const source = [...vanished].find(hasValuesOf)
      return source !== undefined && vanished.delete(source) ? old.positionOf(source) : ADDED
    })
  }

  private header(): Piece {
    const { header, rows, names } = this.syntax
    if (this.keepsColumns && this.names.every((name, at) => name === names[at])) return this.extent(header)
    const raws = this.rawCells(header)
    const written = this.names.map((name, at) =>
      name === names[this.sources[at]!] ? (rows[header]![this.sources[at]!] ?? name) : name,
    )
    const read = distinctNames(written)
    const cells = this.names.map((name, at) =>
      this.writer.name(read[at] === name ? written[at]! : name, raws[this.sources[at]!]),
    )
    return this.line(cells, header)
  }

  /** The cells of the new row `at`, which continues the old row `from`. */
  private cells(from: number, at: number): Cell[] {
    const { items, rows, header } = this.syntax
    const row = this.after.at(at)!
    const old = this.before.at(from) as Dict | List | undefined
    const oldValues = old instanceof Dict ? old.values() : (old?.items() ?? [])
    const record = items[from] ?? items[Math.min(Math.max(0, at - 1), items.length - 1)]
    const raws = record === undefined ? [] : this.rawCells(record)
    const values = row instanceof Dict ? this.names.map((name) => row.get(name) ?? null) : (row as List).items()
    const cells = values.map((value, column): Cell => {
      const source = header < 0 ? column : this.sources[column]!
      if (isContainer(value))
        throw cannotHold(
          'a list or an object in a cell',
          [at, header < 0 ? column : this.names[column]!],
          'make it text first, with tojson or join',
        )
      if (source in oldValues && isSameScalar(oldValues[source]!, value))
        return { raw: raws[source] ?? '', text: rows[record!]![source] ?? '' }
      return this.writer.cell(value, source, raws, old === undefined)
    })
    if (isBlankRow(cells.map(({ text }) => text)))
      throw cannotHold('a row whose cells are all empty', [at], 'blank rows are skipped when it is read')
    if (header >= 0 && this.keepsColumns) {
      // A row that was short stays short, and spare separators at the end stay too.
      while (old && cells.length > raws.length && cells.at(-1)!.raw === '') cells.pop()
      cells.push(...raws.slice(cells.length).map((raw) => ({ raw, text: '' })))
    }
    return cells
  }

  private rawCells(record: number): string[] {
    const { start, end } = this.extent(record)
    return rawCells(this.bytes.toString('utf8', start, end), this.syntax.rows[record]!, this.syntax.dialect)
  }

  private line(raws: readonly string[], record: number | undefined): string {
    const { separator, isSpaced } = this.syntax.dialect
    const end = record === undefined ? 0 : this.extent(record).end
    const eol = /\r\n$|[\r\n]$/.exec(this.bytes.toString('latin1', Math.max(0, end - 2), end))?.[0] ?? this.eol
    return raws.join(isSpaced ? `${separator} ` : separator) + eol
  }
}
