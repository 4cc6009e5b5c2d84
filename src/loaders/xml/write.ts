/** New XML. */
import { indentText } from '../../printing/options.js'
import type { Dict, Scalar, Value } from '../../tree/value.js'
import { oneDocumentPrinter } from '../one-document.js'
import { contentInOrder } from './content-order.js'
import { checkPrefixes } from './prefixes.js'
import { checkValue, itemsOf, shapeOf, textOfScalar } from './shape.js'

export interface XmlStyle {
  /** One level of indent. */
  readonly unit: string
  readonly eol: string
  /** Around the value of an attribute. */
  readonly quote: string
  /** What ends an empty element: `/>`, perhaps after a space. */
  readonly emptyEnd: string
  /** Other characters are written as references. Without this, all can be. */
  readonly canEncode?: (character: string) => boolean
  /** The old text of a child that is copied or moved, if it has one. */
  readonly reuse?: (name: string, value: Value, indent: string | undefined) => string | undefined
}

const ENTITIES: Readonly<Record<string, string>> = { '<': 'lt', '>': 'gt', '&': 'amp', '"': 'quot', "'": 'apos' }

export function referenceTo(character: string): string {
  return `&${ENTITIES[character] ?? `#${character.codePointAt(0)}`};`
}

function encodable(text: string, { canEncode }: XmlStyle): string {
  return canEncode ? text.replace(/[^ -~\t\n]/gu, (one) => (canEncode(one) ? one : referenceTo(one))) : text
}

export function escapedText(text: string, style: XmlStyle): string {
  return encodable(text.replace(/[<>&\r]/g, referenceTo), style).replaceAll('\n', style.eol)
}

export function escapedAttribute(text: string, style: XmlStyle): string {
  return encodable(text.replace(style.quote === '"' ? /[<&"\t\r\n]/g : /[<&'\t\r\n]/g, referenceTo), style)
}

export function attributeText(key: string, value: Value, style: XmlStyle): string {
  return `${key.slice(1)}=${style.quote}${escapedAttribute(textOfScalar(value as Scalar), style)}${style.quote}`
}

/** `indent` is that of the element's line. Without one, or beside text, children stay on that line. */
export function elementText(name: string, value: Value, style: XmlStyle, indent: string | undefined): string {
  const { attributes, children, text } = shapeOf(value)
  let tag = `<${name}`
  for (const [key, field] of attributes.entries()) tag += ` ${attributeText(key, field, style)}`
  if (children.size === 0 && text === '') return tag + style.emptyEnd
  const inner = indent === undefined || text !== '' ? undefined : indent + style.unit
  let content = ''
  for (const part of contentInOrder(name, value, { attributes, children, text })) {
    if (typeof part === 'string') content += escapedText(part, style)
    else {
      const child = style.reuse?.(part.name, part.value, inner) ?? elementText(part.name, part.value, style, inner)
      content += inner === undefined ? child : style.eol + inner + child
    }
  }
  return `${tag}>${content}${inner === undefined ? '' : style.eol + indent}</${name}>`
}

/** Output is UTF-8, whatever its source was. */
function declaredAsUtf8(text: string): string {
  return text.replace(/^(\s*<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[\w.-]+/i, '$1UTF-8')
}

export const xmlPrinter = oneDocumentPrinter(
  'XML',
  "gather them in one element: -s -e '{root: {item: .}}'",
  (result, { sourceText, indent, compact }) => {
    const own = compact ? undefined : sourceText?.(result)
    if (own !== undefined) return declaredAsUtf8(own)
    checkValue(result, [])
    checkPrefixes(result)
    const [name, value] = [...(result as Dict).entries()][0]!
    const style = { unit: indentText(indent), eol: '\n', quote: '"', emptyEnd: '/>' }
    return `${elementText(name, itemsOf(value).at(0)!, style, compact || indent === 0 ? undefined : '')}\n`
  },
)
