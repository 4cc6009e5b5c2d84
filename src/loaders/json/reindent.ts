import { indentText, type Indent } from '../../printing/options.js'
import { lazyModule } from '../../support/package.js'
import { collectBytes } from '../../support/sink.js'
import { jsonSpanOf } from '../../tree/json/views.js'
import { writeJson } from '../../tree/json/writer.js'
import type { Value } from '../../tree/value.js'

const jsonc = lazyModule<typeof import('jsonc-parser')>('jsonc-parser')

/** Comments and spellings stay. */
export function reindentJson(text: Buffer, values: readonly Value[], indent: Indent): Buffer {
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
