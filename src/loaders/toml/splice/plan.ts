/** The statements of the new TOML, before they are laid out among the old comments. */
import type { Path } from '../../../tree/path.js'
import type { PairNode, SectionNode } from '../nodes.js'

/** A statement's place in the old text orders it; a new one takes its neighbour's. */
interface Ranked {
  rank?: number
}

export interface Line extends Ranked {
  readonly old?: PairNode
  /** The section that this line stands for now, and whose comments it takes. */
  readonly replaced?: SectionNode
  readonly text: string
}

export interface Section extends Ranked {
  readonly old?: SectionNode
  /** For an old section, only up to the end of its key. */
  readonly header: string
  readonly lines: readonly Line[]
}

export interface Plan {
  readonly lines: Line[]
  readonly sections: Section[]
}

export interface Scope {
  readonly path: Path
  /** The dotted keys that lead here from the section or inline table. */
  readonly prefix: string
  readonly isInline: boolean
  /** Whether the statements come from another table, so that their keys and headers are to be spelled anew. */
  readonly isMoved?: boolean
}

/** Old statements keep their written order, unless the keys were reordered. New ones follow all that come before them. */
export function settle<Statement extends Ranked>(statements: Statement[], moves: boolean): Statement[] {
  const ranks = statements.flatMap(({ rank }) => rank ?? []).sort((a, b) => a - b)
  if (ranks.length === 0) return statements
  let latest = ranks[0]! - 1 / 1024
  let taken = 0
  for (const statement of statements) {
    statement.rank = statement.rank === undefined ? latest : moves ? ranks[taken++]! : statement.rank
    latest = Math.max(latest, statement.rank)
  }
  return statements.sort((a, b) => a.rank! - b.rank!)
}
