import { Args, type Interfaces } from '@oclif/core'
import { explore } from '../cli/explore.js'
import { EXPLORE_FLAGS, type ExploreFlags } from '../cli/options/flags.js'
import { BaseCommand } from './base.js'

export class Explore extends BaseCommand<ExploreFlags> {
  static override summary = 'Explore, query, convert and edit JSON, YAML, TOML, CSV, XML, logs and more'
  static override usage = [
    '[SOURCE...] [flags]',
    "jq [jq's options] FILTER [FILE...]",
    'diff OLD NEW [flags]',
    'grep TEXT [PATH...] [flags]',
    'check [PATH...] [flags]',
    'config get [PATH] | set PATH VALUE | theme | path',
    'completion bash|zsh|fish|powershell',
  ]
  static override strict = false
  static override args: Interfaces.ArgInput = {
    source: Args.string({
      description: 'A file, a folder, - for stdin, an http(s) address, or github://OWNER/REPO/PATH',
      ignoreStdin: true,
    }),
  }
  static override flags: Interfaces.FlagInput = EXPLORE_FLAGS
  static override examples = [
    { description: 'Browse a file; ? lists the keys', command: 'lazy-json data.json' },
    { description: 'Query with jq', command: "lazy-json pods.yaml -e '.items[].metadata.name'" },
    { description: 'Or with CEL', command: "lazy-json pods.yaml -e '_.items.map(i, i.metadata.name)'" },
    { description: 'Filter a log, and convert it', command: `lazy-json app.ndjson -w '.level == "error"' -o csv` },
    { description: 'See what is in an unknown file', command: 'lazy-json export.json -o shape' },
    { description: 'See what differs, as data', command: 'lazy-json diff staging.yaml production.yaml' },
    {
      description: 'Change one value, and keep every comment',
      command: "lazy-json app.yaml --in-place -e '.port = 8080'",
    },
  ]

  protected execute(words: readonly string[], flags: ExploreFlags): Promise<number> {
    return explore(words, flags, this.console)
  }
}
