/** The bundle with all of the main command. */
import { explore } from '../explore.js'
import { MAIN_COMMAND } from '../manifest.js'
import { runQuickly } from '../quick-commands.js'
import { attempted } from '../quick-path.js'

const COMMANDS = { [MAIN_COMMAND]: explore }

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => runQuickly(argv, COMMANDS, console))
}
