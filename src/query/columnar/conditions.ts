/** Testing a batch of rows a column at a time. Whatever is not a plain number is left to jq's own operators. */
import { doubleOf } from '../../rows/columns/column.js'
import type { Column, ColumnarList } from '../../rows/columns/columnar-list.js'
import type { Value } from '../../tree/value.js'
import type { Operators } from '../jq/values/operators.js'
import type { Comparison, Condition } from './shapes.js'

/** For a number below the constant, equal to it and above it, whether the comparison holds. */
const OUTCOMES: Readonly<Record<Comparison, readonly [number, number, number]>> = {
  '==': [0, 1, 0],
  '!=': [1, 0, 1],
  '<': [1, 0, 0],
  '<=': [1, 1, 0],
  '>': [0, 0, 1],
  '>=': [0, 1, 1],
}

/** The positions of the rows for which the condition holds. Undefined if a field must be read from the rows. */
export function positionsWhere(
  condition: Condition,
  rows: ColumnarList,
  operators: Operators,
): Uint32Array | undefined {
  const verdicts = verdictsOf(condition, rows, operators)
  if (!verdicts) return undefined
  const positions = new Uint32Array(rows.size)
  let count = 0
  for (let row = 0; row < verdicts.length; row++) if (verdicts[row] === 1) positions[count++] = row
  return positions.subarray(0, count)
}

function verdictsOf(condition: Condition, rows: ColumnarList, operators: Operators): Uint8Array | undefined {
  if (condition.kind === 'not') return verdictsOf(condition.operand, rows, operators)?.map((verdict) => 1 - verdict)
  if (!('path' in condition)) {
    const [left, right] = [condition.left, condition.right].map((side) => verdictsOf(side, rows, operators))
    if (!left || !right) return undefined
    const needed = condition.kind === 'and' ? 2 : 1
    for (let row = 0; row < left.length; row++) left[row] = left[row]! + right[row]! >= needed ? 1 : 0
    return left
  }
  const column = rows.field(condition.path)
  if (!column) return undefined
  if (condition.kind === 'truthy') return byDifferentCells(column, (cell) => cell !== false && cell !== null)
  const { operator, constant } = condition
  const holds = (cell: Value): boolean => operators[operator](cell, constant) === true
  const bound = doubleOf(constant)
  return Number.isNaN(bound) ? byDifferentCells(column, holds) : byDoubles(column, bound, operator, holds)
}

function byDifferentCells(column: Column, holds: (cell: Value) => boolean): Uint8Array {
  const { codes, cells } = column.coded()
  const ofCode = cells.map((cell) => (holds(cell ?? null) ? 1 : 0))
  const verdicts = new Uint8Array(codes.length)
  for (let row = 0; row < codes.length; row++) verdicts[row] = ofCode[codes[row]!]!
  return verdicts
}

function byDoubles(column: Column, bound: number, operator: Comparison, holds: (cell: Value) => boolean): Uint8Array {
  const doubles = column.doubles()
  const [ifBelow, ifEqual, ifAbove] = OUTCOMES[operator]
  const verdicts = new Uint8Array(doubles.length)
  for (let row = 0; row < doubles.length; row++) {
    const double = doubles[row]!
    if (double !== double) verdicts[row] = holds(column.at(row) ?? null) ? 1 : 0
    else verdicts[row] = double < bound ? ifBelow : double > bound ? ifAbove : ifEqual
  }
  return verdicts
}
