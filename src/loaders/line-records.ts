/** Reading a log in which each record is one line of a known form, as servers write them. */
import type { ByteWindow } from '../sources/byte-window.js'
import { InputError } from '../support/errors.js'
import { counted } from '../support/words.js'
import type { Value } from '../tree/value.js'
import { FIT, type Fit, type Sample } from './detection/sample.js'
import { MORE, type Document, type LoadContext, type Loading } from './loader.js'

const LF = 0x0a
/** Records are handed on after about this many bytes, so that few are alive at once. */
const BATCH_BYTES = 128 * 1024

/** Such a log may start with other lines, and have stack traces among its records. */
export function fitOfLines({ lines, options }: Sample, record: RegExp): Fit {
  if (options.headerless || options.delimiter !== undefined) return FIT.none
  const count = lines.filter((line) => record.test(line)).length
  return record.test(lines[0] ?? '') || 2 * count > lines.length
    ? FIT.unmistakable
    : count > 1
      ? FIT.lastResort
      : FIT.none
}

/** A line of which `recordOf` makes nothing is a string, and is counted in a warning. */
export function* readLineRecords(
  window: ByteWindow,
  context: LoadContext,
  recordOf: (line: string) => Value | undefined,
): Loading {
  const { name, format, reporter, strict } = context
  let [line, plainCount, firstPlainLine] = [0, 0, 0]
  try {
    for (let searched = 0; !window.ended || window.bytes.length > 0;) {
      const { bytes, ended } = window
      const end =
        bytes.lastIndexOf(LF, BATCH_BYTES) + 1 || bytes.indexOf(LF, searched) + 1 || (ended ? bytes.length : 0)
      searched = end > 0 ? 0 : bytes.length
      if (end === 0) {
        yield MORE
        continue
      }
      const documents: Document[] = []
      for (const written of bytes.toString('utf8', 0, bytes[end - 1] === LF ? end - 1 : end).split('\n')) {
        line++
        const text = written.endsWith('\r') ? written.replace(/\r+$/, '') : written
        const record = recordOf(text)
        if (record === undefined && text.trim() === '') continue
        if (record === undefined && strict) {
          if (documents.length > 0) yield documents
          throw new InputError(`this line is no record of ${format.title}`, {
            place: { source: name, line },
            hint: 'leave out --strict to read it as a string',
          })
        }
        if (record === undefined && plainCount++ === 0) firstPlainLine = line
        documents.push({ value: record ?? text, line })
      }
      window.release(end)
      if (documents.length > 0) yield documents
    }
  } finally {
    const lines = counted(
      plainCount,
      'line holds no record and was read as a string',
      'lines hold no record and were read as strings',
    )
    if (plainCount > 0) reporter.warn(`${name}: ${lines}; the first is line ${firstPlainLine} (--strict refuses them)`)
  }
}
