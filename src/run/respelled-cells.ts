/** Cells that a comparison of two tables takes for the same number, though their text differs, as `1.1` and `1.10` do. */
import type { Delta } from '../edit/compare/compare.js'
import { haveSameText } from '../edit/difference.js'
import { compareNumbers, numberText } from '../tree/number.js'
import { Dict, isNumber, List, type Value } from '../tree/value.js'

export interface RespelledCell {
  readonly column: string
  readonly oldText: string
  readonly newText: string
}

/** The first such cell in the rows that `delta` pairs. */
export function firstRespelledCell(old: List, fresh: List, delta: Delta | undefined): RespelledCell | undefined {
  const rows = delta?.children ?? []
  // The rows that the delta does not name follow one another in both tables.
  const oldPositions = new Map(rows.map(({ newStep, oldStep }) => [newStep, oldStep as number | undefined]))
  const named = new Set(rows.map(({ oldStep }) => oldStep))
  for (let position = 0, nextUnnamed = 0; position < fresh.size; position++) {
    while (named.has(nextUnnamed)) nextUnnamed++
    const from = oldPositions.has(position) ? oldPositions.get(position) : nextUnnamed++
    const cell = from === undefined ? undefined : respelledIn(old.at(from), fresh.at(position))
    if (cell) return cell
  }
  return undefined
}

function respelledIn(oldRow: Value | undefined, newRow: Value | undefined): RespelledCell | undefined {
  if (!(oldRow instanceof Dict && newRow instanceof Dict) || haveSameText(oldRow, newRow)) return undefined
  for (const [column, oldCell] of oldRow.entries()) {
    const newCell = isNumber(oldCell) ? newRow.get(column) : undefined
    if (oldCell === newCell || !isNumber(oldCell) || !isNumber(newCell) || compareNumbers(oldCell, newCell) !== 0)
      continue
    const [oldText, newText] = [numberText(oldCell), numberText(newCell)]
    if (oldText !== newText) return { column, oldText, newText }
  }
  return undefined
}
