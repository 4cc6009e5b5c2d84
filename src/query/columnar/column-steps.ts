/**
 * `--where` and the expression, on rows that have columns. This gives just what the ordinary steps would, and declines a
 * batch in which they might fail or have something to remark on. So every error and warning is worded in one place.
 */
import { columnPath } from '../../printing/flatten.js'
import { batchesOf } from '../../rows/columns/column.js'
import type { ColumnarList, FieldPath } from '../../rows/columns/columnar-list.js'
import { Projection } from '../../rows/columns/projection.js'
import { namedColumns } from '../../rows/pipeline.js'
import type { RowSteps } from '../../rows/row-steps.js'
import { isNumber, type List, type Value } from '../../tree/value.js'
import { OPERATORS, predicateOperators } from '../jq/values/operators.js'
import type { Predicate } from '../predicate/predicate.js'
import type { EmitResult, Query, QueryHost } from '../query.js'
import { positionsWhere } from './conditions.js'
import { conditionOf, pathsIn, shapeOf, type Condition, type ProgramShape, type RowShape } from './shapes.js'

/** The steps that a row meets first. */
interface FirstSteps {
  readonly where?: Predicate
  readonly expression?: Query
  readonly rows?: { readonly steps: RowSteps }
}

const EVERY_ROW: ProgramShape = { takes: 'row', condition: undefined, result: 'row' }
const shapes = new WeakMap<Query, ProgramShape | undefined>()

function shapeOfQuery(query: Query | undefined): ProgramShape | undefined {
  if (!query) return EVERY_ROW
  if (!query.program || query.readsInputs || query.readsPlaces) return undefined
  if (!shapes.has(query)) shapes.set(query, shapeOf(query.program))
  return shapes.get(query)
}

function conditionOfPredicate({ program }: Predicate): Condition | undefined {
  return program && conditionOf(program.body, program)
}

/** Undefined while the predicate has yet to see one of its keys, or would compare text with a number for the first time. */
function positionsKept(where: Predicate, rows: ColumnarList): Uint32Array | undefined {
  const condition = conditionOfPredicate(where)
  const { sightings } = where
  if (!condition) return undefined
  if (sightings.rowCount === 0 && rows.size > 0) where.lookForKeys(rows.at(0)!)
  if (sightings.missing.length > 0) return undefined
  let isMixed = false
  const noteMix = (a: Value, b: Value): void => {
    isMixed ||= (typeof a === 'string' && isNumber(b)) || (typeof b === 'string' && isNumber(a))
  }
  const positions = positionsWhere(condition, rows, predicateOperators(noteMix))
  if (!positions || (isMixed && sightings.mixed === undefined)) return undefined
  sightings.rowCount += rows.size
  return positions
}

/** The rows of a table that `--where` keeps. */
export function keptRows(rows: ColumnarList, where: Predicate): ColumnarList {
  const kept = new Uint32Array(rows.size)
  let [first, count] = [0, 0]
  for (const batch of batchesOf(rows)) {
    const positions = positionsKept(where, batch)
    if (positions) for (const position of positions) kept[count++] = first + position
    else for (let row = 0; row < batch.size; row++) if (where.holds(batch.at(row)!)) kept[count++] = first + row
    first += batch.size
  }
  return rows.picked(kept.subarray(0, count))
}

/** The results for rows that have passed the shape's condition. Undefined if the program must be run to get them. */
function resultsOf({ result }: RowShape, rows: ColumnarList, isFinal: boolean): ColumnarList | undefined {
  if (result === 'row' || result === undefined) return result && rows
  return result.paths.every((path) => rows.field(path))
    ? new Projection(rows, result.keys, result.paths, isFinal)
    : undefined
}

/** Runs an expression on a table. `emitRows` takes several results at once, in the place of `emit`. */
export function runOnTable(
  query: Query,
  table: ColumnarList,
  emit: EmitResult,
  emitRows: ((rows: ColumnarList) => void) | undefined,
  host: QueryHost | undefined,
): void {
  const shape = shapeOfQuery(query)
  if (!shape || shape.takes === 'row') return query.run(table, emit, host)
  for (const batch of shape.takes === 'each' ? batchesOf(table) : [table]) {
    const positions = shape.condition && positionsWhere(shape.condition, batch, OPERATORS)
    const kept = positions ? batch.picked(positions) : batch
    const results = shape.condition && !positions ? undefined : resultsOf(shape, kept, shape.takes === 'each')
    // The program gives nothing for the rows that were left out, so it may as well run without them.
    if (!results) query.run(kept, emit, host)
    else if (shape.takes === 'map') emit(results, results)
    else if (emitRows) emitRows(results)
    else emitEach(results, emit)
  }
}

export function emitEach(rows: List, emit: EmitResult): void {
  for (let position = 0; position < rows.size; position++) {
    const row = rows.at(position)!
    emit(row, row)
  }
}

/**
 * For a batch of a stream's records: all their results; or else the positions of the records that can have results, on
 * which the ordinary steps must run; or undefined, if they must run on every record.
 */
export function runOnRecords(
  { where, expression }: FirstSteps,
  records: ColumnarList,
): ColumnarList | Uint32Array | undefined {
  const first = where && positionsKept(where, records)
  if (where && !first) return undefined
  const shape = shapeOfQuery(expression)
  if (shape?.takes !== 'row') return first
  const passed = first ? records.picked(first) : records
  const second = shape.condition && positionsWhere(shape.condition, passed, OPERATORS)
  if (shape.condition && !second) return first
  const results = resultsOf(shape, second ? passed.picked(second) : passed, true)
  return results ?? (first && second ? second.map((position) => first[position]!) : (second ?? first))
}

function pathsOfColumn(column: string): FieldPath[] {
  const path = columnPath(column)
  return path ? [[column], path.map(String)] : [[column]]
}

/** The fields that the steps, and an output with these `columns`, would read of a stream's records as columns. */
export function wantedFields({ where, expression, rows }: FirstSteps, columns: readonly string[] = []): FieldPath[] {
  const tested = where && conditionOfPredicate(where)
  if (where && !tested) return []
  const shape = shapeOfQuery(expression)
  if (shape?.takes !== 'row') return pathsIn(tested)
  const named = [...(rows ? namedColumns(rows.steps) : []), ...columns]
  const last = shape.result === 'row' ? named.flatMap(pathsOfColumn) : (shape.result?.paths ?? [])
  return [...pathsIn(tested), ...pathsIn(shape.condition), ...last]
}
