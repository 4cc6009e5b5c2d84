/** Ordering statements that the tree has grouped, though the text may interleave them, as TOML's sections and HCL's blocks. */

/** An old statement's rank is its place in the old text. A new one has none, and is given its neighbour's. */
export interface Ranked {
  rank?: number
}

/** Old statements keep their written order, unless the keys were reordered. New ones follow all that come before them. */
export function settle<Statement extends Ranked>(statements: Statement[], isReordered: boolean): Statement[] {
  const ranks = statements.flatMap(({ rank }) => rank ?? []).sort((a, b) => a - b)
  if (ranks.length === 0) return statements
  let latest = ranks[0]! - 1 / 1024
  let taken = 0
  for (const statement of statements) {
    statement.rank = statement.rank === undefined ? latest : isReordered ? ranks[taken++]! : statement.rank
    latest = Math.max(latest, statement.rank)
  }
  return statements.sort((a, b) => a.rank! - b.rank!)
}
