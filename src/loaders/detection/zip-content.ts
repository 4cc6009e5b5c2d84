/** What a zip stands for: a format that is one, such as a workbook, or one of its files. */
import type { ByteStream } from '../../sources/byte-stream.js'
import type { ZipEntry } from '../../sources/packed/zip-directory.js'
import { shownName, Zip } from '../../sources/packed/zip.js'
import type { SeekableBytes } from '../../sources/seekable.js'
import type { Source } from '../../sources/source.js'
import { InputError } from '../../support/errors.js'
import { nearest } from '../../support/nearest.js'
import type { Reporter } from '../../support/reporter.js'
import { shellWord } from '../../support/shell-word.js'
import { counted } from '../../support/words.js'
import type { Format } from '../format.js'
import { allFormats, formatOfFile } from '../formats.js'

export interface ArchivedFile {
  readonly stream: ByteStream
  readonly fileName: string
  /** What is left of the wanted name, if the file is an archive in its turn. */
  readonly innerMember?: string
}

const CONVERT = 'save it as xlsx or CSV first'

/** Documents that are zips, each by the name of a file that it holds. */
const OTHER_KINDS: readonly (readonly [file: string, kind: string, hint?: string])[] = [
  ['xl/workbook.bin', 'a binary Excel workbook (xlsb)', CONVERT],
  ['word/document.xml', 'a Word document (docx)'],
  ['ppt/presentation.xml', 'a PowerPoint presentation (pptx)'],
  ['META-INF/manifest.xml', 'an OpenDocument spreadsheet (ods) or another OpenDocument file', CONVERT],
  ['Index/Document.iwa', 'a Numbers spreadsheet or another iWork document', CONVERT],
]

/** What macOS and Windows add to an archive unasked. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/
const MOST_LISTED = 50

/** `member` is the name that the user gave inside the archive. Closing the file's stream calls `close`. */
export function contentOfZip(
  bytes: SeekableBytes,
  source: Source,
  member: string | undefined,
  reporter: Reporter,
  close: () => void,
): ArchivedFile | { readonly format: Format } {
  const zip = new Zip(bytes, source.name)
  if (member === undefined) {
    const names = zip.entries.map(({ name }) => name)
    const format = allFormats().find(({ binary }) => binary?.isOwnZip?.(names))
    if (format) return { format }
    const [, kind, hint] = OTHER_KINDS.find(([file]) => names.includes(file)) ?? []
    if (kind) throw new InputError(`${source.name} is ${kind}, which cannot be read`, { hint })
  }
  const entry = member === undefined ? soleDataFile(zip, source, reporter) : namedFile(zip, member)
  if (entry.isLink)
    throw new InputError(`cannot read ${source.name}: ${shownName(entry)} is a link, and is not followed`)
  const innerMember = member?.slice(plainName(entry).length + 1) || undefined
  return { stream: zip.open(entry, close), fileName: entry.name, innerMember }
}

function filesOf({ entries }: Zip): ZipEntry[] {
  return entries.filter(({ name }) => !CLUTTER.test(name))
}

/** Without the `./` or `/` that some programs put first. */
function plainName({ name }: ZipEntry): string {
  return name.replace(/^(?:\.?\/)+/, '')
}

function listed(files: readonly ZipEntry[]): string {
  const more = files.length > MOST_LISTED ? ` and ${files.length - MOST_LISTED} more` : ''
  return files.slice(0, MOST_LISTED).map(shownName).join(', ') + more
}

function soleDataFile(zip: Zip, source: Source, reporter: Reporter): ZipEntry {
  const files = filesOf(zip)
  if (files.length === 0) throw new InputError(`${zip.name} is a zip archive with no files in it`)
  if (files.length === 1) return files[0]!
  const dataFiles = files.filter(({ name }) => formatOfFile(name) && !formatOfFile(name)!.hasProse)
  const [first = files[0]!] = dataFiles
  if (dataFiles.length === 1) {
    const others = listed(files.filter((file) => file !== first))
    reporter.note(`${zip.name}: read ${shownName(first)}, its one data file, and not ${others}`)
    return first
  }
  const isFile = source.path !== undefined || source.member !== undefined
  const example = shellWord(`${isFile ? source.name : 'a.zip'}/${shownName(first)}`)
  throw new InputError(`${zip.name} is a zip archive of ${counted(files.length, 'file')}: ${listed(files)}`, {
    hint: `${isFile ? 'name one' : 'save it as a file, and name one'}, as in ${example}`,
  })
}

function namedFile(zip: Zip, member: string): ZipEntry {
  // A file that was added again stands twice in the list, and the later one counts.
  const found =
    zip.entries.findLast((entry) => plainName(entry) === member) ??
    zip.entries.findLast((entry) => member.startsWith(`${plainName(entry)}/`))
  if (found) return found
  const files = filesOf(zip)
  const near = files.find(({ name }) => name.endsWith(`/${member}`))?.name ?? nearest(member, files.map(plainName))
  const hint =
    near === undefined ? undefined : `did you mean ${shownName(files.find(({ name }) => name.endsWith(near))!)}?`
  throw new InputError(`cannot read ${zip.name}: the archive has no such file; it holds ${listed(files) || 'none'}`, {
    hint,
  })
}
