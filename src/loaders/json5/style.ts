/** What a loaded container shows of its author's habits. */
import { JSON_TOKENS } from '../../edit/text/brackets.js'
import { indentAt } from '../saving/line-indent.js'
import type { Json5Node } from './parser.js'
import type { Json5Style } from './write.js'

/** The quote of the first string at or under a node. */
export function firstQuote(text: string, { start, value, children = [] }: Json5Node): string | undefined {
  if (typeof value === 'string') return text[start]
  for (const { node } of children) {
    const quote = firstQuote(text, node)
    if (quote) return quote
  }
  return undefined
}

/** The quote around the key that starts here, or none. */
export function keyQuoteAt(text: string, start: number): string {
  return /["']/.test(text[start]!) ? text[start]! : ''
}

/** What the container does not show is taken from `outer`. */
export function styleOf(text: string, { start, end, children = [] }: Json5Node, outer: Json5Style): Json5Style {
  const [first, second] = children
  if (!first) return outer
  const between = (from: number, to: number, pattern: RegExp): string | undefined =>
    pattern.exec(text.slice(from, to))?.[1]
  const [indent, closing] = [indentAt(text, first.start), indentAt(text, end - 1)]
  const isBroken = indent !== undefined && closing !== undefined
  const plainKey = children.find(({ key }) => key && /^[a-z_$][\w$]*$/i.test(key.name))
  const string = children.find(({ node }) => typeof node.value === 'string')
  const hasLastComma = text.slice(children.at(-1)!.end, end).match(JSON_TOKENS)?.includes(',') ?? false
  return {
    ...outer,
    unit: isBroken && indent.startsWith(closing) ? indent.slice(closing.length) : outer.unit,
    quote: string ? text[string.node.start]! : outer.quote,
    keyQuote: plainKey ? keyQuoteAt(text, plainKey.start) : outer.keyQuote,
    colon: (first.key && between(first.key.end, first.node.start, /^( ?: ?) *$/)) ?? outer.colon,
    space: (second && between(first.end, second.start, /^ *,( ?)$/)) ?? outer.space,
    padding: (first.key && between(start + 1, first.start, /^( ?)$/)) ?? outer.padding,
    hasTrailingCommas: isBroken ? hasLastComma : outer.hasTrailingCommas,
  }
}
