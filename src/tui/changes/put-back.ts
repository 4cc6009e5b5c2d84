/** A query is given only the rows in view. When it is applied, the hidden rows have to be put back among its result. */
import { alignPausably } from '../../edit/align-pausably.js'
import { isAsItWas, isSameKind } from '../../edit/difference.js'
import { NUMBERS_PER_PAUSE, type Pausable } from '../../support/pausable.js'
import { rebuiltDict, rebuiltList } from '../../tree/changes/apply.js'
import { ADDED, isReordered, partWith, type Part } from '../../tree/changes/parts.js'
import { unmarked, type MarkedValue } from '../../tree/marks.js'
import { identical } from '../../tree/order.js'
import { stepAt, type Path } from '../../tree/path.js'
import { childAt, List, type Container, type Dict, type Value } from '../../tree/value.js'
import type { Selection } from '../panes/arrangement.js'

export class RowRestorer {
  /**
   * By the JSON of its path: each narrowed container, with the positions of its shown rows; and each container above a
   * narrowed one, with undefined.
   */
  private readonly narrowed = new Map<string, readonly number[] | undefined>()

  constructor(selections: readonly Selection[]) {
    for (const { path } of selections)
      for (const depth of path.keys()) this.narrowed.set(JSON.stringify(path.slice(0, depth)), undefined)
    for (const { path, positions } of selections) this.narrowed.set(JSON.stringify(path), positions)
  }

  /**
   * The new value for the node at `path`. The node is `whole`; the query was given `shown` in its place, and made
   * `result` of that. With whole [1, 2, 3], shown [1, 3] and result [10, 30], the new value is [10, 2, 30].
   */
  *restored(path: Path, whole: Value, shown: Value, result: MarkedValue): Pausable<MarkedValue> {
    const name = JSON.stringify(path)
    if (!this.narrowed.has(name) || !isSameKind(shown, result)) return result
    if (identical(shown, unmarked(result))) return whole
    const [container, view, edited] = [whole, shown, result] as [Container, Container, Container]
    const positions = this.narrowed.get(name)
    const partsOfView = yield* alignPausably(view, edited)
    /** The rows of the result, one part for each, with their positions in the whole container. */
    const rows: Part[] = []
    for (const { from: first, count, key } of partsOfView) {
      for (let inView = first; inView < first + count; inView++) {
        const from = inView === ADDED ? ADDED : (positions?.[inView] ?? inView)
        const value = edited.markedAt(rows.length)
        if (from === ADDED) rows.push(partWith(ADDED, value, key))
        else if (isAsItWas(view.markedAt(inView), value)) rows.push({ from, count: 1, key })
        else {
          const below = [...path, stepAt(container, from)]
          const restored = yield* this.restored(below, childAt(container, from), childAt(view, inView), value)
          rows.push(partWith(from, restored, key))
        }
        yield
      }
    }
    const parts = positions ? yield* amongHiddenRows(rows, !isReordered(partsOfView), positions, container.size) : rows
    if (container instanceof List) return rebuiltList(container, parts)
    const entries = edited as Dict
    return rebuiltDict(container, parts, (key) => (entries.has(key) ? entries : container).markedKey(key))
  }
}

/**
 * Merges the result's `rows` with the hidden rows, which stay where they are. If the query kept the order of the view,
 * each of its rows returns to its own place, and a new row goes before the row that follows it. If not, its rows fill
 * the places of the shown ones, in the query's order. Rows that are left over go last.
 */
function* amongHiddenRows(
  rows: readonly Part[],
  keptOrder: boolean,
  shown: readonly number[],
  size: number,
): Pausable<Part[]> {
  /** For each shown position, the rows that go there if the order was kept. Undefined at a hidden position. */
  const rowsAt = new Array<Part[] | undefined>(size)
  for (const position of shown) rowsAt[position] = []
  let waiting: Part[] = []
  for (const row of keptOrder ? rows : []) {
    waiting.push(row)
    if (row.from !== ADDED) [rowsAt[row.from], waiting] = [waiting, []]
  }
  const all: Part[] = []
  let next = 0
  for (let position = 0; position < size; position++) {
    const here = rowsAt[position]
    if (!here) all.push({ from: position, count: 1 })
    else if (keptOrder) for (const row of here) all.push(row)
    else if (next < rows.length) all.push(rows[next++]!)
    if (position % NUMBERS_PER_PAUSE === 0) yield
  }
  return all.concat(keptOrder ? waiting : rows.slice(next))
}
