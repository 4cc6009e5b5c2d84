/** `-o jq`: an expression that turns the old value into the new one, and touches nothing else. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { rearrangementOf, type Stretch } from '../../edit/compare/rearrangement.js'
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { ADDED } from '../../tree/changes/parts.js'
import { quoteString } from '../../tree/json/writer.js'
import { tagOf, type MarkedValue } from '../../tree/marks.js'
import { formatStep, rootedPath } from '../../tree/path.js'
import { List } from '../../tree/value.js'
import { printable } from '../../printing/cells.js'
import { literalOf, type Notation } from './literal.js'

const JQ_NOTATION: Notation = {
  aroundTagged: (tag) => ['(', ` | tagged(${quoteString(tag)}))`],
  nonFinite: (number) => (Number.isNaN(number) ? 'nan' : number > 0 ? 'infinite' : '-infinite'),
}

export function jqLiteral(value: MarkedValue): string {
  return literalOf(value, JQ_NOTATION)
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

/** Its updates are joined by `pipe`. A list's items are changed before it is rearranged, while they have their old paths. */
export function jqFormOf(root: Delta | undefined, pipe = '\n| '): string {
  if (!root) return '.'
  if (root.new === undefined) return 'empty'
  if (!root.children) return replacement(root)
  const updates: string[] = []
  /** `steps` is the path so far, as `formatStep` writes it. */
  function* visit(delta: Delta, steps: string): Recursion<void> {
    const { new: fresh, children } = delta
    const path = rootedPath(steps)
    if (fresh === undefined) updates.push(`del(${path})`)
    else if (!children) updates.push(`${path} = ${replacement(delta)}`)
    else {
      for (const child of children) {
        const isAddedOrRemovedItem = fresh instanceof List && (child.old === undefined || child.new === undefined)
        if (!isAddedOrRemovedItem) yield visit(child, steps + formatStep(child.oldStep ?? child.newStep!))
      }
      if (fresh instanceof List) updates.push(...rearranging(children, fresh, steps))
    }
  }
  trampoline(visit(root, ''))
  return chained(updates, pipe) || '.'
}

/** A literal keeps the tag of the place that it is put in, unless it says that it has none. */
function replacement({ old, new: fresh }: Delta): string {
  const literal = jqLiteral(fresh!)
  return tagOf(old) !== undefined && tagOf(fresh) === undefined ? `(${literal} | tagged(null))` : literal
}

/** Deleting and appending are said as such. Anything else rebuilds the list from its own items, which keep their comments. */
function rearranging(children: readonly ChildDelta[], list: List, steps: string): string[] {
  const { stretches, removed } = rearrangementOf(children, list.size)
  const path = rootedPath(steps)
  const appended = stretches.slice(stretches.findLastIndex(({ from }) => from !== ADDED) + 1)
  const arrivalCount = stretches.filter(({ child }) => child).length
  const listFrom = (parts: readonly Stretch[]): string => `[${chained(parts.map(itemsOf), ', ')}]`
  if (arrivalCount > appended.length) {
    const tag = tagOf(list)
    const [before, after] = tag === undefined ? ['', ''] : JQ_NOTATION.aroundTagged(tag)
    return [`${path} |= ${printable(before + listFrom(stretches) + after)}`]
  }
  const removedPaths = removed.map((position) => rootedPath(steps + formatStep(position)))
  return [
    ...(removed.length > 0 ? [`del(${chained(removedPaths, ', ')})`] : []),
    ...(appended.length > 0 ? [`${path} += ${listFrom(appended)}`] : []),
  ]
}

function itemsOf({ from, count, child }: Stretch): string {
  if (from === ADDED) return jqLiteral(child!.new!)
  return count === 1 ? `.[${from}]` : `.[${from}:${from + count}][]`
}
