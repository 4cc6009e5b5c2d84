/** Splicing a YAML file, document by document. */
import { lineEndOf } from '../../../edit/pieces.js'
import { counted } from '../../../support/words.js'
import { identical } from '../../../tree/order.js'
import { childAt, isContainer, type Value } from '../../../tree/value.js'
import { bytesLike } from '../../loader.js'
import type { Splicer } from '../../splicer.js'
import type { YamlDocument } from '../load.js'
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
    const editor = new YamlEditor(syntax!, text + lent, eol, after, { ...options, opensFile: at === 0 })
    const written = editor.write(end + lent.length)
    expected.push(written.value)
    carried += editor.anchors.carried
    const keepsLent =
      lent !== '' && endsInBlockText(written.text, written.value) && !text.endsWith(lastLine(written.text))
    return keepsLent ? written.text : written.text.slice(0, written.text.length - lent.length)
  })
  const firstKept = results.findIndex((result) => result !== undefined)
  const [opening] = file.documents as readonly YamlDocument[]
  // In a file that has `---` only between its documents, the new first one needs none.
  if (firstKept > 0 && texts[0] === '' && !opening!.syntax!.text.startsWith('---') && results[firstKept] !== null)
    texts[firstKept] = texts[firstKept]!.replace(/^---\r?\n/, '')
  const notes = carried > 0 ? [`the edit at an anchor also changes ${counted(carried, 'alias', 'aliases')}`] : []
  return { text: bytesLike(file.text, texts.join('')), expected, notes }
}

function lastLine(text: string): string {
  return text.slice(text.trimEnd().lastIndexOf('\n') + 1).trimEnd()
}

/** Such a text needs its last line end: to most readers it is part of the value. */
function endsInBlockText(text: string, value: Value): boolean {
  while (isContainer(value) && value.size > 0) value = childAt(value, value.size - 1)
  return typeof value === 'string' && value.endsWith('\n') && value.trimEnd().endsWith(lastLine(text).trimStart())
}

/** The comments that open a file, if a blank line or a `---` sets them apart from its first document. */
function headingOf(text: string): string {
  return /^(?:#.*\r?\n)+(?=\r?\n|---)/.exec(text)?.[0] ?? ''
}
