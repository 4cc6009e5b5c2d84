/** Splicing an XML document. */
import { joinText, lineEndOf } from '../../../edit/text/pieces.js'
import { indentText, type Indent } from '../../../printing/options.js'
import { EMPTY_DICT } from '../../../tree/built.js'
import { indentAt } from '../../saving/line-indent.js'
import { encodingTest } from '../../saving/encodable.js'
import { bytesLike } from '../../loader.js'
import { checkPrefixes } from '../prefixes.js'
import { asRead, checkValue } from '../shape.js'
import { childrenOf, FORBIDDEN_IN_1_1, TEXT_KEY, type Element } from '../nodes.js'
import type { XmlStyle } from '../write.js'
import { XmlEditor } from './editor.js'
import { repertoireTest } from './repertoire.js'
import type { XmlDocument, XmlSyntax } from '../document.js'
import type { Splicer } from '../../format.js'

/** XML 1.1 takes control characters only as references, and reads two more characters as line ends. */
const REFERRED_TO_IN_1_1 = /[\0-\x1f\x7f-\x9f\u2028]/

export const spliceXml: Splicer = (file, [after = EMPTY_DICT], options) => {
  const syntax = (file.documents[0] as XmlDocument).syntax!
  const [isInEncoding, isInRepertoire] = [encodingTest(file), repertoireTest(file.text)]
  const canEncode = (character: string): boolean =>
    !(syntax.isVersion11 && REFERRED_TO_IN_1_1.test(character)) && isInEncoding(character) && isInRepertoire(character)
  const editor = new XmlEditor(syntax, after, { ...styleOf(syntax, options.indent), canEncode }, options)
  checkValue(after, [], { isLoaded: editor.isLoaded, forbidden: syntax.isVersion11 ? FORBIDDEN_IN_1_1 : undefined })
  checkPrefixes(after, syntax.top.value)
  return {
    text: bytesLike(file.text, joinText(syntax.text, editor.write())),
    expected: [asRead(after, file.context.list ?? [], editor.isLoaded)],
    warnings: [...editor.stripped.values()].map(lostAttributes),
  }
}

function lostAttributes({ name, attributes }: Element): string {
  const names = attributes.map((attribute) => attribute.name).join(', ')
  return `<${name}> lost its ${attributes.length > 1 ? 'attributes' : 'attribute'} ${names}; to change only the text, set its "${TEXT_KEY}"`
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
