/** The commands that must start fast run without oclif, from the bundles that entries/ defines. */
import { isStdinPiped } from '../sources/resolve.js'
import { Console } from './console.js'
import { MAIN_COMMAND, readManifest } from './manifest.js'
import { quickParse, type Parsed } from './quick-parse.js'

/** A command's exit status; or undefined if it did nothing, since the command line is not for it. */
export type Attempt = Promise<number> | number | undefined

const PASSED = -1

export async function attempted(command: (console: Console) => Attempt): Promise<number | undefined> {
  const console = new Console()
  const status = await console.run(() => command(console) ?? PASSED)
  return status === PASSED ? undefined : status
}

/** Undefined if the command line is oclif's: help, another command, or a mistake to explain. */
export function parseMainCommand(argv: readonly string[]): Parsed | undefined {
  const [first] = argv
  if (first === undefined ? !isStdinPiped() : ['config', 'completion', '__complete'].includes(first)) return undefined
  const parsed = quickParse(argv, readManifest().commands[MAIN_COMMAND]!)
  return parsed?.flags.help ? undefined : parsed
}
