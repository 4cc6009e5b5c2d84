/** `-o jq` for a list whose items were paired by a key. It names no position, so it also suits a third file. */
import type { ChildDelta, Delta } from '../../edit/compare/compare.js'
import type { ItemKey } from '../../edit/compare/item-keys.js'
import { hasArrived } from '../../edit/compare/rearrangement.js'
import type { Reporter } from '../../support/reporter.js'
import { counted } from '../../support/words.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { formatPath } from '../../tree/path.js'
import { isContainer, type List } from '../../tree/value.js'
import { chained, jqLiteral, withTagOf } from './jq-syntax.js'

/** Each update by key looks at every item. Beyond this many looks in one list, the expression would run for minutes. */
const MOST_LOOKS = 20_000_000

export class KeyedList {
  private constructor(
    private readonly key: ItemKey,
    private readonly children: readonly ChildDelta[],
    private readonly fresh: List,
  ) {}

  /** `delta` is between two lists. Undefined unless their key tells each item from all others, before and after its change. */
  static of({ old, new: fresh, children = [] }: Delta, reporter: Reporter): KeyedList | undefined {
    const key = children[0]?.key
    if (!key) return undefined
    const lists = [old, fresh] as [List, List]
    const keyed = new KeyedList(key, children, lists[1])
    const changed = children.filter((child) => child.old !== undefined && child.new !== undefined)
    const isTooLong = children.length * lists[0].size > MOST_LOOKS
    const isUsable =
      !isTooLong &&
      lists.every((list) => tellsApart(key, list)) &&
      changed.every((child) => keyed.conditionFor(child.old!) === keyed.conditionFor(child.new!))
    if (isUsable) return keyed
    const reason = isTooLong
      ? `has ${counted(children.length, 'difference')}`
      : 'has items that their key does not tell apart'
    reporter.note(`a list ${reason}, so the expression picks them by position, and suits only the old file`)
    return undefined
  }

  /** A jq condition that holds for this item alone: `.name == "web"`. */
  conditionFor(item: MarkedValue): string {
    const fields = this.key.fieldsOf(unmarked(item))
    return fields.map(({ path, value }) => `${formatPath(path)} == ${jqLiteral(value)}`).join(' and ')
  }

  /**
   * The updates that remove, add and move items. `items` is the path of the list's items, and `target` that of the list.
   * What arrives is put after the item that it follows in the new list, or at the end where a third file lacks that one.
   */
  rearranging(items: string, target: string): string[] {
    const { children, fresh } = this
    const removed = children.filter((child) => child.new === undefined)
    const updates = removed.map((child) => `del(${items} | select(${this.conditionFor(child.old!)}))`)
    for (const run of runsOfArrivals(children)) {
      const { position, isMoved, old } = run[0]!
      const isAtEnd = position + run.length === fresh.size
      const condition = isMoved ? this.conditionFor(old!) : ''
      const arriving = isMoved
        ? '$item'
        : `[${chained(
            run.map((child) => jqLiteral(child.new!)),
            ', ',
          )}]`
      if (isAtEnd && !isMoved) {
        updates.push(`${target} += ${arriving}`)
        continue
      }
      const taking = isMoved ? `map(select(${condition})) as $item | map(select(${condition} | not)) | ` : ''
      const putting = position === 0 ? `${arriving} + .` : this.puttingAfter(fresh.markedAt(position - 1), arriving)
      updates.push(`${target} |= ${withTagOf(fresh, `(${taking}${putting})`)}`)
    }
    return updates
  }

  private puttingAfter(item: MarkedValue, arriving: string): string {
    return `((map(${this.conditionFor(item)}) | index(true) // length) + 1) as $at | .[:$at] + ${arriving} + .[$at:]`
  }
}

function tellsApart(key: ItemKey, list: List): boolean {
  const items = list.items()
  const signatures = new Set(items.map((item) => key.signatureOf(item)))
  const isComparable = items.every((item) =>
    key.fieldsOf(item).every(({ value }) => !isContainer(value) && !Number.isNaN(value)),
  )
  return isComparable && signatures.size === items.length && !signatures.has(undefined)
}

/** Added items that stand in a row are one run, and each moved item is its own. */
function runsOfArrivals(children: readonly ChildDelta[]): ChildDelta[][] {
  const runs: ChildDelta[][] = []
  for (const child of children.filter(hasArrived)) {
    const last = runs.at(-1)?.at(-1)
    if (last && !last.isMoved && !child.isMoved && last.position + 1 === child.position) runs.at(-1)!.push(child)
    else runs.push([child])
  }
  return runs
}
