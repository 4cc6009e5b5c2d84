/** The flags that work on rows, checked, with the file that `--join` names. */
import { loadSourceSync } from '../../loaders/input.js'
import type { RowRequest } from '../../rows/row-steps.js'
import { rowStepsOf } from '../../rows/spelling.js'
import type { Reporter } from '../../support/reporter.js'
import { optionFile } from '../startup/restart.js'
import type { ExploreFlags } from './flags.js'

export function rowRequestOf(flags: ExploreFlags, reporter: Reporter): RowRequest {
  const steps = rowStepsOf(flags)
  // The other flags for input describe the sources, and the joined file may be of another format.
  const file = steps.join && loadSourceSync(optionFile(steps.join.file), { strings: flags.strings }, reporter)
  return { steps, joined: file?.documents.map(({ value }) => value), now: Date.now(), reporter }
}
