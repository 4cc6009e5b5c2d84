/** The table of groups: opening it, keeping it true to its rows, and going into a group and back. */
import { hasCut } from '../../query/pipeline.js'
import { givesOneList, isGrouping, WHOLE_ROW, type GroupKey } from '../../rows/row-steps.js'
import { groupedColumns } from '../../rows/steps/group.js'
import { bucketStart, timeOf } from '../../rows/times.js'
import { listOf } from '../../tree/built.js'
import { resolvePath } from '../../tree/path-parser.js'
import { formatPath, valueAtPath, type Path } from '../../tree/path.js'
import { isContainer, List, type Dict, type Value } from '../../tree/value.js'
import type { MessageOf } from '../effects.js'
import {
  activePane,
  activePaneName,
  ask,
  cancel,
  complain,
  paneNamed,
  say,
  withActivePane,
  type Model,
} from '../model.js'
import { latestCriteria, withCriteria } from '../modes/narrowing.js'
import { AS_IN_THE_FILE, isBehind, narrowingAt, outdatedBelow } from '../panes/arrangement.js'
import { columnPath } from '../panes/columns.js'
import { hasSpan, NO_CRITERIA, spanIn, type Criteria } from '../panes/criteria.js'
import { documentsOf, paneOf, withDocuments, type Pane } from '../panes/pane.js'
import { containerAt, type Row } from '../panes/row.js'
import { entered, tableInView } from '../panes/table.js'
import type { Groups } from '../state/groups.js'
import { hasValue, inJq } from './cell-predicates.js'
import { withSpan } from './time-span.js'

export function askToGroup(model: Model, groups: Groups): Model {
  const idle = cancel(model, ['regrouping'])
  const startedFor = { ...model.startedFor, regrouping: paneNamed(model, groups.source)!.top }
  return ask({ ...idle, startedFor }, { kind: 'group', job: 'grouping', groups })
}

/** The same steps keep the cursor and the criteria. So do more figures, and the cursor then goes to the last of those. */
export function grouped(model: Model, { groups, rows, inputs, notes }: MessageOf<'grouped'>): Model {
  const { steps, pane: old } = groups
  const names = isGrouping(steps) ? groupedColumns(steps) : []
  const columns = { rounded: names.slice(steps.groupBy?.length ?? 0) }
  const documents = listOf([rows])
  const current = model.groups?.pane && old ? model.groups.pane : undefined
  const isRefresh = current !== undefined && model.groups!.steps === steps
  let pane = paneOf(documents, { ...AS_IN_THE_FILE, columns })
  if (current) {
    const { arrangement } = current.top
    const narrowings = outdatedBelow(arrangement.narrowings, [], (path) => isContainer(valueAtPath(documents, path)))
    const shown = narrowings.map((narrowing) => {
      const { chosenColumns } = narrowing.criteria
      const added = isRefresh ? [] : names.slice(groupedColumns(model.groups!.steps).length)
      return { ...narrowing, criteria: { ...narrowing.criteria, chosenColumns: chosenColumns?.concat(added) } }
    })
    pane = withDocuments(current, documents, { ...arrangement, columns, narrowings: shown })
    if (!isRefresh) pane = { ...pane, table: { column: names.at(-1) } }
  }
  if (!current || (pane.table && pane.cursor.level < 2))
    pane = rows.size > 0 ? entered(pane, containerAt(pane.top, [0])) : { ...pane, table: {} }
  const query = model.query && { ...model.query, isInResult: true }
  const next = {
    ...model,
    query,
    groups: { ...groups, pane, inputs, inside: isRefresh ? model.groups!.inside : undefined },
  }
  return notes.length > 0 && !isRefresh ? say(next, notes.join('; ')) : next
}

/** Where the row steps of the flags find their rows: in a sole list, or else in the documents. */
function rootRows(pane: Pane, select: Path | undefined): Path {
  const documents = documentsOf(pane)
  if (documents.size !== 1) return []
  const { path, value } = resolvePath(documents.at(0)!, select ?? [])
  return value instanceof List ? [0, ...path] : []
}

