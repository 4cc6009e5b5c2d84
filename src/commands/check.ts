import { Args, type Interfaces } from '@oclif/core'
import { CHECK_FLAGS, type CheckFlags } from '../cli/check/flags.js'
import { runCheck } from '../cli/check/run.js'
import { BaseCommand } from './base.js'

export class Check extends BaseCommand<CheckFlags> {
  static override summary = 'Report files that do not parse, repeat a key, or break their JSON Schema'
  static override usage = 'check [PATH...] [flags]'
  static override strict = false
  static override args: Interfaces.ArgInput = {
    path: Args.string({
      description:
        'Files or folders; by default a pipe, or else the current folder. The status is 0 for no faults, 1 for faults, 2 for trouble',
      ignoreStdin: true,
    }),
  }
  static override flags: Interfaces.FlagInput = CHECK_FLAGS
  static override examples = [
    { description: 'Check a file against a schema', command: 'lazy-json check values.yaml --schema chart.schema.json' },
    { description: 'Check a repository, and download the schemas of its files', command: 'lazy-json check --fetch' },
    { description: 'Annotate a pull request, in a GitHub workflow', command: 'lazy-json check --fetch -o github' },
  ]

  protected execute(words: readonly string[], flags: CheckFlags): Promise<number> {
    return runCheck(words, flags, this.console)
  }
}
