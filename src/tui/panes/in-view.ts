/** The data as the arrangement shows it, for queries and exports. */
import { dictFromEntries } from '../../tree/built.js'
import { valueAtPath, type Path } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import { List, type Container, type Value } from '../../tree/value.js'
import { pickedItems } from '../../tree/changes/apply.js'
import { isSamePath } from '../state/paths.js'
import { narrowingAt, selectionsInForce, type Selection } from './arrangement.js'
import { hasSpan } from './criteria.js'
import { documentsOf, type Pane } from './pane.js'
import { containerAt, type Row } from './row.js'
import { tableInView } from './table.js'

export function pickedChildren(container: Container, positions: readonly number[]): Container {
  if (container instanceof List) return pickedItems(container, positions)
  const entries = positions.map((at) => [container.markedKey(container.keyAt(at)), container.markedAt(at)] as const)
  return dictFromEntries(entries, container)
}

/**
 * The selections that queries go by, the innermost first. Two are left out, since they only help to look around: a cut
 * that nothing else builds on, and a filter of an object's keys in the tree.
 */
export function queriedSelections(pane: Pane): Selection[] {
  const { arrangement } = pane.top
  const isOfRows = ({ path, positions }: Selection): boolean => {
    const container = valueAtPath(documentsOf(pane), path) as Container
    const criteria = narrowingAt(arrangement, path)?.criteria
    if (!criteria) return positions.length < container.size
    return (
      container instanceof List ||
      criteria.predicates.length > 0 ||
      hasSpan(criteria) ||
      criteria.filter?.isOfCells === true
    )
  }
  return selectionsInForce({ ...arrangement, cut: undefined })
    .filter(isOfRows)
    .sort((a, b) => b.path.length - a.path.length)
}

/** The documents with only the rows of these selections, which must be the innermost first. */
export function documentsWithin(pane: Pane, selections: readonly Selection[]): List {
  const narrow = (documents: Value, { path, positions }: Selection): Value =>
    setIn(documents, path, pickedChildren(valueAtPath(documents, path) as Container, positions))
  return selections.reduce(narrow, documentsOf(pane)) as List
}

const queried = new WeakMap<Row, List>()

/** What a query is given: the documents with only the rows in view, in the order of the view. */
export function documentsInView(pane: Pane): List {
  if (!queried.has(pane.top)) queried.set(pane.top, documentsWithin(pane, queriedSelections(pane)))
  return queried.get(pane.top)!
}

/** A node's path in `documentsInView`, where an item has the number of its place in the view. */
export function pathInView(pane: Pane, path: Path): Path {
  const selections = queriedSelections(pane)
  return path.map((step, depth) => {
    const selection = selections.find((candidate) => isSamePath(candidate.path, path.slice(0, depth)))
    return selection && typeof step === 'number' ? selection.positions.indexOf(step) : step
  })
}

/** What a pane shows as a whole: one container's rows, or else its documents without the rows that selections leave out. */
export type View = { readonly table: Row; readonly hasColumns: boolean } | { readonly selections: readonly Selection[] }

export function viewOf(pane: Pane): View {
  const table = tableInView(pane)
  if (table) return { table, hasColumns: true }
  const { arrangement } = pane.top
  const leavesOut = ({ path, positions }: Selection): boolean =>
    narrowingAt(arrangement, path)?.positions !== undefined ||
    positions.length < (valueAtPath(documentsOf(pane), path) as Container).size
  const selections = selectionsInForce(arrangement)
    .filter(leavesOut)
    .sort((a, b) => b.path.length - a.path.length)
  return selections.length === 1
    ? { table: containerAt(pane.top, selections[0]!.path), hasColumns: false }
    : { selections }
}
