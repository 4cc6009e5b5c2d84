/** An XML document as a tree. */
import type { ByteWindow } from '../../sources/byte-window.js'
import { InputError } from '../../support/errors.js'
import { formatPlace, placeInText } from '../../support/place.js'
import { attachSyntax } from '../../syntax/node-syntax.js'
import { textOf, wholeInput, type LoadContext, type Loading } from '../loader.js'
import { parseXml } from './parser.js'
import { isHtmlPage } from './recognise.js'
import { XmlFault } from './nodes.js'
import type { XmlDocument, XmlSyntax } from './document.js'
import { xmlRoot } from './syntax.js'

export function* loadXml(window: ByteWindow, context: LoadContext): Loading<XmlDocument> {
  const text = textOf(yield* wholeInput(window), context)
  if (!context.strict && isBlank(text)) return
  if (isHtmlPage(text)) throw new InputError(`${context.name} is an HTML page, not XML`)
  const syntax = parsed(text, context)
  const { firstUnread } = syntax.entities
  if (firstUnread) {
    const place = placeInText(context.name, text, firstUnread.at)
    const message = `${firstUnread.reference} stands for text outside this document, which is never fetched`
    if (context.strict) throw new InputError(message, { place })
    context.reporter.warn(`${formatPlace(place)}: ${message}; such references stay as they are written`)
  }
  const { keepsSyntax } = context
  const withPositions = keepsSyntax ? () => syntax : () => parsed(text, { ...context, keepsSyntax: true })
  attachSyntax(syntax.top.value, () => xmlRoot(text, withPositions().top), keepsSyntax)
  yield [{ value: syntax.top.value, line: 1, syntax: context.keepsSyntax ? syntax : undefined }]
}

/** Whether it is empty or all comments. A declaration alone is more likely the start of a file that was cut off. */
function isBlank(text: string): boolean {
  const comment = /\s*<!--[^]*?-->/y
  let end = /^<\?xml\s[^>]*>(?=\s*<!--)/.exec(text)?.[0].length ?? 0
  for (comment.lastIndex = end; comment.test(text);) end = comment.lastIndex
  return !/\S/.test(text.slice(end))
}

function parsed(text: string, context: LoadContext): XmlSyntax {
  try {
    return parseXml(text, context)
  } catch (error) {
    if (!(error instanceof XmlFault)) throw error
    const place = placeInText(context.name, text, error.at)
    throw new InputError(`invalid XML: ${error.message}`, { place, hint: error.hint })
  }
}
