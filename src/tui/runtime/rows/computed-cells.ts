/** The cells that an expression gives for `c` and `=`. This runs in the worker, since an expression may never end. */
import { compileQuery } from '../../../query/compile.js'
import { Predicate } from '../../../query/predicate/predicate.js'
import type { Expression, QueryOptions } from '../../../query/query.js'
import { RunError } from '../../../support/errors.js'
import { counted } from '../../../support/words.js'
import { listOf } from '../../../tree/built.js'
import type { MarkedValue } from '../../../tree/marks.js'
import type { Container, List } from '../../../tree/value.js'
import { explained } from '../queries/answer.js'

/**
 * `list` has a cell for each of the positions in `kept`. A row is left out if the expression fails on it, or does not give
 * exactly one result. Throws a `RunError` if that leaves no row, or if the expression names a key that no row has.
 */
export function computedCells(
  rows: Container,
  positions: Int32Array,
  { text, language }: Expression,
  options: QueryOptions,
): { list: List; kept: Int32Array; doubts: string[] } {
  const query = compileQuery(text, { ...options, language })
  const keyWatcher = new Predicate(text, { ...options, language })
  const cells: MarkedValue[] = []
  let firstFailure: string | undefined
  const kept = positions.filter((position) => {
    const row = rows.markedAt(position)
    const results: MarkedValue[] = []
    try {
      if (keyWatcher.sightings.missing.length > 0) keyWatcher.holds(row)
      query.run(row, (_value, marked) => {
        if (results.push(marked) > 1) throw new RunError('it gives several values; [ ] around it makes a list of them')
      })
      if (results.length === 0) throw new RunError('it gives no value')
    } catch (error) {
      if (!(error instanceof RunError)) throw error
      firstFailure ??= explained(error)
      return false
    }
    cells.push(results[0]!)
    return true
  })
  const { keyDoubt } = keyWatcher
  if (keyDoubt) throw new RunError(`the expression ${keyDoubt}`, { hint: 'text goes in double quotes' })
  if (kept.length === 0 && firstFailure) throw new RunError(`the expression fails on every row: ${firstFailure}`)
  const failed = positions.length - kept.length
  return {
    list: listOf(cells),
    kept,
    doubts: failed > 0 ? [`fails on ${counted(failed, 'row')}: ${firstFailure}`] : [],
  }
}
