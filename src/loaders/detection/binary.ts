/** Binary files, told by their first bytes and refused by their name. */
import { InputError } from '../../support/errors.js'

const CONVERT = 'export it as CSV or JSON first'
const UNPACK = 'unpack it first; only gzip is unpacked here'

/** Each pattern is for bytes read as Latin-1. The first that matches wins. */
const SIGNATURES: readonly (readonly [start: RegExp, kind: string, hint?: string])[] = [
  [/^PAR[1E][\0-\x08\x0e-\x1f]/, 'a Parquet file', CONVERT],
  [/^PK\x03\x04[^]*\0xl\//, 'an Excel spreadsheet (xlsx)', CONVERT],
  [/^PK\x03\x04[^]*opendocument\.spreadsheet/, 'an OpenDocument spreadsheet (ods)', CONVERT],
  [/^PK\x03\x04[^]*\0word\//, 'a Word document (docx)'],
  [/^PK(\x03\x04|\x05\x06)/, 'a ZIP archive, or a spreadsheet such as xlsx', `unpack it, or ${CONVERT}`],
  [/^\xd0\xcf\x11\xe0/, 'an Excel spreadsheet (xls) or another old Office document', CONVERT],
  [/^SQLite format 3\0/, 'an SQLite database', CONVERT],
  [/^[^]{8}DUCK[^]\0/, 'a DuckDB database', CONVERT],
  [/^Obj\x01/, 'an Avro file', CONVERT],
  [/^(ARROW1|FEA1)\0/, 'an Arrow or Feather file', CONVERT],
  [/^ORC[^]{0,20}[\0-\x08]/, 'an ORC file', CONVERT],
  [/^\x89HDF/, 'an HDF5 file', CONVERT],
  [/^\x93NUMPY/, 'a NumPy array', CONVERT],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', CONVERT],
  [/^bplist0\d[^ -~\t\r\n]/, 'a binary property list', 'convert it with plutil first'],
  [/^BZh\d1AY&SY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ\0/, 'compressed with xz', UNPACK],
  [/^\(\xb5\/\xfd/, 'compressed with zstd', UNPACK],
  [/^\x04"M\x18/, 'compressed with LZ4', UNPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^[^]{257}ustar[\0 ]{1,2}[\x000]/, 'a tar archive', 'unpack it first'],
  [/^%PDF-\d/, 'a PDF document'],
  [/^\x89PNG/, 'a PNG image'],
  [/^\xff\xd8\xff/, 'a JPEG image'],
  [/^GIF8[79]a[^]{0,8}[\0-\x08]/, 'a GIF image'],
  [/^\x7fELF/, 'a binary program'],
]

/** Every signature has this, so that plain text is spared the others. */
const MAY_BE_BINARY = /[\0-\x08\x0e-\x1f\x7f-\xff]|^%PDF|^BZh/
const HEAD_BYTES = 64 * 1024
const SIGNATURE_BYTES = 300

/** Throws if these first bytes are those of a kind of file that has a name. */
export function refuseKnownBinary(head: Buffer, name: string): void {
  // Only an archive is searched further, for the names in it.
  const text = head.toString('latin1', 0, head.toString('latin1', 0, 2) === 'PK' ? HEAD_BYTES : SIGNATURE_BYTES)
  if (!MAY_BE_BINARY.test(text)) return
  const [, kind, hint] = SIGNATURES.find(([start]) => start.test(text)) ?? []
  if (kind) throw new InputError(`${name} is ${kind}, which cannot be read`, { hint })
}

/** Whether a text, or bytes read as Latin-1, start with a zero and other control characters. UTF-16 has only the zeros. */
export function seemsBinary(text: string): boolean {
  return /^[^]{0,200}\0[^]{0,200}[\x01-\x07\x0e-\x19]/.test(text)
}
