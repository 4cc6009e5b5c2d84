/** The bundle with all of the main command. */
import { explore } from '../explore.js'
import { attempted, parseMainCommand } from '../quick-path.js'

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => {
    const parsed = parseMainCommand(argv)
    return parsed && explore(parsed.words, parsed.flags, console)
  })
}
