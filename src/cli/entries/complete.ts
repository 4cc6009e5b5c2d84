/** The bundle that answers a shell's Tab. */
import { complete } from '../completion/complete.js'
import { attempted } from '../startup/quick-path.js'

export function run(argv: readonly string[]): Promise<number | undefined> {
  return attempted((console) => complete(argv.slice(1), console))
}
