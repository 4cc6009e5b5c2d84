/** An edit of a file that has no document, being empty or all comments. */
import { lineEndOf } from '../edit/text/pieces.js'
import { readBackFault, type Edited } from '../loaders/saving/edit-text.js'
import { editingOf, type Format } from '../loaders/format.js'
import type { LoadedFile } from '../loaders/loader.js'
import type { EditStyle } from '../loaders/saving/splicer.js'
import { printedBytes } from '../printing/printer.js'
import { OutputError } from '../support/errors.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'

/** A log or a table with no records is whole as it is, and gets none from an edit that was meant for each. */
export function canBeStarted({ write, isStream, isTable }: Format): boolean {
  return write !== undefined && !isStream && !isTable
}

/** The file's comments, and then its first document. */
export function startedFile(file: LoadedFile, document: MarkedValue, style: EditStyle): Edited {
  const { name, format } = file.context
  const old = file.text.toString()
  const eol = lineEndOf(old)
  const comments = old.trim() === '' ? '' : old.replace(/(?<![\r\n])$/, eol)
  const text = Buffer.from(comments + printedBytes(format.write!, [document], style).toString().replaceAll('\n', eol))
  const expected = editingOf(format)?.asRead?.(unmarked(document), file.context) ?? document
  const change = { start: 0, end: file.text.length, bytes: text }
  const fault =
    readBackFault(file, text, [expected]) ?? editingOf(format)?.outsideFault?.(file, { text, change }, [expected])
  if (fault) throw new OutputError(`${name}: ${format.title} cannot hold the result: ${fault}`)
  return { text, isChanged: true, isRewritten: false }
}
