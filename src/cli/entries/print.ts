/** The bundle that is tried first: printing, `grep` and `jq`. Loading the TUI would slow every small query. */
import { runCheck } from '../check/run.js' // deferred
import { exploreWithoutTui } from '../explore-without-tui.js'
import { grepWithoutTui } from '../grep/run.js' // deferred
import { runJq } from '../jq/run.js'
import { GREP_COMMAND, MAIN_COMMAND } from '../startup/manifest.js'
import { runQuickly, type QuickCommand } from '../startup/quick-commands.js'
import { attempted } from '../startup/quick-path.js'

/** For bin/block-helper.cjs. */
export { helpWithBlocks } from '../blocks/threads.js'

const COMMANDS: Readonly<Record<string, QuickCommand>> = {
  jq: (words, _flags, console) => runJq(words, console),
  [GREP_COMMAND]: grepWithoutTui,
  check: runCheck,
  [MAIN_COMMAND]: exploreWithoutTui,
}

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => runQuickly(argv, COMMANDS, console))
}
