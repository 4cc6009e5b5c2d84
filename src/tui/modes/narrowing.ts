/** Changing a container's criteria, and taking in the rows that they leave. */
import type { Path } from '../../tree/path.js'
import type { EffectOf, MessageOf } from '../effects.js'
import { pageSize } from '../layout.js'
import {
  activePane,
  activePaneName,
  ask,
  cancel,
  complain,
  paneNamed,
  withActivePane,
  withPane,
  type Model,
} from '../model.js'
import { narrowingAt, withNarrowing, type Narrowing } from '../panes/arrangement.js'
import { concernsRows, haveSameTests, NO_CRITERIA, type Criteria } from '../panes/criteria.js'
import { documentsOf, jumped, showsTable, withArrangement, type Pane, type PaneName } from '../panes/pane.js'
import { containerAt, Row } from '../panes/row.js'
import { isSamePath } from '../state/paths.js'
import { inJq } from '../tables/cell-predicates.js'

export const NARROWING_JOBS = ['filtering', 'sorting'] as const

export function narrowingEffect(
  job: EffectOf<'narrow'>['job'],
  name: PaneName,
  pane: Pane,
  { path, criteria }: Pick<Narrowing, 'path' | 'criteria'>,
): EffectOf<'narrow'> {
  const { arrangement } = pane.top
  const container = containerAt(Row.top(documentsOf(pane), { ...arrangement, narrowings: [] }), path)
  return { kind: 'narrow', job, pane: name, container, criteria, previous: narrowingAt(arrangement, path) }
}

/** Those that were last asked for, even if their rows are still being found. So a quick `ss` sorts downwards. */
export function latestCriteria(model: Model, path: Path): Criteria {
  const { wanted, running } = model
  if (wanted && NARROWING_JOBS.some((job) => running.includes(job)) && isSamePath(wanted.path, path))
    return wanted.criteria
  return narrowingAt(activePane(model).top.arrangement, path)?.criteria ?? NO_CRITERIA
}

/** Which of a container's shown children the cursor is on or in. Undefined if it is not below the container. */
function cursorIndexIn({ cursor }: Pane, container: Row): number | undefined {
  const child = cursor.lineage().find((row) => !row.batchSize && row.level === container.level + 1)
  return child?.owner!.is(container) ? child.shownIndex : undefined
}

function withCursorOnItem(pane: Pane, container: Row, index: number, height: number): Pane {
  const row = container.itemCount > 0 ? container.item(Math.min(index, container.itemCount - 1)) : container
  return jumped(pane, row, height)
}

/**
 * Where rows have to be looked for, the cursor goes to the first one at once, and keeps its place in the order when they
 * come. That way the moves that are made meanwhile count.
 */
export function withCriteria(model: Model, path: Path, criteria: Criteria): Model {
  const pane = activePane(model)
  const { arrangement } = pane.top
  const old = narrowingAt(arrangement, path)
  const stopped = cancel(model, [...NARROWING_JOBS, 'catching up'])
  const idle = { ...stopped, startedFor: { ...stopped.startedFor, 'catching up': undefined } }
  const same = (name: keyof Criteria): boolean => (old?.criteria ?? NO_CRITERIA)[name] === criteria[name]
  const hasSameRows = same('filter') && same('sortBy') && haveSameTests(old?.criteria ?? NO_CRITERIA, criteria)
  if (hasSameRows || !concernsRows(criteria)) {
    const narrowing = hasSameRows && old ? { ...old, criteria } : { path, criteria, covered: 0 }
    const next = withArrangement(pane, withNarrowing(arrangement, narrowing))
    const wasEmptyTable = pane.table !== undefined && old?.positions?.length === 0
    return withActivePane(
      idle,
      wasEmptyTable ? withCursorOnItem(next, containerAt(next.top, path), 0, pageSize(model)) : next,
    )
  }
  const atFirstRow = withCursorOnItem(pane, containerAt(pane.top, path), 0, pageSize(model))
  const effect = narrowingEffect(same('sortBy') ? 'filtering' : 'sorting', activePaneName(model), pane, {
    path,
    criteria,
  })
  return ask({ ...withActivePane(idle, atFirstRow), wanted: { path, criteria } }, effect)
}

/** Adds a jq predicate to those in force. */
export function withPredicate(model: Model, path: Path, text: string): Model {
  const criteria = latestCriteria(model, path)
  const others = criteria.predicates.filter((predicate) => predicate.text !== text)
  return withCriteria(model, path, { ...criteria, predicates: [...others, inJq(text)] })
}

export function narrowed(model: Model, { pane: name, narrowing, wasAsked, doubts = [] }: MessageOf<'narrowed'>): Model {
  const before = paneNamed(model, name)
  if (!before) return model
  const { path, positions } = narrowing
  const isEmpty = positions!.length === 0
  // While a filter is typed, a table keeps its last rows, unless they are the documents, of which more may come.
  const isOfFilter = narrowing.criteria.filter !== narrowingAt(before.top.arrangement, path)?.criteria.filter
  const mayGrow = path.length === 0 && (model.isLoading || model.setup.isWatching)
  if (wasAsked && isEmpty && isOfFilter && showsTable(before) && !mayGrow) return complain(model, 'no row matches')
  const pane = withArrangement(before, withNarrowing(before.top.arrangement, narrowing))
  if (!wasAsked) return withPane(model, name, pane)
  const oldContainer = containerAt(before.top, path)
  const index = cursorIndexIn(before, oldContainer) ?? 0
  const isAtEnd = index > 0 && index === oldContainer.itemCount - 1
  // Not `pane.folds`: those were opened for wherever the cursor's old node went.
  const refolded = { ...pane, folds: before.folds }
  const remarks = doubts.map((doubt) => `the predicate ${doubt}`)
  if (isEmpty && !isOfFilter && !mayGrow) remarks.unshift('no row matches')
  return withPane(
    remarks.length > 0 ? complain(model, remarks.join('; ')) : model,
    name,
    withCursorOnItem(refolded, containerAt(pane.top, path), isAtEnd ? Infinity : index, pageSize(model)),
  )
}