/** A span and a sort become the criteria of the rows, which can then be edited. Other steps make a table of their own. */
export function withStartingSteps(model: Model): Model {
  const { steps, firstQuery } = model.setup
  if (!steps.rows) return model
  const { steps: rowSteps } = steps.rows
  const table = rootRows(model.pane, steps.select)
  if (firstQuery || hasCut(steps) || givesOneList({ ...rowSteps, sortBy: undefined })) {
    const { limit, offset, tail } = steps
    const cut = hasCut(steps) ? { limit, offset, tail } : undefined
    return { ...model, groups: { steps: rowSteps, cut, source: firstQuery ? 'result' : 'document', table } }
  }
  return withCriteria(model, table, { ...NO_CRITERIA, ...spanIn(rowSteps), sortBy: rowSteps.sortBy })
}

/** After every message: the groups follow their rows, and close if those are gone. */
export function regrouping(model: Model): Model {
  const { groups, running, startedFor, query } = model
  if (!groups) return cancel(model, ['regrouping'])
  const source = paneNamed(model, groups.source)
  if (!source) return query && !groups.pane ? model : { ...model, groups: undefined }
  const table = !groups.pane && groups.source === 'result' ? rootRows(source, undefined) : groups.table
  const container = valueAtPath(documentsOf(source), table)
  if (!isContainer(container)) return { ...model, groups: undefined }
  const narrowing = narrowingAt(source.top.arrangement, table)
  const isBusy = (['grouping', 'regrouping', 'filtering', 'sorting'] as const).some((job) => running.includes(job))
  if (groups.inside || isBusy || (narrowing && isBehind(narrowing, container))) return model
  // Groups that have no table by now have failed, and the message says why.
  if (startedFor.regrouping === source.top) return groups.pane ? model : { ...model, groups: undefined }
  const started = { ...model, startedFor: { ...startedFor, regrouping: source.top } }
  return ask(started, { kind: 'group', job: groups.pane ? 'regrouping' : 'grouping', groups: { ...groups, table } })
}

function withKey(criteria: Criteria, table: Row, { column, unit }: GroupKey, value: Value, now: number): Criteria {
  const cell = formatPath(column === WHOLE_ROW ? [] : columnPath(table, column))
  const time = unit && timeOf(value)
  if (unit && time !== undefined)
    return withSpan(criteria, table, column, { since: time, until: bucketStart(time, unit, 1) }, now)
  const predicate = unit ? `type == "object" and (try (${cell} | toepoch) catch null) == null` : hasValue(cell, value)
  return { ...criteria, predicates: [...criteria.predicates, inJq(predicate)] }
}

/** Shows the rows that the cursor's group was made of. Undefined if the cursor is on no group. */
export function enteredGroup(model: Model): Model | undefined {
  if (activePaneName(model) !== 'groups') return undefined
  const groups = model.groups!
  const { steps, pane } = groups
  if (!isGrouping(steps) || !pane!.table || pane!.cursor.level !== 2) return undefined
  if (steps.join) return complain(model, 'these groups are of joined rows, which the document does not have')
  const outside = { ...cancel(model, ['regrouping']), groups: { ...groups, inside: { before: NO_CRITERIA, count: 0 } } }
  const source = activePane(outside)
  const table = containerAt(source.top, groups.table)
  const before = latestCriteria(outside, groups.table)
  const cells = (pane!.cursor.value as Dict).values()
  const criteria = (steps.groupBy ?? []).reduce(
    (sofar, key, at) => withKey(sofar, table, key, cells[at]!, model.setup.now),
    hasSpan(steps) ? { ...before, ...spanIn(steps) } : before,
  )
  const inside = { ...outside, groups: { ...groups, inside: { before, count: criteria.predicates.length } } }
  const isShown = tableInView(source)?.is(table) === true || table.itemCount === 0
  return withCriteria(isShown ? inside : withActivePane(inside, entered(source, table)), groups.table, criteria)
}

/** Esc inside a group. Undefined while a filter or a predicate that came later is there to take off first. */
export function backInGroups(model: Model): Model | undefined {
  const { groups } = model
  if (!groups?.inside || model.overlay) return undefined
  const { before, count } = groups.inside
  const criteria = latestCriteria(model, groups.table)
  if (criteria.filter !== before.filter || criteria.predicates.length > count) return undefined
  const { predicates, sortBy } = before
  const restored = withCriteria(model, groups.table, { ...criteria, ...spanIn(before), predicates, sortBy })
  return { ...restored, groups: { ...groups, inside: undefined } }
}
