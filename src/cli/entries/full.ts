/** The bundle with all of the main command, and `diff`. */
import { runDiff } from '../diff/run.js'
import { explore } from '../explore.js'
import { DIFF_COMMAND, MAIN_COMMAND } from '../startup/manifest.js'
import { runQuickly } from '../startup/quick-commands.js'
import { attempted } from '../startup/quick-path.js'

const COMMANDS = { [MAIN_COMMAND]: explore, [DIFF_COMMAND]: runDiff }

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => runQuickly(argv, COMMANDS, console))
}
