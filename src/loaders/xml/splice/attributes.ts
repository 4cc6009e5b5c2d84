/** Changing the attributes of a start tag. */
import { align } from '../../../edit/align.js'
import type { Piece } from '../../../edit/text/pieces.js'
import { ADDED, singly, type Part } from '../../../tree/changes/parts.js'
import type { Dict, Scalar } from '../../../tree/value.js'
import { textOfScalar } from '../shape.js'
import type { Element } from '../nodes.js'
import { attributeText, escapedAttribute, type XmlStyle } from '../write.js'
import { withReplacements, type Replacement } from './replacements.js'
import { meaningOf, respelled, segmentsIn } from './text.js'
import type { XmlSyntax } from '../document.js'

/** The space between attributes stays where it is, while they move through it. */
export function editedAttributes(
  syntax: XmlSyntax,
  { start, name, attributes }: Element,
  before: Dict,
  after: Dict,
  style: XmlStyle,
): Replacement {
  const { text } = syntax
  const nameEnd = start + '<'.length + name.length
  const spaceBefore = (at: number): string => text.slice(attributes[at - 1]?.end ?? nameEnd, attributes[at]!.start)
  const quotedLike = (at: number): XmlStyle => ({ ...style, quote: text[attributes[at]!.end - 1]! })

  const kept = ({ from, key, value }: Part): Piece => {
    const attribute = attributes[from]!
    const replacements: Replacement[] = []
    if (key !== undefined)
      replacements.push({ start: attribute.start, end: attribute.start + attribute.name.length, text: key.slice(1) })
    if (value === undefined) return withReplacements(attribute, replacements)
    const [old, fresh] = [before.valueAt(from) as string, textOfScalar(value as Scalar)]
    const span = { start: attribute.valueStart, end: attribute.end - 1 }
    const segments = segmentsIn(syntax, span, 'attribute')
    // An attribute that a DTD declares as tokens is read with fewer spaces than it is written with.
    if (old === '' || meaningOf(segments) !== old)
      replacements.push({ ...span, text: escapedAttribute(fresh, quotedLike(from)) })
    else if (old !== fresh) replacements.push(...respelled(segments, old, fresh, quotedLike(from)))
    return withReplacements(attribute, replacements)
  }

  const parts = singly(align(before, after))
  const places = parts.flatMap(({ from }) => (from === ADDED ? [] : [from])).sort((a, b) => a - b)
  let passed = 0
  const pieces = parts.map((part, at): Piece => {
    if (attributes.length === 0) return ` ${attributeText(part.key!, part.value!, style)}`
    const place = places[passed] ?? attributes.length - 1
    const space = spaceBefore(at === 0 ? 0 : Math.min(Math.max(place, 1), attributes.length - 1))
    if (part.from === ADDED) return space + attributeText(part.key!, part.value!, quotedLike(place))
    passed++
    return [space, kept(part)]
  })
  return { start: nameEnd, end: attributes.at(-1)?.end ?? nameEnd, text: pieces }
}
