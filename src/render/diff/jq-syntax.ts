/** Pieces of the expressions that `-o jq` prints. */
import { printable } from '../../printing/cells.js'
import { quoteString } from '../../tree/json/writer.js'
import { tagOf, type MarkedValue } from '../../tree/marks.js'
import type { List } from '../../tree/value.js'
import { literalOf, type Notation } from './literal.js'

const JQ_NOTATION: Notation = {
  aroundTagged: (tag) => ['(', ` | tagged(${quoteString(tag)}))`],
  nonFinite: (number) => (Number.isNaN(number) ? 'nan' : number > 0 ? 'infinite' : '-infinite'),
}

export function jqLiteral(value: MarkedValue): string {
  return literalOf(value, JQ_NOTATION)
}

/** An expression that builds a list anew, made to give it the tag that `list` has. */
export function withTagOf(list: List, expression: string): string {
  const tag = tagOf(list)
  const [before, after] = tag === undefined ? ['', ''] : JQ_NOTATION.aroundTagged(tag)
  return printable(before + expression + after)
}

/** jq parses `a | b | c` and `a, b, c` by recursion, so a longer chain than this is put in parentheses, part by part. */
const MAX_CHAIN = 100

export function chained(terms: readonly string[], operator: string): string {
  if (terms.length <= MAX_CHAIN) return terms.join(operator)
  const groups: string[] = []
  for (let at = 0; at < terms.length; at += MAX_CHAIN)
    groups.push(`(${terms.slice(at, at + MAX_CHAIN).join(operator)})`)
  return chained(groups, operator)
}
