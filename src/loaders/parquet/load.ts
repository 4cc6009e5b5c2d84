/** A Parquet file: a table, of which only the footer is read at first. */
import type { FileMetaData, SchemaTree } from 'hyparquet'
import type { ByteWindow } from '../../sources/byte-window.js'
import type { SeekableBytes } from '../../sources/seekable.js'
import { InputError } from '../../support/errors.js'
import { quoted } from '../../support/words.js'
import { MAX_TEXT_DEPTH } from '../../tree/value.js'
import type { LoadContext, Loading } from '../loader.js'
import { ParquetColumn, type ParquetFile } from './column.js'
import { footers } from './library.js'
import { keysOf } from './nested.js'
import { ParquetRows } from './views.js'

/** A file ends with its footer, the footer's length, and the four letters that it also starts with. */
const ENDING_BYTES = 8
const MARK_BYTES = 4
/** Positions in a list are 32-bit numbers. */
const MOST_ROWS = 2 ** 31 - 1

export function* loadParquet({ seekable }: ByteWindow, { name, reporter, noteIfNoTable }: LoadContext): Loading {
  const bytes = seekable.lasting(name)
  const { metadata, root, leaves } = readFooter(bytes, name)
  const groups = metadata.row_groups.filter((group) => Number(group.num_rows) !== 0)
  const groupStarts = [0]
  for (const group of groups) {
    if (!(group.num_rows > 0)) throw damaged(name, 'its footer makes no sense')
    groupStarts.push(groupStarts.at(-1)! + Number(group.num_rows))
  }
  const size = groupStarts.at(-1)!
  if (size > MOST_ROWS) throw new InputError(`${name} has more rows than the limit of 2,147,483,647`)
  if (noteIfNoTable)
    reporter.note(`${name} is Parquet, whose columns have their own names and types, so ${noteIfNoTable}`)
  const variant = metadata.schema.find((element) => element.logical_type?.type === 'VARIANT')
  if (variant)
    reporter.warn(`${name}: ${quoted(variant.name)} is a variant, which is shown as it is stored, and not decoded`)
  const file: ParquetFile = { bytes, name, root, leaves, groups, groupStarts }
  const all = root.children.map((field) => new ParquetColumn(file, field))
  yield [{ value: new ParquetRows({ keys: keysOf(root.children), all }, size), line: 1 }]
}

function damaged(name: string, reason: string, cause?: unknown): InputError {
  return new InputError(`cannot read ${name}: its Parquet data is damaged (${reason})`, { cause })
}

function readFooter(
  bytes: SeekableBytes,
  name: string,
): { metadata: FileMetaData; root: SchemaTree; leaves: SchemaTree[] } {
  const ending = bytes.read(Math.max(MARK_BYTES, bytes.size - ENDING_BYTES), bytes.size)
  const mark = ending.toString('latin1', ENDING_BYTES - MARK_BYTES)
  if (mark === 'PARE') throw new InputError(`cannot read ${name}: it is encrypted`)
  if (mark !== 'PAR1') throw damaged(name, 'it is cut short, before its footer')
  const start = bytes.size - ENDING_BYTES - ending.readUInt32LE(0)
  if (start < MARK_BYTES) throw damaged(name, 'its footer is longer than the file')
  const footer = bytes.read(start, bytes.size)
  try {
    const metadata = footers().parquetMetadata(new Uint8Array(footer).buffer, { geoparquet: false })
    const root = footers().parquetSchema(metadata)
    return { metadata, root, leaves: leavesOf(root, 0) }
  } catch (error) {
    throw damaged(name, 'its footer makes no sense', error)
  }
}

function leavesOf(field: SchemaTree, depth: number): SchemaTree[] {
  if (depth > MAX_TEXT_DEPTH || typeof field.element.name !== 'string') throw new Error('the schema is wrong')
  const isLeaf = field.element.type !== undefined && field.children.length === 0
  return isLeaf ? [field] : field.children.flatMap((child) => leavesOf(child, depth + 1))
}
