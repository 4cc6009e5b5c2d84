/** Reading an edited table back. Rows are compared as cell text, since an edit may change a column's type. */
import { joinedPatch, patchedParts, type Patch } from '../../../edit/text/pieces.js'
import { dictOf, KeyList, listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import { List, type Value } from '../../../tree/value.js'
import type { LoadedFile, LoadOptions } from '../../loader.js'
import { headerPosition } from '../../tables/header.js'
import { STANDARD_ESCAPE } from '../layout/dialect.js'
import type { CsvDocument, CsvSyntax } from '../load.js'
import { isSpacedAfter, SAMPLE_BYTES, sampleRows } from '../layout/separator.js'
import { splitRecords } from '../split.js'

/** From this size on, only the changed rows are read back. */
const LARGE_BYTES = 256 * 1024

/** The rows that the new text must hold: old records that were copied, and the cell texts of the others. */
export class ExpectedRows extends List {
  /** For each row, the old record that it is a copy of, unless it is in `written`. */
  readonly copied: Uint32Array
  readonly written = new Map<number, readonly string[]>()
  private readonly keys: KeyList

  constructor(
    private readonly table: CsvSyntax,
    names: readonly string[],
    readonly size: number,
  ) {
    super()
    this.copied = new Uint32Array(size)
    this.keys = new KeyList(names)
  }

  at(position: number): Value | undefined {
    if (position < 0 || position >= this.size) return undefined
    const texts = this.written.get(position) ?? this.table.records.row(this.copied[position]!)
    if (this.table.header < 0) return listOf(texts)
    return dictOf(
      this.keys,
      this.keys.names.map((_, column) => texts[column] ?? ''),
    )
  }
}

/** What was guessed of the dialect is not guessed again, since the edit may have taken the evidence away. */
export function readBackOptions({ documents, context }: LoadedFile): LoadOptions {
  const { separator, hasQuotes, escape } = (documents[0] as CsvDocument).syntax!.records.dialect
  const given = escape === STANDARD_ESCAPE ? context.escape : escape
  return { strings: true, nulls: [], delimiter: separator, noQuotes: !hasQuotes, escape: given }
}

/** Splits only the patch. False says nothing: the whole text must then be read back. */
export function readsBackAround(
  { documents, text }: LoadedFile,
  [rows]: readonly MarkedValue[],
  patches: readonly Patch[],
): boolean {
  const patch = joinedPatch(text, patches)
  const syntax = (documents[0] as CsvDocument).syntax!
  const { records, items, offset, header } = syntax
  if (text.length < LARGE_BYTES || !(rows instanceof ExpectedRows)) return false
  if (patch.start < offset + records.startOf(header + 1)) return false
  if (patch.start < offset + SAMPLE_BYTES && !keepsHead(syntax, patchedParts(text, patch))) return false
  if (patch.bytes.length > 0 && !/[\r\n]/.test(patch.bytes.toString('latin1', patch.bytes.length - 1))) return false
  const isCopyOf = (row: number, item: number): boolean => rows.copied[row] === items[item] && !rows.written.has(row)
  let row = 0
  for (; row < items.length && offset + records.endOf(items[row]!) <= patch.start; row++)
    if (!isCopyOf(row, row)) return false
  const read = splitRecords(patch.bytes, records.dialect)
  for (let record = 0; record < read.size; record++) {
    if (read.isBlank(record)) continue
    const [texts, old] = [rows.written.get(row), rows.copied[row++]]
    if (old === undefined) return false
    const isRight = texts
      ? texts.length === read.widthOf(record) && texts.every((cell, column) => read.cell(record, column) === cell)
      : records.bytes.compare(
          read.bytes,
          read.startOf(record),
          read.endOf(record),
          records.startOf(old),
          records.endOf(old),
        ) === 0
    if (!isRight) return false
  }
  let [item, last] = [items.length - 1, rows.size - 1]
  for (; item >= 0 && offset + records.startOf(items[item]!) >= patch.end; item--, last--)
    if (!isCopyOf(last, item)) return false
  return last === row - 1
}

/** Whether the first rows of the new text lead to the same guesses as the old ones did. */
function keepsHead({ records, offset }: CsvSyntax, parts: readonly Buffer[]): boolean {
  const { dialect } = records
  const guesses = (head: Buffer): string =>
    `${headerPosition(sampleRows(head, dialect))} ${isSpacedAfter(dialect.separator || ',', head.toString())}`
  const head = Buffer.concat(parts.map((part) => part.subarray(0, offset + SAMPLE_BYTES)))
  return guesses(head.subarray(offset, offset + SAMPLE_BYTES)) === guesses(records.bytes.subarray(0, SAMPLE_BYTES))
}
