import { MARKUP_COMMENTS } from '../../syntax/comment-styles.js'
import type { Format } from '../format.js'
import { isJsonText } from '../detection/misnamed.js'
import { elementNamesIn } from './element-names.js' // deferred
import { loadXml } from './load.js' // deferred
import { recogniseXml } from './recognise.js'
import type { XmlDocument } from './document.js'
import { asRead, checkValue } from './shape.js' // deferred
import { spliceXml } from './splice/splice.js' // deferred
import { xmlPrinter } from './write.js' // deferred

export const XML_FORMAT = {
  name: 'xml',
  title: 'XML',
  takesLists: true,
  elementNamesIn,
  extensions: ['xml', 'xsd', 'svg', 'csproj', 'rss', 'atom'],
  mediaTypes: ['application/xml', 'text/xml', '+xml'],
  isMisnamed: isJsonText,
  recognise: recogniseXml,
  read: loadXml,
  write: xmlPrinter,
  comments: { style: MARKUP_COMMENTS },
  hasFunctions: true,
  isAllText: true,
  editing: {
    splice: spliceXml,
    checkValue: (value, path) => checkValue(value, path),
    asRead: (document, { list = [] }) => asRead(document, list, () => false),
    documentText: ({ syntax }: XmlDocument) => syntax && Buffer.from(syntax.text),
  },
} as const satisfies Format
