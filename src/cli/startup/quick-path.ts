/** The commands that must start fast run without oclif, from the bundles that entries/ defines. */
import type { Console } from '../console/console.js'
import { RestartableConsole, restartingOnLargeStack } from './restart.js'

/** A command's exit status; or undefined if it did nothing, since the command line is not for it. */
export type Attempt = Promise<number> | number | undefined

const PASSED = -1

export async function attempted(command: (console: Console) => Attempt): Promise<number | undefined> {
  const console = new RestartableConsole()
  const attempt = (): Promise<number> | number => command(console) ?? PASSED
  const status = await console.run(() => restartingOnLargeStack(attempt))
  return status === PASSED ? undefined : status
}
