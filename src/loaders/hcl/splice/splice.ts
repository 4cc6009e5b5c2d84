/** Splicing an HCL file. */
import { withLastLineEnded } from '../../../edit/text/lines.js'
import { lineEndOf } from '../../../edit/text/pieces.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import type { Dict } from '../../../tree/value.js'
import { bytesLike, textOf, type LoadedFile } from '../../loader.js'
import type { Results, Spliced } from '../../saving/splicer.js'
import { aligned } from '../alignment.js'
import type { HclDocument } from '../load.js'
import { hclRootOf } from '../print.js'
import { BodyEditor } from './bodies.js'

export function spliceHcl(file: LoadedFile, [result = EMPTY_DICT]: Results): Spliced {
  const { value, syntax } = file.documents[0] as HclDocument
  const after = hclRootOf(result)
  const eol = lineEndOf(syntax.text)
  let spliced: Pick<Spliced, 'expected' | 'notes'> = {}
  const text = withLastLineEnded(syntax.text, eol, (ended) => {
    const editor = new BodyEditor({ ...syntax, text: ended }, eol, file.context)
    const { text, value: read } = editor.body({ ...syntax.root, end: ended.length }, value as Dict, after, '', [])
    spliced = { expected: [read], notes: editor.notes }
    return text
  })
  return { ...spliced, text: bytesLike(file.text, text) }
}

export function tidyHcl(file: LoadedFile, text: Buffer): Buffer {
  const old = (file.documents[0] as HclDocument).syntax
  return bytesLike(file.text, aligned(textOf(text, file.context), old))
}
