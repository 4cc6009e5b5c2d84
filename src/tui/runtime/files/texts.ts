/** From a file's text to its documents, and back. Both threads use these. */
import { compareValues } from '../../../edit/compare/compare.js'
import { isUnchanged } from '../../../edit/difference.js'
import { unifiedDiff } from '../../../edit/unified-diff.js'
import { editText } from '../../../loaders/saving/edit-text.js'
import { isReadOnly } from '../../../loaders/format.js'
import { MORE, type Document, type LoadedFile } from '../../../loaders/loader.js'
import { withIndent } from '../../../loaders/saving/reindent.js'
import type { EditStyle, MarkedResults } from '../../../loaders/saving/splicer.js'
import type { Indent } from '../../../printing/options.js'
import { ByteWindow } from '../../../sources/byte-window.js'
import { knownEncoding, xmlEncodingName, UTF8 } from '../../../sources/encoding/encodings.js'
import { lazyModule } from '../../../support/package.js'
import { silentReporter, type Reporter } from '../../../support/reporter.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { List } from '../../../tree/value.js'

const zlib = lazyModule<typeof import('node:zlib')>('node:zlib')

const GZIP_START = Buffer.from([0x1f, 0x8b])
/** Nobody reads further than this in a diff. */
const LONGEST_DIFF = 1_000_000

export function markedRootOf({ marked, value }: Document): MarkedValue {
  return marked === undefined ? value : marked
}

/** The file as it would be with another text, which is read as its own was. Throws an `InputError` for a wrong one. */
export function reread({ context, encode, isBare }: Omit<LoadedFile, 'text' | 'documents'>, text: Buffer): LoadedFile {
  const batches = [...context.format.read(ByteWindow.of(text, context.name), { ...context, reporter: silentReporter })]
  return { context, encode, isBare, text, documents: batches.flatMap((batch) => (batch === MORE ? [] : batch)) }
}

export function editedText(
  file: LoadedFile,
  results: MarkedResults,
  style: EditStyle,
  indent: Indent | undefined,
  reporter: Reporter,
): Buffer {
  if (isReadOnly(file.context.format.editing)) return file.text
  const { text } = editText(file, results, style, reporter)
  return indent === undefined ? text : withIndent(text, file.context, indent)
}

/** A text for another file than its own, which is in UTF-8 unless the text itself names another encoding. */
export function bytesOfCopy(file: LoadedFile, text: Buffer): Buffer {
  const declared = knownEncoding(xmlEncodingName(text) ?? UTF8)
  if (declared === undefined || declared === UTF8) return text
  const encoded = file.encode(text)
  return encoded.subarray(0, GZIP_START.length).equals(GZIP_START) ? zlib().gunzipSync(encoded) : encoded
}

/** Whether documents that were read back have the values, the order and the tags of those that are shown. */
export function agrees(shown: List, read: List): boolean {
  return isUnchanged(read, shown) && !compareValues(shown, read)
}

/** Empty if the texts are the same. */
export function diffText(name: string, before: Buffer, after: Buffer): string {
  if (before.equals(after)) return ''
  const diff = unifiedDiff(name, before, after)
  return diff.length > LONGEST_DIFF ? `${diff.slice(0, LONGEST_DIFF)}\n… (the diff goes on)\n` : diff
}
