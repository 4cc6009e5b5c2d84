/** A query is given only the rows in view. When it is applied, the other rows have to be put back among its result. */
import { isSameKind } from '../../edit/difference.js'
import { dictFromEntries } from '../../tree/built.js'
import { ADDED, isReordered } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, Dict, List, type Container, type Value } from '../../tree/value.js'
import type { Selection } from '../panes/arrangement.js'
import { NUMBERS_PER_PAUSE, type Pausable } from '../../support/pausable.js'
import { isAsItWas } from './changes.js'
import { pairChildren, sourcesOf } from './pairing.js'
import { remapped } from '../../tree/changes/remapped.js'

/** A child of the new container. */
interface Child {
  /** Its position in the whole container, or `ADDED`. */
  readonly from: number
  /** Undefined if it is as it was. */
  readonly value?: MarkedValue
  /** Its position in the query's result, if it is from there. */
  readonly inResult?: number
}

export class RowRestorer {
  /** By the JSON of their paths: the containers that are narrowed, with their shown positions; and those above them. */
  private readonly narrowed = new Map<string, readonly number[] | undefined>()

  constructor(selections: readonly Selection[]) {
    for (const { path } of selections)
      for (const depth of path.keys()) this.narrowed.set(JSON.stringify(path.slice(0, depth)), undefined)
    for (const { path, positions } of selections) this.narrowed.set(JSON.stringify(path), positions)
  }

  /** `shown` is what the query was given in place of `whole`, the node at this path. */
  *restored(path: Path, whole: Value, shown: Value, result: MarkedValue): Pausable<MarkedValue> {
    const name = JSON.stringify(path)
    if (!this.narrowed.has(name) || !isSameKind(shown, unmarked(result))) return result
    if (identical(shown, unmarked(result))) return whole
    const [container, edited] = [whole as Container, result as Container]
    const positions = this.narrowed.get(name)
    const runs = yield* pairChildren(shown as Container, edited)
    const sources = sourcesOf(runs)
    const children: Child[] = []
    for (let at = 0; at < edited.size; at++) {
      const source = sources[at]!
      const from = source === ADDED ? ADDED : (positions?.[source] ?? source)
      let value: MarkedValue | undefined = edited.markedAt(at)
      if (source !== ADDED && isAsItWas((shown as Container).markedAt(source), value)) value = undefined
      if (value !== undefined && from !== ADDED)
        value = yield* this.restored(
          [...path, stepAt(container, from)],
          childAt(container, from),
          childAt(shown as Container, source),
          value,
        )
      children.push({ from, value, inResult: at })
      yield
    }
    const all = positions ? yield* amongHiddenRows(children, !isReordered(runs), positions, container.size) : children
    if (container instanceof List)
      return remapped(container, {
        sources: Int32Array.from(all, ({ from }) => from),
        values: all.map(({ value }) => value),
      })
    const entries = all.map(({ from, value, inResult }) => {
      const [holder, position] = inResult === undefined ? [container, from] : [edited as Dict, inResult]
      return [holder.markedKey(holder.keyAt(position)), value === undefined ? container.markedAt(from) : value] as const
    })
    return dictFromEntries(entries, container)
  }
}

/**
 * The hidden rows stay where they are. If the query kept the order of the view, each of its rows returns to its own place,
 * and a new one goes before the row that follows it. If not, its rows fill the places of the shown ones, in its order.
 * What is left over goes last.
 */
function* amongHiddenRows(
  rows: readonly Child[],
  keptOrder: boolean,
  shown: readonly number[],
  size: number,
): Pausable<Child[]> {
  const rowsAt = new Array<Child[] | undefined>(size)
  for (const position of shown) rowsAt[position] = []
  let waiting: Child[] = []
  for (const row of keptOrder ? rows : []) {
    waiting.push(row)
    if (row.from !== ADDED) [rowsAt[row.from], waiting] = [waiting, []]
  }
  const all: Child[] = []
  let next = 0
  for (let position = 0; position < size; position++) {
    const here = rowsAt[position]
    if (!here) all.push({ from: position })
    else if (keptOrder) for (const row of here) all.push(row)
    else if (next < rows.length) all.push(rows[next++]!)
    if (position % NUMBERS_PER_PAUSE === 0) yield
  }
  return all.concat(keptOrder ? waiting : rows.slice(next))
}
