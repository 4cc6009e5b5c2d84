/** Splicing an XML document. */
import { joinText, lineEndOf } from '../../../edit/text/pieces.js'
import { indentText, type Indent } from '../../../printing/options.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import { indentAt } from '../../saving/line-indent.js'
import { encodingTest } from '../../saving/encodable.js'
import { bytesLike } from '../../loader.js'
import type { Splicer } from '../../saving/splicer.js'
import { asRead, checkValue } from '../shape.js'
import { childrenOf, type XmlDocument, type XmlSyntax } from '../syntax.js'
import type { XmlStyle } from '../write.js'
import { XmlEditor } from './editor.js'

export const spliceXml: Splicer = (file, [after = EMPTY_DICT], { indent, copies }) => {
  const syntax = (file.documents[0] as XmlDocument).syntax!
  const editor = new XmlEditor(syntax, after, { ...styleOf(syntax, indent), canEncode: encodingTest(file) }, copies)
  checkValue(after, [], editor.isLoaded)
  return {
    text: bytesLike(file.text, joinText(syntax.text, editor.write())),
    expected: [asRead(after, file.context.xmlList ?? [], editor.isLoaded)],
  }
}

/** As the document's first indented child, first attribute and first empty element show it. */
function styleOf({ text, top }: XmlSyntax, indent: Indent | undefined): XmlStyle {
  const root = childrenOf(top)[0]!
  const [firstChild] = childrenOf(root)
  const outer = indentAt(text, root.start) ?? ''
  const markup = text.slice(root.start, root.end)
  return {
    unit: (firstChild && indentAt(text, firstChild.start)?.slice(outer.length)) ?? indentText(indent),
    eol: lineEndOf(text),
    quote: /\w=(["'])/.exec(markup)?.[1] ?? '"',
    emptyEnd: /(?<=\S) ?\/>/.exec(markup)?.[0] ?? '/>',
  }
}
