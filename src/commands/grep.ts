import { Args, type Interfaces } from '@oclif/core'
import { runGrep } from '../cli/grep/browse.js'
import { GREP_FLAGS, type GrepFlags } from '../cli/grep/flags.js'
import { BaseCommand } from './base.js'

export class Grep extends BaseCommand<GrepFlags> {
  static override summary = 'Find keys and values in the data files of a repository'
  static override usage = ['grep TEXT [PATH...] [flags]', 'grep -e EXPR | -w PREDICATE [PATH...] [flags]']
  static override strict = false
  static override args: Interfaces.ArgInput = {
    text: Args.string({ description: 'Case counts only if it has a capital', ignoreStdin: true }),
    path: Args.string({
      description:
        'A file or a folder; by default a pipe, or this folder. The status is 0 with a hit, 1 with none, 2 for trouble',
      ignoreStdin: true,
    }),
  }
  static override flags: Interfaces.FlagInput = GREP_FLAGS
  static override examples = [
    { description: 'Find a text in every format', command: 'lazy-json grep nginx' },
    { description: 'List every image, at any depth', command: "lazy-json grep -e '.. | .image? // empty' charts/" },
    { description: 'Find nodes by a test', command: `lazy-json grep -w '.tag == "latest"' --glob 'values*.yaml'` },
    { description: 'Go through the hits, and edit them', command: 'lazy-json grep -i nginx' },
  ]

  protected execute(words: readonly string[], flags: GrepFlags): Promise<number> {
    return runGrep(words, flags, this.console)
  }
}
