/** The data as the arrangement shows it, for queries and exports. */
import { dictFromEntries, listOf } from '../../tree/built.js'
import type { MarkedKey, MarkedValue } from '../../tree/marks.js'
import { valueAtPath, type Path } from '../../tree/path.js'
import { setIn } from '../../tree/update.js'
import { childAt, Dict, List, type Container, type Value } from '../../tree/value.js'
import { pickedItems } from '../../tree/changes/apply.js'
import { isSamePath } from '../state/paths.js'
import { narrowingAt, selectionsInForce, type Selection } from './arrangement.js'
import { columnsOf, markedCellOf, narrowsColumns } from './columns.js'
import { documentsOf, type Pane } from './pane.js'
import type { Row } from './row.js'

function pickedChildren(container: Container, positions: readonly number[]): Container {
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
    return container instanceof List || criteria.predicates.length > 0 || criteria.filter?.isOfCells === true
  }
  return selectionsInForce({ ...arrangement, cut: undefined })
    .filter(isOfRows)
    .sort((a, b) => b.path.length - a.path.length)
}

const queried = new WeakMap<Row, List>()

/** What a query is given: the documents with only the rows in view, in the order of the view. */
export function documentsInView(pane: Pane): List {
  if (!queried.has(pane.top)) {
    const narrow = (documents: Value, { path, positions }: Selection): Value =>
      setIn(documents, path, pickedChildren(valueAtPath(documents, path) as Container, positions))
    queried.set(pane.top, queriedSelections(pane).reduce(narrow, documentsOf(pane)) as List)
  }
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

/** The children of a container that are shown. With `hasColumns`, each record has only the columns in view. */
export function rowsInView(table: Row, hasColumns: boolean): Container {
  const container = table.value as Container
  const rows = table.order ? pickedChildren(container, table.order) : container
  if (!hasColumns || !narrowsColumns(table)) return rows
  const cutDown = (at: number): MarkedValue => {
    const record = childAt(rows, at)
    if (!(record instanceof Dict)) return rows.markedAt(at)
    const entries = columnsOf(table, [{ value: record }]).flatMap((name): [MarkedKey, MarkedValue][] => {
      const cell = markedCellOf(record, name)
      return cell === undefined ? [] : [[record.markedKey(name), cell]]
    })
    return dictFromEntries(entries)
  }
  if (rows instanceof List) return listOf(Array.from({ length: rows.size }, (_, at) => cutDown(at)))
  return dictFromEntries(rows.keys().map((key, at) => [rows.markedKey(key), cutDown(at)]))
}
