import { misreadPath } from '../../edit/difference.js'
import { lineEndOf } from '../../edit/text/pieces.js'
import type { Indent } from '../../printing/options.js'
import { OutputError } from '../../support/errors.js'
import type { Value } from '../../tree/value.js'
import { editingOf } from '../format.js'
import { loadText } from '../input.js'
import type { LoadContext } from '../loader.js'

/** A whole text with another indent, read back and found to hold the same data. */
export function withIndent(text: Buffer, { format, name }: LoadContext, indent: Indent): Buffer {
  const reindent = editingOf(format)?.reindent
  if (!reindent) return text
  const valuesOf = (bytes: Buffer): Value[] =>
    loadText(bytes, { format: format.name, keepsSyntax: false }, name).documents.map(({ value }) => value)
  const values = valuesOf(text)
  const eol = lineEndOf(text)
  const laidOut = reindent(text, values, indent)
  const result = eol === '\n' ? laidOut : Buffer.from(laidOut.toString().replace(/\r?\n/g, eol))
  const read = valuesOf(result)
  if (read.length !== values.length || read.some((value, at) => misreadPath(values[at]!, value))) {
    throw new OutputError(`${name} cannot be re-indented without changing its data`)
  }
  return result
}
