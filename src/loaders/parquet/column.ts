/** A top-level column of a file. It decodes the stretch of rows that is asked for, and keeps little else. */
import type { RowGroup, SchemaTree } from 'hyparquet'
import { doubleOf } from '../../rows/columns/column.js'
import { Failure, InputError, reasonOf } from '../../support/errors.js'
import { asMemoryError, claimItem } from '../../support/memory.js'
import { quoted } from '../../support/words.js'
import type { Value } from '../../tree/value.js'
import { Chunk, type Page, type ParquetBytes } from './chunk.js'
import { nestedReader } from './nested.js'
import { converterOf } from './scalars.js'

export interface ParquetFile extends ParquetBytes {
  readonly root: SchemaTree
  /** The leaves of the schema, in the order of a row group's chunks. */
  readonly leaves: readonly SchemaTree[]
  readonly groups: readonly RowGroup[]
  /** The first row of each group, and then the number of all rows. */
  readonly groupStarts: readonly number[]
}

/** Rows that are decoded together: a page of a flat column, or a row group of a nested one. */
interface Stretch {
  readonly first: number
  readonly end: number
  /** `position` counts from `first`. */
  cell(position: number): Value
  /** A double for each row, with NaN where `cell` must be asked. Missing or undefined unless the cells are plain numbers. */
  doubles?(): Float64Array | undefined
}

/** What is known of a row group of a flat column. */
interface Pages {
  readonly chunk: Chunk
  /** The first row of each page whose header has been read, and then the row after the last. */
  readonly starts: number[]
}

const RECENT_ROWS = 32 * 1024
const NOTHING: Stretch = { first: 0, end: 0, cell: () => null }

/** The last position whose start is at or before `row`. */
function positionAmong(starts: readonly number[], row: number): number {
  let [low, high] = [0, starts.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (starts[middle]! <= row) low = middle
    else high = middle - 1
  }
  return low
}

export class ParquetColumn {
  private current = NOTHING
  private readonly pages: (Pages | undefined)[] = []
  private lastChunk: Chunk | undefined
  /** The last few, newest first, since a batch of rows may be read more than once. A pass in order keeps no others. */
  private readonly recent: Stretch[] = []
  /** Those that were gone back to, by their first rows. Rows in a sorted order would otherwise decode a page each. */
  private readonly kept = new Map<number, Stretch>()

  constructor(
    private readonly file: ParquetFile,
    private readonly field: SchemaTree,
  ) {}

  /** Throws an `InputError` if the cell lies in damaged data. */
  at(row: number): Value {
    try {
      if (row < this.current.first || row >= this.current.end) this.moveTo(row)
      return this.current.cell(row - this.current.first)
    } catch (error) {
      return this.fail(error, row)
    }
  }

  /** The cells of these rows as doubles, with NaN for any that `at` must be asked for. */
  doubles(rows: Uint32Array): Float64Array {
    const doubles = new Float64Array(rows.length)
    for (let at = 0; at < rows.length;) {
      doubles[at] = doubleOf(this.at(rows[at]!))
      at++
      const { first, end } = this.current
      const all = this.current.doubles?.()
      if (all)
        for (let row; at < rows.length && (row = rows[at]!) >= first && row < end;) doubles[at++] = all[row - first]!
    }
    return doubles
  }

  private fail(error: unknown, row: number): never {
    // A nested stretch that failed has lost its place among its rows.
    this.current = NOTHING
    this.recent.length = 0
    this.kept.clear()
    if (error instanceof Failure || asMemoryError(error)?.need.includes('heap')) throw error
    const place = `the column ${quoted(this.field.element.name)}, at row ${row + 1}`
    const reason = error instanceof RangeError || error instanceof TypeError ? 'a page makes no sense' : reasonOf(error)
    const verdict = /unsupported/.test(reason) ? 'cannot be read here' : 'is damaged'
    throw new InputError(`cannot read ${this.file.name}: ${place}, ${verdict} (${reason})`, { cause: error })
  }

