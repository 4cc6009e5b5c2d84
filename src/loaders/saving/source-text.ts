import { isEditOf } from '../../edit/guard.js' // deferred
import type { Value } from '../../tree/value.js'
import { editText } from './edit-text.js' // deferred
import { editingOf } from '../format.js'
import type { Document, LoadContext } from '../loader.js'
import type { EditStyle } from './splicer.js'

/** One document's own text with a result spliced in. Undefined if the result is no edit of it. */
export function editedSourceText(
  context: LoadContext,
  document: Document,
  result: Value,
  style: EditStyle,
): string | undefined {
  const own = editingOf(context.format)?.documentText?.(document)
  if (!own || !isEditOf(document.value, result)) return undefined
  const { text } = editText(
    { context, text: own, documents: [document], encode: (bytes) => bytes, isBare: true },
    [result],
    style,
    context.reporter,
  )
  return text.toString().replace(/[^\n]$/, '$&\n')
}
