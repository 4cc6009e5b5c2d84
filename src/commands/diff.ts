import { Args, type Interfaces } from '@oclif/core'
import { DIFF_FLAGS, type DiffFlags } from '../cli/diff/flags.js'
import { runDiff } from '../cli/diff/run.js'
import { BaseCommand } from './base.js'

export class Diff extends BaseCommand<DiffFlags> {
  static override summary = 'Show what differs between two files or folders, as data'
  static override usage = ['diff OLD NEW [flags]', 'diff --git REV [PATH...] [flags]']
  /** git gives seven arguments, or nine. */
  static override strict = false
  static override args: Interfaces.ArgInput = {
    old: Args.string({
      description: 'A file of any format, a folder, - for stdin, an address, or REV:PATH',
      ignoreStdin: true,
    }),
    new: Args.string({
      description: 'The same. The status is 0 if they agree, 1 if not, 2 for trouble',
      ignoreStdin: true,
    }),
  }
  static override flags: Interfaces.FlagInput = DIFF_FLAGS
  static override examples = [
    { description: 'Compare two files, of any formats', command: 'lazy-json diff staging.yaml production.json' },
    { description: 'Leave a part out', command: 'lazy-json diff live.yaml wanted.yaml --ignore .status' },
    { description: 'Review a branch', command: 'lazy-json diff --git main...HEAD -o markdown' },
    { description: 'Pair rows by a column', command: 'lazy-json diff may.csv june.csv --key sku' },
    {
      description: 'Make one file say what another does, and keep its comments',
      command: 'lazy-json app.yaml --in-place -e "$(lazy-json diff app.yaml wanted.json -o jq)"',
    },
  ]

  protected execute(words: readonly string[], flags: DiffFlags): Promise<number> {
    return runDiff(words, flags, this.console)
  }
}
