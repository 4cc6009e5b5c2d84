/** An element, or a list of them, as text to edit by hand. */
import { lineEndOf } from '../../edit/text/pieces.js'
import { indentAt } from '../saving/line-indent.js'
import type { Editing } from '../format.js'
import { bytesLike } from '../loader.js'
import { hasValueOfSeveralLines, reindented } from './layout.js'
import { childrenOf, elementsAt } from './nodes.js'
import type { XmlDocument } from './document.js'

export const ownXmlText: NonNullable<Editing['ownText']> = (file, documentPosition, path) => {
  const { text, top } = (file.documents[documentPosition] as XmlDocument).syntax!
  const elements = elementsAt(top, path)
  if (elements.length === 0) return undefined
  const [start, end] = [elements[0]!.start, elements.at(-1)!.end]
  if (elements.length > 1) {
    const siblings = elementsAt(top, path.slice(0, -1)).flatMap(childrenOf)
    const isScattered = siblings.filter((one) => one.start >= start && one.end <= end).length > elements.length
    if (isScattered) return undefined
  }
  const eol = lineEndOf(text)
  const isPinned = elements.some((element) => hasValueOfSeveralLines(text, element))
  const indent = isPinned ? '' : (indentAt(text, start) ?? '')
  const own = reindented(text.slice(start, end), indent, '').replaceAll('\r\n', '\n')
  return {
    text: path.length === 0 ? own : `${own}\n`,
    replacedBy(typed) {
      const lines = reindented(path.length === 0 ? typed : typed.trim(), '', indent).replace(/\r?\n/g, eol)
      return bytesLike(file.text, text.slice(0, start) + lines + text.slice(end))
    },
  }
}
