/** Where the parts of an XML document are in its text. What lies between an element's nodes is its text. */
import type { Span } from '../../edit/text/pieces.js'
import type { Path } from '../../tree/path.js'
import type { Value } from '../../tree/value.js'

export { ATTRIBUTE_MARK, TEXT_KEY } from '../../tree/element-order.js'

/** With the value `preserve`, the space around text is a part of it, in this element and those inside. */
export const SPACE_KEY = '@xml:space'

export const CDATA_OPENING = '<![CDATA['
export const CDATA_CLOSING = ']]>'

const NAME_START = String.raw`:A-Z_a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`
/** The source of a regular expression with the `u` flag. */
export const NAME = String.raw`[${NAME_START}][\u0300-\u036f${NAME_START}.\d\u00b7\u203f\u2040-]*`

/** The characters that XML 1.0 cannot hold, even as a reference. Lone surrogates are found by `isWellFormed`. */
export const FORBIDDEN_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/
/** The characters that XML 1.1 cannot hold, even as a reference. */
export const FORBIDDEN_IN_1_1 = /[\0\ufffe\uffff]/

/** Its span is from its name to its closing quote. */
export interface Attribute extends Span {
  readonly name: string
  /** Just inside the opening quote. */
  readonly valueStart: number
}

export interface Element extends Span {
  readonly kind: 'element'
  readonly name: string
  readonly attributes: readonly Attribute[]
  /** Between the tags. In `<a/>` it is empty, and at the element's end. */
  readonly content: Span
  readonly nodes: readonly Node[]
  readonly value: Value
}

export type Node = Element | (Span & { readonly kind: 'cdata' | 'comment' | 'instruction' })

export function childrenOf({ nodes }: Element): Element[] {
  return nodes.filter((node) => node.kind === 'element')
}

export function isSelfClosed({ content, end }: Element): boolean {
  return content.start === end
}

/** The elements that a path of the tree stands for: one, or those of a list. None for an attribute or `#text`. */
export function elementsAt(top: Element, path: Path): Element[] {
  let found = [top]
  for (const step of path) {
    if (typeof step === 'number') found = found.slice(step, step + 1)
    else found = found.flatMap(childrenOf).filter(({ name }) => name === step)
  }
  return found
}

export function codePointName(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`
}

/** A mistake in the text. The loader gives it its place. */
export class XmlFault extends Error {
  constructor(
    message: string,
    readonly at: number,
    readonly hint?: string,
  ) {
    super(message)
  }
}
