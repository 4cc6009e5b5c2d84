/** The order of an XML element's content, which an object that groups children by name cannot show. */
import { marksOf } from './marks.js'
import { Dict, List, type Value } from './value.js'
import type { ContentPart } from './scalar.js'

export const ATTRIBUTE_MARK = '@'
export const TEXT_KEY = '#text'

/** The content in order, if children of different names take turns or stand among text. Only then is the order data. */
export function interleavedContent(element: Value): readonly ContentPart[] | undefined {
  const order = marksOf(element)?.order
  return order === 'by-name' ? undefined : order
}

/** The name of each child, as the object groups them: `{a: [1, 2], b: 3}` gives a, a, b. */
export function groupedNames(element: Dict): string[] {
  return [...element.entries()].flatMap(([key, field]) =>
    key === TEXT_KEY || key.startsWith(ATTRIBUTE_MARK)
      ? []
      : Array<string>(field instanceof List ? field.size : 1).fill(key),
  )
}

export function namesIn(content: readonly ContentPart[]): string[] {
  return content.filter((part) => typeof part === 'string')
}

export function textIn(content: readonly ContentPart[]): string {
  return content.map((part) => (typeof part === 'string' ? '' : part.text)).join('')
}
