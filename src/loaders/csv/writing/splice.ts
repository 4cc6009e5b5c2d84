/** Splicing CSV and TSV. A row that changes keeps the text of its other cells. */
import { align } from '../../../edit/align.js'
import { isSame } from '../../../edit/difference.js'
import { arrangeLines } from '../../../edit/text/lines.js'
import { joinBytes, lineEndOf, patchOf, type Piece, type Span } from '../../../edit/text/pieces.js'
import { surveyRecords } from '../../../printing/grid.js'
import { OutputError } from '../../../support/errors.js'
import { KeyList, listOf } from '../../../tree/built.js'
import { placeInBytes } from '../../../support/place.js'
import { ADDED, isReordered, singly, type Part } from '../../../tree/changes/parts.js'
import { formatPath, type Path } from '../../../tree/path.js'
import { Dict, isContainer, List } from '../../../tree/value.js'
import type { Spliced } from '../../saving/splicer.js'
import { isBlankRow } from '../../tables/header.js'
import { CellWriter, type Cell } from './cell-writer.js'
import { ONE_COLUMN } from '../layout/dialect.js'
import type { CsvDocument, CsvSyntax } from '../load.js'
import { distinctNames } from '../../tables/names.js'
import { ExpectedRows } from './read-back.js'
import type { Splicer } from '../../format.js'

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
  /** The length of the line end that the last line lacked, and is given while the edit is made. */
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
    const parts = align(before, after)
    let row = 0
    for (const { value, count } of parts) {
      if (value !== undefined && !(value instanceof Row))
        throw cannotHold(`a row that is no ${Row === List ? 'list' : 'object'}`, [row])
      row += count
    }
    this.writer = new CellWriter(syntax)
    this.names = syntax.header < 0 ? syntax.names : this.newNames(parts)
    // A run of untouched rows is copied in one piece, unless rows move or columns change.
    const keepsNames =
      this.names.length === syntax.names.length && this.names.every((name, at) => name === syntax.names[at])
    this.parts = keepsNames && !isReordered(parts) ? parts : singly(parts)
    this.sources = this.columnSources()
    this.keepsColumns = this.names.length === syntax.names.length && this.sources.every((from, at) => from === at)
    if (this.names.length > 1 && syntax.records.dialect.separator === ONE_COLUMN)
      throw cannotHold('a second column in a file whose commas are text', [], 'print it with -o csv instead')
  }

  splice(): Spliced {
    const { bytes, syntax, lent } = this
    const { header, items } = syntax
    this.refuseDoubtfulRows()
    const expected = new ExpectedRows(syntax, this.names, this.after.size)
    let row = 0
    const body = this.arranged(({ from, count, value }): Piece => {
      const at = row
      row += count
      if (value === undefined && this.keepsColumns) {
        expected.copied.set(items.subarray(from, from + count), at)
        return { start: this.extent(items[from]!).start, end: this.extent(items[from + count - 1]!).end }
      }
      const cells = this.cells(from, at)
      expected.written.set(
        at,
        cells.map(({ text }) => text),
      )
      return this.line(
        cells.map(({ raw }) => raw),
        items[from],
      )
    })
    const [first, last] = [items[0], items.at(-1)].map((record) =>
      record === undefined ? undefined : this.extent(record),
    )
    const top = header < 0 ? (first?.start ?? syntax.offset) : this.extent(header).end
    const head = header < 0 ? { start: 0, end: top } : [{ start: 0, end: this.extent(header).start }, this.header()]
    const pieces = [
      head,
      { start: top, end: first?.start ?? top },
      body,
      { start: last?.end ?? top, end: bytes.length },
    ]
    const documents = header < 0 && expected.size === 0 ? [] : [expected]
    const patch = patchOf(bytes, pieces)
    if (patch.end <= bytes.length - lent) return { text: patch, expected: documents }
    const text = joinBytes(bytes, pieces)
    return { text: text.subarray(0, Math.max(0, text.length - lent)), expected: documents }
  }

  /** The new rows, with the blank lines that stood among the old ones. */
  private arranged(rowText: (part: Part) => Piece): Piece {
    const { items } = this.syntax
    const hasBlankLines = items.length > 1 && items.at(-1)! - items[0]! >= items.length
    if (!hasBlankLines) return this.parts.map(rowText)
    const extents = Array.from(items, (record) => this.extent(record))
    return arrangeLines(
      { extents, slice: (start, end) => this.bytes.toString('utf8', start, end) },
      this.parts,
      rowText,
    )
  }

  /** A row that could not be split with certainty may be moved, but not changed or deleted. */
  private refuseDoubtfulRows(): void {
    const { doubts, items, header } = this.syntax
    if (doubts.size === 0) return
    const touched = new Set(items.filter((record) => doubts.has(record)))
    if (!this.keepsColumns && doubts.has(header)) touched.add(header)
    for (const { from, count, value } of this.keepsColumns ? this.parts : []) {
      if (value === undefined) for (const record of items.subarray(from, from + count)) touched.delete(record)
    }
    const [record] = touched
    if (record === undefined) return
    const { cause, flag } = doubts.get(record)!
    const { line } = placeInBytes('', this.bytes, this.extent(record).start)
    throw new OutputError(`line ${line} ${cause}, and this edit would change it`, {
      hint: `settle how it is read with ${flag}${flag === '--no-quotes' ? `, or with --escape '"' if the quotes are meant` : ''}`,
    })
  }

  private extent(record: number): Span {
    const { offset, records } = this.syntax
    return {
      start: offset + records.startOf(record),
      end: record === records.size - 1 ? this.bytes.length : offset + records.endOf(record),
    }
  }

  /** Columns move only if they moved in every row. */
  private newNames(parts: readonly Part[]): readonly string[] {
    const changed = parts.map(({ value }) => value).filter((value) => value !== undefined)
    const { keys } = surveyRecords(listOf(changed))
    if (this.after.size === 0) return this.syntax.names
    // With no old rows, the expression never saw the columns, so it cannot have dropped or moved one.
    // Nor can it have, if it left a row alone.
    if (this.before.size === 0 || changed.length < parts.length) return [...new Set([...this.syntax.names, ...keys])]
    const hasKeys = (row: Dict): boolean => row.size === keys.length && row.keys().every((key, at) => key === keys[at])
    if ((changed as Dict[]).every(hasKeys)) return keys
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
            isSame((this.before.at(from) as Dict).get(source)!, (this.after.at(at) as Dict).get(name) ?? null),
        )
      const source = [...vanished].find(hasValuesOf)
      return source !== undefined && vanished.delete(source) ? old.positionOf(source) : ADDED
    })
  }

  private header(): Piece {
    const { header, records, names } = this.syntax
    if (this.keepsColumns && this.names.every((name, at) => name === names[at])) return this.extent(header)
    const [raws, texts] = [records.rawRow(header), records.row(header)]
    const written = this.names.map((name, at) =>
      name === names[this.sources[at]!] ? (texts[this.sources[at]!] ?? name) : name,
    )
    const read = distinctNames(written)
    const cells = this.names.map((name, at) =>
      this.writer.name(read[at] === name ? written[at]! : name, raws[this.sources[at]!]),
    )
    return this.line(cells, header)
  }

  /** The cells of the new row `at`, which continues the old row `from`. */
  private cells(from: number, at: number): Cell[] {
    const { items, records, header } = this.syntax
    const row = this.after.at(at)!
    const old = this.before.at(from) as Dict | List | undefined
    const oldValues = old instanceof Dict ? old.values() : (old?.items() ?? [])
    const record = items[from] ?? items[Math.min(Math.max(0, at - 1), items.length - 1)]
    const raws = record === undefined ? [] : records.rawRow(record)
    const values = row instanceof Dict ? this.names.map((name) => row.get(name) ?? null) : (row as List).items()
    const cells = values.map((value, column): Cell => {
      const source = header < 0 ? column : this.sources[column]!
      const path = (): Path => [at, header < 0 ? column : this.names[column]!]
      if (isContainer(value))
        throw cannotHold('a list or an object in a cell', path(), 'make it text first, with tojson or join')
      if (source in oldValues && isSame(oldValues[source]!, value))
        return { raw: raws[source] ?? '', text: records.cell(record!, source) }
      const cell = this.writer.cell(value, source, raws, old === undefined)
      const obstacle = this.writer.obstacle(value, cell)
      if (obstacle) throw cannotHold(obstacle, path())
      return cell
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

  private line(raws: readonly string[], record: number | undefined): string {
    const { separator, isSpaced } = this.syntax.records.dialect
    const end = record === undefined ? 0 : this.extent(record).end
    const eol = /\r\n$|[\r\n]$/.exec(this.bytes.toString('latin1', Math.max(0, end - 2), end))?.[0] ?? this.eol
    return raws.join(isSpaced ? `${separator} ` : separator) + eol
  }
}
