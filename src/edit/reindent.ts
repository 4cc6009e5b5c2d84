/** Laying a whole JSON or YAML text out anew. Comments and spellings stay. */
import { loadText } from '../loaders/input.js'
import type { LoadContext } from '../loaders/loader.js'
import { yaml } from '../loaders/yaml/load.js'
import { indentText, type Indent } from '../render/options.js'
import { OutputError } from '../support/errors.js'
import { lazyModule } from '../support/package.js'
import { collectBytes } from '../support/sink.js'
import { writeJson } from '../tree/json/writer.js'
import { jsonSpanOf } from '../tree/json/views.js'
import type { Value } from '../tree/value.js'
import { misreadPath } from './difference.js'
import { lineEndOf } from './pieces.js'

const jsonc = lazyModule<typeof import('jsonc-parser')>('jsonc-parser')

export function reindented(text: Buffer, { format, name }: LoadContext, indent: Indent): Buffer {
  if (format !== 'json' && format !== 'yaml') return text
  const valuesOf = (bytes: Buffer): Value[] =>
    loadText(bytes, { format, keepsSyntax: false }, name).documents.map(({ value }) => value)
  const values = valuesOf(text)
  const eol = lineEndOf(text)
  const laidOut = format === 'json' ? jsonLayout(text, values, indent) : yamlLayout(text.toString(), indent)
  const result = eol === '\n' ? laidOut : Buffer.from(laidOut.toString().replace(/\r?\n/g, eol))
  const read = valuesOf(result)
  if (read.length !== values.length || read.some((value, at) => misreadPath(values[at]!, value))) {
    throw new OutputError(`${name} cannot be re-indented without changing its data`)
  }
  return result
}

function jsonLayout(text: Buffer, values: readonly Value[], indent: Indent): Buffer {
  const span = values.length === 1 ? jsonSpanOf(values[0]) : undefined
  const isPlain =
    span?.text.isRegular(span.node) && text.length - (span.text.endOf(span.node) - span.text.startOf(span.node)) < 3
  if (!isPlain) {
    const source = text.toString()
    const options = { insertSpaces: indent !== 'tab', tabSize: indentText(indent).length, insertFinalNewline: true }
    return Buffer.from(jsonc().applyEdits(source, jsonc().format(source, undefined, options)))
  }
  return collectBytes((sink) => {
    writeJson(sink, values[0]!, { indent: indentText(indent) })
    sink.write('\n')
  })
}

function yamlLayout(text: string, indent: Indent): Buffer {
  const documents = yaml().parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false })
  const options = {
    indent: typeof indent === 'number' && indent > 1 ? indent : 2,
    lineWidth: 0,
    flowCollectionPadding: false,
  }
  return Buffer.from(Array.from(documents, (document) => document.toString(options)).join(''))
}
