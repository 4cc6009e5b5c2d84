import type { Format } from '../format.js'
import { isJsonText } from '../detection/misnamed.js'
import { XmlComments } from './comments.js'
import { loadXml } from './load.js'
import { ownXmlText } from './own-text.js'
import { recogniseXml } from './recognise.js'
import { asRead, checkValue } from './shape.js'
import { spliceXml } from './splice/splice.js'
import type { XmlDocument } from './syntax.js'
import { xmlPrinter } from './write.js'

export const XML_FORMAT = {
  name: 'xml',
  title: 'XML',
  hasElements: true,
  extensions: ['xml', 'xsd', 'svg', 'csproj', 'rss', 'atom'],
  mediaTypes: ['application/xml', 'text/xml', '+xml'],
  isMisnamed: isJsonText,
  recognise: recogniseXml,
  read: loadXml,
  write: xmlPrinter,
  hasFunctions: true,
  editing: {
    splice: spliceXml,
    checkValue,
    asRead: (document, { xmlList = [] }) => asRead(document, xmlList, () => false),
    ownText: ownXmlText,
    documentText: ({ syntax }: XmlDocument) => syntax && Buffer.from(syntax.text),
  },
  comments: () => new XmlComments(),
} as const satisfies Format
