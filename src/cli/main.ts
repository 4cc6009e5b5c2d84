/** The quick path: the commands that must start fast, without oclif. */
import { isStdinPiped } from '../sources/resolve.js'
import { Console } from './console.js'
import { MAIN_COMMAND, readManifest } from './manifest.js'
import { quickParse } from './quick-parse.js'

const NOT_QUICK = -1

/** The exit status, or undefined if this command line is oclif's: help, another command, or a mistake to explain. */
export async function runQuickly(argv: readonly string[]): Promise<number | undefined> {
  const console = new Console()
  const status = await console.run(async () => {
    const [first, ...rest] = argv
    if (first === 'jq') return (await import('./jq/run.js')).runJq(rest, console)
    if (first === '__complete') return (await import('./completion/complete.js')).complete(rest, console)
    if (first === 'config' || first === 'completion' || (first === undefined && !isStdinPiped())) return NOT_QUICK
    const manifest = readManifest()
    const parsed = quickParse(argv, manifest.commands[MAIN_COMMAND]!)
    if (!parsed || parsed.flags.help) return NOT_QUICK
    if (!parsed.flags.version) return (await import('./explore.js')).explore(parsed.words, parsed.flags, console)
    console.out.write(`lazy-json ${manifest.version}\n`)
    return 0
  })
  return status === NOT_QUICK ? undefined : status
}
