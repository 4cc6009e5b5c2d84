/** The bundle with all of the main command, `diff` and `grep`. */
import { runDiff } from '../diff/run.js'
import { explore } from '../explore.js'
import { runGrep } from '../grep/browse.js'
import { DIFF_COMMAND, GREP_COMMAND, MAIN_COMMAND } from '../startup/manifest.js'
import { runQuickly } from '../startup/quick-commands.js'
import { attempted } from '../startup/quick-path.js'

const COMMANDS = { [MAIN_COMMAND]: explore, [DIFF_COMMAND]: runDiff, [GREP_COMMAND]: runGrep }

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => runQuickly(argv, COMMANDS, console))
}
