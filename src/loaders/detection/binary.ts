/** Binary files, told by their first bytes. Those that no format reads are refused by their name. */
import { InputError } from '../../support/errors.js'
import type { Reporter } from '../../support/reporter.js'
import type { Format } from '../format.js'

const CONVERT = 'export it as CSV or JSON first'
const UNPACK = 'unpack it first; gzip, zstd, bzip2, xz and zip are unpacked here'

/** Each pattern is for bytes read as Latin-1. The first that matches wins. */
const SIGNATURES: readonly (readonly [start: RegExp, kind: string, hint?: string])[] = [
  [/^SQLite format 3\0/, 'an SQLite database', CONVERT],
  [/^[^]{8}DUCK[^]\0/, 'a DuckDB database', CONVERT],
  [/^Obj\x01/, 'an Avro file', CONVERT],
  [/^(ARROW1|FEA1)\0/, 'an Arrow or Feather file', CONVERT],
  [/^ORC[^]{0,20}[\0-\x08]/, 'an ORC file', CONVERT],
  [/^\x89HDF/, 'an HDF5 file', CONVERT],
  [/^\x93NUMPY/, 'a NumPy array', CONVERT],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', CONVERT],
  [/^bplist0\d[^ -~\t\r\n]/, 'a binary property list', 'convert it with plutil first'],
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
const MAY_BE_BINARY = /[\0-\x08\x0e-\x1f\x7f-\xff]|^%PDF/
const SIGNATURE_BYTES = 300

/** Throws if these first bytes are those of a kind of file that has a name. */
export function refuseKnownBinary(head: Buffer, name: string): void {
  const text = head.toString('latin1', 0, SIGNATURE_BYTES)
  if (!MAY_BE_BINARY.test(text)) return
  const [, kind, hint] = SIGNATURES.find(([start]) => start.test(text)) ?? []
  if (kind) throw new InputError(`${name} is ${kind}, which cannot be read`, { hint })
}

/**
 * Settles between the binary format that the content is, if any, and the format that a name or a flag gave. The content
 * wins over a name: many programs export CSV as `report.xlsx`. Undefined leaves the format to be guessed.
 */
export function binaryOrNamed(
  binary: Format | undefined,
  named: Format | undefined,
  name: string,
  isChosen: boolean,
  reporter: Reporter,
): Format | undefined {
  if (named === undefined || named === binary || !(binary ?? named.binary)) return binary ?? named
  const mismatch = binary
    ? `${name} is ${binary.title}, not ${named.title}`
    : `${name} is not ${named.title}, or its start is damaged`
  if (isChosen) throw new InputError(mismatch, { hint: 'without -f, its content tells the format' })
  reporter.warn(`${mismatch}; it is read by its content`)
  return binary
}

/** Whether a text, or bytes read as Latin-1, start with a zero and other control characters. UTF-16 has only the zeros. */
export function seemsBinary(text: string): boolean {
  return /^[^]{0,200}\0[^]{0,200}[\x01-\x07\x0e-\x19]/.test(text)
}
