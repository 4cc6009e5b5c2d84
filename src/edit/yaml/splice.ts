/** Splicing a YAML file, document by document. */
import type { YamlDocument } from '../../loaders/yaml/load.js'
import { identical } from '../../tree/order.js'
import type { Value } from '../../tree/value.js'
import { lineEndOf } from '../pieces.js'
import type { Splicer } from '../splicer.js'
import { YamlEditor } from './editor.js'

export const spliceYaml: Splicer = (file, results, options) => {
  const expected: Value[] = []
  let carried = 0
  const texts = (file.documents as readonly YamlDocument[]).map(({ value: before, syntax }, at) => {
    const { text, start, end } = syntax!
    const after = results[at]
    if (after === undefined) return at === 0 ? headingOf(text) : ''
    if (identical(before, after)) {
      expected.push(after)
      return text.slice(start, end)
    }
    const eol = lineEndOf(text)
    const lent = end === text.length && !text.endsWith('\n') ? eol : ''
    const editor = new YamlEditor(syntax!, text + lent, eol, options)
    const written = editor.write(after, end + lent.length)
    expected.push(written.value)
    carried += editor.anchors.carried
    return written.text.slice(0, written.text.length - lent.length)
  })
  return { text: Buffer.from(texts.join('')), expected, carried }
}

/** The comments that open a file, if a blank line or a `---` sets them apart from its first document. */
function headingOf(text: string): string {
  return /^(?:#.*\r?\n)+(?=\r?\n|---)/.exec(text)?.[0] ?? ''
}
