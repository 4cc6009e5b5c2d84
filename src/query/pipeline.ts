/** The steps between a document and the output: where, select, expression, search, sort, the row steps, and the cut. */
import { ColumnarList } from '../rows/columns/columnar-list.js'
import type { RowRequest } from '../rows/row-steps.js'
import { RunError } from '../support/errors.js'
import { nearest } from '../support/nearest.js'
import { dictFromEntries, listOf } from '../tree/built.js'
import { formatPath, markedAtPath, type Path, type PathStyle } from '../tree/path.js'
import { resolvePath } from '../tree/path-parser.js'
import { Dict, isContainer, List, type Value } from '../tree/value.js'
import { sortKeysDeep } from '../tree/walk.js'
import { keptRows, runOnTable } from './columnar/column-steps.js' // deferred
import { placed, unplaced } from './places/placed.js' // deferred
import type { Predicate } from './predicate/predicate.js'
import type { EmitResult, Query, QueryHost } from './query.js'
import { searchTree } from './search.js'
import { unmarked, type MarkedValue } from '../tree/marks.js'

export const SORT_ORDERS = ['ascending', 'descending', 'none'] as const

export interface Cut {
  readonly limit?: number
  readonly offset?: number
  readonly tail?: number
}

export interface Steps extends Cut {
  readonly where?: Predicate
  readonly select?: Path
  readonly expression?: Query
  readonly search?: string
  readonly sort?: (typeof SORT_ORDERS)[number]
  readonly pathStyle?: PathStyle
  readonly rows?: RowRequest
}

export function hasCut({ limit, offset, tail }: Cut): boolean {
  return (limit ?? offset ?? tail) !== undefined
}

export function readsPlaces({ where, expression }: Steps): boolean {
  return Boolean(where?.readsPlaces || expression?.readsPlaces)
}

/**
 * The steps that take each document on its own: all but the row steps and the cut.
 * `emitRows` may be given several results at once, in the place of `emit`.
 */
export function runSteps(
  steps: Steps,
  document: MarkedValue,
  emit: EmitResult,
  host?: QueryHost,
  emitRows?: (rows: ColumnarList) => void,
): void {
  const { where, select, expression, search, sort = 'none', pathStyle = 'jq' } = steps
  // `where` and `select` come before the expression, and must not lose the places that it will ask for.
  if (readsPlaces(steps)) document = placed(document, host?.inputLine?.())
  if (where && document instanceof List)
    document = isLargeTable(document) ? keptRows(document, where) : kept(document, where)
  else if (where && !where.holds(document)) return
  if (select) document = selected(document, select, pathStyle)
  const finish: EmitResult = (result, marked) => {
    if (search !== undefined) marked = result = searchTree(result, search, pathStyle)
    if (sort !== 'none' && isContainer(result)) marked = result = sortKeysDeep(result, sort)
    emit(result, marked)
  }
  if (expression?.readsPlaces) return expression.run(document, finish, host)
  if (readsPlaces(steps)) document = unplaced(document)
  const takesRows = search === undefined && sort === 'none'
  if (expression && isLargeTable(document))
    runOnTable(expression, document, finish, takesRows ? emitRows : undefined, host)
  else if (expression) expression.run(document, finish, host)
  else finish(unmarked(document), document)
}

/** Fewer rows are done before the code for columns is loaded. */
const LEAST_COLUMNAR_ROWS = 256

function isLargeTable(document: MarkedValue): document is ColumnarList {
  return document instanceof ColumnarList && document.size >= LEAST_COLUMNAR_ROWS
}

function kept(list: List, predicate: Predicate): List {
  const items: MarkedValue[] = []
  for (let position = 0; position < list.size; position++) {
    const item = list.markedAt(position)
    if (predicate.holds(item)) items.push(item)
  }
  return listOf(items, list)
}

function selected(root: MarkedValue, wanted: Path, style: PathStyle): MarkedValue {
  const { path, value, found } = resolvePath(unmarked(root), wanted)
  if (found) return markedAtPath(root, path) ?? value
  const near = value instanceof Dict ? nearest(String(wanted[path.length]), value.keys()) : undefined
  const hint = near
    ? `did you mean ${formatPath([...path, near], style)}?`
    : `the path exists as far as ${formatPath(path, style)}`
  throw new RunError(`there is nothing at ${formatPath(wanted, style)}`, { hint })
}

/** Cuts the items or entries of one result. */
export function cutValue(value: Value, { limit = Infinity, offset = 0, tail }: Cut): Value {
  if (!isContainer(value)) return value
  const from = tail === undefined ? offset : Math.max(0, value.size - tail)
  const positions = Array.from({ length: Math.min(limit, value.size - from) }, (_, position) => from + position)
  if (value instanceof List) return listOf(positions.map((position) => value.markedAt(position)))
  return dictFromEntries(
    positions.map((position) => [value.markedKey(value.keyAt(position)), value.markedAt(position)]),
  )
}

/** Cuts a stream of results. */
export class StreamCutter<Result = Value> {
  private seen = 0
  private readonly recent: Result[] = []

  constructor(
    private readonly cut: Cut,
    private readonly emit: (result: Result) => void,
  ) {}

  /** Whether no further result can be wanted. */
  get isFull(): boolean {
    const { limit = Infinity, offset = 0 } = this.cut
    return limit === 0 || this.seen >= offset + limit
  }

  push(result: Result): void {
    const { offset = 0, tail } = this.cut
    if (this.isFull) return
    if (tail === undefined && this.seen >= offset) this.emit(result)
    else if (tail) this.recent[this.seen % tail] = result
    this.seen++
  }

  end(): void {
    const { recent, seen } = this
    for (let at = seen - recent.length; at < seen; at++) this.emit(recent[at % recent.length]!)
  }
}
