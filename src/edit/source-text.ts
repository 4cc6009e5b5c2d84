import type { Document, LoadContext } from '../loaders/loader.js'
import type { TomlDocument } from '../loaders/toml/load.js'
import type { YamlDocument } from '../loaders/yaml/load.js'
import type { Value } from '../tree/value.js'
import { editText } from './edit.js'
import { isEditOf } from './guard.js'
import type { EditStyle } from './splicer.js'

/** One YAML or TOML document's own text with a result spliced in. Undefined if the result is no edit of it. */
export function editedSourceText(
  context: LoadContext,
  document: Document,
  result: Value,
  style: EditStyle,
): string | undefined {
  const { syntax, value } = document as YamlDocument | TomlDocument
  if (!syntax || !isEditOf(value, result)) return undefined
  const own = Buffer.from('root' in syntax ? syntax.text.slice(syntax.start, syntax.end) : syntax.text)
  const { text } = editText(
    { context, text: own, documents: [document], encode: (bytes) => bytes, isBare: true },
    [result],
    style,
    context.reporter,
  )
  return text.toString().replace(/[^\n]$/, '$&\n')
}
