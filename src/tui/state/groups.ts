import type { Cut } from '../../query/pipeline.js'
import type { RowSteps } from '../../rows/row-steps.js'
import type { Path } from '../../tree/path.js'
import type { Criteria } from '../panes/criteria.js'
import type { Pane } from '../panes/pane.js'

/** The table that row steps make of the rows in view: groups, or what `--join` gives. */
export interface Groups {
  readonly steps: RowSteps
  readonly cut?: Cut
  /** The pane that has the rows, and their container in it. */
  readonly source: 'document' | 'result'
  readonly table: Path
  /** Undefined until the steps have run. */
  readonly pane?: Pane
  /** How many rows the steps were given, and whether those are only the first of a query's results. */
  readonly inputs?: { readonly count: number; readonly isCut: boolean }
  /** Set while one group's rows are shown: the criteria from before, and how many predicates there are with the group's. */
  readonly inside?: { readonly before: Criteria; readonly count: number }
}