  private moveTo(row: number): void {
    const { field, file } = this
    const group = positionAmong(file.groupStarts, row)
    const isFlat = field.element.type !== undefined && field.element.repetition_type !== 'REPEATED'
    const page = isFlat ? this.pageWith(row, group) : undefined
    const first = page === undefined ? file.groupStarts[group]! : this.pages[group]!.starts[page]!
    const { recent, kept } = this
    let stretch = kept.get(first) ?? recent.find((known) => known.first === first)
    if (!stretch) {
      stretch = page === undefined ? this.nestedStretch(group) : this.flatStretch(group, page)
      if (first < this.current.first) kept.set(first, stretch)
      recent.unshift(stretch)
      let rows = 0
      const needed = recent.findIndex((older, at) => at > 0 && (rows += older.end - older.first) >= RECENT_ROWS)
      if (needed >= 0) recent.length = needed + 1
    }
    this.current = stretch
  }

  private pageWith(row: number, group: number): number {
    const { chunk, starts } = (this.pages[group] ??= {
      chunk: this.chunkOf(group, [this.file.root, this.field]),
      starts: [this.file.groupStarts[group]!],
    })
    while (starts.at(-1)! <= row) {
      const place = chunk.place(starts.length - 1)
      if (!place) throw new Error('it has fewer values than rows')
      starts.push(starts.at(-1)! + place.count)
    }
    return positionAmong(starts, row)
  }

  private flatStretch(group: number, number: number): Stretch {
    const { chunk, starts } = this.pages[group]!
    if (chunk !== this.lastChunk && this.kept.size <= 1) this.lastChunk?.forget()
    this.lastChunk = chunk
    const place = chunk.place(number)!
    const end = Math.min(starts[number + 1]!, this.file.groupStarts[group + 1]!)
    return { first: starts[number]!, end, ...flatCells(chunk.decode(place), place.count) }
  }

  private nestedStretch(group: number): Stretch {
    const { root, groupStarts } = this.file
    const read = nestedReader([root, this.field], (path) => this.chunkOf(group, path))
    const cells: Value[] = []
    const cell = (position: number): Value => {
      while (cells.length <= position) claimItem(cells.push(read()))
      return cells[position]!
    }
    return { first: groupStarts[group]!, end: groupStarts[group + 1]!, cell }
  }

  private chunkOf(group: number, path: SchemaTree[]): Chunk {
    const { file } = this
    const leaf = path.at(-1)!
    const chunk = file.groups[group]!.columns[file.leaves.indexOf(leaf)]
    const refusal = (problem: string): InputError =>
      new InputError(`cannot read ${file.name}: the column ${quoted(this.field.element.name)} ${problem}`)
    if (chunk?.crypto_metadata) throw refusal('is encrypted')
    if (chunk?.file_path) throw refusal('is stored in another file')
    if (!chunk?.meta_data || chunk.meta_data.type !== leaf.element.type)
      throw new Error('the footer does not describe it')
    return new Chunk(file, chunk.meta_data, path, converterOf(leaf.element))
  }
}

/** A page stores no value for a null, so a row's value is found by counting the rows before it that have one. */
function flatCells(page: Page, count: number): Pick<Stretch, 'cell' | 'doubles'> {
  const { definitionLevels, valueCount, value } = page
  let doubles: Float64Array | undefined
  if (valueCount === count) return { cell: value, doubles: () => (doubles ??= page.doubles()) }
  const positions = new Int32Array(count)
  for (let row = 0, next = 0; row < count; row++) positions[row] = definitionLevels[row] === 0 ? -1 : next++
  const withGaps = (values: Float64Array | undefined): Float64Array | undefined => {
    if (!values) return undefined
    const all = new Float64Array(count)
    for (let row = 0; row < count; row++) all[row] = positions[row]! < 0 ? NaN : values[positions[row]!]!
    return all
  }
  return {
    cell: (row) => (positions[row]! < 0 ? null : value(positions[row]!)),
    doubles: () => (doubles ??= withGaps(page.doubles())),
  }
}
