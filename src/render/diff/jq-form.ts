/** `-o jq`: an expression that turns the old value into the new one, and touches nothing else. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import { rearrangementOf, type Stretch } from '../../edit/compare/rearrangement.js'
import type { Reporter } from '../../support/reporter.js'
import { trampoline, type Recursion } from '../../support/trampoline.js'
import { ADDED } from '../../tree/changes/parts.js'
import { tagOf } from '../../tree/marks.js'
import { formatStep, rootedPath } from '../../tree/path.js'
import { List } from '../../tree/value.js'
import { KeyedList } from './jq-keyed.js'
import { chained, jqLiteral, withTagOf } from './jq-syntax.js'

/**
 * The way to a node. `selections` lead through items that are picked by key, as `.pods[] | select(.name == "db")`, and `steps`
 * go on from there, as `formatStep` writes them.
 */
interface Way {
  readonly selections: readonly string[]
  readonly steps: string
}

function pathOf({ selections, steps }: Way, more = ''): string {
  const rest = selections.length > 0 && steps + more === '' ? [] : [rootedPath(steps + more)]
  return [...selections, ...rest].join(' | ')
}

/** The path as the left side of an update. */
function targetOf(way: Way): string {
  return way.selections.length > 0 ? `(${pathOf(way)})` : pathOf(way)
}

/** Its updates are joined by `pipe`. A list's items are changed before it is rearranged, while they have their old paths. */
export function jqFormOf(root: Delta | undefined, reporter: Reporter, pipe = '\n| '): string {
  if (!root) return '.'
  if (root.new === undefined) return 'empty'
  if (!root.children) return replacement(root)
  const updates: string[] = []
  function* visit(delta: Delta, way: Way): Recursion<void> {
    const { new: fresh, children } = delta
    if (fresh === undefined) return void updates.push(`del(${pathOf(way)})`)
    if (!children) return void updates.push(`${targetOf(way)} = ${replacement(delta)}`)
    const keyed = fresh instanceof List ? KeyedList.of(delta, reporter) : undefined
    for (const child of children) {
      if (fresh instanceof List && (child.old === undefined || child.new === undefined)) continue
      const selection = keyed && `${rootedPath(`${way.steps}[]`)} | select(${keyed.conditionFor(child.old!)})`
      yield visit(
        child,
        selection
          ? { selections: [...way.selections, selection], steps: '' }
          : { ...way, steps: way.steps + formatStep(child.oldStep ?? child.newStep!) },
      )
    }
    if (!(fresh instanceof List)) return
    for (const update of keyed?.rearranging(pathOf(way, '[]'), targetOf(way)) ?? rearranging(children, fresh, way))
      updates.push(update)
  }
  trampoline(visit(root, { selections: [], steps: '' }))
  return chained(updates, pipe) || '.'
}

/** A literal keeps the tag of the place that it is put in, unless it says that it has none. */
function replacement({ old, new: fresh }: Delta): string {
  const literal = jqLiteral(fresh!)
  return tagOf(old) !== undefined && tagOf(fresh) === undefined ? `(${literal} | tagged(null))` : literal
}

/** Deleting and appending are said as such. Anything else rebuilds the list from its own items, which keep their comments. */
function rearranging(children: readonly ChildDelta[], list: List, way: Way): string[] {
  const { stretches, removed } = rearrangementOf(children, list.size)
  const path = targetOf(way)
  const appended = stretches.slice(stretches.findLastIndex(({ from }) => from !== ADDED) + 1)
  const arrivalCount = stretches.filter(({ child }) => child).length
  const listFrom = (parts: readonly Stretch[]): string => `[${chained(parts.map(itemsOf), ', ')}]`
  if (arrivalCount > appended.length) return [`${path} |= ${withTagOf(list, listFrom(stretches))}`]
  const removedPaths = removed.map((position) => targetOf({ ...way, steps: way.steps + formatStep(position) }))
  return [
    ...(removed.length > 0 ? [`del(${chained(removedPaths, ', ')})`] : []),
    ...(appended.length > 0 ? [`${path} += ${listFrom(appended)}`] : []),
  ]
}

function itemsOf({ from, count, child }: Stretch): string {
  if (from === ADDED) return jqLiteral(child!.new!)
  return count === 1 ? `.[${from}]` : `.[${from}:${from + count}][]`
}
