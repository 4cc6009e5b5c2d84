/** The bundle that is tried first: printing and `jq`. Loading the editor and the TUI would slow every small query. */
import { runJq } from '../jq/run.js'
import { readManifest } from '../manifest.js'
import { modeOf } from '../mode.js'
import { printSources } from '../print.js'
import { attempted, parseMainCommand } from '../quick-path.js'
import { requestOf } from '../request.js'

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => {
    if (argv[0] === 'jq') return runJq(argv.slice(1), console)
    const parsed = parseMainCommand(argv)
    if (!parsed) return undefined
    const { words, flags } = parsed
    if (flags.version) {
      console.out.write(`lazy-json ${readManifest().version}\n`)
      return 0
    }
    const mayKeepComments = flags.output === 'yaml' || flags.output === 'toml'
    return modeOf(flags) === 'print' && !mayKeepComments ? printSources(words, requestOf(flags, console)) : undefined
  })
}
